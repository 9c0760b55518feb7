"""Fault trees, event trees and Bayesian networks as one model, solved exactly."""

from riskengine.network._common_causes import CommonCause
from riskengine.network._distributions import Distribution
from riskengine.network._files import load_network, loads_network
from riskengine.network._model import Network
from riskengine.network._nodes import Evidence, Node
from riskengine.network._of_well import fault_tree_of
from riskengine.network._open_psa.writer import dumps_open_psa
from riskengine.network._xdsl import dumps_xdsl

__all__ = [
    "CommonCause",
    "Distribution",
    "Evidence",
    "Network",
    "Node",
    "dumps_open_psa",
    "dumps_xdsl",
    "fault_tree_of",
    "load_network",
    "loads_network",
]
