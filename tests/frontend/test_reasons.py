import pytest

from frontend.shared.tags import reasons_split
from riskengine.well import Finding


@pytest.mark.parametrize("code", ["fixed_only_cut_set", "no_route"])
def test_a_warning_that_the_figures_understate_the_risk_is_never_folded(code):
    overdue = [Finding("verify", "test_overdue", f"Test {number} is overdue.") for number in range(6)]
    warning = Finding("verify", code, "The figures understate the risk.")
    assert reasons_split([*overdue, warning], True) == {"first": [*overdue[:3], warning], "rest": overdue[3:]}
