"""The tubing, what it carries, and annulus A."""

from riskengine.construction._builder import ANNULUS, VALVES, Builder, Place, mode, numbered
from riskengine.construction._casings import pipe_place
from riskengine.construction._parts import Equipment
from riskengine.construction._steel import Run

# An annulus safety valve this near the tubing's own counts as level with it.
_LEVEL_M = 50


def _place(one: Equipment) -> Place:
    return Place(one.kind, None, one.md_m or 0, one.md_m or 0, one.bore)


def bore_name(name: str, bore: int) -> str:
    return name + ", second string" * (bore == 2)


def add_annulus_a(b: Builder) -> tuple[str, str]:
    """Its lower and upper cavity, which are one unless it has a safety valve."""
    valve, packer = b.steel.first_of("annulus_safety_valve"), b.steel.first_of("packer")
    lower = upper = b.cavity("annulus-a", "Annulus A below the ASV" if valve else "Annulus A")
    if packer:
        entry = "injector-packer-leak" if b.built.service == "injector" else ""
        ids = b.element(
            "packer",
            "Production packer",
            "Production packer",
            "primary",
            "heavy",
            _place(packer),
            mode("packer-leak", "Leaks", ANNULUS, entry),
        )
        b.connect("reservoir", lower, ids, "The packer seals the bottom of annulus A against the reservoir.")
    else:
        b.connect("tubing-lower", lower, [], "There is no packer, so annulus A is open to the well.", both_ways=True)
    if valve:
        upper = b.cavity("annulus-a-upper", "Annulus A above the ASV")
        modes = [
            mode("annulus-safety-ftc", "Fails to close", VALVES, "asv-downhole-ftc", on_demand=True),
            mode("annulus-safety-lcp", "Leaks in closed position", VALVES, "asv-downhole-lcp"),
            mode("annulus-safety-packer", "Packer leaks", VALVES, "asv-downhole-packer"),
        ]
        ids = b.element(
            "annulus-safety",
            "Annulus safety valve",
            "Annulus safety valve",
            "secondary",
            "heavy",
            _place(valve),
            *modes,
        )
        b.connect(lower, upper, ids, "The annulus safety valve closes annulus A below the wellhead.")
    return lower, upper


class _Bore:
    def __init__(self, b: Builder, tubing: Run, lower_a: str, upper_a: str) -> None:
        self.b, self.tubing, self.bore = b, tubing, tubing.first.pipe.bore
        self.lower_a, self.upper_a = lower_a, upper_a
        self.valve, annulus_valve = b.steel.first_of("dhsv", self.bore), b.steel.first_of("annulus_safety_valve")
        self.valve_m = (self.valve.md_m or 0) if self.valve else tubing.top_m
        self.annulus_valve_m = (annulus_valve.md_m or 0) if annulus_valve else tubing.top_m
        self.lower = b.cavity(self.key("tubing-lower"), self.name("Tubing below the DHSV" if self.valve else "Tubing"))
        self.upper = b.cavity(
            self.key("tubing-upper"), self.name("Tubing above the DHSV" if self.valve else "Top of the tubing")
        )

    def key(self, key: str) -> str:
        return numbered(key, self.bore)

    def name(self, name: str) -> str:
        return bore_name(name, self.bore)

    def _annuli_between(self, top: float, bottom: float) -> list[str]:
        if self.upper_a == self.lower_a or top >= self.annulus_valve_m - _LEVEL_M:
            return [self.lower_a]
        return [self.upper_a, self.lower_a] if bottom > self.annulus_valve_m + _LEVEL_M else [self.upper_a]

    def _pipe(self, key: str, name: str, barrier: str, cavity: str, top: float, bottom: float) -> None:
        entry = f"{'injector-' * (self.b.built.service == 'injector')}{key}-leak"
        leak = mode(f"{self.key(key)}-leak", "Leaks to annulus A", ANNULUS, entry)
        ids = self.b.element(
            self.key(key), self.name(name), "Tubing", barrier, "heavy", pipe_place(self.tubing, top, bottom), leak
        )
        for annulus in self._annuli_between(top, bottom):
            self.b.connect(cavity, annulus, ids, "The tubing's wall parts its bore from annulus A.", both_ways=True)

    def _safety_valve(self, valve: Equipment) -> None:
        b, key = self.b, self.key("dhsv")
        modes = [
            mode(f"{key}-ftc", "Fails to close", VALVES, "dhsv-ftc", on_demand=True),
            mode(f"{key}-lcp", "Leaks in closed position", VALVES, "dhsv-lcp"),
            mode(f"{key}-body", "Leaks to annulus A", ANNULUS, "dhsv-body"),
            mode(f"{key}-line", "Leaks to the control line", "untested", "dhsv-line"),
        ]
        *seat, body, to_line = b.element(
            key, self.name("Downhole safety valve"), "Downhole safety valve", "primary", "heavy", _place(valve), *modes
        )
        b.connect(self.lower, self.upper, seat, "The safety valve closes the tubing's bore.")
        annulus = self._annuli_between(self.valve_m, self.tubing.shoe_m)[0]
        b.connect(
            self.lower, annulus, [body], "The safety valve's body is a part of the tubing's wall.", both_ways=True
        )
        line, key = b.cavity(self.key("control-line"), self.name("DHSV control line")), self.key("line-isolation")
        b.connect(
            self.lower,
            line,
            [to_line],
            "The control line ends at the safety valve's piston, which has well fluid behind it.",
        )
        leak = mode(
            f"{key}-leak", f"Leaks to {b.outside}", "untested" if b.is_subsea else ANNULUS, "line-isolation-leak"
        )
        place = Place("control-line", None, self.valve_m, self.valve_m, self.bore)
        ids = b.element(
            key,
            self.name("Control line isolation valve"),
            "Control line isolation valve",
            "secondary",
            "light",
            place,
            leak,
        )
        b.leak(line, ids, "The control line leaves the well through its isolation valve.")

    def _ports(self) -> None:
        kinds = {
            "mandrel": (
                "mandrel",
                "Gauge and injection mandrels",
                "Side-pocket mandrel",
                "heavy",
                "leak",
                "Leaks to annulus A",
                ANNULUS,
            ),
            "gas_lift_valve": ("glv", "Gas-lift valve", "Gas-lift valve", "light", "lcp", "Check valve leaks", VALVES),
        }
        for kind, (stem, name, equipment_class, workover, fault, fault_name, group) in kinds.items():
            # From the bottom up, so that the operating valve keeps its id when an unloading valve is added.
            for number, port in enumerate(reversed(self.b.steel.all_of(kind, self.bore)), 1):
                key = numbered(f"second-{stem}" if self.bore == 2 else stem, number)
                is_below = (port.md_m or 0) > self.valve_m
                leak = mode(f"{key}-{fault}", fault_name, group, f"{stem}-{fault}")
                label = self.name(name + f" {number}" * (number > 1))
                ids = self.b.element(
                    key, label, equipment_class, "primary" if is_below else "none", workover, _place(port), leak
                )
                annulus = self.upper_a if (port.md_m or 0) < self.annulus_valve_m else self.lower_a
                reason = f"A {equipment_class.lower()} is a port between the tubing and annulus A."
                self.b.connect(self.lower if is_below else self.upper, annulus, ids, reason, both_ways=True)

    def add(self) -> None:
        tubing = self.tubing
        self.b.connect("reservoir", self.lower, [], "The tubing is open to the reservoir.")
        self._pipe(
            "lower-tubing",
            "Tubing below the DHSV" if self.valve else "Tubing",
            "primary",
            self.lower,
            self.valve_m,
            tubing.shoe_m,
        )
        if self.valve:
            self._safety_valve(self.valve)
            self._pipe("upper-tubing", "Tubing above the DHSV", "none", self.upper, tubing.top_m, self.valve_m)
        else:
            self.b.connect(
                self.lower, self.upper, [], "There is no safety valve, so the tubing is open up to the tree."
            )
        self._ports()


def add_tubing(b: Builder, lower_a: str, upper_a: str) -> None:
    for tubing in b.steel.tubings:
        _Bore(b, tubing, lower_a, upper_a).add()
