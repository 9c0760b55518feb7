"""Every figure is the best of several runs, compared only with others of the same run."""

import time
from pathlib import Path

from riskengine.well import load_well

WELLS = Path(__file__).parent.parent / "tests" / "data" / "wells"
AS_OF = "2021-11-15"


def example(name="subsea-dhsv-failed"):
    return load_well(WELLS / f"{name}.json")


def best(work, runs=7):
    """Seconds."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_by_turns(*works, turns=100):
    """The best of each, taken so that a change in the machine's speed meets them all."""
    return [min(times) for times in zip(*([best(work, 1) for work in works] for _ in range(turns)), strict=True)]


def report(what, figure, aim=""):
    print(f"  {what:<74}{figure:>16}  {f'(aim: {aim})' if aim else ''}", flush=True)
