import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from barriers.events.log import void_event
from barriers.importing.kind import Options
from barriers.importing.kinds import KINDS
from barriers.importing.running import export_table, import_table
from barriers.modelling.loading import spec_of
from barriers.models import Event
from riskengine import InputError
from wells.actors import COMMAND_LINE, Actor
from wells.models import Field, Well

pytestmark = pytest.mark.usefixtures("app")
REGISTER = (
    "Well,Field,Production start,Template\nA,North,2018-01-01,subsea producer\nB,South,2018-01-01,subsea producer\n"
)
LOG = "Well,Date,Kind,Target,Result\n"


def send(kind, content, actor=COMMAND_LINE, dry_run=False, **options):
    return import_table(actor, KINDS[kind], content, Options(**options), dry_run=dry_run)


def places(outcome):
    return [(error.row, error.column) for error in outcome.errors]


def history(name="A"):
    events = spec_of(Well.objects.get(name=name)).history()
    return [(event.kind, event.failure_mode or event.element or event.test_group) for event in events]


@pytest.fixture
def fleet(app):
    assert send("wells", REGISTER).counts["new"] == 2


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            '"API_WELL_NUMBER","WELL_NAME","BOTM_AREA_CODE","WELL_SPUD_DATE"\n"0177"," A1","EI",6/30/2000\n',
            ("0177", "EI"),
        ),
        ("POCO;CADASTRO;SIG_CAMPO;CAMPO;INICIO;CONCLUSAO\n7-X-1;342;X  ;CANCÃ; ;30/06/2000\n", ("7-X-1", "CANCÃ")),
        (
            "wlbWellboreName,wlbWell,wlbEntryDate,wlbCompletionDate,wlbField\n1/2-A-1 H,1/2-A-1,01.02.2000,30.06.2000,X\n",
            ("1/2-A-1 H", "X"),
        ),
    ],
)
def test_regulators_registers(content, expected):
    send("wells", content)
    well = Well.objects.get()
    assert (well.name, well.field.name, str(well.production_start.date())) == (*expected, "2000-06-30")


def test_all_or_nothing_and_rows_that_disagree():
    content = "Well,Design life\nA,20\na,25\nB,20\nB,20\nC,0\n"
    assert places(send("wells", content)) == [(2, "Design life"), (3, "Design life"), (6, "Design life")]
    assert not Well.objects.exists()
    assert send("wells", content, valid_only=True).counts == {
        "rows": 5,
        "new": 1,
        "changed": 0,
        "known": 1,
        "refused": 3,
    }
    assert Well.objects.get().name == "B"


def test_a_stored_well_changes_only_on_request(fleet):
    content = "Well,Design life\nA,20\n"
    assert places(send("wells", content)) == [(2, "Design life")]
    assert send("wells", content, update=True, dry_run=True).counts["changed"] == 1
    assert Well.objects.get(name="A").design_life_years == 30
    send("wells", content, update=True)
    assert Well.objects.get(name="A").design_life_years == 20


def test_a_portuguese_log_by_names(fleet):
    content = (
        "Poço;Data;Hora;Tipo;Elemento;Modo de falha;Resultado;Fator\n"
        "a;25/03/2020;14:30;Teste;downhole safety valve;FAILS TO CLOSE;Reprovado;\n"
        "a;26/03/2020;;Teste;dhsv;fails to close;Reprovado;\n"
        "a;01/04/2020;;Substituição;DHSV;Fails to close;;\n"
        "a;02/04/2020;;Degradação;Production packer;;;2,5\n"
    ).encode("cp1252")
    assert places(send("events", content)) == []
    assert history() == [("failure", "dhsv-ftc"), ("replacement", "dhsv"), ("degradation", "packer-leak")]
    assert Event.objects.get(kind="failure", voided_at=None).at.hour == 14
    assert send("events", content).counts["known"] == 4


def test_a_second_failure_on_the_day_of_a_repair_is_kept(fleet):
    content = LOG + "".join(f"A,2020-01-01,{kind},dhsv-ftc,\n" for kind in ("failure", "failure", "repair", "failure"))
    assert send("events", content, dry_run=True).table.notes[0].endswith("See row 5.")
    assert [send("events", content).counts["new"] for _ in range(2)] == [3, 0]
    assert [kind for kind, _ in history()] == ["failure", "repair", "failure"]


def test_a_voided_event_stays_void(fleet):
    content = LOG + "A,2020-01-01,failure,dhsv-ftc,\n"
    send("events", content)
    void_event(COMMAND_LINE, Event.objects.get(), {"reason": "Wrong well"})
    assert send("events", content).counts["new"] == 0
    assert history() == []


def test_doubtful_rows_are_errors(fleet):
    rows = [
        "A,2020-01-01,test,valves,fail",
        "A,2020-01-01,test,valves,",
        "A,2010-01-01,test,valves,pass",
        "A,2020-01-01,repair,dhsv,failed",
        "A,2020-01-01,failure,nothing,",
        "Z,2020-01-01,failure,dhsv-ftc,",
    ]
    outcome = send("events", LOG + "\n".join(rows))
    assert places(outcome) == list(enumerate(["Target", "Result", "Date", "Result", "Target", "Well"], 2))
    assert outcome.to_dict()["rows"][-1]["at"] == "2020-01-01"


def test_an_external_id_names_one_event(fleet):
    heading = "Well,Date,Kind,Test group,External id\n"
    send("events", heading + "A,2020-01-01,test,valves,01\n")
    assert places(send("events", heading + "A,2020-01-02,test,valves,01\n")) == [(2, "External id")]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_exports_import_back(fleet, format):
    log = "Well,Date,Kind,Target,Factor,Note\nA,2020-01-01 10:30,degradation,packer-leak,1.125,=1+1\nA,2020-01-02,test,valves,,\n"
    send("events", log)
    before = spec_of(Well.objects.get(name="A")).events
    files = {name: export_table(COMMAND_LINE, KINDS[name], format) for name in ("wells", "events")}
    assert [send(name, content).counts["known"] for name, content in files.items()] == [2, 2]
    Event.objects.all().delete()
    send("events", files["events"])
    assert spec_of(Well.objects.get(name="A")).events == before


def test_other_fields_look_like_nothing(fleet, person):
    actor = Actor(person("engineer", fields=[Field.objects.get(name="North").pk]).user, "test")
    for kind, form, hidden, absent in [
        ("events", LOG + "{},2020-01-01,test,valves,pass", "B", "Q"),
        ("wells", "Well,Field\nB,{}", "South", "West"),
    ]:
        (one,), (other,) = (send(kind, form.format(name), actor).errors for name in (hidden, absent))
        assert one.message.replace(hidden, absent) == other.message
    assert b"South" not in export_table(actor, KINDS["wells"], "csv")


def test_rows_are_stored_in_bulk(fleet):
    with CaptureQueriesContext(connection) as queries:
        send("wells", "Well,Field\n" + "".join(f"W{n},F{n % 50}\n" for n in range(1000)))
    assert Well.objects.count() == 1002
    assert len(queries) < 60
    log = LOG + "".join(f"A,2020-01-01 {n // 60}:{n % 60:02},test,valves,pass\n" for n in range(500))
    with CaptureQueriesContext(connection) as queries:
        assert send("events", log).counts["new"] == 500
    assert len(queries) < 100


def test_an_event_log_is_not_taken_for_a_register(fleet):
    with pytest.raises(InputError, match="log of events"):
        send("wells", LOG + "A,2024-06-14,test,valves,pass\n", update=True)


@pytest.mark.parametrize(("heading", "year"), [("Date", 2018), ("Spud date", 2018), ("Production start", 2024)])
def test_a_stand_in_never_replaces_a_production_start(fleet, heading, year):
    outcome = send("wells", f"Well,{heading},Slot\nA,2024-06-14,12\n", update=True)
    assert Well.objects.get(name="A").production_start.year == year
    assert any("keep the production start" in note for note in outcome.table.notes) == (year == 2018)


def test_shut_ins_and_restarts_come_from_a_log_and_go_out_again():
    send("wells", REGISTER.encode())
    rows = "A,2022-01-01,Shut-in,,\nA,2022-02-01,RESTART,Well,\nA,2022-03-01,Poço fechado,,done\n"
    assert places(send("events", f"{LOG}{rows}A,2022-04-01,Shut,dhsv,\nA,2022-05-01,Restart,,planned\n".encode())) == [
        (5, "Target"),
        (6, "Result"),
    ]
    send("events", f"{LOG}{rows}".encode())
    send("events", export_table(COMMAND_LINE, KINDS["events"], "csv"))
    assert history() == [("shut_in", None), ("restart", None), ("shut_in", None)]
