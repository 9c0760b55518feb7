import pytest

from riskengine.support.units import find_unit


@pytest.mark.parametrize(("text", "name"), [("kgf/cm²", "kgf/cm2"), ("Pés", "ft"), ("[Sm³ per hour]", "sm3/h")])
def test_accents_superscripts_and_brackets_do_not_count(text, name):
    assert find_unit(text).name == name


@pytest.mark.parametrize(
    "text", ["\N{MICRO SIGN}l/min", "\N{GREEK SMALL LETTER MU}m", "\N{CYRILLIC CAPITAL LETTER EM}Pa"]
)
def test_a_prefix_in_another_alphabet_is_not_dropped(text):
    assert find_unit(text) is None
