import itertools
import math

import numpy as np
import pytest
from scipy import stats

from riskengine import InputError
from riskengine.bop import Bop
from riskengine.network import Network
from riskengine.studies import example
from tests.peers import jags

PAPER, STACK = (example(name).model.to_dict() for name in ("bop", "bop-stack"))
OPINIONS = [(0.9, 2), (0.99, 1.5), (0.95, 4), (0.8, 2)]


def uncertain(opinions, model="hierarchical"):
    experts = [{"estimate": estimate, "error_factor": factor} for estimate, factor in opinions]
    return Bop.parse(PAPER | {"experts": experts}).solve()["uncertain_coverage"][model]["coverage"]


def test_the_papers_values():
    result = Bop.parse(PAPER).solve()
    assert [result["perfect_coverage"][-1], result["reliability"][-1]] == pytest.approx([0.99807, 0.99380], abs=5e-6)
    published = result["uncertain_coverage"]["published"]
    assert round(published["coverage"]["mean"], 2) == 0.24
    assert (round(published["reliability"][-1]["mean"], 3), round(published["reliability"][-1]["low"], 4)) == (
        0.933,
        0.9127,
    )
    rows = example("bop-published").model.solve()["uncertain_coverage"]["published"]["reliability"]
    table_iv = [
        (0.9947, 0.001862, 0.9930, 0.9939),
        (0.9893, 0.003738, 0.9859, 0.9878),
        (0.9838, 0.005664, 0.9786, 0.9815),
        (0.9782, 0.007627, 0.9712, 0.9750),
        (0.9725, 0.009617, 0.9637, 0.9685),
    ]
    assert [row[key] for row in rows for key in ("mean", "deviation", "low", "median")] == pytest.approx(
        np.ravel(table_iv), abs=3e-4
    )


@pytest.mark.parametrize(("repair", "mended"), [("imperfect", (0.7, 0.2, 0.1)), ("perfect", (1, 0, 0)), ("none", None)])
def test_transitions_agree_with_an_unrolled_network(repair, mended):
    states, nodes, hours = ["sound", "degraded_1", "degraded_2", "failed"], [], 14 * 24
    for part, test in itertools.product(STACK["components"], range(1, 9)):
        a, b, c = (1 - math.exp(-share * part["failure_rate_per_hour"] * hours) for share in (1, 0.9, 0.3))
        d = 1 - math.exp(-part["repair_rate_per_hour"] * hours)
        rows = [[1 - a, 0.3 * a, 0.6 * a, 0.1 * a], [0, 1 - b, b / 3, 2 * b / 3], [0, 0, 1 - c, c]]
        rows.append([*(share * d for share in mended), 1 - d] if mended else [0, 0, 0, 1])
        before = [f"{part['id']}{test - 1}"] * (test > 1)
        nodes.append(
            {
                "id": f"{part['id']}{test}",
                "kind": "table",
                "states": states,
                "inputs": before,
                "table": rows if before else rows[:1],
            }
        )
    for key, members in (
        ("preventers", STACK["groups"][0]["members"]),
        ("pods", STACK["groups"][1]["members"]),
        ("lone", ["connector"]),
    ):
        counts = [case.count("failed") for case in itertools.product(states, repeat=len(members))]
        works = [0.95**count * (count < len(members)) for count in counts]
        nodes.append(
            {
                "id": key,
                "kind": "table",
                "states": ["true", "false"],
                "inputs": [f"{m}8" for m in members],
                "table": [[1 - p, p] for p in works],
            }
        )
    nodes.append({"id": "stack", "kind": "or", "inputs": ["preventers", "pods", "lone"]})
    unrolled = Network.parse({"nodes": nodes}).marginals({"blue-pod3": "degraded_2", "annular6": "failed"})
    findings = [
        {"interval": 3, "component": "blue-pod", "state": "degraded_2"},
        {"interval": 6, "component": "annular", "state": "failed"},
    ]
    result = Bop.parse(STACK | {"repair": repair, "findings": findings}).solve()
    assert result["reliability"][-1] == pytest.approx(unrolled["stack"]["false"], abs=1e-13)
    for row in result["components"]:
        assert {state: values[-1] for state, values in row["states"].items()} == pytest.approx(
            unrolled[f"{row['id']}8"]
        )
    plain = Bop.parse(STACK | {"repair": repair}).reliability()
    assert result["reliability"][:2] == plain[:2]
    assert next(case for case in result["by_repair"] if case["repair"] == repair)["reliability"] == plain


def test_a_finding_updates_stated_probabilities_and_intervals_compare():
    (row, *_) = Bop.parse(PAPER | {"findings": [{"interval": 2, "component": "SUBBLOW", "state": "sound"}]}).solve()[
        "components"
    ]
    assert row["states"]["failed"][-1] == pytest.approx((0.03635 - 0.01413) / (1 - 0.01413))
    weekly = Bop.parse(STACK).solve()["by_interval"][0]
    assert weekly["reliability"] == pytest.approx(
        Bop.parse(STACK | {"interval_days": 7, "intervals": 16}).reliability()
    )


@pytest.mark.parametrize("model", ["hierarchical", "published"])
def test_experts_agree_with_jags(model):
    estimates, factors = np.transpose(OPINIONS)
    data = {"tau": (1.645 / np.log(factors)) ** 2}
    if model == "published":
        code = """for (i in 1:4) { y[i] ~ dlnorm(log(m), tau[i]) }
            m ~ dlnorm(0.87, 10) T(, 1); ef ~ dlnorm(5, 5); new ~ dlnorm(log(m), pow(1.654 / log(ef), 2))"""
        draws = jags(code, data | {"y": estimates}, ["new"], 200_000)["new"]
        draws = draws[draws < 1]
    else:
        code = """for (i in 1:4) { y[i] ~ dlnorm(own[i], tau[i]); own[i] ~ dnorm(m, pow(s, -2)) }
            m ~ dnorm(0, 1e-6); s ~ dnorm(0, 1) T(0, ); new ~ dlnorm(m, pow(s, -2))"""
        lower, upper = np.split(np.sort(jags(code, data | {"y": 1 - estimates}, ["new"], 200_000)["new"]), 2)
        draws = 1 - np.r_[lower, np.random.default_rng(1).choice(upper[upper < 1], len(lower))]
    found = uncertain(OPINIONS, model)
    assert [found["mean"], found["deviation"]] == pytest.approx([draws.mean(), draws.std()], abs=3e-3)
    assert [np.mean(draws < found[key]) for key in ("low", "median", "high")] == pytest.approx(
        [0.025, 0.5, 0.975], abs=5e-3
    )


@pytest.mark.parametrize("seed", range(10))
def test_the_median_lies_among_the_opinions_and_a_surer_one_pulls_harder(seed):
    random = np.random.default_rng(seed)
    opinions = sorted(zip(random.uniform(0.3, 0.999, 1 + seed % 5), random.uniform(1.5, 10, 5), strict=False))
    median = uncertain(opinions)["median"]
    assert opinions[0][0] - 1e-6 <= median <= opinions[-1][0] + 1e-6
    assert uncertain([(opinions[0][0], 1.1), *opinions[1:]])["median"] <= median + 1e-6


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"experts": [{"estimate": 1.2, "error_factor": 2}]}, "experts[0].estimate"),
        ({"experts": [{"estimate": 0.9, "error_factor": 1}]}, "experts[0].error_factor"),
        ({"transitions": {"from_sound": [0.3, 0.6, 0.2]}}, "transitions.from_sound"),
        ({"intervals": 6}, "components[0].probabilities"),
        ({"groups": PAPER["groups"][:1]}, "groups"),
    ],
)
def test_bad_input_is_named(change, place):
    with pytest.raises(InputError) as caught:
        Bop.parse(PAPER | change)
    assert caught.value.problems[0].place == place


def test_the_reliability_has_a_distribution_at_each_test():
    found = Bop.parse(PAPER).solve()["uncertain_coverage"]["hierarchical"]
    assert [row["test"] for row in found["reliability_distributions"]] == [1, 2, 3, 4, 5]
    well, ram = 0.03635, 1 - (1 - 0.0122) * (1 - 0.00765) * (1 - 0.03389)
    one_fails = well * (1 - ram) + ram * (1 - well)
    expected = [1 - well * ram - one_fails * (1 - coverage) for coverage in found["distribution"]["coverage"]]
    assert found["reliability_distributions"][-1]["reliability"] == pytest.approx(expected)
    assert Bop.parse(PAPER).solve()["groups"][0]["failed"][-1] == pytest.approx(ram)


def test_a_study_without_coverage_keeps_its_result_and_is_warned():
    result = Bop.parse({key: value for key, value in PAPER.items() if key != "coverage"}).solve()
    assert result["reliability"] == result["perfect_coverage"]
    assert "upper bound" in result["notes"][0]
    assert Bop.parse(PAPER).solve()["notes"] == []


def one_part(record, **more):
    part = {"id": "ram", "repair_rate_per_hour": 1}
    records = [record | {"component": "ram"}]
    return Bop.parse({"interval_days": 1, "intervals": 500, "components": [part], "records": records} | more).solve()


def test_records_of_faults_give_the_gamma_posterior():
    (row,) = one_part({"failures": 4, "tests": 52, "days_between_tests": 14}, records_count="faults")["learned_rates"]
    law = stats.gamma(4.5, scale=1 / (50 * 14 * 24))
    assert [row[key] for key in ("mean", "low", "high")] == pytest.approx([law.mean(), *law.interval(0.95)])


@pytest.mark.parametrize("repair", ["perfect", "imperfect"])
def test_a_component_comes_to_fail_as_often_as_its_record_says(repair):
    failed = one_part({"failures": 400, "hours": 1e6}, repair=repair)["components"][0]["states"]["failed"][-1]
    # Each failure lasts a day. Moving at most once a day slows the wear a little.
    assert failed / (1 - failed) / 24 == pytest.approx(4e-4, rel=0.02)


def test_a_longer_interval_that_comes_out_better_is_warned_of():
    result = Bop.parse(STACK | {"repair": "none", "experts": []}).solve()
    assert result["by_interval"][-1]["lowest"] > result["by_interval"][0]["lowest"]
    assert "no reason to test less often" in result["notes"][0]
    assert Bop.parse(STACK | {"experts": []}).solve()["notes"] == []
