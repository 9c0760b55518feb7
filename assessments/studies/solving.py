"""Results of studies: light ones are solved at once, and heavy ones as jobs."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from assessments.models import Solution, Study, StudyVersion
from assessments.results import reading
from riskengine import InputError, __version__
from riskengine.doors.study_files import StudyModel, model_class
from riskengine.doors.well_definitions import HOURS_PER_YEAR
from wells.actors import Actor
from wells.jobs import running
from wells.models import Well

_VARIATIONS_KEPT = 20


@dataclass(frozen=True)
class Answer:
    """``status`` is ``solved``, ``pending`` or ``failed``."""

    model: Any
    status: str
    result: dict[str, Any] | None = None
    error: str = ""
    # Where the one who asks started it, and so may cancel it.
    job: int | None = None


def solved_if_light(model: StudyModel) -> dict[str, Any] | None:
    return None if model.is_heavy else model.solve()


def _model(version: StudyVersion, varied: dict[str, Any]) -> StudyModel:
    return model_class(version.study.kind).parse(version.model | varied)


def _key(varied: dict[str, Any] | None) -> str:
    return hashlib.sha256(json.dumps(varied, sort_keys=True).encode()).hexdigest() if varied else ""


def _is_in_hand(solution: Solution) -> bool:
    return bool(solution.result_json or solution.error or (solution.job and not solution.job.cancelled))


@transaction.atomic
def keep(
    actor: Actor, version: StudyVersion, result: dict[str, Any] | None, varied: dict[str, Any] | None = None
) -> Solution:
    """Stores a result, or with none queues the work unless it is queued already."""
    solution, _ = Solution.objects.select_for_update().get_or_create(
        version=version, key=_key(varied), engine_version=__version__
    )
    if result is not None:
        solution.result_json = json.dumps(result, allow_nan=False)
    elif not _is_in_hand(solution):
        solution.job = None
        # Past the user's limit, a later asking starts it.
        with suppress(running.TooManyJobsError):
            solution.job = running.start(actor, "study", {"solution": solution.pk, "varied": varied or {}})
        old = version.solutions.exclude(key="").order_by("-pk")[_VARIATIONS_KEPT:]
        Solution.objects.filter(pk__in=list(old.values_list("pk", flat=True))).delete()
    solution.save()
    return solution


def answer(actor: Actor, version: StudyVersion, varied: dict[str, Any] | None = None) -> Answer:
    """The results of a version, with some keys of its model replaced: its evidence, say."""
    varied = {key: value for key, value in (varied or {}).items() if value != version.model.get(key)}
    model = _model(version, varied)
    if varied and not model.is_heavy:
        return Answer(model, "solved", model.solve())
    solution = version.solutions.filter(key=_key(varied), engine_version=__version__).first()
    if not (solution and _is_in_hand(solution)):
        solution = keep(actor, version, solved_if_light(model), varied)
    if solution.result_json:
        return Answer(model, "solved", json.loads(solution.result_json))
    error = solution.error or (solution.job.error if solution.job else "")
    own_job = solution.job_id if solution.job and solution.job.user == actor.user else None
    return Answer(model, "failed" if error else "pending", error=error, job=own_job)


def run(job: running.Run) -> None:
    rows = Solution.objects.filter(pk=job.arguments["solution"])
    outcome = {}
    for solution in rows.select_related("version__study"):
        try:
            outcome["result_json"] = json.dumps(
                _model(solution.version, job.arguments["varied"]).solve(), allow_nan=False
            )
        except InputError as error:
            outcome["error"] = str(error)
    with transaction.atomic():
        rows.update(**outcome)
        job.finish(None)


def consequence_frequencies(study: Study, found: Answer) -> list[dict[str, Any]]:
    """Each event tree's consequences per year. A well's frequency is read afresh, and used only while it is current."""
    trees = []
    for node in getattr(found.model, "nodes", ()) if found.result else ():
        start, problem = node.frequency_per_year, ""
        if node.starts_from_well:
            start, problem = _leaks_per_year(study.well)
        elif start is None:
            continue
        if (chances := (found.result or {})["marginals"].get(node.id)) is None:
            continue
        per_year = {} if start is None else {state: _times(start, chance) for state, chance in chances.items()}
        trees.append({"node": node.id, "frequency_per_year": start, "problem": problem or None, "per_year": per_year})
    return trees


def _times(frequency: float, chance: float | list[float]) -> float | list[float]:
    return [frequency * bound for bound in chance] if isinstance(chance, list) else frequency * chance


def _leaks_per_year(well: Well | None) -> tuple[float | None, str]:
    if well is None:
        return None, "This tree starts from a well's leak frequency. Attach the study to a well."
    found = reading.read(well, only_summary=True)
    if found.status != "current":
        return None, f"{well} has no current result."
    if found.summary["frequency_per_hour"] is None:
        return None, f"{well} has no finite leak frequency. {found.sentence}"
    return found.summary["frequency_per_hour"] * HOURS_PER_YEAR, ""
