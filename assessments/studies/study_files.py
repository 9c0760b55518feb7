"""Studies as files of ours and of other tools."""

from typing import Any

from assessments.models import StudyVersion
from assessments.studies import library, solving
from assessments.studies.drawing.export import drawing_file
from riskengine import InputError, network
from riskengine.bop import Bop
from riskengine.doors.study_editing import is_fault_tree
from riskengine.studies import Study, dumps_study
from riskengine.support.spelling import spoken
from riskengine.well import Assessment
from wells.actors import Actor

FORMATS = {"json": "Study file", "xdsl": "GeNIe (XDSL)", "open-psa": "Open-PSA", "svg": "Drawing (SVG)"}


def formats_of(model: object) -> dict[str, str]:
    if isinstance(model, Bop):
        return {key: FORMATS[key] for key in ("json", "svg")}
    if not isinstance(model, network.Network) or getattr(model, "imprecise", None):
        return {key: FORMATS[key] for key in (("json", "svg") if isinstance(model, network.Network) else ("json",))}
    is_tree = is_fault_tree(model.as_network().nodes)
    return {key: label for key, label in FORMATS.items() if is_tree or key != "open-psa"}


def version_written(actor: Actor, version: StudyVersion, format: str) -> tuple[str, str, str]:
    """A drawing shows the version's stored results."""
    result = solving.answer(actor, version).result if format == "svg" else None
    return written(library.as_file(version), format, result)


def written(study: Study, format: str, result: dict[str, Any] | None = None) -> tuple[str, str, str]:
    """The content, the file's extension and its media type."""
    if format not in formats_of(study.model):
        raise InputError(
            f"This study can be written as {', '.join(formats_of(study.model))}. Open-PSA holds only pure fault trees.",
            "format",
        )
    if format == "svg" and isinstance(study.model, network.Network | Bop):
        return drawing_file(study.name, study.model, result), "svg", "image/svg+xml"
    if format == "json" or not isinstance(study.model, network.Network):
        return dumps_study(study), "json", "application/json"
    if format == "xdsl":
        return network.dumps_xdsl(study.model), "xdsl", "application/xml"
    return network.dumps_open_psa(study.model), "xml", "application/xml"


def well_as_study(assessment: Assessment) -> Study:
    name = f"{assessment.well.name[:150]} on {spoken(assessment.as_of)}"
    notes = "The well's fault tree, with each mode's probability on that day. It does not follow later events."
    return Study("network", name, network.fault_tree_of(assessment), notes)
