"""Sound files, damaged at random. Every reader must answer, or refuse in words."""

import copy
import json
import os
import re
from contextlib import suppress
from random import Random
from xml.etree import ElementTree

import pytest

from assessments.studies.tables.counts import read_counts
from assessments.studies.tables.matrices import with_matrices
from assessments.studies.tables.sources import read_records, read_sources
from barriers.importing.kind import Options
from barriers.importing.kinds import KINDS
from barriers.importing.running import import_table
from riskengine import InputError, studies
from riskengine.dematel import Dematel
from riskengine.network import Network, loads_network
from riskengine.well import assess, loads_well, parse_well
from tests.cases import case
from tests.riskengine.network.open_psa.models import random_event_tree, random_fault_trees, trains
from tests.riskengine.network.test_files import BIF, PSA, XDSL
from wells.actors import COMMAND_LINE
from wells.tables import Reading, write_table

ROUNDS = int(os.environ.get("LEAKPATH_TEST_FUZZ_ROUNDS", 150))
PIECES = [
    *b"- 0 1 -1 1e999 nan 1e-320 99999999999999999999 , ; | ( ) { } [ ] < > / : * & \" ' = %".split(),
    *(b"", b" ", b"\n", b"\t", b"\0", b"\xff", "²é".encode()),
]
VALUES = [
    None,
    True,
    0,
    1,
    -1,
    2,
    0.5,
    1e-300,
    1e15,
    1e300,
    "",
    "x",
    "2200-12-31",
    "1850-01-01",
    [],
    {},
    [[]],
    [None],
    [0],
    ["x"],
    [{}],
    {"x": 1},
]
MATRIX = b",A,B,C\nA,0,4,0\nB,0,0,2\nC,1,0,0\n"
PSA_FILES = {name: text.encode() for name, text in random_fault_trees(Random(3)).items()}
UNCERTAIN = trains("MGL", [0.2, '<beta-deviate><int value="1"/><int value="9"/></beta-deviate>'])


def psa_with(name):
    def read(content):
        network = studies.loads_study(PSA_FILES | {name: content}).model
        return network.marginals(targets=[network.nodes[-1].id]), network.uncertainty(samples=100)

    return read


READERS = {
    **{f"open-psa {name}": (content, psa_with(name)) for name, content in PSA_FILES.items()},
    **{
        f"open-psa {collects}": (random_event_tree(Random(2), collects).encode(), psa_with("events.xml"))
        for collects in ("formula", "expression")
    },
    "well": (
        json.dumps(case("two-barriers-inner-failed")).encode(),
        lambda content: assess(loads_well(content), "2024-01-01").to_dict(),
    ),
    "yaml": (
        b"format: 1\nkind: network\nname: N\nmodel:\n  nodes:\n  - &a {id: A, kind: basic, probability: 0.1}\n  - {<<: *a, id: B}\n",
        lambda c: studies.loads_study(c).model.solve(),
    ),
    **{
        name: (text.encode(), lambda content: studies.loads_study(content).model.solve())
        for name, text in (("xdsl", XDSL), ("bif", BIF), ("open-psa", PSA))
    },
    "matrix": (MATRIX, lambda content: Dematel.parse(with_matrices({}, content, Reading(), True)).solve()),
    "workbook": (
        write_table(["Source", "Failures", "Exposure"], [["A", 1, 2.5]], "xlsx"),
        lambda content: read_sources(content, "poisson", Reading(), None),
    ),
    "sources": (
        b"Source;Failures;Exposure\nA;1;2,5\nB;-;3\n",
        lambda content: read_sources(content, "binomial", Reading(), "none_observed"),
    ),
    "records": (
        b"Source,Exposure,B1,B2\nA,3,1,-\n",
        lambda content: read_records(content, ["B1", "B2"], "poisson", Reading(), "not_recorded"),
    ),
    "counts": (b"Year,ok,bad\n2020,1,2\n", lambda content: read_counts(content, ["ok", "bad"], Reading())),
}
TABLES = {
    "wells": "Well,Field,Production start,Design life\nA-1,North,31/01/2020,25\n",
    "events": "Well,Date,Time,Kind,Element,Leak rate,Unit\n{},2022-01-31,10:30,test,dhsv,5,cc/min\n",
    "pressures": "Well;Date;Time;Annulus;Pressure (psi);B annulus\n{};31 Jan 2022;1:30 pm;A;1,5;2\n",
}


def damaged(content, random):
    parts = re.findall(rb"\w+|\W", content)
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(parts))
        parts[at : at + random.choice([0, 1, 1, 1, 5])] = [random.choice(random.choice([PIECES, parts]))]
    return b"".join(parts)


def rearranged(content, random):
    root = ElementTree.fromstring(content)
    for _ in range(random.randint(1, 2)):
        one, other = random.choices(list(root.iter()), k=2)
        match random.randrange(5):
            case 0:
                one.tag = other.tag
            case 1:
                one.insert(random.randint(0, len(one)), copy.deepcopy(other))
            case 2 if len(one):
                one.remove(random.choice(one))
            case _ if one.attrib:
                one.set(random.choice(one.keys()), str(random.choice([*VALUES, *other.attrib.values()])))
    return ElementTree.tostring(root)


def altered(document, random):
    document = copy.deepcopy(document)
    for _ in range(random.randint(1, 2)):
        holder = document
        while True:
            key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not (isinstance(holder[key], dict | list) and holder[key] and random.random() < 0.85):
                break
            holder = holder[key]
        holder[key] = copy.deepcopy(random.choice(VALUES))
    return document


@pytest.mark.parametrize("name", READERS)
def test_files(name):
    (content, read), random = READERS[name], Random(1)
    for _ in range(ROUNDS // 8 if name.startswith("open-psa ") else ROUNDS):
        with suppress(InputError):
            json.dumps(read(damaged(content, random)), allow_nan=False)


@pytest.mark.parametrize("name", [name for name in READERS if name.startswith("open-psa")])
def test_well_formed_open_psa(name):
    """Damage to the bytes is mostly stopped by the XML parser. This reaches the reader behind it."""
    (content, read), random = READERS[name], Random(1)
    for _ in range(ROUNDS // 3):
        with suppress(InputError):
            json.dumps(read(rearranged(content, random)), allow_nan=False)


def test_groups_and_distributions():
    random, model = Random(1), loads_network(UNCERTAIN).to_dict() | {"uncertainty_samples": 100}
    for _ in range(ROUNDS // 2):
        changed = model | altered({key: model[key] for key in ("common_causes", "distributions")}, random)
        text = damaged(model["distributions"][0]["expression"].encode(), random).decode(errors="replace")
        for document in (changed, model | {"distributions": [{"id": "pumps.factor2", "expression": text}]}):
            with suppress(InputError):
                json.dumps(Network.parse(document).solve(), allow_nan=False)


@pytest.mark.parametrize("kind", TABLES)
def test_imports(kind, well):
    random = Random(1)
    for _ in range(ROUNDS // 3):
        with suppress(InputError):
            outcome = import_table(
                COMMAND_LINE, KINDS[kind], damaged(TABLES[kind].format(well).encode(), random), Options(), dry_run=True
            )
            json.dumps(outcome.to_dict(), allow_nan=False)


@pytest.mark.parametrize("name", [*studies.example_names(), "well"])
def test_documents(name):
    random, document = Random(1), case("subsea-long-history") if name == "well" else studies.example(name).to_dict()
    for _ in range(ROUNDS // 5):
        with suppress(InputError):
            if name == "well":
                result = assess(parse_well(altered(document, random)), "2026-01-01").to_dict()
            else:
                result = studies.parse_study(document | {"model": altered(document["model"], random)}).model.solve()
            json.dumps(result, allow_nan=False)
