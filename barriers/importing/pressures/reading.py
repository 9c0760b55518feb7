"""A pressure table's rows as records: one for each reading."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from barriers.importing.gauges import key_of, place_label, places_in, pressure_units_in
from barriers.importing.kind import Options
from barriers.importing.pressures.columns import COLUMNS, GOOD, LIMITS, PLACES, choose, is_bad, place_in
from barriers.importing.times import read_row_times
from barriers.models import TUBING
from barriers.pressures.units import UNITS, annulus_named, to_bar
from riskengine import InputError, TooLargeError
from riskengine.support import units
from wells.tables import (
    LEAVE_OUT,
    MAX_ROWS,
    Question,
    Record,
    Sheet,
    Table,
    ask_unit,
    fold,
    name_unused,
    tables_in,
    text_of,
)

_MOST_FLAGS = 10


def _places(table: Table) -> list[str]:
    return [place for place in PLACES if key_of("pressure", place) in table.mapping]


def _series_of(reading: Record) -> tuple[Any, ...]:
    return reading.values["well"], reading.values["field"], reading.values["annulus"]


def _clock_time(values: dict[str, Any]) -> Any:
    """Zones are not yet settled, and some times have none."""
    return values["at"].replace(tzinfo=None)


class _Sheet:
    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options, self.left_out = table, options, Counter[str]()
        self._flags: dict[str, bool] = {}
        self._units = {key: self._unit_of_column(key) for key in list(table.mapping) if self._is_a_gauge(key)}
        for key in [key for key, unit in self._units.items() if unit == LEAVE_OUT]:
            del table.mapping[key]
        self._limits = {place: self._limit_keys(place) for place in _places(table)}
        self._annulus = self._annulus_of_sheet() if "" in self._limits and "annulus" not in table.mapping else None
        named = {record.values["annulus"] for record in table.records}
        self._names_several = any(name and place_in(name) != "A" for name in named)
        # By well, field and annulus: the limits of rows that give it no reading.
        self._unread: dict[tuple[Any, ...], list[dict[str, Any]]] = defaultdict(list)

    @staticmethod
    def _is_a_gauge(key: str) -> bool:
        return key.partition("_")[0] in ("pressure", "annulus", "tubing", *LIMITS) and key != "annulus"

    def _unit_of_column(self, key: str) -> str | None:
        """None leaves it to each row's unit, or else to the annulus's own."""
        table, heading = self.table, self.table.mapping[key]
        if unit := table.unit_of.get(key):
            return unit.name
        if self.options.unit or ("unit" in table.mapping and not self._lacks_a_unit(key)):
            return self.options.unit
        # The first release read annuli with no unit in their own, and programs rely on that. It read no other column.
        default = "" if key.startswith(("pressure", "annulus")) else LEAVE_OUT if key == "tubing" else None
        if "unit" in table.mapping or (default == "" and self._speaks_of_other_units()):
            default = None
        elif default == "" and pressure_units_in(table.titles):
            default = "bar"
        where = " in some rows" * ("unit" in table.mapping)
        answer = ask_unit(table, heading, ["pressure"], f"'{heading}' names no unit{where}.", default)
        if answer == "":
            table.note("No unit is given, so pressures are in the annulus's own unit, which is bar unless it was set.")
        return answer or None

    def _speaks_of_other_units(self) -> bool:
        """Than bar: in a title, another heading or the column of units."""
        table = self.table
        words = pressure_units_in(table.titles) | {record.values["unit"] or "" for record in table.records}
        named = {*table.unit_of.values(), *(units.find_unit(word, "pressure") for word in words)}
        return any(unit and unit.name != "bar" for unit in named)

    def _lacks_a_unit(self, key: str) -> bool:
        """A reading with none may fall back on its annulus's own unit. A limit may not."""
        rows = (record.values for record in self.table.records)
        is_lacking = any(row[key] is not None and not row["unit"] for row in rows)
        return is_lacking and (key.startswith(LIMITS) or self._speaks_of_other_units())

    def _speaks_of_other_annuli(self) -> bool:
        """Than A: in a title, the heading's brackets or a column that is not read."""
        table = self.table
        if re.search(r"(?i)outer|extern|intermedi|surface", table.mapping["pressure"]):
            return True
        places = places_in([*table.titles, table.sheet])
        for heading in set(table.headings) - set(table.mapping.values()):
            named = {place_in(text) for text in set(map(text_of, table.samples(heading)))}
            places |= set() if "" in named else named
        return bool(places - {"", "A"})

    def _annulus_of_row(self, row: Record) -> str:
        if given := row.values["annulus"] or self._annulus or self.options.annulus:
            return str(given)
        if self._names_several:
            raise ValueError("The annulus is missing.")
        return "A"

    def _annulus_of_sheet(self) -> str:
        table, options = self.table, self.options
        is_named = re.fullmatch(r"(?i)\s*((annulus|anular)\W*[a-d]|[a-d](\W*annulus)?)\s*", table.sheet)
        if given := table.sheet if is_named and ("well" in table.mapping or options.well) else options.annulus:
            return given
        heading = table.mapping["pressure"]
        choices = {place: f"That of {place_label(place)}" for place in PLACES[1:]}
        # Beside a column for A, it cannot be A's too.
        answer = table.ask(
            f"annulus:{heading}",
            f"Which pressure is '{heading}'?",
            choices,
            None if "annulus_a" in table.mapping or self._speaks_of_other_annuli() else "",
        )
        if answer == "":
            table.note("No annulus is named, so the readings are of annulus A.")
        return answer or "A"

    def _limit_keys(self, place: str) -> dict[str, str]:
        """A limit that names no annulus is of the table's one annulus, or of each row's."""
        table, keys = self.table, {}
        annuli = [one for one in _places(table) if one != TUBING]
        for role in LIMITS:
            if (
                role in table.mapping
                and place in annuli
                and (len(annuli) == 1 or self._annulus_of_limit(role, annuli) == place)
            ):
                keys[role] = role
            if place and key_of(role, place) in table.mapping:
                keys[role] = key_of(role, place)
        return keys

    def _annulus_of_limit(self, key: str, annuli: list[str]) -> str | None:
        heading = self.table.mapping[key]
        choices = {place: f"Annulus {place}" for place in annuli if place} | {LEAVE_OUT: "Leave it out"}
        return self.table.ask(f"annulus:{heading}", f"Which annulus is '{heading}' the limit of?", choices)

    def _is_good(self, flag: str | None) -> bool:
        if flag and flag not in self._flags:
            if fold(flag) in GOOD or fold(flag).startswith("good") or is_bad(flag) or len(self._flags) > _MOST_FLAGS:
                self._flags[flag] = fold(flag) in GOOD or fold(flag).startswith("good")
            else:
                # 0 is good in OPC UA, and bad in OPC DA.
                text, choices = (
                    f"What does the quality '{flag[:40]}' mean?",
                    {"good": "Good", "bad": "Bad: leave the reading out"},
                )
                self._flags[flag] = self.table.ask(f"quality:{flag}", text, choices) == "good"
        return not flag or self._flags[flag]

    def _unit(self, values: dict[str, Any], key: str) -> str | None:
        of_column, text = self._units[key], values["unit"]
        if not text or (key in self.table.unit_of and not key.startswith("pressure")):
            return of_column and units.unit_named(of_column, "pressure").name
        if not (unit := units.find_unit(text, "pressure")):
            question = f"'{text[:40]}' is no unit that is known. Which is it?"
            unit = units.unit_named(
                self.table.ask(f"unit:{text}", question, {name: name for name in UNITS}, "") or text, "pressure"
            )
        if key in self.table.unit_of and unit != self.table.unit_of[key]:
            raise ValueError(f"The unit is {unit.name} here, and {of_column} in the heading.")
        return unit.name

    def _reading(self, row: Record, place: str) -> Record:
        values, key, faulty = row.values, key_of("pressure", place), "annulus"
        own: dict[str, Any] = {name: values[name] for name in ("well", "field", "at", "zone")} | {
            "pressure": values[key],
            "annulus": None,
            "unit": None,
        }
        reading = Record(row.row, own, row.is_sound, row.sheet, self.table.mapping[key] if place else "")
        try:
            own["annulus"] = annulus_named(place or self._annulus_of_row(row))
            faulty = "unit"
            own["unit"] = self._unit(values, key)
            limits = {
                role: key_of(role, own["annulus"])
                for role in LIMITS
                if key_of(role, own["annulus"]) in self.table.mapping
            }
            for role, limit in (self._limits[place] | limits).items():
                if values[limit] is not None and (unit := self._unit(values, limit)):
                    own[f"{role}_bar"] = to_bar(values[limit], unit)
        except ValueError as error:
            self.table.refuse(reading, faulty, str(error))
        if values["comment"]:
            own["comment"] = values["comment"][:5000]
        return reading

    def readings(self) -> Iterator[Record]:
        """A blank is no reading, unless its row has an error to show."""
        table, places = self.table, list(self._limits)
        keys = {place: (key_of("pressure", place), key_of("quality", place)) for place in places}
        for row in table.records:
            values = row.values
            given = [place for place in places if values[keys[place][0]] is not None]
            if "well" not in table.mapping:
                values["well"] = self.options.well or table.sheet
            elif given and not values["well"]:
                table.refuse(row, "well", "The well is missing.")
            good = [place for place in given if self._is_good(values.get(keys[place][1]) or values.get("quality"))]
            self.left_out.update(flagged=len(given) - len(good), blank=row.is_sound and not given)
            for place in good or places[: not row.is_sound]:
                yield self._reading(row, place)
            for place in places if row.is_sound and values["well"] else ():
                has_limits = any(values[key] is not None for key in self._limits[place].values())
                if has_limits and place not in good and (unread := self._reading(row, place)).is_sound:
                    self._unread[_series_of(unread)].append(unread.values)
            self.left_out["comments"] += bool(row.is_sound and values["comment"] and not good)

    def carry_limits(self, readings: list[Record]) -> None:
        """A limit may be lowered on a day with no reading. The latest reading then carries it."""
        series = defaultdict(list)
        for reading in readings if self._unread else ():
            if reading.is_sound:
                series[_series_of(reading)].append(reading.values)
        for key, unread in self._unread.items():
            if not series[key]:
                self.left_out["limits"] += 1
                continue
            limits: dict[str, float] = {}
            for values in sorted([*unread, *series[key]], key=_clock_time):
                limits |= {name: values[name] for role in LIMITS if (name := f"{role}_bar") in values}
            max(series[key], key=_clock_time).update(limits)

    def note(self, readings: list[Record]) -> None:
        table = self.table
        if self.left_out["flagged"]:
            table.notes.append(f"Readings that are flagged as bad, left out: {self.left_out['flagged']:,}.")
        if self.left_out["blank"]:
            table.notes.append(f"Rows with no pressure, which are no readings: {self.left_out['blank']:,}.")
        if self.left_out["comments"]:
            table.notes.append(f"Comments in rows with no reading, left out: {self.left_out['comments']:,}.")
        if self.left_out["limits"]:
            table.notes.append(
                f"Annuli with limits and no readings here: {self.left_out['limits']:,}. Import those with the register."
            )
        if any((reading.values["unit"] or "").endswith("(a)") for reading in readings):
            table.notes.append(f"Absolute pressures are stored as gauge pressures, less {units.ATMOSPHERE_BAR} bar.")
        for place in self._limits:
            heading = table.mapping[key_of("pressure", place)]
            if place and re.search("(?i)casing|csg|chp|braden", heading):
                table.notes.append(f"'{heading}' is read as {place_label(place)}.")
        read = {reading.values["annulus"] for reading in readings}
        for key in [key_of(role, place) for role in LIMITS for place in PLACES[1:] if place not in read]:
            if readings and key in table.mapping:
                table.notes.append(
                    f"'{table.mapping.pop(key)}' is of an annulus with no readings here. Import it with the register."
                )


def _ask_for_what_is_missing(table: Table, options: Options) -> None:
    needed = {"pressure": _places(table), "well": "well" in table.mapping or options.well or table.sheet}
    for key in (key for key, is_there in needed.items() if not is_there and table.headings and not table.questions):
        table.questions.append(
            Question(
                key, f"No heading was recognised as the {key}. Which column is it?", {h: h for h in table.headings}
            )
        )


def read(sheets: Sequence[Sheet], options: Options) -> Table:
    if options.unit and not units.find_unit(options.unit, "pressure"):
        raise InputError(f"'{options.unit[:20]}' is not a unit of pressure. Use {', '.join(UNITS)}.", "unit")
    tables = tables_in(sheets, COLUMNS, options, each_sheet=True, choose=lambda table: choose(table, options))
    # A sheet with a question on its pressures must not be passed over.
    usable = [
        t
        for t in tables
        if ("at" in t.mapping and _places(t)) or any(q.key not in ("at", "sheet") for q in t.questions)
    ] or tables[:1]
    whole = replace(
        usable[0],
        records=[],
        errors=[],
        questions=[],
        answered=[],
        offers=[],
        unused=[],
        sheet=usable[0].sheet * (len(usable) == 1),
    )
    whole.notes = [
        f"The sheet '{table.sheet}' has no dated pressures, and was left out."
        for table in tables
        if not any(table is t for t in usable)
    ]
    for table in usable:
        _ask_for_what_is_missing(table, options)
        if any(not question.by_answer for question in table.questions):
            return replace(table, records=[], errors=[])
        read_row_times(table, options)
        sheet = _Sheet(table, options)
        sheet.carry_limits(readings := list(sheet.readings()))
        sheet.note(readings)
        name_unused(table)
        whole.records += readings
        whole.errors += table.errors
        whole.notes += [f"Sheet '{table.sheet}': {note}" if len(usable) > 1 else note for note in table.notes]
        for name in ("questions", "answered", "offers", "unused"):
            getattr(whole, name).extend(one for one in getattr(table, name) if one not in getattr(whole, name))
    if len(whole.records) > MAX_ROWS:
        raise TooLargeError(f"The file has more than {MAX_ROWS:,} readings. Split it.")
    return whole
