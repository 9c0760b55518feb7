from django import forms
from django.http import QueryDict

from assessments.studies.cases import side_by_side
from assessments.studies.tables.sources import read_records
from frontend.shared.forms import NumberField
from frontend.shared.grid import Column, Grid
from frontend.studies import hba, network_tables
from frontend.studies.charts.hba import predictive_chart
from frontend.studies.evidence import Address
from frontend.studies.network import NetworkScreen
from frontend.studies.screen import Document, Shown
from riskengine import Problem
from wells.tables import Reading

_BASES = {"typed": "The typed probability", "records": "The records"}
_MOST_CURVES = 24


class AbandonmentForm(hba.DataForm, network_tables.TargetForm):
    mission = NumberField(required=False, help_text="The exposure of one job; 1 unless given.")
    prefer = forms.ChoiceField(label="Where an event has both, use", choices=list(_BASES.items()))
    field_order = ["target", "target_state", "likelihood", "mission", "prefer"]


class AbandonmentScreen(NetworkScreen):
    title = "Plugging and abandonment"
    summary = "A bow-tie whose causes may come from failure records, and whose gates may be imprecise."
    tab = "hba"
    template = "studies/abandonment.html"
    form_class = AbandonmentForm
    tables = {"records": "Failure records: source, exposure, and a column for each basic event"}
    blank = {
        "nodes": [
            *(
                {"id": key, "name": f"The {key} plug leaks", "kind": "basic", "probability": 0.1}
                for key in ("primary", "secondary")
            ),
            {"id": "leak", "kind": "and", "inputs": ["primary", "secondary"]},
        ]
    }

    def grids(self, model: Document | None, posted: QueryDict | None) -> list[Grid]:
        nodes, *others = network_tables.grids()
        node = Column("node", "Node", suggest="nodes.id")
        links = [
            Column("links_min", "Least links", "numbers", 24),
            Column("links_max", "Greatest links", "numbers", 24),
        ]
        leak = [
            Column("leak_min", "Least leak", "number"),
            Column("leak_max", "Greatest leak", "number"),
            Column("leak", "Best estimate", "number"),
        ]
        return [
            nodes,
            Grid(
                "imprecise",
                "Imprecise gates",
                [node, *links, *leak],
                "A link is the chance that an input acts, and is 1 if left empty. The leak is the chance that the gate is true by itself.",
            ),
            Grid(
                "records",
                "Failure records",
                [node, *hba.COUNTS],
                "Leave a basic event's probability empty to take it from its records.",
            ),
            *others,
        ]

    def to_tables(self, model: Document) -> Document:
        return network_tables.to_tables(hba.flattened(model))

    def from_tables(self, values: Document) -> Document:
        return network_tables.from_tables(hba.nested(values, "records"))

    def place(self, problem: Problem, values: Document) -> Problem:
        return network_tables.place(hba.at_field(problem), values)

    def with_table(
        self, model: Document, what: str, content: bytes, reading: Reading, answers: dict[str, str]
    ) -> tuple[Document, list[str]]:
        events = [node["id"] for node in model["nodes"] if node.get("kind") == "basic" and "id" in node]
        records, notes = read_records(content, events, model["likelihood"], reading, answers.get("_blank"))
        if model.get("prefer") != "records":
            notes.append("A probability that is typed is used instead of the records.")
        return model | {"records": records, "blank_means": answers.get("_blank")}, notes

    def varied(self, query: QueryDict, model: Document) -> Document:
        return super().varied(query, model) | ({"prefer": query["prefer"]} if query.get("prefer") in _BASES else {})

    def context(self, shown: Shown) -> Document:
        trees = [(node, shown.result["marginals"][node.id]) for node in shown.model.nodes if node.kind == "event_tree"]
        study, result = shown.model, shown.result
        fitted = [row for row in result["estimates"] if row["predictive"]]
        is_rate, address = study.likelihood != "binomial", Address(shown.request, study)
        return super().context(shown) | {
            "hard_evidence_only": bool(study.imprecise),
            "outcomes": trees,
            "by_basis": side_by_side(result["by_basis"]),
            "by_leak": side_by_side(result["by_leak"]),
            "bases": [(key, label, address.to(prefer=key)) for key, label in _BASES.items()],
            "curves": [(row, predictive_chart(row, study.mission, is_rate)) for row in fitted[:_MOST_CURVES]],
            "curves_left_out": len(fitted[_MOST_CURVES:]),
        }


SCREEN = AbandonmentScreen()
