"""The end of every report: what it was computed from, and the lines to sign on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reportlab.platypus import KeepTogether

from assessments.reports.paper import table, text
from riskengine.support.spelling import frequency


@dataclass(frozen=True)
class Printed:
    title: str
    content: bytes
    # Plain data, which an issued report keeps.
    basis: dict[str, Any]


def note_of(number: int | None) -> str:
    return f"report {number}, issued" if number else "draft, printed"


def policy_in_words(policy: dict[str, Any]) -> str:
    lines = " and ".join(frequency(policy[f"{side}_line_per_hour"]) for side in ("lower", "upper"))
    method = "as published" if policy["icr_method"] == "published" else "through the failed barrier"
    words = [f"Control lines {lines}", f"ICR share {policy['icr_fraction']:g}, {method}"]
    for barrier in ("primary", "secondary"):
        if (days := policy.get(f"{barrier}_failed_max_days")) is not None:
            words.append(f"{barrier} barrier failed for at most {days:g} days")
    return "; ".join(words)


def closing(basis: Sequence[tuple[str, str]], roles: Sequence[str]) -> KeepTogether:
    lines = table(["", "Name", "Date", "Signature"], [[role, "", "", ""] for role in roles], [1.2, 2, 1.2, 3])
    lines.setStyle([("TOPPADDING", (0, 1), (-1, -1), 16)])
    return KeepTogether([text("Computed from", "heading"), table([], basis, [1, 4]), text("Signed", "heading"), lines])
