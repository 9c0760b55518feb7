from typing import Any

from frontend.shared.figure import INK, RED, SERIES, Figure, figure, line, markers, text

GANTT_ROWS = 20

_COLOURS = {"light": SERIES[2], "heavy": SERIES[1]}
_MILLISECONDS_A_DAY = 86_400_000
_LABEL_LETTERS = 14
_KEPT = ("Limit kept", "diamond", INK)
_MISSED = ("Limit missed", "x", RED)
_EARLIER = ("Limit passed earlier", "triangle-left", RED)


def survival(found: dict[str, Any]) -> Figure:
    lines = [
        line(found[kind]["curve"]["at"], found[kind]["curve"]["survival"], kind.capitalize(), colour)
        for kind, colour in _COLOURS.items()
    ]
    return figure(lines, "Chance of none yet", yaxis={"range": [0, 1.02], "tickformat": ".0%", "hoverformat": ".1%"})


def yearly(by_year: list[dict[str, Any]]) -> Figure:
    bars = [
        {
            "type": "bar",
            "name": kind.capitalize(),
            "x": [row["year"] for row in by_year],
            "y": [row[kind] for row in by_year],
            "marker": {"color": colour},
        }
        for kind, colour in _COLOURS.items()
    ]
    years = {"type": "linear", "hoverformat": "d", "tickformat": "d"}
    return figure(bars, "Workovers a year", xaxis=years, barmode="stack")


def gantt(jobs: list[dict[str, Any]]) -> Figure:
    """A row a well. The axis spans the work, so a limit far ahead shows only in the table."""
    traces: list[Figure] = []
    for kind, colour in _COLOURS.items():
        if rows := {row: job for row, job in enumerate(jobs) if job["workover"] == kind}:
            traces.append(
                {
                    "type": "bar",
                    "orientation": "h",
                    "name": kind.capitalize(),
                    "y": list(rows),
                    "base": [str(job["start"]) for job in rows.values()],
                    "x": [(job["finish"] - job["start"]).days * _MILLISECONDS_A_DAY for job in rows.values()],
                    "text": [f"Rig {job['rig']}" for job in rows.values()],
                    "textposition": "inside",
                    "hovertext": [f"{text(job['name'])}: {job['start']} to {job['finish']}" for job in rows.values()],
                    "hovertemplate": "%{hovertext}<extra>%{text}</extra>",
                    "width": 0.6,
                    "marker": {"color": colour},
                }
            )
    first, last = min(job["start"] for job in jobs), max(job["finish"] for job in jobs)
    span = last - first
    edge = first - span / 4
    marks: dict[tuple[str, str, str], dict[int, Any]] = {}
    for row, job in enumerate(jobs):
        if (limit := job["limit_date"]) and limit - last <= span:
            marks.setdefault(_EARLIER if limit < edge else _MISSED if job["days_late"] else _KEPT, {})[row] = limit
    for style, limits in marks.items():
        hover: Figure = {"hovertext": list(map(str, limits.values())), "hovertemplate": "%{hovertext}"}
        traces.append(markers([str(max(limit, edge)) for limit in limits.values()], list(limits), *style, **hover))
    names = [job["name"] for job in jobs]
    labels = [text(name if len(name) <= _LABEL_LETTERS else name[: _LABEL_LETTERS - 1] + "…") for name in names]
    wells = {"tickvals": list(range(len(jobs))), "ticktext": labels, "range": [len(jobs) - 0.5, -0.5]}
    return figure(
        traces,
        "",
        yaxis=wells | {"zeroline": False},
        barmode="overlay",
        hovermode="closest",
        height=150 + 26 * len(jobs),
    )
