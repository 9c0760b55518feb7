"""Large wells, as whole assessments. The mesh is a grid of 38 cavities between reservoir and sea, its links open both
ways, with 400 modes; its memory is the peak of a process that does nothing else. Best of 3."""

import itertools
import subprocess
import sys
import time

from benchmarks import lives
from benchmarks.assessment import whole
from benchmarks.timing import WELLS, best, example, report
from riskengine.well import parse_well
from riskengine.well._solver import structure


def mesh(width=5):
    cavities = [f"c{number}" for number in range(38)]
    links = [
        (cavities[n], cavities[n + step])
        for n in range(38)
        for step in (1, width)
        if n + step < 38 and (step > 1 or (n + 1) % width)
    ]
    links += [("reservoir", cavity) for cavity in cavities[:width]] + [(cavity, "sea") for cavity in cavities[-width:]]
    kinds = itertools.cycle([{"type": "tested", "test_group": "yearly"}, {"type": "untested"}, {"type": "monitored"}])
    modes = [{"id": f"m{number}", "rate_per_hour": 1e-7 * (1 + number % 7), **next(kinds)} for number in range(400)]
    return parse_well(
        {
            "format": 1,
            "name": "Mesh",
            "production_start": "2018-01-01",
            "design_life_years": 30,
            "cavities": [
                {"id": "reservoir", "kind": "reservoir"},
                {"id": "sea", "kind": "environment"},
                *({"id": key} for key in cavities),
            ],
            "test_groups": [{"id": "yearly", "interval_days": 365}],
            "elements": [
                {"id": f"e{number}", "failure_modes": modes[number :: len(links)]} for number in range(len(links))
            ],
            "connections": [
                {
                    "from": a,
                    "to": b,
                    "both_ways": a in cavities and b in cavities,
                    "opened_by": [mode["id"] for mode in modes[number :: len(links)]],
                }
                for number, (a, b) in enumerate(links)
            ],
            "events": [{"at": "2021-07-31", "kind": "failure", "failure_mode": "m0"}],
        }
    )


def _monthly(years):
    """All its tests but the last year's are in the log."""
    document = lives.tested_monthly(years, years - 1)
    well = parse_well(document)
    return best(lambda: whole(well, document["events"][-1]["at"]), 3)


def _in_new_process(*arguments):
    start = time.perf_counter()
    printed = subprocess.run([sys.executable, *arguments], capture_output=True, check=True, text=True).stdout
    return time.perf_counter() - start, printed


def main():
    small, well = example(), mesh()
    plain = best(lambda: whole(small))
    report("The mesh over the example", f"{best(lambda: whole(well), 3) / plain:.0f} ×", "100")
    cold = best(lambda: (structure._shared_structure.cache_clear(), whole(well)), 3)
    report("The same, compiling its structure too", f"{cold / plain:.0f} ×", "100")
    code = "import resource; from benchmarks.size import *; whole(mesh()); print(resource.getrusage(0).ru_maxrss)"
    report("Its peak memory", f"{int(_in_new_process('-c', code)[1]) / 1024:.0f} MB", "500 MB")
    report("Monthly tests for 30 years over 3 years", f"{_monthly(30) / _monthly(3):.1f} ×", "10")
    eventful, as_of = lives.eventful()
    seconds = best(lambda: whole(eventful, as_of), 3)
    report(
        f"Monthly tests for 30 years, 20 failures and 5 workovers ({seconds:.2f} s)",
        f"{seconds / plain:.0f} ×",
        "0.5 s",
    )
    start = min(_in_new_process("-m", "config", "assess", WELLS / "subsea-intact.json")[0] for _ in range(3))
    report("`leakpath assess`, from start to exit", f"{start:.2f} s")
