"""What both kinds of file do with a well's new construction."""

from collections import Counter
from collections.abc import Iterator

from barriers.construction.proposals import Proposal, Proposer
from barriers.construction.saving import store_proposals
from barriers.construction.versions import current_constructions
from barriers.importing.kind import Batch, ChangedMeanwhileError, Plan, by_well, spelling_key
from barriers.modelling.loading import specs_of
from riskengine import InputError
from riskengine import well as engine
from riskengine.construction import Construction
from wells.actors import ConflictError
from wells.models import Well
from wells.revisions import batches
from wells.tables import Record


class ConstructionPlan(Plan):
    """A well's rows go in together, or not at all."""

    def __init__(self, batch: Batch) -> None:
        self.batch, self.table = batch, batch.table
        self._proposer, self._proposals, self._notes = Proposer(), list[Proposal](), Counter[str]()
        self._specs: dict[int, engine.Well] = {}

    def wells(self) -> Iterator[tuple[Well, Construction | None, list[Record]]]:
        records, done = by_well(self.batch), 0
        faulty = {spelling_key(record.values["well"] or "") for record in self.table.records if not record.is_sound}
        for ids in batches(list(records), 100):
            wells = list(
                Well.objects.filter(pk__in=ids).select_related("field", "applied_template__version").order_by("pk")
            )
            stored, self._specs = current_constructions(ids), {well.pk: spec for well, spec in specs_of(wells)}
            for well in wells:
                if spelling_key(well.name) not in faulty:
                    yield well, stored.get(well.pk), records[well.pk]
                elif not self.table.questions:
                    self.refuse(
                        records[well.pk], f"Another row of {well.name} is refused, and a well's rows go in together."
                    )
                self.batch.report(0.2 + 0.7 * (done := done + 1) / len(records))
        for note, count in self._notes.items():
            self.table.note(f"{note} Wells: {count:,}.")

    def refuse(self, records: list[Record], message: str, record: Record | None = None, key: str = "well") -> None:
        self.table.refuse(record or records[0], key, message)
        for other in records:
            other.is_sound = False

    def propose(self, well: Well, built: Construction, stored: Construction | None, records: list[Record]) -> bool:
        try:
            proposal = self._proposer.propose(well, built, stored, self._specs.get(well.pk))
        except InputError as error:
            self.refuse(records, f"{well.name}: {error.problems[0].message}")
            return False
        self._notes.update(filter(None, [proposal.why_kept]))
        self._proposals += [proposal] * proposal.is_news
        return True

    def store(self) -> None:
        try:
            store_proposals(self.batch.actor, self._proposals, f"Imported from {self.batch.source}")
        except ConflictError as error:
            raise ChangedMeanwhileError from error
