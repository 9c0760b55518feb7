"""Open-PSA text: written by hand in few words, or generated from a seed."""

import itertools
import subprocess
from xml.etree import ElementTree

from tests.servers import need

TIME = "<system-mission-time/>"


def tag(name_, *children, **attributes):
    """A number among the children stands for a float."""
    inner = "".join(child if isinstance(child, str) else f'<float value="{child!r}"/>' for child in children)
    named = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items() if value is not None)
    return f"<{name_}{named}>{inner}</{name_}>"


def ref(name, kind="event"):
    return tag(kind, name=name)


def define(kind, name, *children, **attributes):
    return tag(f"define-{kind}", *children, name=name, **attributes) + "\n"


def model(*parts):
    return tag("opsa-mef", "\n", *parts)


def single(expression, *parameters):
    """The gate `top` is the basic event `a`."""
    return model(
        define("fault-tree", "t", define("gate", "top", ref("a")), define("basic-event", "a", expression), *parameters)
    )


def group(name, kind, members, total, factors):
    first = {"beta-factor": len(members), "MGL": 2}.get(kind, 1)
    listed = (tag("factor", factor, level=level) for level, factor in enumerate(factors, first))
    members = tag("members", *(ref(member, "basic-event") for member in members))
    return define("CCF-group", name, members, tag("distribution", total), tag("factors", *listed), model=kind)


def trains(kind, factors, total=0.1):
    """Three trains must all fail, and a train fails with its pump or its valve."""
    gates = [define("gate", f"train{n}", tag("or", ref(f"pump{n}"), ref(f"valve{n}"))) for n in "123"]
    top = define("gate", "top", tag("and", *(ref(f"train{n}") for n in "123")))
    groups = (group(f"{part}s", kind, [part + n for n in "123"], total, factors) for part in ("pump", "valve"))
    return model(define("fault-tree", "t", top, *gates), *groups)


def fork(event, **paths):
    return tag("fork", *(tag("path", *parts, state=state) for state, parts in paths.items()), functional_event=event)


def event_tree(name, events, sequences, *initial, branches=()):
    return define(
        "event-tree",
        name,
        *(define("functional-event", event) for event in events),
        *(define("sequence", key, *instructions) for key, instructions in sequences.items()),
        *branches,
        tag("initial-state", *initial),
    )


def random_law(random):
    def between(low, high):
        return random.uniform(low, high)

    rate, repair, interval, first = between(1e-6, 4e-5), between(1e-3, 0.1), between(500, 3000), between(0, 2000)
    rate = random.choice([rate, ref("rate", "parameter"), tag("lognormal-deviate", rate, 1.5, 0.95)])
    test = (between(0, 0.05), between(1, 450), tag("bool", value=random.choice(["true", "false"])), between(0.5, 1))
    bins = (tag("bin", edge, between(1, 5)) for edge in (0.1, 0.15, 0.3))
    return random.choice(
        [
            between(0.01, 0.4),
            tag("exponential", rate, TIME),
            tag("GLM", between(0, 0.1), rate, between(0, 1e-3), TIME),
            tag("Weibull", between(1e4, 5e4), between(0.5, 3), between(0, 500), TIME),
            tag("periodic-test", rate, interval, first, TIME),
            tag("periodic-test", rate, repair, interval, first, TIME),
            tag("periodic-test", rate, between(0, 1e-4), repair, interval, first, *test, between(0, 0.1), TIME),
            tag("uniform-deviate", between(0, 0.1), between(0.1, 0.3)),
            tag("normal-deviate", between(0.1, 0.3), 0.01),
            tag("lognormal-deviate", between(-4, -3), between(0.1, 0.5)),
            tag("gamma-deviate", between(2, 5), 0.01),
            tag("beta-deviate", between(1, 3), between(20, 40)),
            tag("histogram", 0.05, *bins),
            tag("ite", tag("lt", TIME, 5000), tag("pow", between(0.1, 0.5), 2), tag("mean", 0.1, between(0, 0.3))),
            tag("switch", tag("case", tag("gt", TIME, 9000), 0.25), tag("div", tag("sqrt", between(1, 4)), 10, 2)),
        ]
    )


def random_gate(random, names, votes):
    kind = random.choice(["and", "or", "or", "xor", "nand", "nor", *["atleast"] * votes])
    inputs = [ref(name) for name in random.sample(names, 2 if kind == "xor" else 3)]
    return tag(kind, *inputs, min=2 if kind == "atleast" else None)


def random_group(random, name):
    members = [f"{name}{index}" for index in range(random.randint(2, 4))]
    kind = random.choice(["beta-factor", "MGL", "alpha-factor"])
    count = {"beta-factor": 1, "MGL": random.randint(1, len(members) - 1)}.get(kind, len(members))
    factors = [random.uniform(0.05, 0.6) for _ in range(count)]
    factors = [factor / sum(factors) for factor in factors] if kind == "alpha-factor" else factors
    return members, group(name, kind, members, random_law(random), factors)


def random_fault_trees(random, votes=True):
    """Three trees with the same private names, over shared events and groups. Each has a gate `root`."""
    members, groups = zip(*(random_group(random, name) for name in ("p", "v")), strict=True)
    shared = [*(f"e{index}" for index in range(4)), *itertools.chain(*members)]
    data = [define("basic-event", f"e{index}", random_law(random)) for index in range(4)]
    data += [define("parameter", "rate", 2e-5), define("house-event", "h", tag("constant", value="false"))]
    trees = []
    for name in "ABC":
        inner = [
            define("parameter", "rate", random.uniform(1e-6, 5e-5)),
            define("basic-event", "e0", random_law(random)),
            define("gate", "g", random_gate(random, shared, votes)),
        ]
        outer = [
            define("gate", "g", random_gate(random, [*shared, "h"], votes), role="private"),
            define(
                "gate",
                "root",
                tag("xor", ref("g"), tag("and", ref("part.g"), tag("or", ref("e0"), ref("h")))),
                role="private",
            ),
        ]
        trees.append(define("fault-tree", name, *outer, define("component", "part", *inner, role="private")))
    return {"trees.xml": model(*trees), "data.xml": model(tag("model-data", *data), *groups)}


def random_event_tree(random, collects):
    """Of formulas or of expressions, with a named branch, a rule and a link to a second tree."""

    def branch(events, ends):
        if not events or (len(events) < 3 and random.random() < 0.25):
            return [random.choice(ends)]
        event, *later = events
        if collects == "expression":
            weights = [random.random() for _ in range(random.randint(2, 3))]
            total = sum(weights) * random.choice([1, 1, 1, 1.2])
            steps = [[tag("collect-expression", weight / total)] for weight in weights]
        else:
            gate = ref(f"{event[0]}.root", "gate")
            steps = [[tag("collect-formula", tag("not", gate))], [tag("collect-formula", gate)]]
            # SCRAM drops a way that collects nothing at all, so the first fork always collects.
            steps[0] = steps[0] if event == "A" or random.random() < 0.9 else []
            steps[1] += [ref("switch", "rule")] * (random.random() < 0.1)
        return [fork(event, **{f"s{index}": [*step, *branch(later, ends)] for index, step in enumerate(steps)})]

    ends = [ref(name, "sequence") for name in ("ok", "bad", "worse")]
    named = define("branch", "rest", *branch(["C"], ends[1:]))
    sequences = {"ok": [], "bad": [], "worse": [], "onwards": [ref("second", "event-tree")]}
    first = branch(["A", "B", "C"], [*ends, ref("onwards", "sequence")])
    first = [fork("A0", go=first)] if random.random() < 0.5 else first
    second = branch(["A2", "B2", "C2"][: random.randint(1, 3)], [ref(name, "sequence") for name in ("late", "never")])
    if random.random() < 0.5:
        first = branch(["A", "B"], [*ends, ref("rest", "branch"), ref("onwards", "sequence")])
    return model(
        define("initiating-event", "start", event_tree="first"),
        define("rule", "switch", tag("set-house-event", tag("constant", value="true"), name="h")),
        event_tree("first", ["A0", "A", "B", "C"], sequences, *first, branches=[named]),
        event_tree("second", ["A2", "B2", "C2"], {"late": [], "never": []}, *second),
    )


def by_scram(files, folder, *options):
    """SCRAM's report. Its probabilities are exact whatever the order of the cut sets that it lists."""
    for name, text in files.items():
        (folder / name).write_text(text)
    command = [need("scram"), "--probability", "true", "--ccf", "true", "--limit-order", "1", *options, *files]
    done = subprocess.run(command, capture_output=True, cwd=folder)
    assert not done.returncode, done.stderr
    return ElementTree.fromstring(done.stdout).find("results")
