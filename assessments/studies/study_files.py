"""Studies as files of ours and of other tools."""

from typing import Any

from assessments.models import StudyVersion
from assessments.studies import library, solving
from assessments.studies.drawing.export import check_drawable, drawing_file
from riskengine import InputError, network
from riskengine.bop import Bop
from riskengine.doors.study_editing import is_fault_tree
from riskengine.studies import Study, dumps_study
from riskengine.support.spelling import spoken
from riskengine.well import Assessment
from wells.actors import Actor

FORMATS = {"json": "Study file", "xdsl": "GeNIe (XDSL)", "open-psa": "Open-PSA", "svg": "Drawing (SVG)"}


def formats_of(model: object) -> dict[str, str]:
    is_exact = isinstance(model, network.Network) and not getattr(model, "imprecise", None)
    suited = {
        "json": True,
        "xdsl": is_exact,
        "open-psa": is_exact and isinstance(model, network.Network) and is_fault_tree(model.nodes),
        "svg": isinstance(model, network.Network | Bop),
    }
    return {key: label for key, label in FORMATS.items() if suited[key]}


def version_written(actor: Actor, version: StudyVersion, format: str) -> tuple[str, str, str]:
    """A drawing shows the version's stored results. One that is too large is refused before they are asked for."""
    study, result = library.as_file(version), None
    if format == "svg" and isinstance(study.model, network.Network | Bop):
        check_drawable(study.model)
        result = solving.answer(actor, version).result
    return written(study, format, result)


def written(study: Study, format: str, result: dict[str, Any] | None = None) -> tuple[str, str, str]:
    """The content, the file's extension and its media type."""
    if format not in (formats := formats_of(study.model)):
        raise InputError(
            f"This study can be written as {', '.join(formats)}. Open-PSA holds only pure fault trees.", "format"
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
