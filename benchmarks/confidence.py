"""The subsea example with its DHSV failed and an error factor of 3 on every mode, over one assessment's figures
(`to_dict`, without curves). Each study includes making its own assessment. Best of 3; memory by tracemalloc."""

import tracemalloc

from benchmarks import lives
from benchmarks.timing import AS_OF, best, example, report
from riskengine.well import assess, parse_well
from riskengine.well._decisions.confidence import confidence_band
from riskengine.well._decisions.intervals import study_intervals


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _uncertain(document):
    for element in document["elements"]:
        for mode in element["failure_modes"]:
            mode["error_factor"] = 3
    return parse_well(document)


def _monthly():
    """Three years into a life of thirty, with every group tested every 30 days."""
    intact, as_of = lives.tested_monthly(30, 3), lives.day(1070)
    failure = example().to_dict()["events"][-1] | {"at": lives.day(1060)}
    for name, events in (("intact", []), ("with the DHSV failed", [failure])):
        well = _uncertain(intact | {"events": intact["events"] + events})
        one = best(lambda well=well: assess(well, as_of).to_dict())
        band = best(lambda well=well: confidence_band(assess(well, as_of)).to_dict(), 3)
        report(f"The band of a well tested monthly, {name} ({band:.2f} s)", f"{band / one:.0f} ×", "100 ×")


def main():
    well = _uncertain(example().to_dict())

    def band(draws=1000):
        return confidence_band(assess(well, AS_OF), draws).to_dict()

    one = best(lambda: assess(well, AS_OF).to_dict())
    report("A band of 1,000 draws, in assessments", f"{best(band, 3) / one:.0f} ×", "200 ×")
    _monthly()
    report("Peak memory of 4,000 draws, over 1,000", f"{peak_bytes(lambda: band(4000)) / peak_bytes(band):.2f} ×")
    policy = best(lambda: study_intervals(assess(well, AS_OF), line_per_hour=3e-7), 3)
    report("A test policy under 3e-7 /h for five years, in assessments", f"{policy / one:.0f} ×")
