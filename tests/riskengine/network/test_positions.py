from random import Random

import pytest

from riskengine import InputError
from riskengine.network import Network, dumps_xdsl, loads_network
from tests.riskengine.network.enumeration import EVERY_KIND, random_nodes


def positions(network):
    return {node.id: node.position for node in network.nodes}


def from_genie(*boxes):
    nodes = "".join(
        f'<cpt id="n{n}"><state id="a"/><state id="b"/><probabilities>0.5 0.5</probabilities></cpt>'
        for n in range(len(boxes))
    )
    drawn = "".join(f'<node id="n{n}"><position>{box}</position></node>' for n, box in enumerate(boxes))
    text = f"<smile><nodes>{nodes}</nodes><extensions><genie>{drawn}</genie></extensions></smile>"
    return list(positions(loads_network(text)).values())


@pytest.mark.parametrize("seed", range(10))
def test_positions_survive_xdsl_and_change_no_result(seed):
    random = Random(seed)
    nodes = random_nodes(random, EVERY_KIND)
    drawn = Network.parse({"nodes": [n | {"position": [random.randrange(900), random.randrange(900)]} for n in nodes]})
    assert positions(loads_network(dumps_xdsl(drawn))).items() >= positions(drawn).items()
    assert drawn.marginals() == Network.parse({"nodes": nodes}).marginals()


def test_a_drawing_left_of_the_corner_moves_onto_genies_sheet_whole():
    nodes = [
        {"id": f"n{x}".replace("-", ""), "kind": "basic", "probability": 0.1, "position": [x, 5]} for x in (-40, 300)
    ]
    assert positions(loads_network(dumps_xdsl(Network.parse({"nodes": nodes})))) == {"n40": (0, 5), "n300": (340, 5)}


def test_genies_small_nodes_are_spread_in_proportion_and_a_spoiled_position_is_left_out():
    assert from_genie("10 20 70 50", "97 20 157 50", "1 2 x 4") == [(20, 40), (194, 40), None]
    assert from_genie("10 20 70 50", "400 20 460 50") == [(10, 20), (400, 20)]


@pytest.mark.parametrize("position", [[1], [1, 2, 3], [1, "x"], [1e7, 0], [float("nan"), 0]])
def test_a_bad_position_is_named(position):
    with pytest.raises(InputError, match=r"nodes\[0\]\.position"):
        Network.parse({"nodes": [{"id": "a", "kind": "basic", "probability": 0.1, "position": position}]})
