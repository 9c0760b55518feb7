from django.db import connection
from django.test.utils import CaptureQueriesContext

from assessments.fleet import remembering
from barriers.importing.well_file import import_well
from tests.cases import case, failure
from wells.actors import COMMAND_LINE

PAGES = [
    *("/", "/fleet/outlook/", "/wells/{}/", "/alerts/", "/tests/", "/work/", "/actions/", "/reports/", "/planning/"),
    *("/fleet/map/", "/fleet/trend/", "/fleet/changes/", "/?column=action", "/wells/{}/actions/"),
    *(f"/api/v1/{route}/" for route in ("fleet/risk", "events", "actions", "me/work", "fleet/indicators")),
]


def test_queries_do_not_grow_with_wells_events_or_actions(engineer, well):
    counts = {page: [] for page in PAGES}
    for number, mode in enumerate(("dhsv-ftc", "dhsv-lcp")):
        for copy in range(1 + 2 * number):
            other = import_well(COMMAND_LINE, case("subsea-dhsv-failed") | {"name": f"{number}-{copy}"})
            engineer.api("post", "actions/", {"well": other.pk, "reason": "failure_open/dhsv-ftc", "note": "Seen"})
        engineer.api("post", f"wells/{well.pk}/events/", failure(mode, "2021-07-31"))
        for page in PAGES:
            remembering.forget()
            with CaptureQueriesContext(connection) as queries:
                assert engineer.get(page.format(well.pk)).status_code == 200
            counts[page].append(len(queries))
    assert {page: pair for page, pair in counts.items() if not pair[0] == pair[1] <= 22} == {}
