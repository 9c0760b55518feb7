import math
from pathlib import Path

import pytest

from riskengine import InputError
from riskengine.network import load_network, loads_network
from riskengine.studies import load_study, loads_study
from tests.riskengine.network.open_psa.models import (
    TIME,
    define,
    event_tree,
    fork,
    group,
    model,
    ref,
    single,
    tag,
    trains,
)

CASES = Path(__file__).parents[3] / "data" / "open-psa"
TRUE = tag("constant", value="true")
AB = define("basic-event", "a", 0.1) + define("basic-event", "b", 0.2)
OK, BAD = ref("ok", "sequence"), ref("bad", "sequence")


def chance(content, key="top", **options):
    return loads_network(content, **options).marginals()[key]["true"]


def gate(formula, *more):
    return model(define("fault-tree", "t", define("gate", "top", formula), AB, *more))


def tree(*initial, ok=(), more="", branches=()):
    events = event_tree("tree", ["F", "G"], {"ok": ok, "bad": []}, *initial, branches=branches)
    return model(define("initiating-event", "start", event_tree="tree"), events, tag("model-data", AB), more)


def holds(name):
    return tag("collect-formula", tag("not", ref(name)))


def fails(name):
    return tag("collect-formula", ref(name))


def weigh(value):
    return tag("collect-expression", value)


@pytest.mark.parametrize(
    ("names", "expected"),
    [(["tree", "tree-data"], 0.02), (["private-names"], 0.074), (["mission-time"], -0.01 * math.expm1(-2e-6 * 8760))],
)
def test_small_cases(names, expected):
    network = load_network(*(CASES / f"{name}.xml" for name in names))
    assert network.marginals()["leak"]["true"] == pytest.approx(expected, rel=1e-12)


def test_the_mission_time_is_set_and_stated():
    study = load_study(CASES / "mission-time.xml", mission_time=100)
    assert study.model.node("valve").probability == pytest.approx(-math.expm1(-2e-4))
    assert study.notes.splitlines() == [
        "Probabilities are those at a mission time of 100 hours.",
        "Each deviate is taken at its mean, unless uncertainty is asked for.",
    ]
    assert loads_study(single(0.1), mission_time=5).notes == "The model does not use the mission time."
    for content, hours in ((single(0.1), -1), (single(0.1), math.nan), ("<smile/>", 1), ("format: 1", 1)):
        with pytest.raises(InputError, match="mission_time"):
            loads_study(content, mission_time=hours)


def test_a_private_name_is_spelled_out_only_where_it_is_repeated():
    assert {"well.left.g", "well.right.g"} < set(load_network(CASES / "private-names.xml").marginals())
    inner = define("component", "c", define("gate", "g", ref("a")), define("basic-event", "a", 0.7), role="private")
    found = loads_network(gate(ref("t.c.g"), inner)).marginals()
    assert [found[key]["true"] for key in ("top", "g", "t.c.a", "a")] == pytest.approx([0.7, 0.7, 0.7, 0.1])


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (tag("iff", ref("a"), ref("b")), 0.02 + 0.72),
        (tag("imply", ref("a"), ref("b")), 1 - 0.1 * 0.8),
        (tag("cardinality", ref("a"), ref("b"), min=1, max=1), 0.26),
        (tag("cardinality", ref("a"), ref("b"), min=0, max=1), 0.98),
        (tag("cardinality", ref("a"), ref("b"), min=2, max=5), 0.02),
        (tag("xor", tag("not", ref("a")), tag("not", ref("a"))), 0),
        (tag("atleast", TRUE, TRUE, TRUE, ref("a"), min=4), 0.1),
    ],
    ids=lambda value: str(value)[:20],
)
def test_connectives(formula, expected):
    assert chance(gate(formula)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (tag("exponential", 1e-30, 10), 1e-29),
        (tag("GLM", 0.25, 0, 0, TIME), 0.25),
        (tag("GLM", 0, 1e-3, 9e-3, 1e9), 0.1),
        (tag("Weibull", 100, 2, 50, 150), 1 - 1 / math.e),
        (tag("Weibull", 100, 2, 50, 20), 0),
        (tag("periodic-test", 1, 0.1, 0, 0.3), -math.expm1(-0.1)),
        (tag("periodic-test", 1, 0.1, 0.1, 0.4), -math.expm1(-0.1)),
        (tag("periodic-test", 1e-4, 1e9, 100, 0, 1e7 + 50), -math.expm1(-5e-3)),
        (tag("periodic-test", 1e-4, 0, 100, 0, 950), -math.expm1(-0.095)),
        # Equal rates: failed at the test, then either still in repair or failed again.
        (tag("periodic-test", 0.01, 0.01, 1000, 100, 200), 1 - (1 / math.e + (1 - 1 / math.e)) / math.e),
        (tag("div", tag("mod", 7, 4), tag("max", 2, tag("exp", tag("log", 10)))), 0.3),
        (tag("sub", tag("or", 0, 2), tag("and", 0.5), tag("neg", tag("sin", tag("div", tag("pi"), 6)))), 0.5),
    ],
    ids=lambda value: str(value)[:20],
)
def test_expressions_against_closed_forms(expression, expected):
    assert chance(single(expression)) == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_plain_event_tree_is_one_node_and_keeps_what_its_barriers_share():
    either = tag("or", ref("a"), ref("b"))
    second = fork("G", yes=[tag("collect-formula", tag("not", either)), OK], no=[tag("collect-formula", either), BAD])
    network = loads_network(tree(fork("F", yes=[holds("a"), OK], no=[fails("a"), second])))
    assert network.node("start").kind == "event_tree"
    assert network.marginals()["start"] == pytest.approx({"ok": 0.9, "bad": 0.1})


def test_a_path_that_collects_nothing_gives_gates_and_says_so():
    study = loads_study(tree(fork("F", yes=[OK], no=[weigh(0.3), fails("b"), BAD])))
    found = study.model.marginals()
    assert (found["start.ok"]["true"], found["start.bad"]["true"]) == pytest.approx((1, 0.06))
    assert "'ok' collects nothing" in study.notes
    assert "is a gate of its own" in study.notes


def test_an_instruction_may_depend_on_the_way_taken():
    def by_state(if_no, if_yes):
        return tag("if", tag("test-functional-event", name="F", state="no"), weigh(if_no), weigh(if_yes))

    rest = define("branch", "rest", fork("G", yes=[by_state(0.5, 0.9), OK], no=[by_state(0.5, 0.1), BAD]))
    onwards = ref("rest", "branch")
    content = tree(fork("F", yes=[weigh(0.8), onwards], no=[weigh(0.2), onwards]), branches=[rest])
    assert loads_network(content).marginals()["start"]["bad"] == pytest.approx(0.8 * 0.1 + 0.2 * 0.5)


def test_an_event_tree_over_a_large_fault_tree_becomes_gates():
    events = [define("basic-event", f"e{n}", 0.001) for n in range(450)]
    large = define("fault-tree", "t", define("gate", "g", tag("or", *(ref(f"e{n}") for n in range(450)))), *events)
    assert chance(tree(fork("F", yes=[holds("g"), OK], no=[fails("g"), BAD]), more=large), "start.ok") == pytest.approx(
        0.999**450
    )


def test_an_include_is_never_followed(tmp_path):
    data = tmp_path / "data.xml"
    data.write_text(model(tag("model-data", AB)))
    for include in (
        tag("include", file=data),
        f'<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{data}"/>',
    ):
        content = model(include, define("fault-tree", "t", define("gate", "top", ref("a"))))
        (tmp_path / "main.xml").write_text(content)
        with pytest.raises(InputError, match=r"line 2: <include> is not followed.*'data\.xml'"):
            load_network(tmp_path / "main.xml")
        assert load_network(tmp_path / "main.xml", data).marginals()["top"]["true"] == pytest.approx(0.1)


PRIVATE = [define("component", name, define("gate", "g", ref("a")), role="private") for name in ("left", "right")]
RATE = ref("rate", "parameter")
REFUSED = [
    (gate(ref("c")), "line 2, gate 'top': The event 'c' is not defined. If another file"),
    ({"one.xml": gate(ref("a")), "two.xml": model(AB)}, "two.xml, line 2, basic event 'a'.*at one.xml, line 3"),
    ({"one.xml": gate(ref("a")), "two.xml": "\n\n<opsa-mef><"}, "two.xml, line 3.*Not valid XML"),
    ({"one.xml": gate(ref("a")), "two.xdsl": "<smile/>"}, "two.xdsl: Only Open-PSA"),
    (gate(ref("g"), *PRIVATE), "'g' is not defined here. Write t.left.g or t.right.g"),
    (gate(ref("a"), *(define("gate", f"g{n}", ref(f"c{n}")) for n in range(9))), "'c4'.*\nOther.*at least 4"),
    (gate(ref("elsewhere.a")), "'elsewhere.a' is not defined"),
    (gate(ref("a"), define("basic-event", "c")), "basic event 'c'.*one probability"),
    (gate(ref("a"), define("gate", "g", ref("a"), role="secret")), "gate 'g'.*role"),
    (gate(tag("not", ref("a"), ref("b"))), "gate 'top': <not> cannot have 2"),
    (gate(tag("atleast", ref("a"), ref("b"))), "whole number as its min"),
    (gate(tag("or", ref("a"), tag("atleast", ref("a"), ref("b"), min=3))), "gate 'top'.*at most 2"),
    (model(define("alignment", "year")), "alignment 'year': Alignments are not supported"),
    (model(define("substitution", "s")), "substitution 's': Substitutions are not supported"),
    (model(define("extern-library", "x", path="x.so")), "library 'x'.*never runs code"),
    (model(define("consequence", "c")), "consequence 'c': <define-consequence> is not supported"),
    ("<scram><input-files><file>a.xml</file></input-files></scram>", "settings.*a.xml"),
    (single(1.5), "basic event 'a': Its probability must be from 0 to 1, not 1.5"),
    (single(tag("float", value="0,1")), "'0,1' is not a number"),
    (single(tag("float", value="nan")), "'nan' is not a number"),
    (single(tag("div", 1, 0)), "<div> cannot be worked out"),
    (single(tag("extern-function", name="f")), "<extern-function> is not supported"),
    (single(tag("exponential", -1, -1)), "The rate of <exponential> must be 0 or more"),
    (single(tag("periodic-test", 1, 2, 3)), "takes 4 or 5 or 11 arguments, not 3"),
    (single(tag("lognormal-deviate", 0.1, 3, 95)), "The level of <lognormal-deviate>"),
    (single(tag("uniform-deviate", 0.2, 0.1)), "must rise"),
    (single(tag("test-initiating-event", name="x")), "only within an event tree"),
    (single(RATE, define("parameter", "rate", RATE)), "parameter 'rate'.*cycle"),
    (
        single(tag("exponential", RATE, TIME), define("parameter", "rate", 0.1, unit="years-1")),
        "mixes hours and years-1",
    ),
    (single(tag("exponential", 0.1, tag("system-mission-time", unit="years"))), "mission time is in hours"),
    (
        single(tag("parameter", name="rate", unit="fit"), define("parameter", "rate", 1, unit="hours-1")),
        "in fit and in",
    ),
    (trains("phi-factor", [0.9, 0.05, 0.05]), "CCF group 'pumps': The model 'phi-factor' is not supported"),
    (trains("alpha-factor", [0.2, 0.1]), "CCF group 'pumps'.*sum to 0.3"),
    (trains("MGL", [0.2, 0.1]).replace('level="3"', 'level="4"'), "run from 2 with no gap"),
    (trains("beta-factor", [0.2]).replace('level="3"', 'level="2"'), "run from 3"),
    (gate(ref("a"), group("g", "MGL", ["a", "c"], 0.1, [0.1])), "'a'.*defines its members itself"),
    (tree(fork("H", yes=[OK])), "event tree 'tree'.*no <define-functional-event> named 'H'"),
    (tree(fork("F", yes=[ref("lost", "sequence")])), "no <define-sequence> named 'lost'"),
    (tree(fork("F", yes=[holds("a")])), "must end in a <fork>"),
    (tree(fork("F", yes=[weigh(0.9), OK], no=[weigh(0.3), OK])), "Two ways to the sequence 'ok' do not exclude"),
    (tree(weigh(12), OK), "collects 12, and only probabilities"),
    (tree(tag("set-gate", TRUE, name="g"), OK), r"<set-gate> at line \d+ is not supported"),
    (tree(tag("set-house-event", TRUE, name="a", direction="backward"), OK), "<set-house-event> at line"),
    (tree(tag("set-house-event", TRUE, name="a"), OK), "'a', which is no house event"),
    (tree(OK, ok=[ref("tree", "event-tree")]), "form a cycle"),
    (tree(ref("r", "rule"), OK, more=define("rule", "r", ref("r", "rule"))), "form a cycle"),
    (tree(ref("b", "branch"), branches=[define("branch", "b", ref("b", "branch"))]), "form a cycle"),
    (tree(OK).replace('event-tree="tree">', 'event-tree="tree">' + RATE), "initiating event 'start'.*frequency"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_what_is_not_read_is_refused_by_name_and_place(content, message):
    with pytest.raises(InputError, match=message):
        loads_network(content)


def chained(kind, body, count):
    return [define(kind, f"x{n}", body(ref(f"x{n + 1}", kind))) for n in range(count)]


def test_doubling_parameters_are_worked_out_once():
    doubling = chained("parameter", lambda following: tag("mean", following, following), 45)
    network = loads_network(
        single(ref("x0", "parameter"), *doubling, define("parameter", "x45", tag("uniform-deviate", 0, 1)))
    )
    assert network.uncertainty("top", 1000)["states"]["true"]["p95"] == pytest.approx(0.95, abs=0.03)


LAUGHS = '<!DOCTYPE o [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><opsa-mef><label>&b;</label></opsa-mef>'
DOUBLING_BRANCHES = chained("branch", lambda following: fork("F", yes=[following], no=[following]), 30)
BOUNDED = {
    "declares XML entities": {"one.xml": single(0.1), "two.xml": LAUGHS},
    "100 files": {f"{n}.xml": model() for n in range(101)},
    "10 MB in all": {name: model(" " * 6_000_000) for name in "ab"},
    "nested more than 100": single(ref("x0", "parameter"), *chained("parameter", str, 500)),
    "nested more than 40": single("<abs>" * 45 + tag("uniform-deviate", 0, 1) + "</abs>" * 45),
    "100 members": model(group("g", "beta-factor", [f"m{n}" for n in range(101)], 0.1, [0.1])),
    "1,023 events": model(group("g", "MGL", [f"m{n}" for n in range(60)], 0.1, [0.1] * 59)),
    "50 paths": tree(fork("F", **{f"p{n}": [OK] for n in range(51)})),
    "1,000,000 tests": single(tag("periodic-test", 1e-6, 0.1, 1e-9, 0, TIME)),
    "1,024 ways": tree(ref("x0", "branch"), branches=[*DOUBLING_BRANCHES, define("branch", "x30", OK)]),
    "steps to follow": tree(
        ref("x0", "rule"), OK, more="".join(chained("rule", lambda one: one * 2, 40)) + define("rule", "x40")
    ),
}


@pytest.mark.parametrize("message", BOUNDED)
def test_limits(message):
    with pytest.raises(InputError, match=message):
        loads_network(BOUNDED[message])
