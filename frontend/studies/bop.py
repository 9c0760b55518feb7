from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from assessments.models import Study
from assessments.studies import library
from assessments.studies.tables.preventer_tests import read_findings, read_service_records, spelled_out
from frontend.shared.forms import Form, NumberField, NumbersField
from frontend.shared.grid import Column, Grid, choices
from frontend.shared.pages import actor_of
from frontend.studies.bop_network import network_context, with_tried
from frontend.studies.charts import bop as charts
from frontend.studies.screen import Document, Screen, Shown
from riskengine import InputError, Problem
from riskengine.bop import Bop
from riskengine.doors.study_editing import REPAIRS, STATES, Transitions
from riskengine.support.spelling import counted
from wells.tables import Reading

_MODELS = {"hierarchical": "Hierarchical", "published": "As published"}


class CampaignForm(Form):
    interval_days = NumberField(label="Days between tests")
    intervals = forms.IntegerField(label="Number of intervals")
    coverage = NumberField(
        label="Fixed coverage factor", help_text="The chance that redundancy takes over from a failure."
    )
    repair = forms.ChoiceField(choices=choices(*REPAIRS))
    expert_model = forms.ChoiceField(label="Experts' model", choices=list(_MODELS.items()))
    records_count = forms.ChoiceField(
        label="The service records count",
        choices=[("failures", "Failures alone"), ("faults", "Every fault, degraded too")],
    )
    from_sound = NumbersField(label="Split on leaving sound", help_text="To degraded 1, degraded 2, failed.")
    from_degraded_1 = NumbersField(label="Split on leaving degraded 1", help_text="To degraded 2, failed.")
    after_repair = NumbersField(label="Split after imperfect repair", help_text="To sound, degraded 1, degraded 2.")
    degraded_1_rate_factor = NumberField(label="Rate in degraded 1, × λ")
    degraded_2_rate_factor = NumberField(label="Rate in degraded 2, × λ")
    compare_interval_days = NumbersField(label="Intervals to compare (days)")


class FindingForm(Form):
    def __init__(self, study: Bop, data: Any = None) -> None:
        super().__init__(data)
        tests = [
            (number, f"{number}, on day {number * study.interval_days:g}") for number in range(1, study.intervals + 1)
        ]
        self.fields["interval"] = forms.ChoiceField(label="Test", choices=tests)
        self.fields["component"] = forms.ChoiceField(
            choices=[(part.id, part.name or part.id) for part in study.components]
        )
        self.fields["state"] = forms.ChoiceField(label="Found", choices=choices(*STATES))
        self.fields["note"] = forms.CharField(required=False, max_length=5000)


class BopScreen(Screen):
    title = "Preventer reliability"
    summary = "Components that wear and are repaired between tests, and experts' views of how well redundancy works."
    tab = "bop"
    template = "studies/bop.html"
    form_class = CampaignForm
    tables = {
        "findings": "Test findings: the test or its date, and each component's result",
        "records": "Service records: component, failures, and hours or tests",
    }
    blank = {
        "interval_days": 21,
        "intervals": 5,
        "coverage": 0.95,
        "components": [{"id": key, "failure_rate_per_hour": 1e-4, "repair_rate_per_hour": 0.01} for key in "AB"],
        "groups": [{"id": "stack", "kind": "redundant", "members": ["A", "B"]}],
    }

    def grids(self, model: Document | None, posted: QueryDict | None) -> list[Grid]:
        named = [Column("id", "Id"), Column("name", "Name", width=30)]
        rates = [
            Column("failure_rate_per_hour", "λ (/h)", "number"),
            Column("repair_rate_per_hour", "μ (/h)", "number"),
        ]
        group = [
            Column("kind", "Kind", choices=choices("series", "redundant")),
            Column("members", "Members", "list", 40, suggest="components.id"),
        ]
        finding = [Column("interval", "Test", "number", 6), Column("component", "Component", suggest="components.id")]
        return [
            Grid(
                "components",
                "Components",
                [*named, *rates, Column("probabilities", "Or its probability of failure at each test", "numbers", 44)],
            ),
            Grid(
                "groups",
                "Groups",
                [*named, *group, Column("coverage", "Its own coverage", "number")],
                "Members are components or other groups. One group holds the whole stack.",
            ),
            Grid(
                "experts",
                "Experts",
                [
                    Column("name", "Name", width=30),
                    Column("estimate", "Estimate of coverage", "number"),
                    Column("error_factor", "Error factor", "number"),
                ],
                "An error factor is above 1, and the smaller it is, the surer the expert.",
            ),
            Grid(
                "findings",
                "Test findings",
                [
                    *finding,
                    Column("state", "Found", width=14, choices=choices(*STATES)),
                    Column("note", "Note", width=40),
                ],
                "What the tests of this campaign found. In a paste, pass is read as sound and fail as failed.",
            ),
            Grid(
                "records",
                "Service records",
                [
                    Column("component", "Component", suggest="components.id"),
                    Column("failures", "Failures", "number"),
                    Column("hours", "Hours in service", "number"),
                    Column("tests", "Or tests", "number"),
                    Column("days_between_tests", "Days between them", "number"),
                    Column("note", "Note", width=30),
                ],
                "Earlier campaigns, which teach a component its λ. A typed λ is then the prior mean.",
            ),
        ]

    def to_tables(self, model: Document) -> Document:
        defaults = {
            key: Bop.model_fields[key].default
            for key in ("coverage", "repair", "expert_model", "records_count", "compare_interval_days")
        }
        return defaults | Transitions().model_dump() | model | model.get("transitions", {})

    def from_tables(self, values: Document) -> Document:
        transitions = {key: values[key] for key in Transitions.model_fields}
        rest = {key: value for key, value in values.items() if key not in transitions}
        return spelled_out(rest) | {"transitions": transitions}

    def place(self, problem: Problem, values: Document) -> Problem:
        field = problem.place.removeprefix("transitions.").partition("[")[0]
        return Problem(field, problem.message) if field in CampaignForm.base_fields else problem

    def with_table(
        self, model: Document, what: str, content: bytes, reading: Reading, answers: dict[str, str]
    ) -> tuple[Document, list[str]]:
        read = read_findings if what == "findings" else read_service_records
        rows, notes = read(content, model, reading, answers)
        if model[what]:
            notes.append(f"It takes the place of the {counted(len(model[what]), 'row')} that the table had.")
        return model | {what: rows}, notes

    def varied(self, query: QueryDict, model: Document) -> Document:
        tried: Document = {"findings": with_tried(query, model)} if "try" in query else {}
        return tried | ({"expert_model": query["experts"]} if query.get("experts") in _MODELS else {})

    def context(self, shown: Shown) -> Document:
        study, result = shown.model, shown.result
        uncertain = (result["uncertain_coverage"] or {}).get(study.expert_model)
        columns = (
            result["days"],
            result["perfect_coverage"],
            result["reliability"],
            uncertain["reliability"] if uncertain else result["days"],
        )
        return super().context(shown) | {
            **network_context(study, result, shown.request),
            "uncertain": uncertain,
            "densities_chart": charts.densities_chart(uncertain) if uncertain else None,
            "expert_models": _MODELS,
            "rows": list(zip(*columns, strict=True)),
            "reliability_chart": charts.reliability_chart(result, uncertain),
            "coverage_chart": charts.coverage_chart(uncertain, study.experts) if uncertain else None,
            "components": [
                (part, charts.states_chart(result["days"], row["states"]), row["states"]["failed"][-1])
                for part, row in zip(study.components, result["components"], strict=True)
            ],
            "interval_chart": charts.cases_chart(
                {f"Every {case['interval_days']:g} days": case for case in result["by_interval"]}
            ),
            "repair_chart": charts.cases_chart(
                {f"{case['repair']} repair".replace("none", "no").capitalize(): case for case in result["by_repair"]}
            ),
            "finding_form": FindingForm(study, shown.request.POST if "finding" in shown.request.POST else None),
        }

    def act(self, request: HttpRequest, study: Study, model: Document) -> HttpResponse:
        form = FindingForm(Bop.parse(model), request.POST)
        if not form.is_valid():
            raise InputError("The finding was not logged. See the form below.")
        edit = model | {"findings": [*model.get("findings", ()), form.cleaned_data]}
        reason = "Test {interval} found {component} {state}".format(**form.cleaned_data)
        library.save_model(
            actor_of(request), study, {"model": edit, "version": request.POST.get("version"), "reason": reason}
        )
        return redirect("study", study.pk)


SCREEN = BopScreen()
