"""What the constructions of a tally assume or lack, in a line each."""

from collections import Counter
from collections.abc import Iterator, Sequence

from barriers.importing.construction.parts import name_of
from riskengine.construction import Construction, annulus_limits
from riskengine.doors.construction import ALL, Steel
from riskengine.support.spelling import counted

_ASSUMED = {
    "weight_lb_ft": "weights",
    "grade": "grades",
    "top_md_m": "tops of liners",
    "fluid_sg": "fluids",
    "backup_sg": "fluids",
    "tubing_fluid_sg": "fluids",
    "tree": "the tree's valves",
}
# By the words in which a load point names what it lacks. The first that matches counts.
_MISSING = {"leak-off": "leak-offs", "rating": "ratings", "fluid": "fluids"}


def _assumed(built: Construction) -> Iterator[str]:
    yield from (f"a {pipe.kind}" for pipe in built.strings if ALL in pipe.assumed)
    yield from (f"the {name_of({'kind': part.kind})}" for part in built.equipment if ALL in part.assumed)
    of_parts = [
        *(pipe.assumed for pipe in built.strings),
        *(part.assumed for part in built.equipment),
        *(fluid.assumed for fluid in built.annuli.values()),
    ]
    for marks in (built.assumed, *of_parts):
        yield from (_ASSUMED.get(key, "other values") for key in marks if key != ALL)


def _missing(built: Construction) -> Iterator[str]:
    if not built.is_completed:
        yield "the tubing"
    if any(
        run.first.pipe.kind in ("casing", "liner") and run.given("cement_top_md_m") is None for run in Steel(built).runs
    ):
        yield "cement tops"
    for limits in annulus_limits(built).values():
        for what in limits.missing:
            yield next((name for word, name in _MISSING.items() if word in what), what)


def doubts_about(constructions: Sequence[Construction]) -> Iterator[str]:
    for opening, found_in, closing in (
        ("Assumed", _assumed, "Each well's Construction tab marks them."),
        ("Missing", _missing, "A limit that lacks data may be too high."),
    ):
        names: dict[int, list[str]] = {}
        for name, wells in Counter(
            name for built in constructions for name in sorted({*found_in(built)})
        ).most_common():
            names.setdefault(wells, []).append(name)
        if names:
            groups = (f"in {counted(wells, 'well')}: {', '.join(some)}" for wells, some in names.items())
            yield f"{opening} {'; '.join(groups)}. {closing}"
