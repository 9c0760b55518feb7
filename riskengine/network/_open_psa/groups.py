"""Common-cause groups."""

from xml.etree.ElementTree import Element

from riskengine._errors import TooLargeError
from riskengine.network._common_causes import MAX_MEMBERS
from riskengine.network._distributions import factor_id
from riskengine.network._open_psa.definitions import Definition, content, only
from riskengine.network._open_psa.formulas import Entry
from riskengine.network._open_psa.values import Values

MODELS = {"beta-factor": "beta", "MGL": "mgl", "alpha-factor": "alpha"}


def first_level(model: str, members: int) -> int:
    """How many members fail together in the event that the first factor is about."""
    return {"beta": members, "mgl": 2, "alpha": 1}[model]


def _by_level(factors: list[Element], first: int) -> list[Element]:
    levels: list[int] = []
    for factor in factors:
        text = factor.get("level", str(levels[-1] + 1 if levels else first)).strip()
        if factor.tag != "factor" or not (text.isascii() and text.isdecimal() and len(text) < 9):
            raise ValueError("Each of its factors must be a <factor>, with a whole number as its level.")
        levels.append(int(text))
    if sorted(levels) != list(range(first, first + len(levels))):
        raise ValueError(f"The levels of its factors must run from {first} with no gap or repeat.")
    return [factor for _, factor in sorted(zip(levels, factors, strict=True), key=lambda pair: pair[0])]


def read_group(group: Definition, members: list[Definition], values: Values) -> tuple[Entry, float]:
    """The group, and each member's total probability."""
    name, parts = group.element.get("model", ""), {child.tag: child for child in content(group.element)}
    if name not in MODELS:
        raise ValueError(f"The model '{name[:40]}' is not supported. There are {', '.join(MODELS)}.")
    if len(members) > MAX_MEMBERS:
        raise TooLargeError(f"A group may have {MAX_MEMBERS} members, and this has {len(members):,}.")
    if any(member.element.tag != "basic-event" for member in members):
        raise ValueError("Its members must be basic events.")
    loose = group.element.findall("factor")
    others = sorted(child.tag for child in content(group.element) if child.tag != "factor")
    if others != (["distribution", "members"] if loose else ["distribution", "factors", "members"]):
        raise ValueError("It needs <members>, a <distribution> and <factors>, once each and nothing else.")
    factors = [
        values.probability(factor_id(group.id, index), values.of(only(factor, "expression"), group.scope), "factor")
        for index, factor in enumerate(
            _by_level(loose or list(parts["factors"]), first_level(MODELS[name], len(members)))
        )
    ]
    total = values.probability(group.id, values.of(only(parts["distribution"], "expression"), group.scope))
    return {"id": group.id, "model": MODELS[name], "members": [one.id for one in members], "factors": factors}, total
