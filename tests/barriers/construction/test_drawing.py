"""Every element of any well is drawn, and every label can be read."""

import random
from itertools import combinations
from xml.etree import ElementTree

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from barriers.schematic import as_svg, draw_schematic
from riskengine import well as engine
from riskengine.construction import annulus_limits
from riskengine.doors.construction import TYPICAL, typical_construction
from tests.random_constructions import random_construction


def well_of(construction):
    dates = {"production_start": "2010-01-01", "design_life_years": 30}
    return engine.parse_well({"format": 1, "name": "W", "construction": construction} | dates)


def drawn(well, **units):
    typed = {"B": 1.0}
    states = engine.assess(well, "2020-01-01").elements
    return draw_schematic(well, states, typed=typed, **units), states


def box_of(words):
    width = stringWidth(words.text, "Helvetica-Bold" if words.bold else "Helvetica", 12)
    left = words.at[0] - width * {"start": 0, "middle": 0.5, "end": 1}[words.anchor]
    return left, left + width, words.at[1] - 10, words.at[1] + 3


def assert_readable(schematic, states):
    assert {part.element.element for part in schematic.parts if part.element and not part.words and part.strokes} == {
        state.element for state in states
    }
    boxes = [(words.text, box_of(words)) for part in schematic.parts for words in part.words]
    for text, (left, right, top, bottom) in boxes:
        assert -schematic.half_width <= left < right <= schematic.half_width, text
        assert schematic.top <= top < bottom <= schematic.top + schematic.height, text
    for (text, one), (other_text, other) in combinations(boxes, 2):
        assert one[1] <= other[0] or other[1] <= one[0] or one[3] <= other[2] or other[3] <= one[2], (text, other_text)


@pytest.mark.parametrize("key", TYPICAL)
def test_typical_wells(key):
    schematic, states = drawn(well_of(typical_construction(key).to_dict()), length="ft", pressure="psi")
    assert_readable(schematic, states)
    assert not [words for part in schematic.parts for words in part.words if "Not placed" in words.text]


def test_random_wells():
    for seed in range(20):
        assert_readable(*drawn(well_of(random_construction(random.Random(seed)))))


def test_what_operations_put_in_has_a_place():
    well = well_of(typical_construction("platform-producer").to_dict())
    for year, kind in ((2015, "insert_valve"), (2016, "set_plug"), (2017, "kill")):
        well = engine.apply_operation(well, engine.Operation.parse({"at": f"{year}-01-01", "kind": kind}))
    schematic, states = drawn(well)
    assert_readable(schematic, states)
    assert not [words for part in schematic.parts for words in part.words if "Not placed" in words.text]


def test_a_name_stays_text_in_the_file():
    schematic, _ = drawn(well_of(typical_construction("land-producer").to_dict()))
    texts = [
        node.text
        for node in ElementTree.fromstring(as_svg(schematic, "<script>&\x00")).iter()
        if node.tag.endswith("text")
    ]
    assert texts[0] == "<script>&"
    assert "MAASP B: 1 bar, typed" in texts


def test_no_limit_is_drawn_higher_than_the_one_that_governs():
    well = well_of(typical_construction("platform-producer").to_dict())

    def figures(typed):
        texts = [words.text for part in draw_schematic(well, (), typed=typed).parts for words in part.words]
        return {text[6]: text.split()[2] for text in texts if text.startswith(("MAASP", "MAWOP"))}

    derived = {name: f"{one.limit_bar:,.0f}" for name, one in annulus_limits(well.construction).items()}
    assert figures({"A": 9000, "B": 8}) == derived | {"B": "8"}
    assert figures(None) == {}
