from itertools import product
from random import Random

import numpy as np
import pytest
from scipy import integrate, optimize

from riskengine import InputError
from riskengine.network import Network
from riskengine.precursor import Precursors
from riskengine.studies import example

MODEL = example("platform-precursors").model


@pytest.fixture(scope="module")
def result():
    return MODEL.solve()


def test_the_published_priors_medians_and_factor(result):
    priors = [row["history"][0][key] for row in result["barriers"] for key in "ab"]
    assert priors == pytest.approx([7.91, 38.34, 3.11, 50.53, 1.15, 59.66, 0.91, 65.65], abs=0.006)
    # The published medians start from a and b as printed, to two decimals.
    rounded = [(round(a, 2), round(b, 2)) for a, b in zip(priors[::2], priors[1::2], strict=True)]
    barriers = [
        {"node": f"S{n}", "mean": a / (a + b), "variance": a * b / (a + b) ** 2 / (a + b + 1)}
        for n, (a, b) in enumerate(rounded, 1)
    ]
    published = Precursors.parse(MODEL.to_dict() | {"barriers": barriers}).solve()
    assert [row["history"][-1]["median"] for row in published["barriers"]] == pytest.approx(
        [0.3678, 0.1511, 0.0332, 0.0724], abs=5e-5
    )
    assert next(row for row in result["factors"] if row["node"] == "X11")["history"][-1]["median"] == pytest.approx(
        0.1218, abs=5e-5
    )


def test_consequences_agree_with_simulation(result):
    random = np.random.default_rng(1)
    draws = [random.beta(row["history"][-1]["a"], row["history"][-1]["b"], 400_000) for row in result["barriers"]]
    for sequence, row in zip(MODEL.event_tree.sequences, result["consequences"], strict=True):
        failing = [*draws[:2], 0.99 + 0.01 * draws[2] if sequence.path[1:2] == ("fails",) else draws[2], draws[3]]
        chance = np.prod(
            [d if step == "fails" else 1 - d for d, step in zip(failing, sequence.path, strict=False)], axis=0
        )
        found = [row["history"][-1][key] for key in ("mean", "low", "median", "high")]
        assert found == pytest.approx([chance.mean(), *np.quantile(chance, [0.025, 0.5, 0.975])], rel=0.015)


def test_counts_by_period_equal_running_totals(result):
    document = MODEL.to_dict()
    totals = [period["counts"] for period in document["periods"]]
    for period, before in zip(document["periods"][1:], totals, strict=False):
        period["counts"] = {key: count - before[key] for key, count in period["counts"].items()}
    assert Precursors.parse(document | {"cumulative": False}).solve() == result
    with pytest.raises(InputError, match=r"periods\[1\].counts.1-A: A cumulative count cannot fall"):
        Precursors.parse(document)


def test_too_great_a_variance_is_named():
    document = MODEL.to_dict()
    document["barriers"][1]["variance"] = 0.2
    with pytest.raises(InputError, match=r"barriers\[1\].variance.*below 0.0546"):
        Precursors.parse(document).solve()


def test_the_dependence_of_s3_on_s2_is_carried_through(result):
    priors = [row["history"][0]["mean"] for row in result["consequences"]]
    assert priors[-4:] == pytest.approx([9.58e-5, 1.33e-6, 9.67e-3, 1.34e-4], rel=5e-3)
    (row,) = result["dependences"]
    assert (row["node"], row["after"], row["successes"], row["contradicted"]) == ("S3", {"S2": "fails"}, 9, True)
    assert "held 9 times and failed 0 times" in result["notes"][0]


@pytest.mark.parametrize("seed", range(12))
def test_before_any_count_the_consequences_are_the_networks(seed):
    random = Random(seed)
    nodes = [{"id": key, "kind": "basic", "probability": random.uniform(0.05, 0.5)} for key in "abcde"]
    for key in "PQR":
        inputs = random.sample([node["id"] for node in nodes], 2)
        nodes.append({"id": key, "kind": "noisy_or", "inputs": inputs, "links": [0.9, random.random()], "leak": 0.02})
    paths = list(product(("holds", "fails"), ("any",) if seed % 3 else ("holds", "fails"), ("holds", "fails")))
    sequences = [{"consequence": " ".join(path), "path": path} for path in paths]
    nodes.append({"id": "end", "kind": "event_tree", "inputs": list("PQR"), "sequences": sequences})
    study = Precursors.parse({"nodes": nodes, "barriers": [{"node": key, "variance": 1e-3} for key in "PQR"]})
    assert study.solve()["marginals"]["end"] == pytest.approx(Network.parse({"nodes": nodes}).marginals()["end"])


def test_a_failure_that_an_earlier_barrier_may_explain_weighs_less():
    paths = {"near": ["holds", "holds"], "own": ["holds", "fails"], "saved": ["fails", "holds"], "both": ["fails"] * 2}
    nodes = [
        {"id": "A", "kind": "basic", "probability": 0.2},
        {"id": "B", "kind": "noisy_or", "inputs": ["A"], "links": [0.6], "leak": 0.1},
        {
            "id": "end",
            "kind": "event_tree",
            "inputs": ["A", "B"],
            "sequences": [{"consequence": name, "path": path} for name, path in paths.items()],
        },
    ]
    barriers = [{"node": "A", "variance": 0.01}, {"node": "B", "mean": 0.1, "variance": 0.09 / 21}]
    periods = [{"name": "1", "counts": {"near": 9, "own": 1, "saved": 2, "both": 7}}]
    found = Precursors.parse({"nodes": nodes, "barriers": barriers, "periods": periods}).solve()

    def mass(upto, power=0):
        # The prior is Beta(2, 18).
        return integrate.quad(lambda p: 1e9 * p ** (2 + power) * (1 - p) ** 28 * (0.6 + 0.4 * p) ** 7, 0, upto)[0]

    median = optimize.brentq(lambda p: mass(p) - mass(1) / 2, 0, 1)
    now = found["barriers"][1]["history"][-1]
    assert [now["mean"], now["median"]] == pytest.approx([mass(1, 1) / mass(1), median], rel=1e-4)
    assert found["notes"] == []
