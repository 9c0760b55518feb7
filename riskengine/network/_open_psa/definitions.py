"""Everything that a set of files defines, and what a name refers to where it is used."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PureWindowsPath
from xml.etree.ElementTree import Element

from riskengine._errors import Problem, TooLargeError
from riskengine.network._xml import line_of

EVENTS = ("gate", "basic-event", "house-event")
GIVE_TOGETHER = "If another file defines it, give the files together."
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_KINDS = (*EVENTS, "parameter", "CCF-group", "event-tree", "initiating-event", "rule")
_MOST_DEFINITIONS = 50_000
_NOT_READ = {
    "define-alignment": "Alignments are not supported: each phase is a model of its own.",
    "define-substitution": "Substitutions are not supported: they change cut sets, not the tree.",
    "define-extern-library": "External libraries are not supported: a file never runs code.",
    "define-extern-function": "External functions are not supported: a file never runs code.",
}


@dataclass(eq=False)
class Definition:
    kind: str
    element: Element
    file: str
    # The fault tree and components that it lies in.
    scope: tuple[str, ...] = ()
    is_public: bool = True
    # Of a basic event that a common-cause group defines.
    group: "Definition | None" = None
    id: str = ""

    @property
    def name(self) -> str:
        return self.element.get("name", "").strip()

    @property
    def path(self) -> str:
        return ".".join((*self.scope, self.name))

    @property
    def label(self) -> str:
        return " ".join((self.element.findtext("label") or "").split())[:200]

    @property
    def place(self) -> str:
        what = f"{self.kind[:40].replace('-', ' ')} '{self.name[:100]}'" if self.name else ""
        return ", ".join(filter(None, (self.file, f"line {line_of(self.element)}", what)))


class RefusalError(Exception):
    """A problem that has its place already, on its way out through whatever used the definition."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem


@contextmanager
def within(definition: Definition) -> Iterator[None]:
    try:
        yield
    except TooLargeError as error:
        raise TooLargeError(error.problems[0].message, error.problems[0].place or definition.place) from None
    except ValueError as error:
        raise RefusalError(Problem(definition.place, str(error))) from None


def content(element: Element) -> list[Element]:
    return [child for child in element if child.tag not in ("label", "attributes")]


def only(element: Element, what: str) -> Element:
    if len(found := content(element)) != 1:
        raise ValueError(f"<{element.tag[:40]}> needs exactly one {what}, and has {len(found) or 'none'}.")
    return found[0]


def is_true(constant: Element) -> bool:
    value = constant.get("value", "").strip()
    if constant.tag not in ("constant", "bool") or value not in ("true", "false", "1", "0"):
        raise ValueError("Its constant must be true or false.")
    return value in ("true", "1")


def _family(kind: str) -> str:
    return "event" if kind in EVENTS else kind


class Definitions:
    def __init__(self, files: Mapping[str, Element]) -> None:
        self.all: list[Definition] = []
        self.problems: list[Problem] = []
        self._given = {PureWindowsPath(name).name for name in files}
        self._by_path: dict[tuple[str, str], Definition] = {}
        self._public: dict[tuple[str, str], Definition] = {}
        self._by_name: dict[tuple[str, str], list[Definition]] = defaultdict(list)
        self._taken: set[str] = set()
        self._tries = Counter[str]()
        for name, root in files.items():
            self._gather(root, name if len(files) > 1 else "", (), True)
        # Events choose first. A private name is spelled out in full only where another is the same.
        for one in sorted(self.all, key=lambda one: (one.kind not in EVENTS, not one.is_public)):
            if one.kind in (*EVENTS, "CCF-group", "parameter"):
                is_plain = one.is_public or len(self._by_name[_family(one.kind), one.name]) == 1
                one.id = self.new_id(one.name if is_plain else one.path, one.kind)

    def new_id(self, wanted: str, kind: str = "gate") -> str:
        if kind == "parameter":
            # It is written inside expressions.
            wanted = "".join("_" if letter in "()," or letter.isspace() else letter for letter in wanted)
            wanted = "_" * (wanted[0] in "+-.0123456789") + wanted
        key = wanted[-60:] if kind == "CCF-group" else wanted[-100:]
        stem = key[:92]
        while key in self._taken:
            self._tries[stem] += 1
            key = f"{stem}~{self._tries[stem] + 1}"
        self._taken.add(key)
        return key

    def of_kind(self, *kinds: str) -> list[Definition]:
        return [one for one in self.all if one.kind in kinds]

    def _gather(self, container: Element, file: str, scope: tuple[str, ...], is_public: bool) -> None:
        for element in content(container):
            role = element.get("role", "public" if is_public else "private")
            one = Definition(element.tag.removeprefix("define-"), element, file, scope, role == "public")
            if role not in ("public", "private"):
                self._refuse(one, f"Its role must be public or private, not '{role[:40]}'.")
            elif element.tag in _CONTAINERS:
                self._gather(element, file, (*scope, one.name[:100]) if one.name else scope, one.is_public)
            elif element.tag == "include":
                wanted = PureWindowsPath(element.get("file") or element.get("href") or "").name
                if wanted not in self._given or scope or element.get("xpointer", "").count("[") > 0:
                    self._refuse(
                        one, f"<include> is not followed. Give all of '{wanted[:100]}' together with this file."
                    )
            elif one.kind in _KINDS and element.tag != one.kind:
                self._add(one)
                for member in element.findall("members/*") if one.kind == "CCF-group" else ():
                    self._add(Definition("basic-event", member, file, scope, one.is_public, one))
            else:
                self._refuse(one, _NOT_READ.get(element.tag, f"<{element.tag[:40]}> is not supported here."))

    def _refuse(self, one: Definition, message: str) -> None:
        self.problems.append(Problem(one.place, message))

    def _add(self, one: Definition) -> None:
        family = _family(one.kind)
        if len(self.all) >= _MOST_DEFINITIONS:
            raise TooLargeError(f"The model holds more than {_MOST_DEFINITIONS:,} definitions.")
        other = self._by_path.get((family, one.path)) or (one.is_public and self._public.get((family, one.name)))
        if not one.name:
            self._refuse(one, f"<{one.element.tag[:40]}> needs a name.")
        elif other:
            hint = " A common-cause group defines its members itself." * bool(one.group or other.group)
            self._refuse(one, f"It is already defined at {other.place}.{hint}")
        else:
            self.all.append(one)
            self._by_path[family, one.path] = one
            self._by_name[family, one.name].append(one)
            if one.is_public:
                self._public[family, one.name] = one

    def find(self, kind: str, name: str, scope: tuple[str, ...] = ()) -> Definition:
        """First in the container that uses it, then among public names and full paths, then in the containers around."""
        family, name = _family(kind), name.strip()
        near = [self._by_path.get((family, ".".join((*scope[:depth], name)))) for depth in range(len(scope), -1, -1)]
        ranked = (near[0] if scope else None, self._public.get((family, name)), near[-1], *near)
        found = [one for one in ranked if one]
        if found:
            return next((one for one in found if one.kind == kind), found[0])
        alike = self._by_name.get((family, name.rpartition(".")[2]), [])
        if len(alike) == 1 and f".{alike[0].path}".endswith(f".{name}"):
            return alike[0]
        missing = f"The {kind.replace('-', ' ')} '{name[:100]}' is not defined"
        if alike:
            raise ValueError(f"{missing} here. Write {' or '.join(one.path[-200:] for one in alike[:5])}.")
        raise ValueError(f"{missing}. {GIVE_TOGETHER}")
