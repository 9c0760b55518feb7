import itertools
import math
from random import Random

import numpy as np
import pytest

from riskengine import InputError
from riskengine.hba import Abandonment, Hba
from riskengine.network import Network
from riskengine.studies import example
from tests.riskengine.network.enumeration import marginal, random_nodes, states, worlds

PAPER = example("abandonment").model


def test_the_papers_values():
    result = PAPER.solve()
    found = result["marginals"]
    assert [found[key]["true"] for key in ("B1", "B3", "B4-7", "B3-7")] == pytest.approx(
        [0.181, 1.37e-3, 0.279, 3.81e-4], rel=3e-3
    )
    assert [found["leak"]["true"], found["consequence"]["C1"]] == pytest.approx([0.33692, 0.92217], abs=5e-6)
    assert list(found["consequence"].values())[1:] == pytest.approx(
        [6.974e-2, 7.543e-3, 5.340e-4, 1.695e-5, 2.442e-7], rel=3e-4
    )
    odd = {
        row["typed"]: row["weighted_count"]
        for row in result["estimates"]
        if row["weighted_count"] != pytest.approx(row["typed"])
    }
    assert odd == pytest.approx({0.147: 0.150, 0.186: 0.185, 0.0595: 0.100})
    assert result["causes"][0]["variation"] == pytest.approx(1 / 0.33692 - 1, abs=1e-4)
    imprecise = example("abandonment-imprecise").model
    assert imprecise.marginals()["leak"]["true"] == pytest.approx([0.33825, 0.34355], abs=5e-6)
    backward = imprecise.marginals({"consequence": "C6"})
    assert (backward["leak"]["true"], backward["B2"]["true"]) == (
        [1, 1],
        pytest.approx([0.19 / 0.34355, 0.19 / 0.33825], rel=2e-5),
    )


def test_a_root_takes_its_probability_from_its_records():
    rows = [{"name": str(n), "failures": n, "exposure": 40} for n in range(5)]
    study = Abandonment.parse(
        {
            "nodes": [{"id": "plug", "kind": "basic"}],
            "likelihood": "binomial",
            "records": [row | {"node": "plug"} for row in rows],
        }
    )
    assert study.marginals()["plug"]["true"] == pytest.approx(
        Hba.parse({"likelihood": "binomial", "sources": rows, "hyperprior": {"kind": "pooled"}}).solve()["population"][
            "mean"
        ]
    )


def test_two_gates_agree_with_the_three_state_equations():
    def masses(parents, least, most, leak):
        true = 1 - (1 - leak[0]) * math.prod(1 - p for p, state in zip(least, parents, strict=True) if state == "T")
        false = (1 - leak[1]) * math.prod(1 - p for p, state in zip(most, parents, strict=True) if state != "F")
        return {"T": true, "F": false, "?": 1 - true - false}

    inner, outer, top = (
        ((0.5, 0.7), (0.6, 0.9), (0.01, 0.03)),
        ((0.8, 0.3), (0.95, 0.5), (0.0, 0.02)),
        dict.fromkeys("TF?", 0),
    )
    for a, b in itertools.product("TF", repeat=2):
        for middle, mass in masses((a, b), *inner).items():
            for state, own in masses((middle, a), *outer).items():
                top[state] += {"T": 0.2, "F": 0.8}[a] * {"T": 0.4, "F": 0.6}[b] * mass * own
    nodes = [{"id": key, "kind": "basic", "probability": p} for key, p in (("a", 0.2), ("b", 0.4))]
    nodes += [
        {"id": "middle", "kind": "or", "inputs": ["a", "b"]},
        {"id": "top", "kind": "or", "inputs": ["middle", "a"]},
    ]
    gates = [
        {"node": key, "links_min": g[0], "links_max": g[1], "leak_min": g[2][0], "leak_max": g[2][1]}
        for key, g in (("middle", inner), ("top", outer))
    ]
    assert Abandonment.parse({"nodes": nodes, "imprecise": gates}).marginals()["top"]["true"] == pytest.approx(
        [top["T"], 1 - top["F"]]
    )


@pytest.mark.parametrize("seed", range(16))
def test_intervals_hold_every_corner_and_collapse_when_the_bounds_meet(seed):
    random = Random(seed)
    nodes = random_nodes(random, ["noisy_or"], 6)
    nodes += random_nodes(random, ["and", "or", "not", "xor", "atleast", "noisy_or"], 9)[6:]
    sequences = [
        {"consequence": end, "path": path.split()}
        for end, path in (("ok", "holds"), ("ok", "fails holds"), ("bad", "fails fails"))
    ]
    nodes.append({"id": "end", "kind": "event_tree", "inputs": ["n5", "n0"], "sequences": sequences})
    evidence, gate, width = [{"node": "end", "state": "ok"}] * (seed % 2), nodes[5], 0.5 * (seed % 4 < 2)
    bounds = [(value * (1 - width), value) for value in (gate["leak"], *gate["links"])]
    least, most = zip(*bounds, strict=True)
    imprecise = {"node": "n5", "leak_min": least[0], "leak_max": most[0], "links_min": least[1:], "links_max": most[1:]}
    found = Abandonment.parse({"nodes": nodes, "evidence": evidence, "imprecise": [imprecise]}).marginals()
    for leak, *links in set(itertools.product(*bounds)):
        corner = worlds([gate | {"leak": leak, "links": links} if node is gate else node for node in nodes], evidence)
        for key, state in ((node["id"], state) for node in nodes for state in states(node)):
            (low, high), exact = found[key][state], marginal(corner, key, state)
            assert low - 1e-12 <= exact <= high + 1e-12
            assert width or high - low < 1e-12


def test_typed_and_hierarchical_probabilities_stand_side_by_side():
    result = PAPER.solve()
    rows = {row["node"]: row for row in result["estimates"]}
    learned = [n.to_dict() | ({"probability": rows[n.id]["hierarchical"]} if n.id in rows else {}) for n in PAPER.nodes]
    expected = Network.parse({"nodes": learned}).marginals()["leak"]["true"]
    leaks = [result["by_basis"][basis]["leak"]["true"] for basis in ("typed", "records")]
    assert leaks == pytest.approx([0.33692, expected], abs=5e-6)
    assert round(expected, 3) == 0.834
    assert Abandonment.parse(PAPER.to_dict() | {"prefer": "records"}).marginals()["leak"]["true"] == pytest.approx(
        expected
    )
    curve = rows["B2"]["predictive"]["curve"]
    assert np.trapezoid(curve["density"], np.log10(curve["value"])) == pytest.approx(0.994, abs=0.002)


def test_the_consequences_at_each_leak_and_the_gates_given_one():
    study = Abandonment.parse(example("abandonment-imprecise").model.to_dict() | {"records": []})
    for at, leak in (("least", 0.002), ("best", 0.005), ("greatest", 0.01)):
        chance = 1 - (1 - 0.33692) * (1 - leak)
        assert study.solve()["by_leak"][at]["consequence"]["C2"] == pytest.approx(chance * 0.231 * 0.896, rel=2e-5)
    seen = {"records": [], "evidence": [{"node": "consequence", "state": "C3"}]}
    gates = {row["node"]: row for row in Abandonment.parse(PAPER.to_dict() | seen).solve()["gates"]}
    assert gates["B1"]["posterior"] == pytest.approx((1 - 0.915 * 0.895) / 0.33692, rel=2e-5)


def test_the_dependent_case_shares_one_event_among_three_gates():
    study = example("abandonment-dependent").model
    # With the shared event, B5 is enough for B5-7, whatever the leaks.
    assert study.marginals()["B5-7"]["true"] == pytest.approx([0.295 * 0.12] * 2)
    leaks = {gate.node: gate.leak for gate in study.imprecise}
    plain = [
        n.to_dict() | ({"kind": "noisy_or", "links": [1] * len(n.inputs), "leak": leaks[n.id]} if n.id in leaks else {})
        for n in study.nodes
    ]
    expected = Network.parse({"nodes": plain}).marginals()["consequence"]
    assert study.solve()["by_leak"]["best"]["consequence"] == pytest.approx(expected)


def test_an_interval_on_an_unknown_gate_is_refused_by_name():
    document = example("abandonment-imprecise").model.to_dict()
    document["imprecise"][0]["node"] = "nowhere"
    with pytest.raises(InputError, match=r"imprecise\[0\].node: Unknown gate 'nowhere'"):
        Abandonment.parse(document)


@pytest.mark.parametrize("typed", [{}, {"probability": 1e-6}])
def test_cut_sets_have_the_probabilities_that_the_records_give(typed):
    nodes = [{"id": "plug", "kind": "basic", **typed}, {"id": "leak", "kind": "or", "inputs": ["plug"]}]
    records = [{"node": "plug", "name": str(n), "failures": n, "exposure": 40} for n in range(3)]
    study = Abandonment.parse({"nodes": nodes, "records": records, "prefer": "records"})
    assert study.cut_sets()["sets"][0]["probability"] == pytest.approx(study.marginals()["leak"]["true"])


def test_a_noisy_gate_keeps_its_own_leak_unless_it_is_given_bounds():
    nodes = [
        {"id": "a", "kind": "basic", "probability": 0.01},
        {"id": "gate", "kind": "noisy_or", "inputs": ["a"], "links": [0.5], "leak": 0.2},
    ]
    links = {"node": "gate", "links_min": [0.4], "links_max": [0.6]}
    result = Abandonment.parse({"nodes": nodes, "imprecise": [links]}).solve()
    assert result["marginals"]["gate"]["true"] == pytest.approx([1 - 0.8 * 0.996, 1 - 0.8 * 0.994])
    assert result["by_leak"]["best"]["gate"]["true"] == pytest.approx(1 - 0.8 * 0.995)
    bounded = Abandonment.parse({"nodes": nodes, "imprecise": [links | {"leak_max": 0.1}]}).solve()
    assert bounded["by_leak"]["least"]["gate"]["true"] == pytest.approx(0.004)


@pytest.mark.parametrize("kind", ["not", "xor"])
def test_two_gates_that_say_the_same_are_counted_twice(kind):
    nodes = [
        {"id": "a", "kind": "table", "states": ["false", "true"], "table": [[0.7, 0.3]]},
        {"id": "b", "kind": "basic", "probability": 0.01},
        {"id": "vague", "kind": kind, "inputs": ["a"]},
        *({"id": key, "kind": kind, "inputs": ["vague"]} for key in ("one", "other")),
        {"id": "top", "kind": "atleast", "k": 2, "inputs": ["one", "other", "b"]},
    ]
    found = Abandonment.parse({"nodes": nodes, "imprecise": [{"node": "vague"}]}).marginals()
    for key, exact in Network.parse({"nodes": nodes}).marginals().items():
        assert found[key]["true"] == pytest.approx([exact["true"]] * 2)


def test_doubt_about_a_probability_in_use_is_told():
    def notes(node, **more):
        records = [{"node": "plug", "name": "only", "failures": 0, "exposure": 1}]
        nodes = [{"id": "plug", "kind": "basic", **node}]
        return " ".join(Abandonment.parse({"nodes": nodes, "records": records, **more}).solve()["notes"])

    vague = {"kind": "gamma", **dict.fromkeys(("alpha_shape", "alpha_rate", "beta_shape", "beta_rate"), 0.01)}
    assert "'plug': This prior is too vague" in notes({}, hyperprior=vague)
    assert "'plug' keeps its typed probability" in notes({"probability": 0.1}, prefer="records")
    assert notes({"probability": 0.1}) == ""
