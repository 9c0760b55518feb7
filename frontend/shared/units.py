"""The units in which a person reads frequencies, depths and pressures."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse

from riskengine.doors.well_definitions import HOURS_PER_YEAR
from riskengine.support import units
from riskengine.support.spelling import significant
from wells.models import User

CHOICES = {"length": ("m", "ft"), "pressure": ("bar", "psi")}


@dataclass(frozen=True)
class FrequencyUnit:
    symbol: str
    hours: float

    def of(self, per_hour: float | None) -> float | None:
        return None if per_hour is None else per_hour * self.hours

    def spelled(self, per_hour: float) -> str:
        return f"{significant(per_hour * self.hours)} {self.symbol}"


FREQUENCY_UNITS = {"per_hour": FrequencyUnit("/h", 1), "per_year": FrequencyUnit("/yr", HOURS_PER_YEAR)}
# Template filters and charts have no request to ask.
_reader: ContextVar[object] = ContextVar("reader", default=None)


def in_readers_units(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def respond(request: HttpRequest) -> HttpResponse:
        outer = _reader.set(request.user)
        try:
            return get_response(request)
        finally:
            _reader.reset(outer)

    return respond


def frequency_unit() -> FrequencyUnit:
    return FREQUENCY_UNITS[getattr(_reader.get(), "frequency_unit", "per_hour")]


def pressure_unit_or(own: str) -> str:
    """An annulus is shown in its own unit until the reader chooses one."""
    return getattr(_reader.get(), "pressure_unit", "") or own


@dataclass(frozen=True)
class ShownUnits:
    length: units.Unit
    pressure: units.Unit


def shown_units(request: HttpRequest) -> ShownUnits:
    """A page's own switch lasts for the sign-in. A form carries the units that it was filled in."""
    assert isinstance(request.user, User)
    chosen = {}
    for quantity, names in CHOICES.items():
        key = f"{quantity}_unit"
        if request.GET.get(key) in names:
            request.session[key] = request.GET[key]
        usual = request.session.get(key) or getattr(request.user, key) or names[0]
        known = (*names, "kPa", "MPa") if quantity == "pressure" else names
        chosen[quantity] = units.unit_named(request.POST[key] if request.POST.get(key) in known else usual, quantity)
    return ShownUnits(**chosen)
