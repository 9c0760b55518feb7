"""The greatest surface pressure that each annulus may hold.

MAASP, after ISO 16530-1, is the least over load points of  f × rating + pressure behind − ρ g z, where f is the rating
factor, ρ the annulus's fluid and z the true vertical depth below the wellhead. MAWOP, after API RP 90, is the least of
fixed shares of the pipes' ratings. Pressures are in bar.
"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from riskengine.construction._parts import ALL, EQUIPMENT_NAMES, Description, Equipment
from riskengine.construction._steel import Run, Section, Steel
from riskengine.construction._strength import strength_of

BAR_PER_METRE = 0.0980665
_AGAINST_THE_TUBING = {"dhsv": "safety_valve", "mandrel": "mandrel", "gas_lift_valve": "mandrel"}


@dataclass(frozen=True)
class LoadPoint:
    """Without ``limit_bar`` it is not checked, for want of what ``missing`` names."""

    kind: str
    name: str
    md_m: float
    limit_bar: float | None
    missing: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()


@dataclass(frozen=True)
class AnnulusLimits:
    """``points`` are those of the MAASP, and ``mawop_points`` those of the MAWOP."""

    name: str
    points: tuple[LoadPoint, ...]
    mawop_points: tuple[LoadPoint, ...]
    notes: tuple[str, ...]

    @property
    def governing(self) -> LoadPoint | None:
        return _least(self.points)

    @property
    def maasp_bar(self) -> float | None:
        return _not_negative(self.governing)

    @property
    def mawop_bar(self) -> float | None:
        return _not_negative(_least(self.mawop_points))

    @property
    def lowest(self) -> LoadPoint | None:
        return _least((*self.points, *self.mawop_points))

    @property
    def limit_bar(self) -> float | None:
        """The lower of MAASP and MAWOP."""
        return _not_negative(self.lowest)

    @property
    def missing(self) -> list[str]:
        return list(dict.fromkeys(what for point in (*self.points, *self.mawop_points) for what in point.missing))

    @property
    def assumed(self) -> list[str]:
        """Of any load point, since the true value could make it govern."""
        return list(dict.fromkeys(what for point in (*self.points, *self.mawop_points) for what in point.assumed))

    def to_dict(self) -> dict[str, Any]:
        return {
            "maasp_bar": self.maasp_bar,
            "governing": self.governing and self.governing.kind,
            "mawop_bar": self.mawop_bar,
            "limit_bar": self.limit_bar,
            "complete": not self.missing,
            "missing": self.missing,
            "assumed": self.assumed,
            "notes": list(self.notes),
            "load_points": list(map(asdict, self.points)),
            "mawop_points": list(map(asdict, self.mawop_points)),
        }


def _least(points: tuple[LoadPoint, ...]) -> LoadPoint | None:
    return min(
        (point for point in points if point.limit_bar is not None), key=lambda point: point.limit_bar or 0, default=None
    )


def _not_negative(point: LoadPoint | None) -> float | None:
    return max(point.limit_bar or 0, 0.0) if point else None


@dataclass(frozen=True)
class _Value:
    """One input of a load point, with what to call it if it is lacking or assumed."""

    number: float | None
    name: str
    assumed: tuple[str, ...] = ()


def _value(number: float | None, name: str, marks: tuple[str, ...], key: str) -> _Value:
    return _Value(number, name, (name,) * (number is not None and (key in marks or ALL in marks)))


def _point(kind: str, name: str, md_m: float, terms: list[tuple[float, _Value]]) -> LoadPoint:
    """The sum of each value times its factor. One whose factor is zero is not needed."""
    terms = [(factor, value) for factor, value in terms if factor]
    missing = tuple(value.name for _, value in terms if value.number is None)
    limit = None if missing else sum(factor * (value.number or 0) for factor, value in terms)
    return LoadPoint(
        kind, name, md_m, limit, missing, () if missing else tuple(what for _, value in terms for what in value.assumed)
    )


class _Annulus:
    def __init__(self, steel: Steel, number: int, as_worn: bool) -> None:
        built = steel.built
        self.steel, self.number, self.name, self._as_worn = steel, number, steel.annuli[number], as_worn
        self.top, self.bottom = steel.wellhead_m, steel.bottom_of(number)
        self.share, self.fluid = built.rating_factor, self._fluid_of(number)
        self.backup = _value(built.backup_sg, "the fluid behind the casing", built.assumed, "backup_sg")
        self.tubing_fluid = _value(built.tubing_fluid_sg, "the fluid in the tubing", built.assumed, "tubing_fluid_sg")
        self.inner: list[Run] = [steel.casings[number - 1]] if number else steel.tubings

    def _fluid_of(self, number: int) -> _Value:
        name = self.steel.annuli[number]
        fluid = self.steel.built.annuli.get(name)
        return _value(
            fluid.fluid_sg if fluid else None,
            f"the fluid in annulus {name}",
            fluid.assumed if fluid else (),
            "fluid_sg",
        )

    def _head(self, md_m: float) -> float:
        """Of water, from the wellhead down."""
        return BAR_PER_METRE * (self.steel.tvd(md_m) - self.steel.tvd(self.top))

    def _against(self, kind: str, name: str, md_m: float, rating: _Value, behind: _Value) -> LoadPoint:
        head = self._head(md_m)
        return _point(kind, name, md_m, [(self.share, rating), (head, behind), (-head, self.fluid)])

    def _rating(self, section: Section, of: str) -> _Value:
        strength = strength_of(section, self._as_worn)
        return _Value(getattr(strength, f"{of}_bar"), f"the {of} rating of the {section.name}", strength.assumed)

    def _ends(self, top: float, bottom: float) -> list[float]:
        """With the heavier fluid behind a pipe, the top of its exposed length governs."""
        return [max(top, self.top), min(bottom, self.bottom)] if top < self.bottom else []

    def _collapse_depths(self, section: Section) -> list[float]:
        """The fluid inside the production casing changes at the packer, so that is an end too."""
        ends, packer = self._ends(section.top_m, section.bottom_m), self.steel.bottom_of(0)
        return [ends[0], packer, ends[1]] if self.number == 1 and ends and ends[0] < packer < ends[1] else ends

    def _inside(self, md_m: float) -> _Value:
        is_in_the_bore = self.number == 0 or (self.number == 1 and md_m > self.steel.bottom_of(0))
        return self.tubing_fluid if is_in_the_bore else self._fluid_of(self.number - 1)

    def _of_pipes(self) -> Iterator[LoadPoint]:
        for section in (one for run in self.inner for one in run.sections):
            for depth in self._collapse_depths(section):
                yield self._against(
                    "inner_collapse",
                    f"Collapse of the {section.name}",
                    depth,
                    self._rating(section, "collapse"),
                    self._inside(depth),
                )
        for section, top, bottom in self.steel.exposed(self.number):
            for depth in self._ends(top, bottom):
                yield self._against(
                    "outer_burst", f"Burst of the {section.name}", depth, self._rating(section, "burst"), self.backup
                )
        for run in self.steel.wall(self.number):
            if tested := [one.pipe.test_pressure_bar for one in run.sections if one.pipe.test_pressure_bar]:
                yield LoadPoint("test_pressure", f"Test pressure of the {run.first.name}", self.top, min(tested))
            if run.first.pipe.kind == "liner" and run.top_m < self.bottom:
                rating = _Value(run.given("hanger_rating_bar"), f"the rating of the hanger of the {run.first.name}")
                yield self._against("liner_hanger", f"Hanger of the {run.first.name}", run.top_m, rating, self.backup)

    def _of_the_rock(self) -> Iterator[LoadPoint]:
        if self.steel.is_open_to_rock(self.number):
            outer = self.steel.wall(self.number)[-1]
            leak_off = _value(
                outer.given("leak_off_sg"),
                f"the leak-off at the shoe of the {outer.first.name}",
                outer.first.pipe.assumed,
                "leak_off_sg",
            )
            # A leak-off is a density over the whole depth from the datum. The rating factor is not for rock.
            terms = [(BAR_PER_METRE * self.steel.tvd(outer.shoe_m), leak_off), (-self._head(outer.shoe_m), self.fluid)]
            yield _point("formation", f"Rock at the shoe of the {outer.first.name}", outer.shoe_m, terms)

    def _of_equipment(self) -> Iterator[LoadPoint]:
        wellhead = self.steel.first_of("wellhead") or Equipment(kind="wellhead")
        for one in (wellhead, *(one for one in self.steel.built.equipment if one.kind != "wellhead")):
            name, depth = EQUIPMENT_NAMES[one.kind], one.md_m or 0
            rating = _value(one.rating_bar, f"the rating of the {name.lower()}", one.assumed, "rating_bar")
            if one.kind == "wellhead":
                yield _point("wellhead", name, self.top, [(self.share, rating)])
            elif one.kind == "rupture_disc" and one.annulus.upper() == self.name:
                yield self._against("rupture_disc", name, depth, rating, self.backup)
            elif self.number == 0 and one.kind in _AGAINST_THE_TUBING:
                yield self._against(_AGAINST_THE_TUBING[one.kind], name, depth, rating, self.tubing_fluid)
            elif self.number == 0 and one.kind == "annulus_safety_valve":
                yield _point("annulus_safety_valve", name, depth, [(self.share, rating)])
            elif self.number == 0 and one is self.steel.first_of("packer"):
                below = _value(
                    one.pressure_below_bar, "the pressure below the packer", one.assumed, "pressure_below_bar"
                )
                yield _point(
                    "packer", name, depth, [(self.share, rating), (1, below), (-self._head(depth), self.fluid)]
                )

    def _of_mawop(self) -> Iterator[LoadPoint]:
        casings = self.steel.casings[self.number :]
        shares = (
            [(0.5, casings[0], "burst"), (0.8, casings[1], "burst")]
            if len(casings) > 1
            else [(0.3, casings[0], "burst")]
        )
        for share, run, of in (*shares, *((0.75, run, "collapse") for run in self.inner)):
            for section in run.sections:
                name = f"{share:.0%} of the {of} rating of the {section.name}"
                yield _point("mawop", name, section.top_m, [(share, self._rating(section, of))])

    def limits(self) -> AnnulusLimits:
        points = tuple(dict.fromkeys((*self._of_pipes(), *self._of_equipment(), *self._of_the_rock())))
        notes = ["No true vertical depth is given, so measured depth stands in."] * (not self.steel.surveyed)
        if self.number and self.inner[0].given("cement_top_md_m") is None:
            notes.append(
                f"The cement top of the {self.inner[0].first.name} is not given, so the annulus is taken down to its shoe."
            )
        if (least := _least(points)) and (least.limit_bar or 0) < 0:
            notes.append(f"{least.name} is exceeded by the fluid's weight alone, with no pressure at surface.")
        return AnnulusLimits(self.name, points, tuple(self._of_mawop()), tuple(notes))


def limits_in(steel: Steel, as_worn: bool = True) -> dict[str, AnnulusLimits]:
    holding = [
        number for number in range(len(steel.annuli)) if steel.tubings and steel.bottom_of(number) > steel.wellhead_m
    ]
    return {steel.annuli[number]: _Annulus(steel, number, as_worn).limits() for number in holding}


def annulus_limits(construction: Description) -> dict[str, AnnulusLimits]:
    """By name, for a well with tubing. An annulus that is cemented up to the wellhead has none."""
    return limits_in(Steel(construction))
