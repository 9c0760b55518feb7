import pytest

from assessments.studies.tables.preventer_tests import read_findings, read_service_records
from riskengine import InputError
from riskengine.bop import Bop
from riskengine.studies import example
from wells.tables import QuestionError, Reading, write_table

STACK = example("bop-stack").model.to_dict()
FOUND = [(1, "annular", "sound"), (1, "blue-pod", "failed"), (2, "annular", "degraded_1")]
BY_DATE = "Rig 7 tests\n\nDate;Test;Equipment;Result\n13/03/2024;Pressure;Annular preventer;PASS\n13/03/2024;Function;Blue pod;Fail\n28/03/2024;Pressure;annular;DS1\n"


def found(content, **answers):
    rows, _ = read_findings(content, STACK, Reading(), answers)
    return [(row["interval"], row["component"], row["state"]) for row in rows]


@pytest.mark.parametrize(
    "content",
    [
        b"test,component,state\n1,annular,sound\n1,blue-pod,failed\n2,annular,degraded_1\n",
        write_table(
            ["Test no.", "Annular preventer", "Blue pod"], [[1, "OK", "Failed"], ["T2", "Degraded 1", None]], "xlsx"
        ),
        BY_DATE.encode("utf-16"),
    ],
    ids=["plain", "a column each", "by date"],
)
def test_findings_read_alike_however_they_are_kept(content):
    assert found(content, _first="1") == FOUND


@pytest.mark.parametrize(
    ("rows", "key", "answer", "expected"),
    [
        ("1,Kill line,pass\n2,annular,pass", "_component Kill line", "leave_out", [(2, "annular", "sound")]),
        ("1,annular,weeping", "_result weeping", "degraded_2", [(1, "annular", "degraded_2")]),
        ("1,annular,fail\n1,annular,pass", "_twice", "worst", [(1, "annular", "failed")]),
        ("1,annular,fail\n1,annular,pass", "_twice", "last", [(1, "annular", "sound")]),
    ],
)
def test_nothing_is_guessed(rows, key, answer, expected):
    content = f"Test,Component,Result\n{rows}\n".encode()
    with pytest.raises(QuestionError) as asked:
        found(content)
    assert asked.value.question.key == key
    assert found(content, **{key: answer}) == expected


def test_dates_may_begin_with_the_campaign_and_may_not_outlast_it():
    assert found(BY_DATE.encode(), _first="0") == [(1, "annular", "degraded_1")]
    with pytest.raises(InputError, match=r"Row 6, Date: This is test 14, and the campaign has 8"):
        found(BY_DATE.replace("28/03", "15/09").encode(), _first="1")


def test_service_records_give_the_rates():
    content = b"Equipment;Failures;BOP days;Tests;Test interval (days)\nPipe ram;2;1000;;\nBlue pod;4;;52;14\n"
    records, _ = read_service_records(content, STACK, Reading(), {})
    learned = Bop.parse(STACK | {"records": records}).solve()["learned_rates"]
    assert [(row["id"], row["failures"], row["hours"]) for row in learned] == [
        ("pipe-ram", 2, 24_000),
        ("blue-pod", 4, 16_800),
    ]
    with pytest.raises(InputError, match=r"(?s)Row 2, Failures: 2\.5 is not a count.*Row 3, Hours: Give the time"):
        read_service_records(b"Component,Failures,Hours\nannular,2.5,100\nannular,1,n/a\n", STACK, Reading(), {})
