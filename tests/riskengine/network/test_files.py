import subprocess
from random import Random
from xml.etree import ElementTree

import pytest

from riskengine import InputError
from riskengine.network import Network, dumps_open_psa, dumps_xdsl, fault_tree_of, loads_network
from riskengine.well import assess, parse_well
from riskengine.well._solver import cut_sets as _cutsets
from tests.cases import case
from tests.riskengine.network.enumeration import EVERY_KIND, GATES, random_nodes
from tests.servers import need

XDSL = """<?xml version="1.0" encoding="ISO-8859-1"?><smile><nodes>
<cpt id="Wear"><state id="None"/><state id="Heavy"/><state id="Light"/><probabilities>0.7 0.1 0.2</probabilities></cpt>
<deterministic id="Worn"><state id="No"/><state id="Yes"/><parents>Wear</parents><resultingstates>No Yes Yes</resultingstates></deterministic>
<noisymax id="Leak"><state id="Yes"/><state id="No"/><parents>Wear</parents><strengths>1 2 0</strengths>
<parameters>0.9 0.1 0.3 0.7 -2.2e-016 1.0000000000000002 0.01 0.99</parameters></noisymax>
</nodes><extensions><genie><node id="Wear"><name>Erosão</name></node></genie></extensions></smile>"""
BIF = """network unknown { property "a {note}" ; }
variable Flow { type discrete [ 2 ] { <5, >=5/day }; }  // a remark
variable "Alarm" { type discrete[2] { "on" "off" }; property position = (1, 2) ; }
variable Trip { type discrete [ 2 ] { yes, no }; }
probability ( Flow ) { table 0.123456789012, 0.876543210988; }
probability ( "Alarm" "Flow" ) { table 0.1 0.8 0.9 0.2 ; }
probability ( Trip | Alarm, Flow ) { (on, >=5/day) 1, 0; default 0, 1; }"""
PSA = """<opsa-mef><define-fault-tree name="t"><define-gate name="top"><label>No flow</label>
<and><event name="open"/><not><basic-event name="a"/></not><nor><basic-event name="b"/><constant value="false"/></nor></and></define-gate>
<define-house-event name="open"><constant value="true"/></define-house-event></define-fault-tree><model-data>
<define-basic-event name="a"><float value="0.1"/></define-basic-event><define-parameter name="p"><float value="0.1"/></define-parameter>
<define-basic-event name="b"><mul><parameter name="p"/><int value="2"/></mul></define-basic-event></model-data></opsa-mef>"""


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8-sig", "utf-16"])
def test_each_format_reads(encoding):
    genie = loads_network(XDSL.encode(encoding))
    found = genie.marginals()
    assert (genie.node("Wear").name, found["Worn"]["Yes"]) == ("Erosão", pytest.approx(0.3))
    assert found["Leak"]["No"] == pytest.approx(0.99 * (0.7 + 0.1 * 0.1 + 0.2 * 0.7))
    assert loads_network(BIF.encode(encoding)).marginals()["Trip"]["yes"] == pytest.approx(
        0.876543210988 * 0.8, rel=1e-14
    )
    assert loads_network(PSA.encode(encoding)).marginals()["top"]["true"] == pytest.approx(0.9 * 0.8)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            XDSL.replace("<nodes>", '<nodes><decision id="Repair"/><equation id="Cost"/>'),
            "(?s)'Repair'.*decision.*'Cost'.*equation",
        ),
        (XDSL.replace('<cpt id="Wear"', '<cpt dynamic="plate" id="Wear"'), "'Wear'.*temporal"),
        (XDSL.replace("1 2 0", "1 1 0"), "'Leak'.*strengths"),
        (XDSL.replace("0.7 0.1", "0.5 0.1"), "'Wear' sums to 0.8"),
        (BIF.replace(" default 0, 1;", ""), r"line 7: 'Trip' has no row for \(on, <5\)"),
        (XDSL[:-3], "line 6.*Not valid XML"),
        (BIF[:-3], "ends before"),
        (PSA.replace('<float value="0.1"/></define-basic', "<GLM/></define-basic"), "'a'.*GLM> takes 4"),
        (PSA.replace("<model-data>", '<define-CCF-group name="pumps"/><model-data>'), "'pumps'.*not supported"),
        (PSA.replace('name="open"/>', 'name="top"/>'), "cycle"),
        ('<!DOCTYPE s [<!ENTITY a "aaaa">]><smile>&a;</smile>', "entities"),
        ("<opsa-mef>" + "<or>" * 1000, "nested"),
        pytest.param("<smile>" + " " * 10_000_000, "larger than", id="huge"),
    ],
)
def test_what_cannot_be_read_is_named(content, message):
    with pytest.raises(InputError, match=message):
        loads_network(content.encode())


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize(("write", "kinds"), [(dumps_xdsl, EVERY_KIND), (dumps_open_psa, GATES)])
def test_what_is_written_reads_back(seed, write, kinds):
    wide = [{"id": f"w{index}", "kind": "basic", "probability": 0.1} for index in range(20)]
    wide.append({"id": "wide", "kind": "atleast", "k": 3, "inputs": [node["id"] for node in wide]})
    network = Network.parse({"nodes": random_nodes(Random(seed), kinds) + wide})
    again = loads_network(write(network)).marginals()
    for key, expected in network.marginals().items():
        assert again[key] == pytest.approx(expected, rel=1e-12)


def by_scram(network, folder):
    (folder / "tree.xml").write_text(dumps_open_psa(network))
    done = subprocess.run(
        [need("scram"), "--probability", "true", folder / "tree.xml"], capture_output=True, check=True
    )
    found = ElementTree.fromstring(done.stdout).find("results/sum-of-products[@name='leak']")
    return float(found.get("probability")), {frozenset(event.get("name") for event in product) for product in found}


@pytest.mark.parametrize("name", ["subsea-intact", "subsea-dhsv-failed", "two-barriers-inner-failed"])
@pytest.mark.parametrize("paths_listed", [True, False])
def test_scram_finds_a_wells_cut_sets_and_probability(name, paths_listed, tmp_path, monkeypatch):
    assessment = assess(parse_well(case(name)), "2021-11-15")
    cut_sets = {frozenset(one.failure_modes) for path in assessment.leak_paths for one in path.cut_sets()}
    structure, (exposure, rate) = assessment._structure, assessment._timeline.state_now()
    exact = structure.diagram.hazard(structure.per_link(exposure), structure.per_link(rate))[0][0]
    if not paths_listed:
        monkeypatch.setattr(_cutsets, "_complete_listing", lambda *_: None)
    tree = fault_tree_of(assessment)
    assert tree.marginals()["leak"]["true"] == pytest.approx(exact, rel=1e-12)
    assert by_scram(tree, tmp_path) == (pytest.approx(exact, rel=1e-5), cut_sets)
