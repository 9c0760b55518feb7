"""The wellhead and the tree. A dry tree's rates are the catalogue's entries that begin with "dry-"."""

from riskengine.construction._builder import ANNULUS, VALVES, Builder, Document, Place, mode, numbered
from riskengine.construction._casings import annulus_cavity
from riskengine.construction._completion import bore_name


class Tree:
    def __init__(self, b: Builder, annulus_a: str) -> None:
        self.b, self.annulus_a, self.valves = b, annulus_a, b.built.valves
        self.bores = [run.first.pipe.bore for run in b.steel.tubings]
        self.leaks, self.is_injector = f"Leaks to {b.outside}", b.built.service == "injector"
        # Nobody is there to test these under water.
        self.seldom = "untested" if b.is_subsea else VALVES
        # Without a safety valve the tree is the first thing to hold the well.
        self.barrier = "secondary" if all(b.steel.first_of("dhsv", bore) for bore in self.bores) else "primary"

    def _mode(self, key: str, name: str, kind: str, entry: str = "", on_demand: bool = False) -> Document:
        return mode(key, name, kind, f"{'dry-' * (not self.b.is_subsea)}{entry or key}", on_demand)

    def _add(
        self, key: str, name: str, kind: str, barrier: str, *modes: Document, bore: int = 1, workover: str = "light"
    ) -> list[str]:
        return self.b.element(
            numbered(key, bore), bore_name(name, bore), kind, barrier, workover, Place(key, bore=bore), *modes
        )

    def _valve(
        self,
        key: str,
        name: str,
        kind: str,
        barrier: str,
        source: str,
        target: str,
        bore: int = 1,
        closes: bool = True,
        group: str = VALVES,
        both_ways: bool = False,
    ) -> None:
        """Its stem and body leak from the side that is under pressure."""
        own, entry = numbered(key, bore), {"kwv": "pwv", "lmv": "pmv" if self.b.is_subsea else "lmv"}.get(key, key)
        modes = [mode(f"{own}-open", "Not closed in time", "fixed", "manual-valve-open", on_demand=True)] * (
            key == "lmv"
        )
        modes += [self._mode(f"{own}-ftc", "Fails to close", group, f"{entry}-ftc", on_demand=True)] * closes
        modes += [
            self._mode(f"{own}-lcp", "Leaks in closed position", group, f"{entry}-lcp"),
            self._mode(f"{own}-ext", self.leaks, "monitored", f"{entry}-ext"),
        ]
        *seat, outward = self._add(key, name, kind, barrier, *modes, bore=bore)
        self.b.connect(source, target, seat, f"The {name.lower()} closes this way through the tree.", both_ways)
        self.b.leak(
            source,
            [outward],
            f"The stem and flanges of the {name.lower()} hold this pressure against the {self.b.outside}.",
        )

    def _hanger(self) -> None:
        b, void = self.b, self.b.cavity("hanger-void", "Void above the tubing hanger")
        seal = mode("hanger-seal", "Body seal leaks", ANNULUS)
        if b.is_subsea:
            necks = [
                mode(
                    numbered("stabs-production", bore),
                    bore_name("Production stab leaks", bore),
                    "untested",
                    "stabs-production",
                )
                for bore in self.bores
            ]
            around = self._add("hanger", "Tubing hanger", "Tubing hanger", self.barrier, seal, workover="heavy")
            around += self._add(
                "stabs",
                "Tree stabs",
                "Tree stab",
                self.barrier,
                *necks,
                mode("stabs-annulus", "Annulus stab leaks", ANNULUS),
            )[-1:]
        else:
            necks = [
                self._mode(numbered("hanger-neck", bore), bore_name("Neck seal leaks", bore), ANNULUS, "hanger-neck")
                for bore in self.bores
            ]
            around = self._add(
                "hanger", "Tubing hanger", "Tubing hanger", self.barrier, seal, *necks, workover="heavy"
            )[:1]
        b.connect(self.annulus_a, void, around, "The tubing hanger seals the top of annulus A.", both_ways=True)
        for bore, neck in zip(self.bores, necks, strict=True):
            b.connect(
                numbered("tubing-upper", bore),
                void,
                [neck["id"]],
                "The tubing's bore passes into the tree through this seal.",
                both_ways=True,
            )
        gasket = self._mode("connector-leak", f"Gasket leaks to {b.outside}", "untested" if b.is_subsea else ANNULUS)
        b.leak(
            void,
            self._add(
                "connector",
                "Tree connector",
                "Tree connector",
                "secondary",
                gasket,
            ),
            "The tree's connector closes the void above the hanger.",
        )

    def _bodies(self) -> None:
        b = self.b
        bores = [
            self._mode(
                numbered("tree-body-production", n),
                bore_name(f"Production bore leaks to {b.outside}", n),
                "monitored",
                "tree-body-production",
            )
            for n in self.bores
        ]
        annulus = [mode("tree-body-annulus", "Annulus bore leaks to sea", ANNULUS)] * b.is_subsea
        ids = self._add(
            "tree-body",
            "Tree body and flanges",
            "Tree body",
            self.barrier,
            *bores,
            *annulus,
        )
        for cavity, key in zip([*(numbered("tubing-upper", n) for n in self.bores), self.annulus_a], ids, strict=False):
            b.leak(cavity, [key], "The tree's body holds this pressure below its first valve.")
        seals = [
            self._mode(
                "wellhead-leak", "Gasket leaks to sea" if b.is_subsea else "Annulus A seal leaks to air", ANNULUS
            )
        ]
        # The outermost annulus leaks through its casing's cement far sooner than through an outlet, unless it is B.
        outlets = [] if b.is_subsea else list(range(1, max(len(b.steel.casings) - 1, 2)))
        for name in (b.steel.annuli[number] for number in outlets):
            seals.append(
                self._mode(
                    f"wellhead-{name.lower()}-leak", f"Annulus {name} outlet leaks to air", ANNULUS, "wellhead-b-leak"
                )
            )
        ids = self._add("wellhead", "Wellhead", "Wellhead", "secondary", *seals, workover="heavy")
        for cavity, key in zip([self.annulus_a, *(annulus_cavity(b, number) for number in outlets)], ids, strict=True):
            b.leak(cavity, [key], "The wellhead closes the top of this annulus.")

    def _cavity(self, key: str, name: str, bore: int) -> str:
        return self.b.cavity(numbered(key, bore), bore_name(name, bore))

    def _masters(self, bore: int) -> str:
        below, use = numbered("tubing-upper", bore), "Injection" if self.is_injector else "Production"
        if "lower_master" in self.valves:
            between = self._cavity("between-masters", "Between the master valves", bore)
            self._valve("lmv", "Lower master valve", "Lower master valve", self.barrier, below, between, bore)
            below = between
        above = self._cavity(
            "tree-production", "Tree, production side" if self.b.is_subsea else "Tree, above the master valve", bore
        )
        self._valve("pmv", f"{use} master valve", "Production master valve", self.barrier, below, above, bore)
        return above

    def _outlets(self, cross: str, bore: int) -> None:
        b, line = self.b, self._cavity("flowline", "Injection line" if self.is_injector else "Flowline", bore)
        spool = (
            self._cavity("wing-spool", "Between the wing and check valves", bore) if "check" in self.valves else line
        )
        if "wing" in self.valves:
            self._valve(
                "pwv",
                f"{'Injection' if self.is_injector else 'Production'} wing valve",
                "Production wing valve",
                "secondary",
                cross,
                spool,
                bore,
            )
        else:
            b.connect(cross, spool, [], "There is no wing valve, so the tree is open to its line.")
        if "check" in self.valves:
            back = mode(f"{numbered('check', bore)}-lcp", "Leaks back", "untested", "injection-check-lcp")
            b.connect(
                spool,
                line,
                self._add("check", "Injection check valve", "Injection check valve", "none", back, bore=bore),
                "The check valve keeps the well from flowing back into the line.",
            )
        leak = self._mode(f"{numbered('flowline', bore)}-leak", self.leaks, "monitored", "flowline-leak")
        name = "Injection line" if self.is_injector else "Production flowline"
        b.leak(
            line,
            self._add("flowline", name, "Flowline", "none", leak, bore=bore, workover="none"),
            "Past the tree, the line itself can leak.",
        )
        if "kill_wing" in self.valves:
            outlet = self._cavity("kill-outlet", "Kill wing outlet", bore)
            self._valve("kwv", "Kill wing valve", "Kill wing valve", "secondary", cross, outlet, bore, closes=False)
            blind = mode(f"{numbered('kill-blind', bore)}-leak", self.leaks, "untested", "dry-outlet-leak")
            b.leak(
                outlet,
                self._add("kill-blind", "Kill wing blind flange", "Annulus outlet", "none", blind, bore=bore),
                "A blind flange closes the kill wing.",
            )
        under_cap = b.cavity("under-cap", "Under the tree cap")
        seat = [self._mode(f"{numbered('psv', bore)}-lcp", "Leaks in closed position", self.seldom, "psv-lcp")]
        if "swab" in self.valves:
            ids = self._add(
                "psv",
                "Swab valve" if self.is_injector else "Production swab valve",
                "Production swab valve",
                "secondary",
                *seat,
                bore=bore,
            )
            b.connect(cross, under_cap, ids, "The swab valve closes the top of the tree.")
        else:
            b.connect(cross, under_cap, [], "There is no swab valve, so only the cap closes the top of the tree.")

    def _dry_annulus_outlet(self) -> None:
        b, source, is_lifted = self.b, self.annulus_a, self.b.built.service == "gas_lift"
        end = b.cavity("lift-line", "Gas-lift line") if is_lifted else b.cavity("annulus-outlet", "Annulus A outlet")
        if "annulus_master" in self.valves:
            target = (
                b.cavity("between-annulus-valves", "Between the annulus valves")
                if "annulus_wing" in self.valves
                else end
            )
            self._valve(
                "amv",
                "Annulus access valve",
                "Annulus access valve",
                "secondary",
                source,
                target,
                closes=is_lifted,
                group=VALVES if is_lifted else ANNULUS,
            )
            source = target
        if "annulus_wing" in self.valves:
            self._valve(
                "awv",
                "Annulus wing valve",
                "Annulus wing valve",
                "secondary" if source == self.annulus_a else "none",
                source,
                end,
                closes=is_lifted,
            )
        elif source != end:
            b.connect(source, end, [], "There is no valve on the outlet of annulus A.")
        if is_lifted:
            ids = self._add(
                "lift-line",
                "Gas-lift line",
                "Gas-lift line",
                "none",
                mode("lift-line-leak", self.leaks, "monitored"),
                workover="none",
            )
        else:
            ids = self._add(
                "outlet",
                "Annulus gauge and blind flange",
                "Annulus outlet",
                "none",
                self._mode("outlet-leak", self.leaks, ANNULUS),
            )
        b.leak(end, ids, "Past its valves, the outlet of annulus A can leak.")

    def _subsea_annulus_bore(self) -> None:
        b = self.b
        side, line = b.cavity("tree-annulus", "Tree, annulus side"), b.cavity("service-line", "Service line")
        for valve, key, source, target in (
            ("annulus_master", "amv", self.annulus_a, side),
            ("annulus_wing", "awv", side, line),
        ):
            name = f"{valve.replace('_', ' ').capitalize()} valve"
            if valve in self.valves:
                self._valve(key, name, name, "secondary", source, target, both_ways=key == "amv")
            else:
                b.connect(source, target, [], f"There is no {name.lower()}.", both_ways=key == "amv")
        leak = mode("service-line-leak", self.leaks, "monitored")
        b.leak(
            line,
            self._add("service-line", "Service line", "Service line", "none", leak, workover="none"),
            "Past the tree, the service line can leak.",
        )
        for valve, key, name, target in (
            ("annulus_swab", "asv", "Annulus swab valve", "under-cap"),
            ("crossover", "xov", "Crossover valve", "tree-production"),
        ):
            if valve in self.valves:
                ids = self._add(
                    key, name, name, "secondary", mode(f"{key}-lcp", "Leaks in closed position", "untested")
                )
                ends = (target, side) if key == "xov" else (side, target)
                b.connect(
                    *ends,
                    ids,
                    f"The {name.lower()} closes this way from the tree's annulus side.",
                    both_ways=key == "xov",
                )

    def add(self) -> None:
        self._hanger()
        self._bodies()
        for bore in self.bores:
            self._outlets(self._masters(bore), bore)
        cap = self._add("cap", "Tree cap", "Tree cap", "none", self._mode("cap-leak", self.leaks, self.seldom))
        self.b.leak("under-cap", cap, "The cap is the last thing on top of the tree.")
        if self.b.is_subsea:
            self._subsea_annulus_bore()
        else:
            self._dry_annulus_outlet()
