from datetime import time, tzinfo
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from barriers.events.attachments import MAX_BYTES
from barriers.events.log import group_test_events
from barriers.measurements.limits import LEAK_UNITS, measurement_problems, with_limits
from barriers.models import Event
from barriers.models.event import KIND_NAMES, TARGETS
from frontend.shared.forms import DatedForm, FilesField, Form, NumberField
from riskengine import InputError
from riskengine import well as engine
from riskengine.doors.well_history import absent_modes, open_failures

KINDS = [
    ("failure", "Failure"),
    ("test", "Test"),
    ("repair", "Repair"),
    ("replacement", "Replacement"),
    ("degradation", "Degradation"),
]


_CLEARED = [
    ("repaired", "It was repaired: log the repair on this date too"),
    ("wrong", "The first result was wrong: void that failure"),
]


def _name_of(element: engine.Element, absent: set[str]) -> str:
    is_out = bool(element.failure_modes) and all(mode.id in absent for mode in element.failure_modes)
    return (element.name or element.id) + " (not in the well now)" * is_out


class FilesForm(Form):
    attached = FilesField(label="Files", help_text=f"Up to {MAX_BYTES // 1_000_000} MB each.")


class EventForm(DatedForm):
    """Asks for what the kind of event needs, and no more."""

    kind = forms.ChoiceField(choices=KINDS, widget=forms.RadioSelect)
    target = forms.ChoiceField(label="Element")
    failure_mode = forms.ChoiceField(label="Failure mode")
    rate_factor = NumberField(label="Rate factor", help_text="The failure rate is multiplied by this, until repair.")
    leak_rate_unit = forms.ChoiceField(
        label="Unit of leak rates", required=False, choices=[(unit, unit) for unit in LEAK_UNITS]
    )
    work_order = forms.CharField(label="Work order (optional)", required=False, max_length=200)
    attached = FilesField(label="Files (optional)", required=False)
    anomaly = forms.IntegerField(required=False, widget=forms.HiddenInput, min_value=1, max_value=2**62)

    def __init__(self, spec: engine.Well, values: Any, bound: bool, zone: tzinfo, files: Any = None) -> None:
        self.spec = spec
        self.chosen_kind = kind = values.get("kind") if values.get("kind") in dict(KINDS) else "failure"
        super().__init__(
            values if bound else None,
            files or None,
            initial={key: values[key] for key in values} | {"kind": kind},
            zone=zone,
        )
        self.failed, absent = open_failures(spec, spec.history()), absent_modes(spec, timezone.now())
        if kind == "failure":
            self.fields["at"].label = "Found on"
        if values.get("anomaly"):
            self.fields["kind"] = forms.ChoiceField(choices=[KINDS[0], KINDS[-1]], widget=forms.RadioSelect)
        elements = [(f"element:{element.id}", _name_of(element, absent)) for element in spec.elements]
        groups = [(f"test_group:{group.id}", group.name or group.id) for group in spec.test_groups]
        targets: list[Any] = [("Test groups", groups), ("Single elements", elements)] if kind == "test" else elements
        self._choose("target", [("", "Choose…"), *targets], "What was tested" if kind == "test" else "Element")
        self.target_kind, _, self.target_id = values.get("target", "").partition(":")
        self.modes = [
            mode
            for mode in spec.modes.values()
            if (self.target_kind, self.target_id)
            in (("element", spec.element_of[mode.id].id), ("test_group", mode.test_group))
        ]
        if kind == "test":
            self.modes = [mode for mode in self.modes if mode.id not in absent] or self.modes
        choices = [(m.id, (m.name or m.id) + (" (failed)" if m.id in self.failed else "")) for m in self.modes]
        if kind == "repair":
            self._choose("failure_mode", [("", "All its modes"), *choices])
            self.fields["failure_mode"].required = False
        elif kind in ("failure", "degradation"):
            self._choose("failure_mode", choices if len(choices) == 1 else [("", "Choose…"), *choices])
        else:
            del self.fields["failure_mode"]
        if kind != "degradation":
            del self.fields["rate_factor"]
        for mode in self.modes if kind == "test" else ():
            self.fields[f"leak:{mode.id}"] = NumberField(required=False)
            self.fields[f"leak:{mode.id}"].widget.attrs |= {
                "placeholder": "Leak rate",
                "size": 7,
                "aria-label": f"Leak rate of {spec.label(mode.id)}",
            }
            self.fields[f"result:{mode.id}"] = forms.ChoiceField(
                label=spec.label(mode.id),
                choices=[("pass", "Pass"), ("fail", "Fail")],
                widget=forms.RadioSelect,
                initial="fail" if mode.id in self.failed else "pass",
            )
            self.fields[f"cleared:{mode.id}"] = forms.ChoiceField(
                label="It is on record as failed. Why does it pass?",
                choices=_CLEARED,
                widget=forms.RadioSelect,
                required=False,
            )

    def _choose(self, name: str, choices: list[Any], label: str = "") -> None:
        self.fields[name] = forms.ChoiceField(label=label or self.fields[name].label, choices=choices)

    @property
    def results(self) -> list[dict[str, Any]]:
        """A row for each mode of a test. A failed one also has the question of why it passes."""
        rows = []
        for mode in self.modes if self.chosen_kind == "test" else ():
            cleared = self[f"cleared:{mode.id}"]
            is_asked = mode.id in self.failed or cleared.errors or cleared.value()
            rows.append(
                {
                    "result": self[f"result:{mode.id}"],
                    "leak": self[f"leak:{mode.id}"],
                    "cleared": cleared if is_asked else None,
                }
            )
        return rows

    def _passing_though_failed(self) -> dict[str, str]:
        """Each such mode, with the reason given. A test by itself never clears a failure."""
        if self.chosen_kind != "test":
            return {}
        known, values = open_failures(self.spec, self.spec.history(self.instant)), self.cleaned_data
        passing = [mode.id for mode in self.modes if mode.id in known and values[f"result:{mode.id}"] == "pass"]
        for mode in passing:
            if not values[f"cleared:{mode}"]:
                message = f"'{self.spec.label(mode)}' is failed on that date. Say whether it was repaired, or the first result was wrong."
                raise InputError(message, f"cleared:{mode}")
        return {mode: values[f"cleared:{mode}"] for mode in passing}

    def disproved(self, logged: QuerySet[Event]) -> list[Event]:
        """The failures on record whose result was wrong."""
        failures = logged.filter(kind="failure", voided_at=None, at__lte=self.instant)
        wrong = [mode for mode, why in self._passing_though_failed().items() if why == "wrong"]
        return [failures.filter(failure_mode__key=mode).latest("at", "pk") for mode in wrong]

    def failed_again(self) -> list[engine.Event]:
        """What a test found failed, of the modes that are failed already."""
        known, values = open_failures(self.spec, self.spec.history(self.instant)), self.cleaned_data
        shared = self.when_and_why | {"kind": "failure", "work_order": values["work_order"]}
        return [
            engine.Event.parse(shared | {"failure_mode": mode.id})
            for mode in self.modes
            if mode.id in known and values.get(f"result:{mode.id}") == "fail"
        ]

    def _test_events(self, test: dict[str, Any]) -> list[engine.Event]:
        values = self.cleaned_data
        failed = [mode.id for mode in self.modes if values[f"result:{mode.id}"] == "fail"]
        cleared = self._passing_though_failed()
        rates = {mode.id: values[f"leak:{mode.id}"] for mode in self.modes}
        measured = {
            key: {"leak_rate": rate, "leak_rate_unit": values["leak_rate_unit"] or None}
            for key, rate in rates.items()
            if rate is not None
        }
        new = with_limits(self.spec, group_test_events(self.spec, test, failed, measured))
        repairs = {
            mode: engine.Event(at=self.instant, kind="repair", failure_mode=mode, work_order=values["work_order"])
            for mode in cleared
        }
        # However it was cleared, a mode that passes must be within its limit.
        for index, problem in measurement_problems(
            self.spec.replace(events=(*self.spec.events, *repairs.values())), new
        ):
            raise InputError(problem.message, f"result:{new[index].failure_mode}")
        return [*(repair for mode, repair in repairs.items() if cleared[mode] == "repaired"), *new]

    def events(self) -> list[engine.Event]:
        values = self.cleaned_data
        target, order = {self.target_kind: self.target_id}, {"work_order": values["work_order"]}
        if self.chosen_kind == "test":
            return self._test_events(self.when_and_why | target | order)
        if values.get("failure_mode"):
            target = {"failure_mode": values["failure_mode"]}
        return [
            engine.Event.parse(
                {
                    "kind": self.chosen_kind,
                    "rate_factor": values.get("rate_factor"),
                    **self.when_and_why,
                    **target,
                    **order,
                }
            )
        ]


class CorrectionForm(DatedForm):
    """One event on record, with every value open to change."""

    kind = forms.ChoiceField(choices=list(KIND_NAMES.items()))
    target = forms.ChoiceField(label="Of")
    rate_factor = NumberField(label="Rate factor (of a degradation)", required=False)
    leak_rate = NumberField(label="Leak rate", required=False)
    leak_rate_unit = forms.ChoiceField(label="Unit", required=False, choices=[(u, u) for u in ("", *LEAK_UNITS)])
    leak_limit = NumberField(label="Its limit", required=False)
    work_order = forms.CharField(label="Work order (optional)", required=False, max_length=200)
    reason = forms.CharField(label="What was wrong", max_length=5000)

    def __init__(self, spec: engine.Well, data: Any, old: engine.Event, zone: tzinfo) -> None:
        target = next((f"{key}:{getattr(old, key)}" for key in TARGETS if getattr(old, key)), "well")
        local = old.at.astimezone(zone)
        when = (
            {"at": old.at.date(), "time": None}
            if old.at.time() == time()
            else {"at": local.date(), "time": local.time()}
        )
        super().__init__(data, initial=vars(old) | when | {"target": target}, zone=zone)
        self._old = old
        self.fields["target"] = forms.ChoiceField(label="Of", choices=[("well", "The well"), *target_choices(spec)])
        self.fields["at"].label = "Found on" if old.kind == "failure" else "Date"

    def document(self) -> dict[str, Any]:
        values = self.cleaned_data
        key, _, target = values["target"].partition(":")
        document = {name: values[name] for name in ("kind", "rate_factor", "work_order")} | self.when_and_why
        # The form cannot show fractions of a second, and leaving a time alone must not move it.
        if self.instant == self._old.at.replace(microsecond=0) or {"at", "time"}.isdisjoint(self.changed_data):
            document["at"] = self._old.at
        if values["leak_rate"] is not None:
            document |= {"leak_rate": values["leak_rate"], "leak_rate_unit": values["leak_rate_unit"] or None}
            is_of_old_unit = "leak_rate_unit" in self.changed_data and "leak_limit" not in self.changed_data
            document["leak_limit"] = None if is_of_old_unit else values["leak_limit"]
        return document | ({key: target} if target else {})


def target_choices(spec: engine.Well) -> list[tuple[str, str]]:
    targets = [(f"test_group:{group.id}", f"{group.name or group.id} (test group)") for group in spec.test_groups]
    for element in spec.elements:
        targets.append((f"element:{element.id}", element.name or element.id))
        targets += [(f"failure_mode:{mode.id}", spec.label(mode.id)) for mode in element.failure_modes]
    return targets
