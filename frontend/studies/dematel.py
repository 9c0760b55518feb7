import re
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from assessments.models import Study
from assessments.studies import library
from assessments.studies.tables.matrices import with_matrices
from frontend.shared.forms import Form, NumberField, typed_number
from frontend.shared.grid import Column, Grid
from frontend.shared.pages import actor_of, user_of, whole_number
from frontend.studies.charts.dematel import causal_diagram
from frontend.studies.named_cells import WAS, key_of, names_in
from frontend.studies.screen import Document, Screen, Shown
from riskengine import InputError, Problem
from riskengine import studies as files
from riskengine.network import Network
from wells.tables import Reading


class ScaleForm(Form):
    normalise_by = forms.ChoiceField(
        label="Divide the scores by",
        choices=[("row", "The greatest row sum"), ("row_or_column", "The greatest row or column sum")],
    )
    highest_score = NumberField(required=False, help_text="4 unless given: 0 is no influence, and 4 very high.")


def _names(records: Any) -> list[str]:
    return [record.get("name", "") for record in records or ()]


def _networks(request: HttpRequest) -> Any:
    return Study.objects.visible_to(user_of(request)).filter(kind="network", archived=False)


class DematelScreen(Screen):
    title = "DEMATEL"
    summary = "Which factors drive the others, from experts' scores."
    tab = "bn"
    template = "studies/dematel.html"
    form_class = ScaleForm
    refresh_label = "Lay out matrices"
    tables = {"replace": "Matrices, in place of those here", "add": "More experts' matrices"}
    blank = {
        "factors": [{"name": name} for name in "ABC"],
        "experts": [{"name": "Expert 1", "matrix": [[0, 1, 0], [0, 0, 0], [0, 0, 0]]}],
    }

    def grids(self, model: Document | None, posted: QueryDict | None) -> list[Grid]:
        factors = [
            Column("name", "Factor"),
            Column("description", "Description", width=40),
            Column("subsystem", "Subsystem", width=24),
            Column("event", "Event", width=24),
        ]
        sums = [Column("r", "R, without a matrix", "number"), Column("d", "D, without a matrix", "number")]
        grids = [
            Grid(
                "factors",
                "Factors",
                [*factors, *sums, WAS],
                "After adding a factor or an expert, press Lay out matrices.",
            ),
            Grid("experts", "Experts", [Column("name", "Name", width=40), WAS]),
        ]
        for expert in names_in(posted or ()) if model is None else dict.fromkeys(_names(model.get("experts"))):
            names = names_in(posted or (), f"{key_of(expert)}.") if model is None else _names(model.get("factors"))
            columns = [
                Column("factor", "Acts on →", "label"),
                *(Column(key_of(n), n, "number", 5) for n in dict.fromkeys(names)),
            ]
            grids.append(
                Grid(
                    key_of(expert),
                    f"Scores of {expert}",
                    columns,
                    "How strongly each row acts on each column.",
                    fixed=True,
                )
            )
        return grids

    def to_tables(self, model: Document) -> Document:
        names = _names(model.get("factors"))
        marked = {key: [row | {"was": row.get("name")} for row in model.get(key, ())] for key in ("factors", "experts")}
        matrices = {
            key_of(expert.get("name", "")): [
                {"factor": name, **dict(zip(map(key_of, names), row, strict=True))}
                for name, row in zip(names, expert["matrix"], strict=True)
            ]
            for expert in model.get("experts", ())
        }
        return model | marked | matrices

    def _laid_out(self, values: Document) -> list[tuple[str, list[str], list[str]]]:
        """For each expert: the grid, its rows' factors, and what each factor was called in it."""
        # No name holds a null character, so a new expert or factor matches nothing that is laid out.
        names = [factor.get("was", f"\0{index}") for index, factor in enumerate(values.get("factors", ()))]
        grids = [key_of(expert.get("was", "\0")) for expert in values.get("experts", ())]
        return [(key, [row.get("factor", "") for row in values.get(key, ())], names) for key in grids]

    def from_tables(self, values: Document) -> Document:
        experts = []
        for expert, (key, before, names) in zip(values["experts"], self._laid_out(values), strict=True):
            rows = dict(zip(before, values.get(key, ()), strict=True))
            matrix = [[rows.get(a, {}).get(key_of(b), 0 if a == b else None) for b in names] for a in names]
            experts.append(expert | {"matrix": matrix, "was": None})
        return {key: value for key, value in values.items() if not names_in([key])} | {
            "experts": experts,
            "factors": [factor | {"was": None} for factor in values["factors"]],
        }

    def place(self, problem: Problem, values: Document) -> Problem:
        if not (cell := re.fullmatch(r"experts\[(\d+)\]\.matrix\[(\d+)\]\[(\d+)\]", problem.place)):
            return problem
        key, before, names = self._laid_out(values)[int(cell[1])]
        row, column = names[int(cell[2])], names[int(cell[3])]
        if row not in before or column not in before:
            return Problem("experts", "Scores are missing. Press 'Lay out matrices'.")
        return Problem(f"{key}[{before.index(row)}].{key_of(column)}", problem.message)

    def with_table(
        self, model: Document, what: str, content: bytes, reading: Reading, answers: dict[str, str]
    ) -> tuple[Document, list[str]]:
        return with_matrices(model, content, reading, what == "replace"), []

    def context(self, shown: Shown) -> Document:
        factors = sorted(shown.result["factors"], key=lambda factor: -factor["prominence"])
        typed = shown.request.POST
        rows = [
            f
            | {
                "ticked": f["name"] in typed.getlist("factor") if "network" in typed else f["is_key"],
                "typed": typed.get(f"p:{f['name']}", ""),
            }
            for f in factors
        ]
        return super().context(shown) | {
            "diagram": causal_diagram(shown.result["factors"]),
            "event_diagram": causal_diagram(events) if (events := shown.result["events"]) else None,
            "factors": rows,
            "networks": _networks(shown.request)[:200],
        }

    def act(self, request: HttpRequest, study: Study, model: Document) -> HttpResponse:
        """Hands the ticked factors to a network, as basic events."""
        events = []
        for factor in (factor for factor in model["factors"] if factor["name"] in request.POST.getlist("factor")):
            try:
                probability = float(typed_number(request.POST.get(f"p:{factor['name']}", "")))
            except ValueError:
                raise InputError(
                    f"Give the probability of {factor['name']}, from 0 to 1. DEMATEL ranks factors, and cannot tell it."
                ) from None
            events.append(
                {"id": factor["name"], "name": factor.get("description"), "kind": "basic", "probability": probability}
            )
        if not events:
            raise InputError("Tick at least one factor.")
        actor, reason = actor_of(request), f"Key factors of '{study}'"
        if target := _networks(request).filter(pk=whole_number(request.POST.get("network"))).first():
            saved = library.version_of(target).model
            library.save_model(
                actor,
                target,
                {"model": saved | {"nodes": saved["nodes"] + events}, "version": target.version, "reason": reason},
            )
        else:
            target = library.create_beside(
                actor, study, files.Study("network", reason[:200], Network.parse({"nodes": events}))
            )
        return redirect("study-edit", target.pk)


SCREEN = DematelScreen()
