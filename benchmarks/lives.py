"""The subsea example with long histories."""

from datetime import date, timedelta

from benchmarks.timing import example
from riskengine.well import Operation, apply_operation, parse_well

START = date(1990, 1, 1)


def day(number):
    return str(START + timedelta(number))


def tested_monthly(years, years_logged):
    """A well file."""
    document = example("subsea-intact").to_dict()
    groups = [group | {"interval_days": 30} for group in document["test_groups"]]
    events = [
        {"at": day(30 * month), "kind": "test", "test_group": group["id"]}
        for month in range(1, 12 * years_logged)
        for group in groups
    ]
    return document | {"production_start": day(0), "design_life_years": years, "test_groups": groups, "events": events}


def eventful():
    """Thirty years of monthly tests. Twenty failures last 100 days each, but the last, which is open. In each of five
    workovers a plug is set, the safety valve replaced and the plug pulled."""
    document, modes = tested_monthly(35, 30), ("dhsv-ftc", "packer-leak", "pmv-lcp", "mandrel-leak", "awv-ftc")
    for number in range(20):
        mode, found = modes[number % len(modes)], 545 + 535 * number
        document["events"].append({"at": day(found), "kind": "failure", "failure_mode": mode})
        if number < 19:
            document["events"].append({"at": day(found + 100), "kind": "repair", "failure_mode": mode})
    begun = [900 + 2140 * number for number in range(5)]
    document["events"] += [{"at": day(start + 5), "kind": "replacement", "element": "dhsv"} for start in begun]
    well = parse_well(document)
    for start in begun:
        before = {element.id for element in well.elements}
        well = apply_operation(well, Operation.parse({"at": day(start), "kind": "set_plug"}))
        (plug,) = {element.id for element in well.elements} - before
        well = apply_operation(well, Operation.parse({"at": day(start + 10), "kind": "pull_plug", "element": plug}))
    return well, day(10_790)
