"""A solved study as a file."""

from collections.abc import Callable
from typing import Any

from django.utils import timezone

from assessments.models import StudyVersion
from assessments.reports.paper import MUTED, Story, as_pdf, table, text
from assessments.reports.study import FORMATS, networks, populations, preventers, rankings
from assessments.reports.study.inputs import input_sections
from assessments.reports.study.printing import printed
from assessments.reports.study.sections import Document, Findings, Section
from assessments.studies import library, solving
from riskengine import InputError, __version__
from riskengine.support.spelling import significant, spoken
from wells.actors import differences
from wells.tables import CONTENT_TYPES, write_workbook

_METHODS: dict[str, tuple[str, Callable[[Any, Document], Findings]]] = {
    "network": ("Fault tree, event tree or Bayesian network", networks.network),
    "dematel": ("DEMATEL", rankings.dematel),
    "precursor": ("Precursor updating", networks.precursor),
    "appm": ("Blowout risk (APPM)", networks.appm),
    "hba": ("Hierarchical Bayesian analysis", populations.hba),
    "abandonment": ("Plugging and abandonment", networks.abandonment),
    "bop": ("Blowout preventer reliability", preventers.bop),
}


def _about(version: StudyVersion) -> list[tuple[str, str]]:
    study = version.study
    by = f" by {version.created_by}" if version.created_by else ""
    later = f". The latest is version {study.version}" * (version.number != study.version)
    return [
        ("Method", _METHODS[study.kind][0]),
        ("Belongs to", str(study.well or study.field or "The company")),
        ("Version", f"{version.number}, saved on {spoken(version.created_at)}{by}{later}"),
    ]


def _cautions(version: StudyVersion, found: solving.Answer, trees: list[Document]) -> list[str]:
    tried = ", ".join(differences(library.as_file(version).model.to_dict(), found.model.to_dict())).replace("_", " ")
    return [
        *[f"This is not the version as saved. It differs in: {tried}. The inputs here are those used."] * bool(tried),
        *(found.result or {}).get("notes", ()),
        *(tree["problem"] for tree in trees if tree["problem"]),
    ]


def _frequencies(trees: list[Document]) -> Section:
    rows = [(tree["node"], *pair) for tree in trees for pair in tree["per_year"].items()]
    starts = (
        f"{t['node']} starts from {significant(t['frequency_per_year'])} events a year." for t in trees if t["per_year"]
    )
    return Section("Consequences a year", ["Event tree", "Consequence", "Per year"], rows, " ".join(starts))


def checked_format(asked: str | None) -> str:
    if asked and asked not in FORMATS:
        raise InputError(f"The format must be {' or '.join(FORMATS)}.", "format")
    return asked or FORMATS[0]


def study_report(version: StudyVersion, found: solving.Answer, format: str, author: object) -> tuple[bytes, str]:
    """The content, and its media type."""
    if found.result is None:
        raise InputError(f"There are no results to export. {found.error or 'The study is still being solved.'}")
    study, trees = version.study, solving.consequence_frequencies(version.study, found)
    findings = _METHODS[study.kind][1](found.model, found.result)
    results = [section for section in (_frequencies(trees), *findings.sections) if section.rows]
    inputs, about, cautions = input_sections(study.kind, found.model), _about(version), _cautions(version, found, trees)
    if format == "xlsx":
        sheets = [(s.title, s) for s in results] + [(f"Input - {s.title}", s) for s in inputs]
        made = f"{spoken(now := timezone.now())}, {now:%H:%M} UTC, by {author}, with Leakpath engine {__version__}"
        cover = [("Result", findings.answer), *(("Caution", one) for one in cautions), *about, ("Exported", made)]
        cover += [("Notes", study.notes)] * bool(study.notes) + [(name, s.note) for name, s in sheets if s.note]
        tables = {"Study": (["Study", study.name], cover)} | {name: (s.headings, s.rows) for name, s in sheets}
        return write_workbook(tables), CONTENT_TYPES["xlsx"]

    def story() -> Story:
        opening = [text(study.name, "title"), text(findings.answer, "lead"), *(text(one, "entry") for one in cautions)]
        notes = [text(line, colour=MUTED) for line in study.notes.splitlines() if line.strip()]
        return Story(
            [*opening, *notes, table([], about, [1, 5]), *printed("Results", results), *printed("Inputs", inputs)]
        )

    return as_pdf(study.name, author, story), "application/pdf"
