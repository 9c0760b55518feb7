import itertools
import math
from random import Random

import pytest

from riskengine import InputError
from riskengine.network import Network, dumps_open_psa, dumps_xdsl, loads_network
from riskengine.studies import Study, dumps_study, example, loads_study, parse_study
from tests.riskengine.network.open_psa.models import trains


def voting(size, k, **group):
    members = [f"m{index}" for index in range(size)]
    nodes = [{"id": key, "kind": "basic", "probability": 0.01} for key in members]
    return {
        "nodes": [*nodes, {"id": "top", "kind": "atleast", "k": k, "inputs": members}],
        "common_causes": [{"id": "g", "model": "beta", "members": members, "factors": [0.1]} | group],
    }


@pytest.mark.parametrize(
    ("kind", "factors", "expected"),
    [("beta-factor", [0.2], 0.0430804), ("MGL", [0.2, 0.1], 0.0162948), ("alpha-factor", [0.7, 0.2, 0.1], 0.0529814)],
)
def test_three_trains_give_scrams_figure_in_every_format(kind, factors, expected):
    network = loads_network(trains(kind, factors))
    saved = loads_study(dumps_study(Study("network", "Trains", network))).model
    exported, as_nodes = loads_network(dumps_open_psa(network)), loads_network(dumps_xdsl(network))
    assert saved.common_causes == exported.common_causes == network.common_causes
    for one in (network, saved, exported, as_nodes):
        assert one.solve()["marginals"]["top"]["true"] == pytest.approx(expected, abs=5e-8)


@pytest.mark.parametrize("seed", range(10))
def test_a_members_events_add_up_to_its_total_and_give_the_factors_back(seed):
    random = Random(seed)
    size = random.randint(2, 6)
    weights = [random.random() for _ in range(size)]
    for model, factors in (("mgl", weights[1:]), ("alpha", [weight / sum(weights) for weight in weights])):
        plain = Network.parse(voting(size, 2, model=model, factors=factors)).as_network()
        own, every = [0.0] * size, [0.0] * size
        for node in (node for node in plain.nodes if node.kind == "basic"):
            every[node.id.count("+")] += node.probability
            own[node.id.count("+")] += node.probability * (node.id in plain.node("m0").inputs)
        assert sum(own) == pytest.approx(0.01)
        letters = [more / fewer for fewer, more in itertools.pairwise(sum(own[at:]) for at in range(size))]
        assert (letters if model == "mgl" else [one / sum(every) for one in every]) == pytest.approx(factors)


def test_a_common_cause_is_a_cut_set_and_takes_evidence():
    model = voting(2, 2)
    sets = Network.parse(model).cut_sets()["sets"]
    assert [(one["events"], one["probability"]) for one in sets] == [
        (["g[m0+m1]"], pytest.approx(0.001)),
        (["g[m0]", "g[m1]"], pytest.approx(0.009**2)),
    ]
    given = Network.parse(model | {"evidence": [{"node": "g[m0+m1]", "state": "false"}], "target": "g[m0]"}).solve()
    assert given["marginals"]["top"]["true"] == pytest.approx(0.009**2)


def test_the_largest_groups_are_solved():
    assert Network.parse(voting(100, 100)).marginals()["top"]["true"] == pytest.approx(0.001)
    letters = Network.parse(voting(10, 1, model="mgl", factors=[0.5] * 9))
    none = math.prod(1 - node.probability for node in letters.as_network().nodes if node.kind == "basic")
    assert letters.marginals(targets=["top"])["top"]["false"] == pytest.approx(none)


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ({"members": ["m0"]}, r"members: 'g' needs two"),
        ({"members": ["m0", "m0"]}, "'m0' is already a member"),
        ({"members": ["m0", "top"]}, "Unknown basic event 'top'"),
        ({"members": ["m0", "odd"]}, "same probability: 'm0' has 0.01 and 'odd' has 0.5"),
        ({"factors": [0.1, 0.2]}, "one beta factor"),
        ({"model": "mgl", "factors": [0.1] * 3}, "at most 2 Greek letters"),
        ({"model": "alpha", "factors": [0.25] * 4}, "at most 3 alpha"),
        ({"id": "top"}, "already the id"),
        ({"id": "g" * 99}, "shorter"),
    ],
)
def test_a_group_that_makes_no_sense_is_refused(group, message):
    model = voting(3, 2, **group)
    model["nodes"].append({"id": "odd", "kind": "basic", "probability": 0.5})
    with pytest.raises(InputError, match=rf"common_causes\[0\].*{message}"):
        Network.parse(model)


def test_another_method_refuses_groups_rather_than_ignore_them():
    document = example("blowout").to_dict()
    document["model"]["common_causes"] = voting(2, 2)["common_causes"]
    with pytest.raises(InputError, match="common_causes: Only a study of kind network"):
        parse_study(document)
