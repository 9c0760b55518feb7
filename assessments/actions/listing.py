"""Lists of actions: their filters and their table."""

from django.db.models import Q, QuerySet
from django.utils import timezone
from django_filters import rest_framework as filters

from assessments.models import Action
from assessments.models.action import LIMIT_COMES_FIRST
from assessments.results import staleness
from wells.api.filters import IdFilter
from wells.models import name_key
from wells.tables import write_table

STATES = {"open": "Open", "overdue": "Overdue", "limit_comes_first": "Limit comes first", "closed": "Closed"}


class ActionFilter(filters.FilterSet):
    well = IdFilter(field_name="well_id")
    field_id = IdFilter(field_name="well__field_id", label="The field's id")
    owner = filters.CharFilter(field_name="owner__username", lookup_expr="iexact", label="A username")
    search = filters.CharFilter(method="by_words", label="Part of the well's name, the title or the work order")
    state = filters.ChoiceFilter(method="by_state", choices=list(STATES.items()))

    def by_words(self, actions: QuerySet[Action], _: str, words: str) -> QuerySet[Action]:
        return actions.filter(
            Q(well__key__contains=name_key(words)) | Q(title__icontains=words) | Q(work_order__icontains=words)
        )

    def by_state(self, actions: QuerySet[Action], _: str, state: str) -> QuerySet[Action]:
        if state == "closed":
            return actions.exclude(state="open").order_by("-closed_at", "-pk")
        narrower = {"overdue": Q(due__lt=timezone.now().date()), "limit_comes_first": LIMIT_COMES_FIRST}
        return actions.filter(narrower.get(state, Q()), state="open")


def is_stale(action: Action) -> bool:
    """It has not been held against the well's latest change yet."""
    return action.state == "open" and staleness.is_stale(action.well, staleness.standing_of(action.well))


def actions_table(actions: QuerySet[Action], format: str) -> bytes:
    headings = ("Action", "Well", "Field", "Title", "Owner", "Due", "Limit date", "Work order", "State", "Outcome")
    rows = (
        [
            *(one.pk, one.well.name, one.well.field.name, one.title, str(one.owner), one.due),
            *(None if is_stale(one) else one.limit_date, one.work_order, one.state, one.outcome),
        ]
        for one in actions
    )
    return write_table(headings, rows, format)
