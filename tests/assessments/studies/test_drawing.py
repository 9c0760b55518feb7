import itertools
from random import Random
from xml.etree import ElementTree

import pytest

from assessments.models import Solution
from assessments.studies import study_files
from assessments.studies.drawing import export
from assessments.studies.drawing.export import drawing_file
from assessments.studies.drawing.layout import arranged, placed
from assessments.studies.drawing.links import Links
from assessments.studies.drawing.shapes import SYMBOLS, Shape
from riskengine import studies
from riskengine.network import Network

SVG = "{http://www.w3.org/2000/svg}"
DRAWN = [name for name in studies.example_names() if isinstance(studies.example(name).model, Network)]


def random_shapes(random):
    shapes = {}
    for key in map(str, range(random.randint(1, 40))):
        inputs = tuple(random.sample(list(shapes), min(len(shapes), random.choice([0, 0, 1, 2, 3]))))
        kind = random.choice(["or", "table", "event_tree"]) if inputs else "basic"
        states = tuple("abcde"[: random.randint(2, 5)]) if kind == "table" else ("true", "false")
        shapes[key] = Shape(key, kind, inputs, states, (("end", ()),) * random.randint(1, 9))
    return shapes


@pytest.mark.parametrize("direction", ["down", "across"])
def test_no_two_nodes_overlap_and_every_link_runs_one_way(direction):
    for seed in range(30):
        shapes = random_shapes(Random(seed))
        places = arranged(shapes, direction).places
        boxes = {key: (x, y, x + shapes[key].width, y + shapes[key].height) for key, (x, y) in places.items()}
        for a, b in itertools.combinations(boxes.values(), 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], seed
        for key, shape in shapes.items():
            for other in shape.inputs:
                assert boxes[other][1] > boxes[key][3] if direction == "down" else boxes[other][2] < boxes[key][0]


def test_a_half_typed_model_is_placed_around_what_has_a_position():
    shapes = [Shape("a", "or", ("b", "gone", "a")), Shape("b", "or", ("a",)), Shape("c", "basic", position=(-5, 70))]
    places = placed({shape.id: shape for shape in shapes}).places
    assert places.pop("c") == (-5, 70)
    assert len(set(places.values())) == 2
    assert min(y for _, y in places.values()) > 70 + shapes[2].height


@pytest.mark.parametrize(("second_top", "is_curved"), [(60, True), (600, False)])
def test_two_gates_never_share_a_rail(second_top, is_curved):
    shapes = {}
    for gate, top in (("g", 0), ("h", second_top)):
        shapes |= {f"{gate}{n}": Shape(f"{gate}{n}", "basic", position=(0, top + 120 * n)) for n in (0, 1)}
        shapes[gate] = Shape(gate, "or", (f"{gate}0", f"{gate}1"), position=(300, top + 60))
    links = Links(shapes, placed(shapes))
    assert {"C" in links.path(*pair) for pair in links.pairs} == {is_curved}


@pytest.mark.parametrize("name", DRAWN)
def test_every_example_is_drawn_whole(name):
    study = studies.example(name)
    root = ElementTree.fromstring(study_files.written(study, "svg", study.model.solve())[0])
    rifs = getattr(study.model, "rifs", ())
    drawn = [group.get("data-node") for group in root.iterfind(f"{SVG}g")]
    assert drawn == [one.id for one in (*study.model.nodes, *rifs)]
    links = [path for path in root.iterfind(f"{SVG}path") if path.get("class") == "link"]
    assert len(links) == sum(len(node.inputs) for node in study.model.nodes) + sum(len(rif.events) for rif in rifs)


def test_a_preventer_is_drawn_at_its_first_and_last_test(engineer):
    study, model = engineer.api("post", "studies/", {"example": "bop"})["id"], studies.example("bop").model
    root = ElementTree.fromstring(engineer.api("get", f"studies/{study}/file/?format=svg"))
    parts = [f"{part.id} ({test})" for test in (1, model.intervals) for part in (*model.components, *model.groups)]
    assert [group.get("data-node") for group in root.iterfind(f"{SVG}g")] == parts


def test_a_file_shows_symbols_posteriors_and_cut_sets_and_keeps_names_as_text():
    nodes = [
        {"id": "a", "name": "</text><script>&\uffff", "kind": "basic", "probability": 0.1},
        {"id": "b", "kind": "basic", "probability": 0.4},
        {"id": "c", "kind": "basic", "probability": 0.5},
        {"id": "both", "kind": "and", "inputs": ["b", "c"]},
        {"id": "top", "kind": "or", "inputs": ["a", "both"]},
    ]
    model = Network.parse({"nodes": nodes, "evidence": [{"node": "top", "state": "true"}]})
    root = ElementTree.fromstring(drawing_file("<Pumps>", model, model.solve()))
    groups = {group.get("data-node"): group for group in root.iterfind(f"{SVG}g")}
    assert {key: group.find(f"{SVG}path").get("d") for key, group in groups.items()} == {
        node["id"]: SYMBOLS[node["kind"]] for node in nodes
    }
    assert f"{0.1 / (1 - 0.9 * 0.8):.3f}" in groups["a"].itertext()
    assert "observed" in groups["top"].get("class")
    assert [groups[key].find(f"{SVG}text").text for key in "abc"] == ["2", "1", "1"]
    assert {"<Pumps>", "1. b · c: 0.200", "2. a: 0.100"} <= set(root.itertext())
    assert not list(root.iter(f"{SVG}script"))


@pytest.mark.parametrize(
    ("example", "limit"), [("platform-leak", "_MOST_NODES"), ("blowout", "_MOST_LINKS"), ("bop", "_MOST_NODES")]
)
def test_a_drawing_past_its_limit_is_refused_before_anything_is_solved(engineer, monkeypatch, example, limit):
    address = f"studies/{engineer.api('post', 'studies/', {'example': example})['id']}/file/?format=svg"
    root = ElementTree.fromstring(engineer.api("get", address))
    size = len(root.findall(f"{SVG}g" if limit == "_MOST_NODES" else f"{SVG}path"))
    monkeypatch.setattr(export, limit, size)
    engineer.api("get", address)
    Solution.objects.all().delete()
    monkeypatch.setattr(export, limit, size - 1)
    assert "A drawing holds up to" in str(engineer.api("get", address, expect=400))
    assert not Solution.objects.exists()
