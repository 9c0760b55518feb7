"""What each kind of link must be able to say and do."""

from typing import Any, ClassVar

from assessments.catalogue.previews import Effect, Progress
from assessments.models import Study
from assessments.studies import library, solving
from riskengine import InputError
from riskengine.support.schema import Schema
from wells.actors import Actor, ConflictError
from wells.models import Field, Well

Values = dict[str, Any]


def solved(actor: Actor, study: Study) -> tuple[Any, dict[str, Any]]:
    """The latest version's model and results."""
    answer = solving.answer(actor, library.version_of(study))
    if answer.result is None:
        raise InputError(answer.error) if answer.error else ConflictError("The study is still being solved.")
    return answer.model, answer.result


class Link:
    """One link, as someone asks for it. Values are plain data, and equal when nothing has moved."""

    options_class: ClassVar[type[Schema]]
    study_kinds: ClassVar[tuple[str, ...]]
    target: str
    well: Well | None = None
    field: Field | None = None
    is_company_wide = False
    is_heavy = False

    def __init__(self, actor: Actor, study: Study, options: Any) -> None:
        self.actor, self.study, self.options = actor, study, options

    def offered(self) -> Values:
        """What the source gives now."""
        raise NotImplementedError

    def in_use(self) -> Values:
        """What the target holds now."""
        raise NotImplementedError

    def restored(self, before: Values) -> Values:
        """What an undo puts back."""
        return before

    def described(self, values: Values) -> str:
        raise NotImplementedError

    def effects(self, values: Values, report: Progress) -> list[Effect]:
        return []

    def lock(self) -> Any:
        """Holds the target still until commit, and gives whatever a preview's effects depend on."""
        raise NotImplementedError

    def put(self, values: Values, reason: str) -> None:
        raise NotImplementedError
