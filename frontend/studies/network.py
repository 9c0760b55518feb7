from django import forms
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect

from assessments.models import Study
from assessments.studies import library
from assessments.studies.solved_nodes import as_solved
from frontend.shared.forms import Form
from frontend.shared.grid import Grid
from frontend.shared.pages import actor_of
from frontend.studies import network_groups, network_tables
from frontend.studies.evidence import varied_by
from frontend.studies.network_results import network_context
from frontend.studies.screen import Document, Screen, Shown
from riskengine import Problem
from riskengine import studies as files
from riskengine.network import Network
from riskengine.precursor import Precursors


class NetworkForm(network_tables.TargetForm):
    uncertainty_samples = forms.IntegerField(
        label="Draws (optional)", required=False, help_text="Samples the distributions at every solve."
    )


class NetworkScreen(Screen):
    title = "Network"
    summary = "A fault tree, event tree or Bayesian network, or a bow-tie of them."
    tab = "bn"
    template = "studies/network.html"
    form_class: type[Form] = NetworkForm
    refresh_label = "Lay out table rows"
    has_canvas = True
    blank: Document = {"nodes": [{"id": "A", "kind": "basic", "probability": 0.01}]}

    def grids(self, model: Document | None, posted: QueryDict | None) -> list[Grid]:
        return [*network_tables.grids(), *network_groups.grids()]

    def to_tables(self, model: Document) -> Document:
        return network_tables.to_tables(model)

    def from_tables(self, values: Document) -> Document:
        return network_tables.from_tables(values)

    def place(self, problem: Problem, values: Document) -> Problem:
        return network_tables.place(problem, values)

    def varied(self, query: QueryDict, model: Document) -> Document:
        return varied_by(query, model)

    def context(self, shown: Shown) -> Document:
        return super().context(shown) | network_context(
            as_solved(shown.model, shown.result), shown.result, shown.request
        )

    def act(self, request: HttpRequest, study: Study, model: Document) -> HttpResponse:
        """Starts precursor updating on the event tree, with priors that are wide until the user edits them."""
        found = Network.parse({key: model.get(key) for key in ("nodes", "common_causes")}).as_network()
        model = found.to_dict()
        barriers = next((node.inputs for node in found.nodes if node.kind == "event_tree"), ())
        chances = {key: min(own.values()) for key, own in found.marginals(targets=barriers).items()}
        priors = [{"node": key, "variance": float(f"{p * p * (1 - p) / (1 + p):.2g}")} for key, p in chances.items()]
        file = files.Study(
            "precursor", f"Precursors of {study}"[:200], Precursors.parse({"nodes": model["nodes"], "barriers": priors})
        )
        return redirect("study-edit", library.create_beside(actor_of(request), study, file).pk)


SCREEN = NetworkScreen()
