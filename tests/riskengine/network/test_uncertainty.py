import math
from random import Random

import pytest
from scipy import stats

from riskengine import InputError
from riskengine.network import Network, dumps_open_psa, loads_network
from tests.riskengine.network.open_psa.models import random_fault_trees

SIGMA = math.log(3) / stats.norm.ppf(0.95)


def pair(mean, top=None, **distributions):
    nodes = [{"id": key, "kind": "basic", "probability": mean} for key in "ab"]
    return Network.parse(
        {
            "nodes": [*nodes, {"id": "top", "kind": "and", "inputs": ["a", "b"]} | (top or {})],
            "distributions": [{"id": key, "expression": text} for key, text in distributions.items()],
        }
    )


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("uniform-deviate(0.1, 0.3)", stats.uniform(0.1, 0.2)),
        ("normal-deviate(0.2, 0.02)", stats.norm(0.2, 0.02)),
        ("lognormal-deviate(-5, 0.5)", stats.lognorm(0.5, scale=math.exp(-5))),
        ("lognormal-deviate(0.001, 3, 0.95)", stats.lognorm(SIGMA, scale=0.001 * math.exp(-(SIGMA**2) / 2))),
        ("gamma-deviate(3, 0.01)", stats.gamma(3, scale=0.01)),
        ("beta-deviate(2, 30)", stats.beta(2, 30)),
        ("histogram(0.1, 0.2, 3, 0.6, 1)", stats.rv_histogram(([3, 1], [0.1, 0.2, 0.6]), density=False)),
    ],
)
def test_each_deviate_against_scipy(text, law):
    found = pair(law.mean(), a=text).uncertainty("a", 100_000)["states"]["true"]
    assert list(found.values()) == pytest.approx([law.mean(), law.std(), *law.ppf([0.05, 0.5, 0.95])], rel=0.02)


def test_a_shared_name_shares_its_draws():
    apart = pair(0.5, a="uniform-deviate(0, 1)", b="uniform-deviate(0, 1)").uncertainty(samples=50_000)
    shared = pair(0.5, a="p", b="p", p="uniform-deviate(0, 1)").uncertainty(samples=50_000)
    assert [one["states"]["true"]["mean"] for one in (apart, shared)] == pytest.approx([1 / 4, 1 / 3], rel=0.02)


def test_an_event_trees_consequences_are_sampled_on_request():
    paths = {"safe": ["holds"], "near": ["fails", "holds"], "loss": ["fails", "fails"]}
    top = {"kind": "event_tree", "sequences": [{"consequence": key, "path": path} for key, path in paths.items()]}
    network = pair(0.5, top, a="p", b="p", p="uniform-deviate(0, 1)")
    assert "uncertainty" not in network.solve()
    found = Network.parse(network.to_dict() | {"uncertainty_samples": 50_000}).solve()["uncertainty"]["states"]
    assert {key: own["mean"] for key, own in found.items()} == pytest.approx(
        {"safe": 1 / 2, "near": 1 / 6, "loss": 1 / 3}, rel=0.02
    )


def test_draws_outside_a_probabilitys_range_are_counted():
    assert pair(0.1, a="normal-deviate(0.1, 0.1)").uncertainty()["clipped"] == pytest.approx(1587, rel=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_distributions_survive_open_psa(seed):
    network = loads_network(random_fault_trees(Random(seed)))
    again = loads_network(dumps_open_psa(network))
    assert sorted(one.expression for one in again.distributions) == sorted(
        one.expression for one in network.distributions
    )


@pytest.mark.parametrize(
    ("distributions", "message"),
    [
        ({}, "no uncertainty to sample"),
        ({"a": "uniform-deviate(0, 0.5)"}, "gives 0.25, and 'a' has 0.5"),
        ({"a": "uniform-deviate(0 1)"}, "Write it as in"),
        ({"a": "triangle(0, 1)"}, "<triangle> is not supported"),
        ({"a": "p"}, "Unknown name 'p'"),
        ({"c": "0.5"}, "Unknown basic event 'c'"),
        ({"a": "p", "p": "a"}, "cycle"),
        ({"a": "sqrt(normal-deviate(0.25, 1))"}, "Some draws of 'a'"),
    ],
)
def test_refusals(distributions, message):
    with pytest.raises(InputError, match=message):
        pair(0.5, **distributions).uncertainty()
