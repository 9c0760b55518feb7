import pytest

from tests.cases import failure


@pytest.mark.parametrize(
    "policy",
    [
        {"lower_line_per_hour": 5e-324, "upper_line_per_hour": 1, "icr_fraction": 5e-324},
        {"lower_line_per_hour": 5e-324, "upper_line_per_hour": 1e-323},
    ],
)
def test_a_well_is_drawn_and_printed_under_any_policy_that_is_accepted(manager, well, policy):
    manager.api("post", f"wells/{well.pk}/events/", failure("dhsv-ftc", "2021-07-31"))
    manager.api("put", "policy/", policy | {"reason": "A trial"})
    for tab in ("", "what-if/", "what-if/test-policy/", "what-if/actions/", "dispensations/"):
        assert manager.get(f"/wells/{well.pk}/{tab}").status_code == 200, tab
    assert manager.get("/").status_code == 200
    for route in (f"wells/{well.pk}/report/", "fleet/report/"):
        assert manager.api("get", route).startswith(b"%PDF")
