"""The one way by which a table is checked and stored, whichever door it came through."""

from collections.abc import Callable
from contextlib import suppress

from django.db import IntegrityError, transaction

from barriers.importing import layouts
from barriers.importing.kind import Batch, ChangedMeanwhileError, Kind, Options, Plan
from barriers.importing.outcome import Outcome
from barriers.importing.recognising import DESCRIPTIONS, recognise
from riskengine import InputError
from wells.actors import Actor, ConflictError
from wells.bulk.staging import Staging
from wells.models import Role, Well
from wells.revisions import current_import, import_stored
from wells.tables import QuestionError, Sheet, Table, read_sheets, text_of, write_table

_ATTEMPTS = 3
_COUNTS = ("rows", "new", "changed", "known", "refused")


def file_label(name: str) -> str:
    return "".join(filter(str.isprintable, text_of(name)))[:200] or "a table"


def _sheets(kind: Kind, content: bytes | str, options: Options) -> list[Sheet]:
    try:
        return read_sheets(content, options)
    except QuestionError:
        for encoding in sorted(layouts.encodings(kind.name)):
            with suppress(InputError):
                sheets = read_sheets(content, options.model_copy(update={"encoding": encoding}))
                layout = layouts.layout_for(kind.name, sheets, options.layout)
                if layout and layout.options.get("encoding") == encoding:
                    return sheets
        raise


def _check_kind(kind: Kind, sheets: list[Sheet], options: Options) -> None:
    found = recognise(sheets)
    if found and kind.name not in found and options.answers.get("kind") != kind.name:
        raise InputError(
            f"By its columns, this is {DESCRIPTIONS[found[0]]}, not {DESCRIPTIONS[kind.name]}. Import it as {found[0]}. "
            f"If that is wrong, give the answer kind={kind.name}.",
            "kind",
        )


def _checked(
    actor: Actor, kind: Kind, content: bytes | str, options: Options, source: str, report: Callable[[float], None]
) -> tuple[Outcome, Plan, str]:
    """Also the signature of its headings."""
    try:
        sheets = _sheets(kind, content, options)
        layout = layouts.layout_for(kind.name, sheets, options.layout)
    except QuestionError as error:
        return Outcome(Table(questions=[error.question]), dict.fromkeys(_COUNTS, 0)), Plan(), ""
    if layout:
        asked, options = options, layouts.laid_over(layout, options, sheets)
        if (options.sheet, options.separator) != (asked.sheet, asked.separator):
            sheets = _sheets(kind, content, options)
    else:
        _check_kind(kind, sheets, options)
    table = kind.read(sheets, options)
    report(0.2)
    if layout:
        table.notes.insert(0, f"It is read with the choices of the saved layout '{layout.name}'.")
    if not table.records and not table.questions:
        table.notes.append("There are no rows under the headings.")
    batch = Batch(actor, table, options, source, report)
    plan = kind.check(batch)
    batch.counts.update(rows=len(table.records), refused=sum(not record.is_sound for record in table.records))
    counts = {key: batch.counts[key] for key in _COUNTS}
    counted = "cell" if len({(record.sheet, record.row) for record in table.records}) < counts["rows"] else "row"
    return (
        Outcome(table, counts, False, batch.changes, layout.name if layout else "", options, counted),
        plan,
        layouts.signature_of(sheets, table),
    )


def _store(actor: Actor, kind: Kind, plan: Plan, outcome: Outcome, source: str) -> None:
    tally = ", ".join(f"{count:,} {key}" for key, count in outcome.counts.items() if count)
    entry = actor.entry(f"import.{kind.name}", f"{kind.title} from {source}: {tally}")
    entry.save()
    outer = current_import.set(entry.pk)
    try:
        plan.store()
    finally:
        current_import.reset(outer)
    transaction.on_commit(lambda: import_stored.send(None), robust=True)


def import_table(
    actor: Actor,
    kind: Kind,
    content: bytes | str,
    options: Options,
    source: str = "",
    dry_run: bool = False,
    report: Callable[[float], None] = lambda share: None,
    finish: Callable[[Outcome], None] = lambda outcome: None,
) -> Outcome:
    """Store every row or none; with ``valid_only``, the sound ones. ``finish`` runs in the same transaction."""
    actor.require(Role.ENGINEER)
    if options.save_layout:
        layouts.check_may_save(actor, options.save_layout)
    for _ in range(_ATTEMPTS):
        outcome, plan, signature = _checked(actor, kind, content, options, file_label(source), report)
        table, counts = outcome.table, outcome.counts
        outcome.is_stored = not dry_run and not table.questions and (options.valid_only or not table.errors)
        if not outcome.is_stored:
            finish(outcome)
            return outcome
        has_work = plan.has_more or counts["new"] + counts["changed"] > 0
        with suppress(ChangedMeanwhileError, IntegrityError), Staging() as staging:
            plan.prepare(staging)
            with transaction.atomic():
                if has_work:
                    _store(actor, kind, plan, outcome, file_label(source))
                if options.save_layout:
                    layouts.save(actor, kind.name, outcome.options or options, table, signature)
                finish(outcome)
            return outcome
    raise ConflictError("Someone stored some of these rows meanwhile, so nothing was saved. Import again.")


def export_table(actor: Actor, kind: Kind, format: str, well: Well | None = None) -> bytes:
    wells = Well.objects.visible_to(actor.user)
    return write_table(*kind.export(wells.filter(pk=well.pk) if well else wells), format)
