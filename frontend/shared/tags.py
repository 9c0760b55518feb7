"""Template tags and filters, available in every template."""

import re
from datetime import UTC, date, datetime, time, tzinfo
from typing import Any
from urllib.parse import urlencode

from django import template
from django.templatetags.static import static
from django.utils.html import format_html, format_html_join, json_script
from django.utils.safestring import SafeString

from assessments.actions.listing import is_stale
from assessments.learned_rates.learning import rate_of
from assessments.results import verdicts
from assessments.results.wording import REGIONS, STATUSES, VERDICTS, limit_cause, sentence
from barriers.pressures import anomalies
from frontend.shared.glossary import TERMS
from frontend.shared.grid import Column
from frontend.shared.units import frequency_unit
from riskengine.support import spelling
from riskengine.support.schema import to_instant
from riskengine.well import Finding
from wells.models import Well

# The well's sentence points to these: "see the warning".
_NEVER_FOLDED = ("fixed_only_cut_set", "no_route")

register = template.Library()

register.filter("law_rate", rate_of)
register.filter("breach", anomalies.described)
register.filter("sentence", sentence)
register.filter("cause", limit_cause)
register.filter("well_status", lambda status: STATUSES[status])
register.filter("counted", spelling.counted)
register.filter("reason_key", verdicts.key_of)
register.filter("is_stale_action", is_stale)
register.filter("abs", lambda number: abs(number))


def _unbroken(value: float) -> str:
    return spelling.significant(value).replace(" ", "\xa0")


@register.filter
def sig(value: float | str | None) -> str:
    if value == "infinite":
        return "infinite"
    return "undefined" if value is None or isinstance(value, str) else _unbroken(value)


@register.filter
def per_hour(value: float | None) -> str:
    """A frequency that is given per hour, in the reader's unit."""
    return "undefined" if value is None else frequency_unit().spelled(value)


@register.filter
def percent(share: float | None) -> str:
    if share is None or share != share:
        return "undefined"
    return "< 0.01%" if 0 < share < 1e-4 else f"{spelling.significant(100 * share)}%"


@register.filter
def whole(number: float) -> str:
    return f"{round(number):,}".replace("-", "−")


@register.filter
def exact(number: float) -> str:
    return f"{number:,.10g}"


@register.filter
def day(value: date | str | None) -> str:
    return spelling.spoken(value) if value else ""


@register.filter
def moment(value: datetime | str | None, zone: tzinfo | None = None) -> str:
    """A time of day is shown in the field's zone, and says which that is. A bare date has none."""
    if not value:
        return ""
    if (instant := to_instant(value)).time() == time():
        return spelling.spoken(instant)
    local = instant.astimezone(zone or UTC)
    name = re.sub(r"^[+-]", r"UTC\g<0>", local.tzname() or "")
    return f"{spelling.spoken(local)}, {local:%H:%M} {name}"


@register.filter
def item(mapping: Any, key: Any) -> Any:
    return mapping.get(key) if mapping else None


@register.filter
def has_role(user: Any, role: str) -> bool:
    return user.has_role(role)


@register.filter
def badge(region: str) -> SafeString:
    return format_html(
        '<span class="badge {}">{}</span>', region, REGIONS.get(region, region.replace("_", " ").capitalize())
    )


@register.filter
def verdict_badge(verdict: str) -> SafeString:
    return format_html('<span class="badge verdict {}">{}</span>', verdict, VERDICTS[verdict])


@register.simple_tag
def reasons_split(findings: list[Finding], fold: bool) -> dict[str, list[Finding]]:
    """Those to show at once, and those that may wait for a click. Only reasons to verify ever wait."""
    rest = [one for one in findings[3:] if one.verdict == "verify" and one.code not in _NEVER_FOLDED]
    if not fold or len(rest) <= 1:
        return {"first": findings}
    return {"first": findings[:3] + [one for one in findings[3:] if one not in rest], "rest": rest}


@register.simple_tag(takes_context=True)
def no_limit(context: Any, well: Well) -> str:
    """In place of a number of days, where no limit is in sight."""
    as_of = context.get("as_of")
    return f"Not within {verdicts.looked_at(well, to_instant(as_of) if as_of else None)}"


@register.simple_tag
def term(words: str, key: str = "") -> SafeString:
    return format_html('<span class="term" tabindex="0" data-tip="{}">{}</span>', TERMS[key or words.lower()], words)


@register.simple_tag
def chart(figure: dict[str, Any], description: str, size: str = "") -> SafeString:
    return format_html(
        '<div class="chart {}" role="img" aria-label="{}">{}</div>', size, description, json_script(figure)
    )


@register.filter
def pairs(mapping: dict[str, Any]) -> list[tuple[str, Any]]:
    """A template's own ``.items`` would find a key of that name first."""
    return list(mapping.items())


@register.filter
def change(value: Any) -> str:
    if isinstance(value, list) and len(value) == 2:
        return " → ".join("none" if side in (None, "") else str(side) for side in value)
    return str(value)


@register.simple_tag(takes_context=True)
def sortable(context: Any, key: str, label: str, classes: str = "") -> SafeString:
    if context.get("as_of"):
        return format_html('<th class="{}">{}</th>', classes, label)
    query = context["request"].GET.copy()
    order = {key: "ascending", f"-{key}": "descending"}.get(query.get("sort"), "none")
    query["sort"] = f"-{key}" if order == "ascending" else key
    query.pop("page", None)
    return format_html(
        '<th class="{}" aria-sort="{}"><a href="?{}">{}</a></th>', classes, order, query.urlencode(), label
    )


@register.simple_tag
def cell(grid: str, column: Column, value: str, hint: str) -> SafeString:
    common = format_html('name="{}.{}" aria-label="{}"', grid, column.key, column.label)
    if column.kind == "hidden":
        return format_html('<input type="hidden" name="{}.{}" value="{}" readonly>', grid, column.key, value)
    if not column.options:
        return format_html(
            '<input {} value="{}" placeholder="{}" data-kind="{}" data-suggest="{}" autocomplete="off" spellcheck="false"{}>',
            *(common, value, hint or "yyyy-mm-dd" * (column.kind == "date"), column.kind, column.suggest),
            " readonly" * (column.kind == "label"),
        )
    # A value that is not on offer stays, so that saving never swaps it for another unseen.
    options = dict(column.options)
    options |= {value: value} if value and value not in options else {}
    listed = ((key, " selected" * (key == value), label) for key, label in options.items())
    return format_html(
        "<select {}>{}</select>", common, format_html_join("", '<option value="{}"{}>{}</option>', listed)
    )


@register.filter
def holds(tab: str, request: Any) -> bool:
    """Whether the page is this tab or one of its own tabs, whose routes' names begin with its name."""
    page = request.resolver_match.url_name
    return page == tab or (tab != "well" and page.startswith(f"{tab}-"))


@register.filter
def chance(value: float | list[float]) -> str:
    """A probability, or the interval that holds it."""
    return " to ".join(dict.fromkeys(map(_unbroken, value if isinstance(value, list) else [value])))


@register.filter
def reliability(value: float) -> str:
    return spelling.near_one(value)


@register.filter
def words(key: str) -> str:
    return key.replace("_", " ")


@register.filter
def currency(status: str) -> str:
    """Why a well has no current figure."""
    names = {"not_modelled": "Not modelled", "failed": "Computation failed", "pending": "Not computed yet"}
    return names.get(status, "Out of date")


@register.filter
def secured(seals: list[str]) -> str:
    if not seals:
        return ""
    return f", secured by {spelling.in_sentence(seals[0])}" + f" and {len(seals) - 1} more" * (len(seals) > 1)


@register.filter
def frequency_of(figures: Any) -> str:
    """Of a summary, a standing or an outcome."""
    values = figures if isinstance(figures, dict) else vars(figures)
    if values.get("frequency_is_infinite"):
        return "Infinite"
    return "No frequency" if values["frequency_per_hour"] is None else per_hour(values["frequency_per_hour"])


@register.simple_tag(takes_context=True)
def toggle(context: Any, key: str, value: str, other: str) -> SafeString:
    """The attributes of a link that turns a filter on in place of another, or off again."""
    query = context["request"].GET.copy()
    query.pop("page", None)
    if query.pop(key, None) == [value]:
        return format_html('aria-current="true" href="?{}"', query.urlencode())
    query.pop(other, None)
    query[key] = value
    return format_html('href="?{}"', query.urlencode())


@register.simple_tag(takes_context=True)
def carried(context: Any, route: str, as_of: str | None) -> str:
    """The query that one of the fleet's tabs hands to another: its field, and its day where that tab has one."""
    kept = {"field_id": context["request"].GET.get("field_id"), "as_of": route in ("fleet", "fleet-map") and as_of}
    query = urlencode({key: value for key, value in kept.items() if value})
    return query and f"?{query}"


@register.simple_tag
def icon(name: str) -> SafeString:
    return format_html(
        '<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', static("frontend/icons.svg"), name
    )
