"""What the server tells the canvas."""

import json
import re

import pytest

from riskengine import studies
from tests.frontend.studies.pages import untouched_form


@pytest.fixture
def blowout(engineer):
    study = engineer.api("post", "studies/", {"example": "blowout"})["id"]
    form = dict(untouched_form("appm", studies.example("blowout").model.to_dict()).lists())
    return form, lambda **more: engineer.post(f"/studies/{study}/edit/", form | more, headers={"HX-Request": "true"})


def news_in(response):
    return json.loads(re.search(r'<script type="application/json">(.*?)</script>', response.text)[1])


def test_both_levels_are_placed_and_a_broken_model_has_places_but_no_figures(blowout):
    form, send = blowout
    ids = {*form["nodes.id"], *form["systems.id"]}
    sound = news_in(send())
    assert set(dict(sound["places"])) == ids <= set(dict(sound["chances"]))
    assert sound["cut_sets"]["title"] == "Dominant cut sets of blowout"

    form["nodes.inputs"][0], form["nodes.position"][1] = "blowout, nothing", "nan 1e999"
    broken = news_in(send())
    assert set(dict(broken["places"])) == ids
    assert broken["problems"]
    assert not {"chances", "cut_sets"} & set(broken)


def test_arranging_sets_typed_positions_aside(blowout):
    form, send = blowout
    form["nodes.position"][form["nodes.id"].index("blowout")] = "5000 5000"
    assert dict(news_in(send())["places"])["blowout"] == [5000, 5000]
    assert dict(send(arrange="down").json()["places"])["blowout"][1] == 0
