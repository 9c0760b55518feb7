"""An assessment in words, from the plain data of ``Assessment.to_dict``. The command line uses it without Django."""

from typing import Any

from riskengine.support.spelling import counted, in_sentence, spoken

# Regions and verdicts stand worst first.
REGIONS = {
    "leak_path_open": "Leak path open",
    "unacceptable": "Unacceptable",
    "tolerable": "Tolerable",
    "acceptable": "Acceptable",
}
VERDICTS = {"act": "Act now", "plan": "Plan work", "verify": "Verify", "sound": "Sound"}
VERDICT_COLOURS = {"act": "#b42323", "plan": "#ee7d1b", "verify": "#e3c53d", "sound": "#4aa878"}
STATUSES = {"flowing": "Flowing", "shut_in": "Shut in", "suspended": "Suspended", "abandoned": "Abandoned"}

Summary = dict[str, Any]


def _governing(summary: Summary) -> dict[str, Any] | None:
    failures = summary["open_failures"]
    return next((f for f in failures if f["failure_mode"] == summary["limit_failure_mode"]), None)


def limit_cause(summary: Summary) -> str:
    if (failure := _governing(summary)) and summary["limit_cause"] == "time_limit":
        return f"Time limit, {failure['barrier']} barrier"
    if failure:
        return f"ICR, {in_sentence(failure['element_name'])}"
    return {"upper_line": "Upper control line", "leak_path_open": "Leak path open"}.get(summary["limit_cause"], "")


def looked_at(end_of_life: Any, horizon: Any) -> str:
    """How far the clocks looked. Results of the first release have no horizon, and looked to the end of life."""
    return "the well's life" if horizon in (None, end_of_life) else "ten years"


def _limit_name(summary: Summary) -> str:
    if (failure := _governing(summary)) and summary["limit_cause"] == "time_limit":
        return f"the time limit for a failed {failure['barrier']} barrier"
    return "the ICR limit" if summary["limit_cause"] == "icr" else "the upper control line"


def sentence(summary: Summary) -> str:
    region, days, failures = REGIONS[summary["region"]], summary["days_to_limit"], summary["open_failures"]
    if summary["open_path"]:
        return f"{region}. No barrier is left on the route {' → '.join(summary['open_path_names'])}."
    codes = {notice["code"] for notice in summary["warnings"]}
    if days is None:
        outlook = f"no limit is reached within {looked_at(summary['end_of_life'], summary.get('horizon'))}"
    elif days < 0:
        outlook = f"{_limit_name(summary)} was passed on {spoken(summary['limit_date'])}, {counted(-days, 'day')} ago"
    elif summary["region"] == "unacceptable":
        outlook = "the leak frequency is above the upper control line now"
    else:
        what = (
            "a leak path opens" if summary["limit_cause"] == "leak_path_open" else f"{_limit_name(summary)} is reached"
        )
        when = f"in {counted(days, 'day')}" if days else "within a day"
        outlook = f"{what} on {spoken(summary['limit_date'])}, {when}"
    doubt = " The figures understate the risk: see the warning." if codes & {"fixed_only_cut_set", "no_route"} else ""
    if not failures:
        return f"{region}. No failure is open, and {outlook}.{doubt}"
    first = _governing(summary) or failures[0]
    others = f" and {counted(len(failures) - 1, 'other failure')} open" if len(failures) > 1 else ""
    element = in_sentence(first["element_name"])
    return f"{region}. With the {element} failed since {spoken(first['failed_at'])}{others}, {outlook}.{doubt}"
