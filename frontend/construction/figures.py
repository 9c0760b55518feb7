"""A construction's limits and wall loss, in the reader's units."""

from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from barriers.construction.alarms import doubt_about, limits_of, typed_limits
from barriers.construction.versions import losses_of
from frontend.shared.units import ShownUnits
from riskengine import well as engine
from riskengine.construction import Construction, LoadPoint, WallLoss
from riskengine.doors.construction import Steel, places_of
from riskengine.support.units import Unit
from wells.models import Well


def _figure(value: float | None, unit: Unit, digits: int = 0) -> str:
    return "" if value is None else f"{unit.from_base(value):,.{digits}f} {unit.name}"


def limit_rows(well: Well, built: Construction, shown: ShownUnits) -> list[dict[str, Any]]:
    def pressure(bar: float | None) -> str:
        return _figure(bar, shown.pressure, 1 if shown.pressure.name == "bar" else 0)

    def row(point: LoadPoint, of: str, governs: bool) -> dict[str, Any]:
        figures = {"depth": _figure(point.md_m, shown.length), "limit": pressure(point.limit_bar)}
        return figures | {"point": point, "of": of, "governs": governs}

    typed, rows = typed_limits(well), []
    for name, limits in limits_of(built).items():
        known = [bar for bar in (limits.limit_bar, typed.get(name)) if bar is not None]
        points = [row(point, "MAASP", point is limits.governing) for point in limits.points]
        points += [
            row(point, "MAWOP", point.limit_bar == limits.mawop_bar and not point.missing)
            for point in limits.mawop_points
        ]
        figures = {
            "maasp": limits.maasp_bar,
            "mawop": limits.mawop_bar,
            "typed": typed.get(name),
            "alarm": min(known, default=None),
        }
        rows.append(
            {key: pressure(bar) for key, bar in figures.items()}
            | {"name": name, "limits": limits, "doubt": doubt_about(limits), "points": points}
        )
    return rows


def _degradations(well: Well, spec: engine.Well, built: Construction, loss: WallLoss) -> list[tuple[str, str]]:
    """For each element of the string, the address of the event form, filled in."""
    run = next(run for run in Steel(built).runs if any(one.index == loss.string for one in run.sections))
    ids = [key for key, place in places_of(built).items() if place.kind == "pipe" and place.string == run.first.index]
    logged = {(event.failure_mode, event.at.date()) for event in spec.events if event.kind == "degradation"}
    links = []
    for element in (element for element in spec.elements if element.id in ids):
        mode, day = element.failure_modes[0].id, loss.measured_at.date()
        if (mode, day) not in logged:
            event = {"kind": "degradation", "target": f"element:{element.id}", "failure_mode": mode, "at": day}
            event |= {
                "rate_factor": loss.rate_factor,
                "note": f"Least wall of the {loss.name}: {loss.least_wall_in:.3f} in",
            }
            links.append((element.name, f"{reverse('event-new', args=[well.pk])}?{urlencode(event)}"))
    return links


def loss_rows(well: Well, spec: engine.Well | None, built: Construction, shown: ShownUnits) -> list[dict[str, Any]]:
    return [
        {
            "loss": loss,
            **{key: _figure(getattr(loss, f"{key}_bar"), shown.pressure) for key in ("burst", "collapse", "pressure")},
            "degradations": _degradations(well, spec, built, loss) if spec and loss.rate_factor > 1 else [],
        }
        for loss in losses_of(well, built)
    ]
