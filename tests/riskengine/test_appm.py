import pytest

from riskengine import InputError
from riskengine.appm import Appm
from riskengine.studies import example

BLOWOUT = example("blowout").model
MACONDO = [(6.62e-5, 5.00e-3), (5.30e-4, 5.00e-3), (2.32e-3, 4.99e-2), (1.83e-2, 0.451), (3.73e-2, 0.928)]


def printed(values):
    return [float(f"{value:.3g}") for value in values]


def test_the_macondo_history():
    result = example("macondo").model.solve()
    assert [
        tuple(printed([row["blowout"], row["detection"]])) for row in (result["baseline"], *result["history"])
    ] == MACONDO
    assert printed([result["baseline"]["kick"]]) == [5.02e-3]
    assert [row["stop"] for row in result["history"]] == [False, True, True, True]
    assert {row["subject"]: row["next_review"] for row in result["schedule"]}["pit"] == "2010-04-25"


def test_scores_multiply_the_odds():
    found = [BLOWOUT.marginals({"rif1": score})["geologist"]["true"] for score in ("BP", "IS", "BS", "NA")]
    assert found == pytest.approx([0.0130, 0.05, 0.0675, 0.1163], abs=5e-5)
    all_poor = BLOWOUT.marginals({f"rif{n}": "NA" for n in range(1, 7)})
    assert all_poor["geologist"]["true"] == pytest.approx(0.05 * 2.5**6 / (0.95 + 0.05 * 2.5**6))
    assert all_poor["rif1"] == {"BP": 0, "IS": 0, "BS": 0, "NA": 1}
    sweep = BLOWOUT.solve()["sweep"]
    assert [sweep[1]["blowout"], sweep[3]["blowout"]] == pytest.approx(
        [found["blowout"]["true"] for found in (BLOWOUT.marginals(), all_poor)]
    )


def test_actions_are_ranked_by_what_they_remove():
    planned = {"name": "Drill weekly", "subject": "rif5", "finding": "BP", "owner": "Rig"}
    study = Appm.parse(example("macondo").model.to_dict() | {"actions": [planned]})
    result = study.solve()
    first = result["actions"][0]
    assert (first["name"], len(result["actions"])) == ("Drill weekly", 7)
    assert first["risk_removed"] == pytest.approx(
        result["blowout"] - study.marginals({"rif5": "BP"})["blowout"]["true"]
    )
    assert study.rate_factors({"rif1": ["a", "b"], "rif2": ["a"]}) == {"a": 6.25, "b": 2.5}


def table(*rows):
    return {
        "rif_table": [
            {"score": s, "if_working": w, "if_failed": f}
            for s, (w, f) in zip(("BP", "IS", "BS", "NA"), rows, strict=True)
        ]
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (table((0.4, 0.1), (0.25, 0.3), (0.2, 0.25), (0.15, 0.35)), r"rif_table\[1\].if_failed: The axiom"),
        (table((0.4, 0.1), (0.25, 0.25), (0.15, 0.375), (0.2, 0.275)), "NA must raise the odds more than BS"),
        (table((0.4, 0.1), (0.25, 0.25), (0.2, 0.275), (0.15, 0.5)), "sums to 1.125"),
        ({"rifs": [{"id": "idle"}]}, r"rifs\[0\].events: 'idle' acts on no event"),
        ({"evidence": [{"node": "rif1", "state": "poor"}]}, "give BP, IS, BS, NA or unknown"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        Appm.parse(BLOWOUT.to_dict() | change)


def test_a_report_on_a_node_leaves_its_review_standing():
    study = Appm.parse(example("macondo").model.to_dict() | {"evidence": [{"node": "geology", "likelihoods": [2, 1]}]})
    assert printed([study.solve()["blowout"]]) == [3.73e-2]


def test_a_poor_score_on_an_event_tree_raises_its_worst_consequence():
    ends = (("safe", ["holds"]), ("safe", ["fails", "holds"]), ("lost", ["fails", "fails"]))
    nodes = [{"id": key, "kind": "basic", "probability": 0.1} for key in ("kick", "detection")]
    sequences = [{"consequence": end, "path": path} for end, path in ends]
    nodes.append({"id": "blowout", "kind": "event_tree", "inputs": ["kick", "detection"], "sequences": sequences})
    sweep = Appm.parse({"nodes": nodes, "rifs": [{"id": "crew", "events": ["blowout"]}]}).solve()["sweep"]
    odds = [row["blowout"] / (1 - row["blowout"]) for row in sweep]
    assert odds == pytest.approx([factor / 99 for factor in (0.25, 1, 1.375, 2.5)])


def test_cut_sets_are_of_the_blowout_unless_another_target_is_named():
    nodes = [{"id": key, "kind": "basic", "probability": 0.1} for key in ("kick", "detection", "other")]
    nodes.append({"id": "blowout", "kind": "and", "inputs": ["kick", "detection"]})
    nodes.append({"id": "delay", "kind": "or", "inputs": ["kick", "detection", "other"]})
    study = Appm.parse({"nodes": nodes, "list_cut_sets": True})
    assert study.cut_sets() == study.solve()["cut_sets"]
