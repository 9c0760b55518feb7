import math

from frontend.results.charts import in_readers_unit
from frontend.shared.figure import INK, RED, SERIES, Figure, add_level, figure, line
from frontend.shared.units import frequency_unit
from riskengine.well import IntervalSweep


def sweep_chart(sweep: IntervalSweep, present_days: float, limit: float) -> Figure:
    days = sweep.interval_days
    labels = [f"{interval:g}" + " (now)" * (interval == present_days) for interval in days]
    traces = [
        line(labels, sweep.peak_per_hour, "Peak", INK, mode="lines+markers"),
        line(labels, sweep.mean_per_hour, "Mean", SERIES[2], "dot", mode="lines+markers"),
    ]
    unit, traces = frequency_unit(), in_readers_unit(traces)
    values = [limit * unit.hours, *(value for trace in traces for value in trace["y"] if value)]
    lowest, highest = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
    chart = figure(
        traces,
        f"Leak frequency ({unit.symbol})",
        log=True,
        x_title="Test interval (days)",
        xaxis={"type": "category"},
        yaxis={"range": [lowest - 0.05, highest + 0.2], "dtick": 1},
    )
    add_level(chart, limit * unit.hours, "Chosen line", RED)
    return chart
