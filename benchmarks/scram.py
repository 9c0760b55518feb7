"""The subsea example's cut sets and 30-year curve at daily steps, beside SCRAM on the same tree with periodic tests.
SCRAM's time is its process's, with its output thrown away. The two take turns, 20 times, and each has its best."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import SubElement

from benchmarks.timing import AS_OF, best, example, report
from riskengine.network import dumps_open_psa, fault_tree_of
from riskengine.well import assess
from riskengine.well._solver import structure


def _with_time(well):
    """SCRAM has no periodic test of a Weibull law, so such a mode takes its mean rate over the well's life."""
    root, days = (
        ElementTree.fromstring(dumps_open_psa(fault_tree_of(assess(well, AS_OF)))),
        {g.id: g.interval_days for g in well.test_groups},
    )
    for event in root.iter("define-basic-event"):
        mode = well.modes[event.get("name")]
        if mode.type == "fixed":
            continue
        rate = (
            mode.rate_per_hour
            if not mode.weibull
            else (262_800 / mode.weibull.scale_hours) ** mode.weibull.shape / 262_800
        )
        law, values = "exponential", [rate]
        if mode.type != "untested":
            law, values = "periodic-test", [rate, *[24 * days.get(mode.test_group, 1)] * 2]
        elif mode.weibull:
            law, values = "Weibull", [mode.weibull.scale_hours, mode.weibull.shape, 0]
        event.remove(event.find("float"))
        expression = SubElement(event, law)
        for value in values:
            SubElement(expression, "float", value=repr(value))
        SubElement(expression, "system-mission-time")
    return ElementTree.tostring(root)


def _ours(well):
    assessment = assess(well, AS_OF)
    return assessment.leak_paths, assessment.curve(1)


def main():
    if not shutil.which("scram"):
        report("SCRAM is not installed", "left out")
        return
    well = example("subsea-intact")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "tree.xml")).write_bytes(_with_time(well))
        command = ["scram", "--probability", "true", "--mission-time", "262800", "--time-step", "24", path]
        turns = [
            (
                best(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True), 1),
                best(lambda: _ours(well), 50),
            )
            for _ in range(20)
        ]
        theirs, ours = map(min, zip(*turns, strict=True))
        found = ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout)
    counts = int(found.find("results/sum-of-products").get("products")), assess(well, AS_OF).cut_set_count
    own_curve = float(found.findtext("information/performance/calculation-time/probability"))
    report(f"SCRAM, with {counts[0]:,} cut sets to our {counts[1]:,}", f"{theirs:.2f} s")
    report("SCRAM over each further well of a fleet", f"{theirs / ours:.0f} ×", "100")
    spelled_out = best(lambda: [path.cut_sets() for path in _ours(well)[0]])
    report("The same, with every cut set made a Python object", f"{theirs / spelled_out:.0f} ×")
    first = best(lambda: (structure._shared_structure.cache_clear(), _ours(well)))
    report("SCRAM over a first well, its structure not yet compiled", f"{theirs / first:.0f} ×")
    report(
        f"SCRAM's own time for the curve ({own_curve:.3f} s) over ours",
        f"{own_curve / best(lambda: assess(well, AS_OF).curve(1)):.1f} ×",
    )
