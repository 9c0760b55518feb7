from dataclasses import dataclass
from importlib import import_module
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict

from assessments.models import Study
from frontend.shared.forms import Form
from frontend.shared.grid import Grid
from riskengine import InputError, Problem
from riskengine.doors.study_files import KINDS
from wells.tables import Reading

Document = dict[str, Any]
TABS = {
    "bn": ("BN", "Fault trees, event trees and Bayesian networks"),
    "appm": ("APPM", "Drilling blowout risk, by the accident precursor probabilistic method"),
    "hba": ("HBA", "Hierarchical Bayesian analysis, and plugging and abandonment"),
    "bop": ("BOP", "Blowout preventer reliability over a campaign"),
}


@dataclass(frozen=True)
class Shown:
    """What a page shows: the model as solved, with whatever the address varies, and its results."""

    request: HttpRequest
    study: Study
    model: Any
    result: Document


class Screen:
    """The editor is a form for the model's single values and a grid for each of its lists, under the same names.

    A problem is marked where its place is a field's name or ``grid[row].column``.
    """

    title: str
    summary: str
    tab: str
    blank: Document
    # Shows the results, inside #results. Links and forms within it may replace it by htmx.
    template: str
    form_class: type[Form] = Form
    # What a table can be imported as: a key for ``with_table``, and its description.
    tables: dict[str, str] = {}
    # Names the button that fills the grids again from what is typed, where some follow from others.
    refresh_label = ""
    # Whether its tables are those of a network, which can then be edited by drawing.
    has_canvas = False

    def grids(self, model: Document | None, posted: QueryDict | None) -> list[Grid]:
        """Empty grids. One of the arguments is given, for those whose columns depend on the content."""
        raise NotImplementedError

    def to_tables(self, model: Document) -> Document:
        """Form values, and records by grid. The model may be incomplete and unchecked."""
        return model

    def from_tables(self, values: Document) -> Document:
        return values

    def place(self, problem: Problem, values: Document) -> Problem:
        """A problem of the model, moved to its place in the tables."""
        return problem

    def with_table(
        self, model: Document, what: str, content: bytes, reading: Reading, answers: dict[str, str]
    ) -> tuple[Document, list[str]]:
        """The model with a file's table in it, and notes on how it was read.

        Raise ``QuestionError`` to ask. Keys of questions that are not about the reading begin with an underscore.
        """
        raise NotImplementedError

    def varied(self, query: QueryDict, model: Document) -> Document:
        """The keys of the model that the address replaces, without saving anything."""
        return {}

    def context(self, shown: Shown) -> Document:
        return {"model": shown.model, "result": shown.result}

    def act(self, request: HttpRequest, study: Study, model: Document) -> HttpResponse:
        """Answers an engineer's POST from the results. An ``InputError`` shows the results again, with ``refusal``."""
        raise InputError("This study has nothing to do here.")


def screen_of(kind: str) -> Screen:
    return import_module(f"frontend.studies.{kind}").SCREEN


def screens() -> dict[str, Screen]:
    return {kind: screen_of(kind) for kind in KINDS}
