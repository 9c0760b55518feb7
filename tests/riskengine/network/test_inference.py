import itertools
import math
from random import Random

import pytest
from scipy import stats

from riskengine import InputError, TooLargeError
from riskengine.network import Evidence, Network, _inference
from riskengine.studies import example
from tests.riskengine.network.enumeration import EVERY_KIND, GATES, marginal, random_nodes, states, worlds


def basic(key, p):
    return {"id": key, "kind": "basic", "probability": p}


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("by_diagram", [False, True])
def test_everything_agrees_with_enumeration(seed, by_diagram, monkeypatch):
    monkeypatch.setattr(_inference, "_LARGE_TREE", 0 if by_diagram else 100)
    random = Random(seed)
    nodes = random_nodes(random, GATES if by_diagram else EVERY_KIND)
    hard, soft = random.sample(nodes, 2)
    evidence = [
        {"node": hard["id"], "state": random.choice(states(hard))},
        {"node": soft["id"], "likelihoods": [random.random() for _ in states(soft)]},
    ][: seed % 3]
    found, network = worlds(nodes, evidence), Network.parse({"nodes": nodes, "evidence": evidence})
    if not (total := sum(p for _, p in found)):
        with pytest.raises(InputError, match="impossible"):
            network.solve()
        return
    result = network.solve()
    for node in nodes:
        expected = {state: marginal(found, node["id"], state) for state in states(node)}
        assert result["marginals"][node["id"]] == pytest.approx(expected, rel=1e-9, abs=0)
    assert result["evidence_probability"] == (None if len(evidence) == 2 else pytest.approx(total))
    best = max(p for _, p in found)
    assert result["explanation"]["probability"] == pytest.approx(best / total)
    assert next(p for world, p in found if world == result["explanation"]["states"]) == pytest.approx(best)
    for row in [row for row in result["sensitivity"] if int(row["node"][1:]) < 5][:2]:
        moved = [node | {"probability": 0.9 * row["value"]} if node["id"] == row["node"] else node for node in nodes]
        assert row["low"] == pytest.approx(marginal(worlds(moved, evidence), *result["target"].values()))


def test_links_and_leak_are_in_the_tornado():
    gate = {"id": "top", "kind": "noisy_or", "inputs": ["A"], "links": [0.5], "leak": 0.1}
    rows = Network.parse({"nodes": [basic("A", 0.2), gate]}).solve()["sensitivity"]
    assert {tuple(row["given"]): row["high"] for row in rows} == pytest.approx(
        {(): 1 - 0.9 * 0.89, ("A = true",): 1 - 0.9 * 0.89, ("leak",): 1 - 0.89 * 0.9}
    )


@pytest.mark.parametrize("seed", range(30))
def test_cut_sets_agree_with_enumeration(seed):
    nodes = random_nodes(Random(seed), [*GATES, "and", "or", "atleast"], 13)
    failing = {
        frozenset(n["id"] for n in nodes[:5] if world[n["id"]] == "true")
        for world, _ in worlds(nodes)
        if world["n12"] == "true"
    }
    found = Network.parse({"nodes": nodes}).cut_sets("n12")
    assert {frozenset(one["events"]) for one in found["sets"]} == {
        a for a in failing if not any(b < a for b in failing)
    }
    chances = [one["probability"] for one in found["sets"]]
    assert (found["count"], chances) == (len(chances), sorted(chances, reverse=True))


@pytest.mark.parametrize("also", [[], [{"id": "t", "kind": "table", "states": ["x", "y"], "table": [[0.5, 0.5]]}]])
def test_wide_gates_and_tiny_probabilities(also):
    keys = [f"e{index}" for index in range(50)]
    gates = [
        {"id": kind, "kind": kind, "inputs": [f"{kind}{key}" for key in keys]} for kind in ("or", "and", "atleast")
    ]
    gates[2]["k"] = 25
    events = [basic(f"{kind}{key}", p) for kind, p in (("or", 1e-15), ("and", 0.01), ("atleast", 0.1)) for key in keys]
    network = Network.parse({"nodes": events + gates + also})
    found = [
        own["true"]
        for own in network.marginals(targets=["or", "and", "atleast", *(n["id"] for n in also)]).values()
        if "true" in own
    ]
    assert found == pytest.approx([5e-14, 1e-100, stats.binom.sf(24, 50, 0.1)], rel=1e-12, abs=0)
    assert network.marginals({"or": "true", "and": "true"})["ore7"]["true"] == pytest.approx(0.02, rel=1e-12)
    assert network.cut_sets("atleast", 3)["count"] == math.comb(50, 25)


def test_two_fixed_posteriors_hold_at_once():
    nodes = [basic("A", 0.1), basic("B", 0.2), {"id": "top", "kind": "or", "inputs": ["A", "B"]}]
    network, fixed = Network.parse({"nodes": nodes}), lambda key, p: Evidence(node=key, probabilities=(p, 1 - p))
    found = network.marginals([fixed("A", 0.3), fixed("top", 0.6)])
    assert [found[key]["true"] for key in ("A", "top", "B")] == pytest.approx([0.3, 0.6, 0.3 + 0.3 * 0.2])
    with pytest.raises(InputError, match="impossible together"):
        network.marginals([fixed("A", 0.7), fixed("top", 0.6)])


def test_a_dense_network_is_refused_from_its_estimate():
    pairs = [
        {"id": f"{a}-{b}", "kind": "noisy_or", "inputs": [str(a), str(b)], "links": [0.5, 0.5]}
        for a, b in itertools.combinations(range(40), 2)
    ]
    network = Network.parse({"nodes": [basic(str(index), 0.1) for index in range(40)] + pairs})
    with pytest.raises(TooLargeError, match="too dense"):
        network.marginals()
    assert network.marginals(targets=["0-1"])["0-1"]["true"] == pytest.approx(1 - 0.95**2)


def test_bad_models_are_named():
    table = {"id": "T", "kind": "table", "states": ["a", "b", "c"]}
    assert Network.parse({"nodes": [table | {"table": [[0.333] * 3]}]}).marginals()["T"]["a"] == pytest.approx(1 / 3)
    with pytest.raises(InputError, match=r"Row 1 of 'T' sums to 0\.9,"):
        Network.parse({"nodes": [table | {"table": [[0.3] * 3]}]})
    with pytest.raises(InputError, match=r"cycle: [AB] → [AB] → [AB]"):
        Network.parse({"nodes": [{"id": a, "kind": "or", "inputs": [b]} for a, b in ("AB", "BA")]})


def printed(*values):
    """Equal to three significant figures, give or take the last one's rounding."""
    return pytest.approx(values, rel=5e-3)


def test_the_platform_leak_example():
    network, alone = example("platform-leak").model, {"id": "S3", "kind": "and", "inputs": ["M3", "M4"]}
    plain = network.parse({"nodes": [alone if n.id == "S3" else n.to_dict() for n in network.nodes]}).marginals()
    assert [plain[f"S{n}"]["true"] for n in range(1, 5)] == printed(0.171, 0.0580, 0.0189, 0.0137)
    assert list(plain["consequence"].values()) == printed(
        0.829, 0.156, 2.15e-3, 2.99e-3, 4.15e-5, 9.58e-3, 1.33e-4, 1.84e-4, 2.56e-6
    )
    found = network.marginals()
    assert [*list(found["consequence"].values())[5:], found["S3"]["true"]] == printed(
        9.58e-5, 1.33e-6, 9.67e-3, 1.34e-4, 0.0753
    )
    five, nine = (network.marginals({"consequence": state}) for state in ("5-E", "9-E"))
    assert [five[key]["true"] for key in ("X3", "X17", "X26")] == printed(0.399, 0.852, 0.369)
    assert [nine[key]["true"] for key in ("X11", "X17")] == printed(0.806, 0.0569)
    document = network.to_dict()
    next(node for node in document["nodes"] if node["id"] == "S3")["table"][5:] = [[0.01, 0.99]] * 3
    found = Network.parse(document).marginals()
    assert [found["S3"]["true"], found["consequence"]["4-D"], found["consequence"]["5-E"]] == printed(
        0.0845, 4.55e-3, 6.30e-5
    )


def test_fixed_posteriors_close_to_their_limit_still_fit():
    network = Network.parse(
        {"nodes": [basic("A", 0.01), basic("B", 0.01), {"id": "top", "kind": "or", "inputs": ["A", "B"]}]}
    )
    found = network.marginals([Evidence(node=key, probabilities=(p, 1 - p)) for key, p in (("A", 0.5), ("top", 0.52))])
    assert found["B"]["true"] == pytest.approx(0.025)


def test_the_tornado_does_not_depend_on_the_order_of_states():
    bars = []
    for order in (1, -1):
        table = {"id": "A", "kind": "table", "states": ["true", "false"][::order], "table": [[0.999, 0.001][::order]]}
        (row,) = Network.parse({"nodes": [table, {"id": "top", "kind": "or", "inputs": ["A"]}]}).solve()["sensitivity"]
        bars += [row["low"], row["high"]]
    assert bars == pytest.approx([0.9991, 0.9989] * 2)


def test_long_runs_of_opposite_evidence_cancel():
    sensor = {"kind": "table", "inputs": ["H"], "states": ["on", "off"], "table": [[0.99, 0.01], [0.01, 0.99]]}
    network = Network.parse({"nodes": [basic("H", 0.5), *(sensor | {"id": str(n)} for n in range(400))]})
    assert network.marginals({str(n): "on" if n < 200 else "off" for n in range(400)}, ["H"])["H"][
        "true"
    ] == pytest.approx(0.5)
