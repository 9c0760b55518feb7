import itertools
import re
from dataclasses import replace

from django import forms
from django.http import QueryDict

from assessments.studies.tables.counts import read_counts
from frontend.shared.forms import Form
from frontend.shared.grid import Column, Grid
from frontend.studies import network_tables
from frontend.studies.charts.bands import banded_lines
from frontend.studies.named_cells import WAS, key_of, names_in
from frontend.studies.screen import Document, Screen, Shown
from riskengine import Problem
from wells.tables import QuestionError, Reading

_COUNTING = {"no": "Each period's own", "yes": "Running totals"}


class CountingForm(Form):
    cumulative = forms.ChoiceField(label="The counts are", choices=list(_COUNTING.items()))


def _consequences(model: Document) -> list[str]:
    return list(
        dict.fromkeys(s.get("consequence", "") for node in model.get("nodes", ()) for s in node.get("sequences", ()))
    )


def _counted(model: Document) -> list[str]:
    """A column whose consequence is gone stays while it holds counts, so that they are never dropped unseen."""
    orphans = (
        name
        for period in model.get("periods", ())
        for name, count in period.get("counts", {}).items()
        if count not in (0, "0")
    )
    return list(dict.fromkeys([*_consequences(model), *orphans]))


def _new_names(sequences: list[Document], counted: list[str]) -> dict[str, str]:
    """What each column of counts is called now. If two would merge, none is renamed, so that no count is lost."""
    renamed = {row["was"]: row.get("consequence", "") for row in sequences if "was" in row}
    names = {name: renamed.get(name, name) for name in counted}
    return names if len(set(names.values())) == len(names) else {name: name for name in counted}


class PrecursorScreen(Screen):
    title = "Precursor updating"
    summary = "Barriers learn from the incidents and near misses that you count. Any network with an event tree can start one."
    tab = "bn"
    template = "studies/precursor.html"
    form_class = CountingForm
    refresh_label = "Lay out tables"
    has_canvas = True
    tables = {"counts": "Counts: a row for each period, a column for each consequence"}
    blank = {
        "nodes": [
            {"id": "barrier", "kind": "basic", "probability": 0.1},
            {
                "id": "outcome",
                "kind": "event_tree",
                "inputs": ["barrier"],
                "sequences": [
                    {"consequence": "near miss", "path": ["holds"]},
                    {"consequence": "incident", "path": ["fails"]},
                ],
            },
        ],
        "barriers": [{"node": "barrier", "variance": 0.005}],
    }

    def grids(self, model: Document | None, posted: QueryDict | None) -> list[Grid]:
        names = names_in(posted or (), "periods.") if model is None else _counted(model)
        priors = [
            Column("node", "Barrier", suggest="nodes.id"),
            Column("mean", "Mean", "number"),
            Column("variance", "Variance", "number"),
        ]
        counts = [Column("name", "Period"), *(Column(key_of(name), name, "number", 7) for name in names)]
        return [
            Grid("periods", "Counts", counts, "How often each consequence was seen. An empty cell is none."),
            Grid(
                "barriers",
                "Priors",
                priors,
                "Of each barrier's own failure probability, apart from what earlier barriers do to it. An empty mean is the network's.",
            ),
            *(
                replace(grid, columns=[*grid.columns, WAS]) if grid.name == "sequences" else grid
                for grid in network_tables.grids()[:3]
            ),
        ]

    def to_tables(self, model: Document) -> Document:
        periods = [
            {"name": p.get("name")} | {key_of(k): n for k, n in p.get("counts", {}).items()}
            for p in model.get("periods", ())
        ]
        tables = network_tables.to_tables(model)
        sequences = [row | {"was": row.get("consequence")} for row in tables["sequences"]]
        return tables | {
            "periods": periods,
            "sequences": sequences,
            "cumulative": "yes" if model.get("cumulative") else "no",
        }

    def from_tables(self, values: Document) -> Document:
        model = network_tables.from_tables(values | {"sequences": [row | {"was": None} for row in values["sequences"]]})
        names = _new_names(values["sequences"], names_in(key for row in values["periods"] for key in row))
        periods = [
            {"name": row.get("name"), "counts": {names[name]: row[key_of(name)] for name in names_in(row)}}
            for row in values["periods"]
        ]
        return model | {"periods": periods, "cumulative": values.get("cumulative") == "yes"}

    def place(self, problem: Problem, values: Document) -> Problem:
        if cell := re.fullmatch(r"(periods\[\d+\])\.counts\.(.*)", problem.place):
            return Problem(f"{cell[1]}.{key_of(cell[2])}", problem.message)
        return network_tables.place(problem, values)

    def with_table(
        self, model: Document, what: str, content: bytes, reading: Reading, answers: dict[str, str]
    ) -> tuple[Document, list[str]]:
        periods, notes = read_counts(content, _consequences(model), reading)
        steps = itertools.pairwise(periods)
        never_falls = len(periods) > 1 and all(
            b["counts"][key] >= count for a, b in steps for key, count in a["counts"].items()
        )
        if never_falls and answers.get("_cumulative") not in _COUNTING:
            raise QuestionError("_cumulative", "No count ever falls. Are they running totals?", _COUNTING)
        cumulative = never_falls and answers["_cumulative"] == "yes"
        return model | {"periods": periods, "cumulative": cumulative}, [
            *notes,
            f"The counts are read as {_COUNTING['yes' if cumulative else 'no'].lower()}.",
        ]

    def context(self, shown: Shown) -> Document:
        result, steps = shown.result, ["Prior", *shown.result["periods"]]
        barriers = {row["node"]: row["history"] for row in result["barriers"]}
        chosen = shown.request.GET["barrier"] if shown.request.GET.get("barrier") in barriers else next(iter(barriers))
        factors = sorted(
            (f for f in result["factors"] if f["barrier"] == chosen), key=lambda f: -f["history"][-1]["median"]
        )
        consequences = {row["name"]: row["history"] for row in result["consequences"]}
        return super().context(shown) | {
            "barrier_chart": banded_lines(steps, barriers, "median", "Period", "Failure probability"),
            "consequence_chart": banded_lines(steps, consequences, "mean", "Period", "Probability", log=True),
            "factor_chart": banded_lines(
                steps, {f["node"]: f["history"] for f in factors[:6]}, "median", "Period", "Probability", log=True
            ),
            "factors": factors,
            "chosen": chosen,
            "names": {node.id: node.name for node in shown.model.nodes},
        }


SCREEN = PrecursorScreen()
