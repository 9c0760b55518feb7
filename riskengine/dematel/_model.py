import math
from collections.abc import Iterator
from statistics import fmean
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from riskengine._diagram import Array
from riskengine._errors import InputError, Problem
from riskengine._study_model import StudyModel
from riskengine.support.schema import AnyCase, Id, Name, NotNegative, Number, Schema, entries, repeated_ids

MAX_FACTORS = 200


class Factor(Schema):
    """``r`` and ``d`` are for a study whose matrices are lost, and only its sums are known."""

    name: Id
    description: Name = ""
    subsystem: Name = ""
    event: Name = ""
    r: NotNegative | None = None
    d: NotNegative | None = None


class Expert(Schema):
    """``matrix[i][j]`` is how strongly factor i acts on factor j."""

    name: Id
    matrix: tuple[tuple[NotNegative, ...], ...]


def _relation(r: float, d: float) -> float:
    """Its sign tells a cause from an effect, so rounding must not give it one."""
    return 0.0 if math.isclose(r, d, rel_tol=1e-9) else r - d


def _events(factors: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The level between factors and subsystems. Like a subsystem, an event has the averages of its factors."""
    members: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for factor in factors:
        if factor["event"]:
            members.setdefault((factor["subsystem"], factor["event"]), []).append(factor)
    return [
        {"name": name, "subsystem": subsystem, "factors": [factor["name"] for factor in own]}
        | {key: fmean(factor[key] for factor in own) for key in ("r", "d", "prominence", "relation")}
        for (subsystem, name), own in members.items()
    ]


class Dematel(StudyModel):
    factors: Annotated[tuple[Factor, ...], Field(min_length=2, max_length=MAX_FACTORS)]
    experts: Annotated[tuple[Expert, ...], Field(max_length=100)] = ()
    normalise_by: Annotated[Literal["row", "row_or_column"], AnyCase] = "row"
    highest_score: Annotated[Number, Field(gt=0, le=1000)] = 4

    @classmethod
    def _cross_check(cls, document: dict[str, Any]) -> Iterator[Problem]:
        yield from repeated_ids(entries(document, "factors"), "name")
        yield from repeated_ids(entries(document, "experts"), "name")

    def _problems(self) -> Iterator[Problem]:
        count = len(self.factors)
        for index, factor in enumerate(self.factors):
            if self.experts and (factor.r, factor.d) != (None, None):
                yield Problem(f"factors[{index}].r", "R and D follow from the experts' matrices. Leave them empty.")
            elif not self.experts and None in (factor.r, factor.d):
                yield Problem(f"factors[{index}].r", "Add an expert's matrix, or give R and D.")
        for index, expert in enumerate(self.experts):
            place = f"experts[{index}].matrix"
            if {len(expert.matrix), *map(len, expert.matrix)} != {count}:
                yield Problem(place, f"Needs {count} rows of {count} scores, one for each factor.")
                continue
            for (row, column), score in np.ndenumerate(expert.matrix):
                pair = f"'{self.factors[row].name}' on '{self.factors[column].name}'"
                if row == column and score:
                    yield Problem(
                        f"{place}[{row}][{column}]", f"The score of {pair} must be 0: no factor acts on itself."
                    )
                elif score > self.highest_score:
                    yield Problem(
                        f"{place}[{row}][{column}]",
                        f"The score of {pair} is {score:g}, and the scale is 0 to {self.highest_score:g}.",
                    )

    def total_relation(self) -> Array:
        """T = M (I − M)⁻¹: direct and indirect influence together."""
        if not self.experts:
            raise InputError("The study has no matrix.", "experts")
        direct = np.mean([expert.matrix for expert in self.experts], axis=0)
        scale = max(direct.sum(axis=1).max(), direct.sum(axis=0).max() * (self.normalise_by != "row"))
        if not scale:
            raise InputError("Every score is 0, so no factor acts on another.", "experts")
        normal = direct / scale
        closed = normal.sum(axis=1) > 1 - 1e-10
        while (leaking := closed & (normal[:, ~closed].sum(axis=1) > 1e-10)).any():
            closed &= ~leaking
        if closed.any():
            names = ", ".join(factor.name for factor, inside in zip(self.factors, closed, strict=True) if inside)
            raise InputError(
                f"I − M is singular: {names} all have the greatest row sum and act only on each other, so their "
                "influence never dies out. Score them more finely, so that the sums differ.",
                "experts",
            )
        return np.maximum(np.linalg.solve(np.eye(len(normal)) - normal, normal), 0)

    def solve(self) -> dict[str, Any]:
        total = self.total_relation() if self.experts else None
        sums = (
            [(f.r or 0, f.d or 0) for f in self.factors]
            if total is None
            else np.c_[total.sum(1), total.sum(0)].tolist()
        )
        factors: list[dict[str, Any]] = [
            {**factor.model_dump(), "r": r, "d": d, "prominence": r + d, "relation": _relation(r, d)}
            for factor, (r, d) in zip(self.factors, sums, strict=True)
        ]
        subsystems = [
            {"name": name}
            | {key: fmean(f[key] for f in factors if f["subsystem"] == name) for key in ("prominence", "relation")}
            for name in dict.fromkeys(factor.subsystem for factor in self.factors if factor.subsystem)
        ]
        usual = fmean(factor["prominence"] for factor in factors)
        for factor in factors:
            factor["is_key"] = factor["relation"] > 0 and factor["prominence"] >= usual
        return {
            "factors": factors,
            "events": _events(factors),
            "subsystems": subsystems,
            "total_relation": None if total is None else total.tolist(),
        }
