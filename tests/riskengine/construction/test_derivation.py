"""Seeded property tests on random wells."""

import random
from copy import deepcopy

import networkx
import pytest

from riskengine.construction import Construction, annulus_limits, derive_model
from riskengine.construction._shipped import typical_construction
from riskengine.construction._steel import Steel
from riskengine.well import assess, cavity_graph, parse_well
from riskengine.well._solver.structure import structure_of
from tests.random_constructions import random_document

AS_OF = "2021-04-01"


def well_of(document):
    return parse_well(
        {"format": 1, "name": "W", "production_start": "2015-01-01", "design_life_years": 7, "construction": document}
    )


def documents(seed, count):
    chance = random.Random(seed)
    return [random_document(chance) for _ in range(count)]


def has_two_barriers(steel):
    if not steel.tubings:
        deep = [plug for plug in steel.all_of("plug") if plug.md_m > 300]
        return len(deep) > 1
    return bool(steel.first_of("packer")) and all(steel.first_of("dhsv", run.first.pipe.bore) for run in steel.tubings)


@pytest.mark.parametrize("seed", range(3))
def test_every_cavity_is_on_a_route_and_two_barriers_never_fall_to_one_failure(seed):
    for document in documents(seed, 25):
        well, built = well_of(document), Construction.parse(document)
        derivation, steel, structure = derive_model(built), Steel(built), structure_of(well)
        assert len(derivation.reasons) == len(well.connections)
        graph = cavity_graph(well)
        outside = next(cavity.id for cavity in well.cavities if cavity.kind == "environment")
        assert (
            networkx.descendants(graph, "reservoir")
            == networkx.ancestors(graph, outside) - {"reservoir"} | {outside}
            == set(graph) - {"reservoir"}
        )
        assert {f"annulus-{name.lower()}" for name in annulus_limits(built)} <= set(graph)
        assert {mode for way in well.connections for mode in way.opened_by} == well.modes.keys()
        if has_two_barriers(steel):
            assert not [mode for mode in well.modes if structure.route(structure.links_of([mode]))]
            # The primary envelope holds by itself, whatever else has failed.
            others = [mode for mode in well.modes if well.element_of[mode].barrier != "primary"]
            assert not structure.route(structure.links_of(others))


def frequency(document, without=()):
    """Of the routes that the modes in ``without`` have no part in."""
    well = well_of(document)
    ways = [way.model_copy(update={"opened_by": tuple(set(way.opened_by) - set(without))}) for way in well.connections]
    return assess(
        well.replace(connections=tuple(way for way in ways if way.opened_by or way.always_open)), AS_OF
    ).frequency_per_hour


@pytest.mark.parametrize("seed", range(2))
def test_more_cement_never_raises_the_frequency(seed):
    for document in documents(10 + seed, 12):
        better = deepcopy(document)
        casings = [one for one in better["strings"] if one["kind"] == "casing"]
        random.Random(seed).choice(casings[:-1])["cement_top_md_m"] = 5
        assert frequency(better) <= frequency(document) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("valve", "key"),
    [("lower_master", "lmv"), ("wing", "pwv"), ("swab", "psv"), ("check", "check"), ("annulus_wing", "awv")],
)
def test_another_valve_in_series_never_raises_the_frequency_through_the_routes_that_it_closes(valve, key):
    """Its own leak to the outside is a new route."""
    for document in (one for one in documents(20, 6) if "tree" in one):
        without = document | {"tree": [one for one in document["tree"] if one != valve]}
        added = without | {"tree": [*without["tree"], valve]}
        assert frequency(added, [f"{key}-ext", f"{key}-2-ext"]) <= frequency(without) * (1 + 1e-9)


def test_a_reservoir_with_no_cement_over_it_is_open_to_its_annulus():
    document = next(
        one for one in documents(30, 20) if "tree" in one and has_two_barriers(Steel(Construction.parse(one)))
    )
    casing = document["strings"][0]
    casing["cement_top_md_m"] = casing["shoe_md_m"] - 250
    bare, covered = (document | {"reservoirs": [{"top_md_m": casing["shoe_md_m"] - above}]} for above in (260, 240))
    assert frequency(bare) > 2 * frequency(covered) > 2 * frequency(document)


def test_cement_over_a_deeper_reservoir_does_not_cover_a_bare_one():
    document = typical_construction("platform-producer").to_dict()
    document["strings"][3]["cement_top_md_m"] = 3000
    bare, covered = {"top_md_m": 2900}, {"top_md_m": 3050}
    alone = frequency(document | {"reservoirs": [bare]})
    assert frequency(document | {"reservoirs": [bare, covered]}) == pytest.approx(alone)
    assert alone > 2 * frequency(document | {"reservoirs": [covered]})
