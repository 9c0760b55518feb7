"""Studies as files of ours and of other tools."""

from assessments.studies.drawing.export import drawing_file
from riskengine import InputError, network
from riskengine.doors.study_editing import is_fault_tree
from riskengine.studies import Study, dumps_study
from riskengine.support.spelling import spoken
from riskengine.well import Assessment

FORMATS = {"json": "Study file", "xdsl": "GeNIe (XDSL)", "open-psa": "Open-PSA", "svg": "Drawing (SVG)"}


def formats_of(model: object) -> dict[str, str]:
    if not isinstance(model, network.Network) or getattr(model, "imprecise", None):
        return {key: FORMATS[key] for key in (("json", "svg") if isinstance(model, network.Network) else ("json",))}
    is_tree = is_fault_tree(model.as_network().nodes)
    return {key: label for key, label in FORMATS.items() if is_tree or key != "open-psa"}


def written(study: Study, format: str) -> tuple[str, str, str]:
    """The content, the file's extension and its media type."""
    if format not in formats_of(study.model):
        raise InputError(
            f"This study can be written as {', '.join(formats_of(study.model))}. Open-PSA holds only pure fault trees.",
            "format",
        )
    if format == "json" or not isinstance(study.model, network.Network):
        return dumps_study(study), "json", "application/json"
    if format == "svg":
        return drawing_file(study.name, study.model), "svg", "image/svg+xml"
    if format == "xdsl":
        return network.dumps_xdsl(study.model), "xdsl", "application/xml"
    return network.dumps_open_psa(study.model), "xml", "application/xml"


def well_as_study(assessment: Assessment) -> Study:
    name = f"{assessment.well.name[:150]} on {spoken(assessment.as_of)}"
    notes = "The well's fault tree, with each mode's probability on that day. It does not follow later events."
    return Study("network", name, network.fault_tree_of(assessment), notes)
