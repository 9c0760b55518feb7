"""The nodes of a network, and the evidence on them."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from riskengine.support.schema import AnyCase, Id, Name, NotNegative, Number, Probability, Schema

TRUE_FALSE = ("true", "false")
GATES = ("and", "or", "not", "xor", "atleast")
MAX_STATES = 1000


def _as_state(value: Any) -> Any:
    return str(value).lower() if isinstance(value, bool) else value


State = Annotated[Id, BeforeValidator(_as_state)]
Coordinate = Annotated[Number, Field(ge=-1e6, le=1e6)]
Kind = Literal["basic", "house", "and", "or", "not", "xor", "atleast", "noisy_or", "noisy_max", "table", "event_tree"]


class EventSequence(Schema):
    """One way through an event tree. Barriers past the end of ``path`` do not matter."""

    consequence: State
    path: tuple[Annotated[Literal["holds", "fails", "any"], AnyCase], ...] = ()


class Node(Schema):
    """A discrete variable, and how it follows from its inputs."""

    id: Id
    name: Name = ""
    kind: Annotated[Kind, AnyCase]
    inputs: Annotated[tuple[Id, ...], Field(max_length=5000)] = ()
    probability: Probability | None = None
    k: Annotated[int, Field(ge=1), BeforeValidator(_as_state)] | None = None
    links: tuple[Probability, ...] = ()
    leak: Probability = 0
    states: Annotated[tuple[State, ...], Field(max_length=MAX_STATES)] = ()
    table: tuple[tuple[Probability, ...], ...] = ()
    sequences: Annotated[tuple[EventSequence, ...], Field(max_length=1024)] = ()
    frequency_per_year: NotNegative | None = None
    starts_from_well: bool = False
    # The top left corner on the drawing, in pixels to the right and down. It changes no result.
    position: tuple[Coordinate, Coordinate] | None = None


class Evidence(Schema):
    """A node's observed ``state``, its fixed posterior ``probabilities``, or the ``likelihoods`` of a report on it."""

    node: Id
    state: State | None = None
    probabilities: tuple[Probability, ...] = ()
    likelihoods: tuple[NotNegative, ...] = ()


def node_states(node: Node) -> tuple[str, ...]:
    if node.kind == "event_tree":
        return tuple(dict.fromkeys(sequence.consequence for sequence in node.sequences))
    return node.states if node.kind in ("table", "noisy_max") else TRUE_FALSE


def true_index(states: tuple[str, ...]) -> int:
    """The state that a gate reads as true: the one so named, in any case, or else the first."""
    return next((index for index, state in enumerate(states) if state.lower() == "true"), 0)


def worst_state(node: Node) -> str:
    if node.kind == "event_tree":
        return next(sequence.consequence for sequence in node.sequences if "holds" not in sequence.path)
    states = node_states(node)
    return states[true_index(states)]
