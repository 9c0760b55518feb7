import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from riskengine._errors import InputError, Problem
from riskengine._study_model import StudyModel
from riskengine.support.documents import read_document, unicode_encoding
from riskengine.support.file_sets import read_files
from riskengine.support.schema import AnyCase, Id, Name, Schema, Text
from riskengine.support.spelling import did_you_mean

KINDS = {
    "network": ("network", "Network"),
    "dematel": ("dematel", "Dematel"),
    "precursor": ("precursor", "Precursors"),
    "appm": ("appm", "Appm"),
    "hba": ("hba", "Hba"),
    "abandonment": ("hba", "Abandonment"),
    "bop": ("bop", "Bop"),
}
_EXAMPLES = files("riskengine.studies") / "examples"
_OTHER_TOOLS = re.compile(r"\A\W{0,3}\s*<|^\s*(network|variable)\s[^:{\n]*\s*\{", re.MULTILINE)


class StudyFile(Schema):
    format: Annotated[Literal[1], BeforeValidator(lambda value: 1 if value == "1" else value)]
    kind: Annotated[Id, AnyCase]
    name: Annotated[Name, Field(min_length=1)]
    notes: Text = ""
    model: dict[str, Any]


@dataclass(frozen=True)
class Study:
    kind: str
    name: str
    model: StudyModel
    notes: str = ""

    def to_dict(self) -> dict[str, Any]:
        return {"format": 1, "kind": self.kind, "name": self.name, "notes": self.notes, "model": self.model.to_dict()}


def model_class(kind: str) -> type[StudyModel]:
    if kind not in KINDS:
        raise InputError(f"Unknown kind '{kind}'. There are {', '.join(KINDS)}.{did_you_mean(kind, KINDS)}", "kind")
    package, name = KINDS[kind]
    return getattr(import_module(f"riskengine.{package}"), name)


def parse_study(document: Any) -> Study:
    head = StudyFile.parse(document)
    schema = model_class(head.kind)
    try:
        return Study(head.kind, head.name, schema.parse(head.model), head.notes)
    except InputError as error:
        raise type(error)(Problem(f"model.{p.place}".rstrip("."), p.message) for p in error.problems) from None


def _is_ours(content: bytes | str) -> bool:
    head = content[:20_000]
    text = head if isinstance(head, str) else head.decode(unicode_encoding(head) or "latin-1", "replace")
    return not _OTHER_TOOLS.search(text)


def loads_study(
    content: bytes | str | Mapping[str, bytes], name: str = "Network", *, mission_time: float | None = None
) -> Study:
    """A study file, or a network of another tool (XDSL, BIF or Open-PSA), which then takes ``name``.

    The files of one Open-PSA model are given by their names. The study's notes say how they were read.
    """
    first, *others = list(content.values()) or [b""] if isinstance(content, Mapping) else [content]
    if not others and _is_ours(first):
        if mission_time is not None:
            raise InputError("Only an Open-PSA model has a mission time.", "mission_time")
        return parse_study(read_document(first))
    from riskengine.network._files import read_network

    network, notes = read_network(content, mission_time)
    return Study(
        "network",
        name[:200],
        network,
        "\n".join(notes[:20] + [f"And {len(notes) - 20} more such notes."] * (len(notes) > 20)),
    )


def load_study(path: str | PathLike[str], *more: str | PathLike[str], mission_time: float | None = None) -> Study:
    return loads_study(read_files((path, *more)), Path(path).stem, mission_time=mission_time)


def dumps_study(study: Study) -> str:
    return json.dumps(study.to_dict(), indent=1, ensure_ascii=False) + "\n"


def example_names() -> list[str]:
    return sorted(file.name.removesuffix(".yaml") for file in _EXAMPLES.iterdir() if file.name.endswith(".yaml"))


@cache
def example(name: str) -> Study:
    if name not in (names := example_names()):
        raise InputError(f"There is no example '{name[:60]}'. There are {', '.join(names)}.", "example")
    document = read_document((_EXAMPLES / f"{name}.yaml").read_bytes())
    if "extends" in document:
        base = example(document.pop("extends")).to_dict()
        document = base | document | {"model": base["model"] | document["model"]}
    return parse_study(document)
