"""A well's cavity graph, for other tools."""

import io
from datetime import date, datetime
from typing import TYPE_CHECKING

from riskengine._errors import InputError
from riskengine.support.schema import to_instant
from riskengine.well._model.dated import LATEST, model_on
from riskengine.well._model.history import open_failures
from riskengine.well._model.schema import Well

if TYPE_CHECKING:
    from networkx import MultiDiGraph


def cavity_graph(well: Well, as_of: date | datetime | str | None = None) -> "MultiDiGraph[str]":
    """The connections in force on a date, by default after the last change.

    A cavity has its ``name`` and ``kind``. An edge is one direction in which one failure mode opens a connection, with
    its ``failure_mode``, ``element``, ``label``, ``barrier`` and whether it is known ``failed``; or is ``always_open``.
    """
    import networkx

    try:
        at = LATEST if as_of is None else to_instant(as_of)
    except ValueError as error:
        raise InputError(str(error), "as_of") from error
    present, failed = model_on(well, at), open_failures(well, well.history(at))
    graph: MultiDiGraph[str] = networkx.MultiDiGraph(name=well.name)
    for cavity in present.cavities:
        graph.add_node(cavity.id, name=cavity.name or cavity.id, kind=cavity.kind or "inner")
    for connection in present.connections:
        ends = (connection.source, connection.target)
        for source, target in (ends, ends[::-1]) if connection.both_ways else (ends,):
            if connection.always_open:
                graph.add_edge(source, target, always_open=True)
            for mode in connection.opened_by:
                element = well.element_of[mode]
                names = {"failure_mode": mode, "element": element.id, "label": well.label(mode)}
                graph.add_edge(
                    source, target, always_open=False, barrier=element.barrier, failed=mode in failed, **names
                )
    return graph


def dumps_graphml(well: Well, as_of: date | datetime | str | None = None) -> str:
    import networkx

    graph, file = cavity_graph(well, as_of), io.BytesIO()
    # GraphML wants each edge's id to be the only one in the file.
    for number, (*_, attributes) in enumerate(graph.edges(data=True)):
        attributes["id"] = f"e{number}"
    networkx.write_graphml_xml(graph, file, named_key_ids=True, edge_id_from_attribute="id")
    return file.getvalue().decode()
