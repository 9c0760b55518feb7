"""A whole assessment of the subsea example: every figure, the curves and the ranked leak paths.
The intact and the failed well take turns, 100 times, and each has its best."""

from benchmarks.timing import AS_OF, best_by_turns, example, report
from riskengine.well import assess


def whole(well, as_of=AS_OF):
    assessment = assess(well, as_of)
    return assessment.to_dict(), assessment.curves(), assessment.leak_paths_dict(12, 6)


def main():
    intact, failed = example("subsea-intact"), example()
    without, with_failure = best_by_turns(lambda: whole(intact), lambda: whole(failed))
    report("With the DHSV failed", f"{with_failure * 1e3:.1f} ms", "20 ms")
    report("The same, over the intact well", f"{with_failure / without:.2f} ×")
