"""The choices and limits that the editors of studies offer."""

from riskengine.appm._parts import HEADLINES, SCORES, UNKNOWN, Source
from riskengine.bop._components import REPAIRS, STATES, Transitions
from riskengine.dematel._model import MAX_FACTORS
from riskengine.network._fault_tree import is_fault_tree
from riskengine.network._nodes import node_states, worst_state

__all__ = [
    "HEADLINES",
    "MAX_FACTORS",
    "REPAIRS",
    "SCORES",
    "STATES",
    "UNKNOWN",
    "Source",
    "Transitions",
    "is_fault_tree",
    "node_states",
    "worst_state",
]
