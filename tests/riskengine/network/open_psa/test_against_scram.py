"""Generated models, solved here and by SCRAM, which prints six digits."""

import os
from random import Random

import pytest

from riskengine.network import dumps_open_psa, loads_network
from tests.riskengine.network.open_psa.models import (
    TIME,
    by_scram,
    define,
    model,
    random_event_tree,
    random_fault_trees,
    random_law,
    ref,
    tag,
    trains,
)

SEEDS = range(int(os.environ.get("LEAKPATH_TEST_SCRAM_SEEDS", 8)))


def tops(report):
    return {one.get("name"): float(one.get("probability")) for one in report.iterfind("sum-of-products")}


@pytest.mark.parametrize("hours", [700, 8760, 20_000.5])
def test_laws_and_means(hours, tmp_path):
    random, parts = Random(hours), [define("parameter", "rate", 2e-5)]
    for index in range(150):
        parts += [define("gate", f"g{index}", ref(f"e{index}")), define("basic-event", f"e{index}", random_law(random))]
    files = {"laws.xml": model(define("fault-tree", "t", *parts))}
    found = loads_network(files, mission_time=hours).marginals()
    expected = tops(by_scram(files, tmp_path, "--mission-time", str(hours)))
    assert {f"g{index}": found[f"g{index}"]["true"] for index in range(150)} == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_fault_trees_as_read_and_as_written_again(seed, tmp_path):
    files = random_fault_trees(Random(seed))
    network = loads_network(files)
    found = {f"{name}.root": network.marginals()[f"{name}.root"]["true"] for name in "ABC"}
    assert found == pytest.approx(tops(by_scram(files, tmp_path)), rel=1e-5)
    again = tops(by_scram({"again.xml": dumps_open_psa(network)}, tmp_path))
    assert found == pytest.approx({name.replace("_", "."): value for name, value in again.items()}, rel=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("collects", ["formula", "expression"])
def test_event_trees(seed, collects, tmp_path):
    random = Random(seed)
    # SCRAM stops with an error at a vote, once an event tree has set a house event.
    files = random_fault_trees(random, votes=False) | {"events.xml": random_event_tree(random, collects)}
    marginals = loads_network(files).marginals()
    expected = {one.get("name"): float(one.get("value")) for one in by_scram(files, tmp_path).find("initiating-event")}
    found = marginals.get("start") or {name: marginals[f"start.{name}"]["true"] for name in expected}
    assert found == pytest.approx(expected, rel=1e-5)


def test_uncertainty(tmp_path):
    files = {
        "trains.xml": trains(
            "MGL", [tag("uniform-deviate", 0.1, 0.5), 0.1], tag("exponential", tag("gamma-deviate", 3, 4e-6), TIME)
        )
    }
    measure = by_scram(files, tmp_path, "--uncertainty", "true", "--num-trials", "40000", "--seed", "1").find("measure")
    found = loads_network(files).uncertainty("top", 40_000)["states"]["true"]
    expected = [float(measure.find(name).get("value")) for name in ("mean", "standard-deviation")]
    assert [found["mean"], found["standard_deviation"]] == pytest.approx(expected, rel=0.03)
