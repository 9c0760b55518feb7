"""A study's outcomes under several cases, as the rows of one table."""

from typing import Any


def side_by_side(cases: dict[str, dict[str, dict[str, Any]]] | None) -> list[tuple[str, str, list[Any]]]:
    """A node, a state and its probability in each case. False is left out, as it only mirrors true."""
    if not cases:
        return []
    return [
        (node, state, [case[node][state] for case in cases.values()])
        for node, states in next(iter(cases.values())).items()
        for state in (["true"] if set(states) == {"true", "false"} else states)
    ]
