"""Backups, what the first release stored, and the checks for a public server."""

import gzip
import json
import re
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from tests import prepared
from tests.cases import EXPECTED as EXPECTED_WELLS
from tests.cases import failure
from tests.servers import Install

RELEASE = Path(__file__).parent.parent / "data" / "release-1"
EXPECTED = json.loads((RELEASE / "answers.json").read_text())


def assert_holds(found, expected, place=""):
    """Later releases may add keys, and lose none."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value, f"{place}.{key}")
    elif isinstance(expected, list):
        for one, other in zip(found, expected, strict=True):
            assert_holds(one, other, place)
    else:
        assert found == (pytest.approx(expected, rel=1e-6, abs=1e-15) if isinstance(expected, float) else expected), (
            place
        )


def corrected(risk):
    """The ICR that governs is a corrected result. The first release's stands beside it, as the published one."""
    (old,) = risk["open_failures"]
    (new,) = EXPECTED_WELLS["subsea-dhsv-failed"]["open_failures"]
    published = {"published_icr": old["icr"], "published_days_to_icr_limit": old["days_to_icr_limit"]}
    both = old | new | published | {"icr_limit_date": "2023-09-04"}
    return risk | {"open_failures": [both], "days_to_limit": 658, "limit_date": "2023-09-04"}


def assert_opens_whole(install, name="reader"):
    install.serve().make_token(name)
    for route, expected in EXPECTED.items():
        expected = corrected(expected) if "/risk/" in route else expected
        found = install.api(route)
        assert_holds(found.decode() if isinstance(found, bytes) else found, expected, route)
    install.current_risk(1)
    install.current_risk(2)
    (dispensation,) = install.api("dispensations/")["results"]
    assert "The limit has come forward" in dispensation["review_reason"]


def layout_of(install):
    """Every column, index and constraint of its SQLite database, in no order."""
    with closing(sqlite3.connect(install.folder / "data" / "leakpath.sqlite3")) as database:
        statements = database.execute("SELECT tbl_name, sql FROM sqlite_master WHERE sql NOT NULL").fetchall()
        applied = database.execute("SELECT app, name FROM django_migrations").fetchall()
    parts = {
        (table, part)
        for table, sql in statements
        for part in re.split(r', (?="\w+" \w|CONSTRAINT)', re.sub(r"^CREATE TABLE \S+ \((.*)\)$", r"\1", sql))
    }
    return parts, sorted(applied)


@pytest.mark.first_run
def test_the_first_releases_database_opens_and_moves_to_postgresql(install, postgres, shared_folder):
    (install.folder / "data").mkdir()
    (install.folder / "data" / "leakpath.sqlite3").write_bytes(
        gzip.decompress((RELEASE / "leakpath.sqlite3.gz").read_bytes())
    )
    assert_opens_whole(install)
    assert layout_of(install) == layout_of(Install(prepared.embedded(shared_folder)))
    install.run("backup", "sqlite.zip")
    install.close()
    install.environment["DATABASE_URL"] = postgres.url
    install.run("restore", "sqlite.zip")
    install.run("backup", "postgresql.zip")
    with (
        zipfile.ZipFile(install.folder / "sqlite.zip") as before,
        zipfile.ZipFile(install.folder / "postgresql.zip") as after,
    ):
        for name in set(before.namelist()) - {"manifest.json"}:
            assert [*map(json.loads, after.open(name))] == [*map(json.loads, before.open(name))], name
    assert_opens_whole(install, "another")
    assert install.request("POST", "wells/1/events/", failure("packer-leak", "2025-01-01"))[0] == 201


@pytest.mark.first_run
@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_the_first_releases_backup_restores_and_a_damaged_one_leaves_nothing(install, database, request):
    if database == "postgres":
        install.environment["DATABASE_URL"] = request.getfixturevalue("postgres").url
    with zipfile.ZipFile(RELEASE / "backup.zip") as whole, zipfile.ZipFile(install.folder / "cut.zip", "w") as cut:
        for name in whole.namelist():
            cut.writestr(name, b"" if name == "assessments_alert.jsonl" else whole.read(name))
    assert "Nothing was restored" in install.run("restore", "cut.zip", check=False).stderr
    install.run("restore", RELEASE / "backup.zip")
    assert "in use" in install.run("restore", RELEASE / "backup.zip", check=False).stderr
    assert_opens_whole(install)


@pytest.mark.first_run
def test_the_deployment_checks_pass(install):
    environment = install.environment | {"LEAKPATH_URL": "https://wells.example.org"}
    command = [sys.executable, "manage.py", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, env=environment, cwd=RELEASE.parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
