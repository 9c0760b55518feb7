"""What an APPM study's results show: the scorecard, its charts, and the plan."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone

from assessments.studies.drawing.networks import with_rifs
from barriers.modelling.loading import spec_of
from frontend.shared.figure import INK, RED, SERIES, Figure, add_level, figure, line
from frontend.shared.forms import DayField, Form
from frontend.studies.charts.network import drawing
from frontend.studies.charts.tornado import tornado
from frontend.studies.evidence import Address
from frontend.studies.screen import Document, Shown
from riskengine.appm import Appm
from riskengine.doors.study_editing import HEADLINES, SCORES, UNKNOWN, worst_state

_LABELS = {"kick": "Kick", "detection": "Detection fails", "blowout": "Blowout"}


class ReviewForm(Form):
    subjects = forms.MultipleChoiceField(
        label="Record what the scorecard shows for", widget=forms.CheckboxSelectMultiple
    )
    date = DayField()
    why = forms.CharField(max_length=4000)

    def __init__(self, study: Appm, data: Any = None) -> None:
        super().__init__(
            data, initial={"date": timezone.now().date(), "subjects": [one.node for one in study.evidence]}
        )
        findings = study.findings()
        keys = dict.fromkeys([*(b.node for b in study.barriers), *(rif.id for rif in study.rifs), *findings])
        self.fields["subjects"].choices = [(key, f"{key}: {findings.get(key, UNKNOWN)}") for key in keys]  # type: ignore[attr-defined]


def _scorecard(study: Appm, result: Document, address: Address) -> list[Document]:
    today, rifs, rows = timezone.now().date().isoformat(), {rif.id: rif for rif in study.rifs}, []
    for row in result["schedule"]:
        key = row["subject"]
        if key in rifs:
            name, options = rifs[key].name, {UNKNOWN: "Unscored", **{score: score for score in SCORES}}
        else:
            node = study.node(key)
            bad, (good,) = worst_state(node), set(study.states_of(key)) - {worst_state(node)}
            words = ("Works", "Bypassed") if node.inputs else ("No", "Yes")
            name, options = node.name, {UNKNOWN: "Unknown", good: words[0], bad: words[1]}
        now = result["findings"].get(key, UNKNOWN)
        links = [(label, address.to(set=key, state=state), state == now) for state, label in options.items()]
        overdue = bool(row["review_days"]) and (row["next_review"] or "") < today
        rows.append(
            row
            | {
                "name": name,
                "options": links,
                "overdue": overdue,
                "source": (row["source"] or "").replace("_", " ").replace("kpi", "KPI"),
            }
        )
    return rows


def _with_criterion(chart: Figure, study: Appm) -> Figure:
    if study.stop_criterion:
        add_level(chart, study.stop_criterion, "Stop criterion", RED)
    return chart


def _days_around(dates: list[str]) -> Document:
    """Left to itself, plotly gives one date an axis of a millisecond, and two close ones an axis of hours."""
    first, last = (date.fromisoformat(at[:10]) for at in (dates[0], dates[-1]))
    margin = max((last - first) / 20, timedelta(days=4))
    return {"range": [str(first - margin), str(last + margin)], "tickformat": "%-d %b %Y", "nticks": 5}


def _history(study: Appm, history: list[Document]) -> Figure:
    steps: Figure = line([row["date"] for row in history], [row["blowout"] for row in history], "Blowout", INK) | {
        "mode": "lines+markers"
    }
    steps["line"]["shape"] = "hv"
    return _with_criterion(figure([steps], "Probability of blowout", log=True, xaxis=_days_around(steps["x"])), study)


def appm_context(shown: Shown) -> Document:
    study, result, request, well = shown.model, shown.result, shown.request, shown.study.well
    address, target = Address(request, study), result["target"]
    sweep = [
        line(SCORES, [row[key] for row in result["sweep"]], _LABELS[key], colour) | {"mode": "lines+markers"}
        for key, colour in zip(HEADLINES[::-1], SERIES, strict=False)
    ]
    names = {rif.id: rif.name or rif.id for rif in study.rifs}
    bars = [
        (names[row["rif"]], row["low"], row["high"])
        for row in result["rif_sensitivity"][:15]
        if row["low"] != row["high"]
    ]
    aims = dict.fromkeys([study.blowout_node, study.detection_node, study.kick_node, *(b.node for b in study.barriers)])
    chosen = request.GET["node"] if request.GET.get("node") in result["marginals"] else target["node"]
    return {
        "drawing": drawing(with_rifs(study, result["findings"]), result["marginals"], chosen, address),
        "headlines": [(key, _LABELS[key], result[key], result["baseline"][key]) for key in HEADLINES],
        "scorecard": _scorecard(study, result, address),
        "sweep_chart": _with_criterion(figure(sweep, "Probability", True, "Every RIF at"), study),
        "rif_tornado": tornado(bars, result["marginals"][target["node"]][target["state"]], "At BP", "At NA")
        if bars
        else None,
        "aims": [(key, address.to(target=key, target_state="")) for key in aims],
        "history_chart": _history(study, result["history"]) if result["history"] else None,
        "review_form": ReviewForm(study, request.POST if "review" in request.POST else None),
        "scored": [
            (key, score, study.odds_factors[score]) for key, score in result["findings"].items() if key in names
        ],
        "elements": spec_of(well).elements if well and well.modelled else (),
        "today": timezone.now().date().isoformat(),
    }
