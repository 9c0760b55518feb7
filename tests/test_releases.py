"""The two promises. The files in data/release-* are never changed."""

import gzip
import json
import zipfile
from pathlib import Path

import pytest

from riskengine.studies import load_study
from riskengine.well import Policy, assess, load_well
from tests.config.test_operation import assert_holds
from tests.interfaces import interfaces

RELEASES = FIRST, SECOND = [Path(__file__).parent / "data" / f"release-{number}" for number in (1, 2)]


def test_no_public_name_is_lost(db):
    promised = {line for release in RELEASES for line in (release / "interfaces.txt").read_text().splitlines()}
    assert not promised - interfaces()


@pytest.mark.parametrize(
    "path",
    [path for release in RELEASES for path in sorted(release.glob("*.study.json"))],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_their_study_files_open_whole(path):
    study = load_study(path)
    assert_holds(study.to_dict(), json.loads(path.read_text("utf-8")))
    assert path.parent != FIRST or study.model.solve()


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_their_well_files_open_whole(release):
    assert_holds(load_well(release / "well.json").to_dict(), json.loads((release / "well.json").read_text("utf-8")))


def test_the_first_releases_icr_can_still_govern():
    well = load_well(FIRST / "well.json")
    assert assess(well, "2021-11-15").days_to_limit == 658
    assert assess(well.replace(policy=Policy(icr_method="published")), "2021-11-15").days_to_limit == 674


def rows_in(backup):
    with zipfile.ZipFile(backup) as archive:
        return {name: table["rows"] for name, table in json.loads(archive.read("manifest.json"))["tables"].items()}


@pytest.mark.first_run
def test_the_second_releases_backup_and_database_open_whole(install):
    install.run("restore", SECOND / "backup.zip")
    install.run("backup", "restored.zip")
    assert_holds(rows_in(install.folder / "restored.zip"), rows_in(SECOND / "backup.zip"))
    database = install.folder / "data" / "leakpath.sqlite3"
    for file in database.parent.glob("leakpath.sqlite3*"):
        file.unlink()
    database.write_bytes(gzip.decompress((SECOND / "leakpath.sqlite3.gz").read_bytes()))
    install.serve().make_token()
    for route, expected in json.loads((SECOND / "answers.json").read_text("utf-8")).items():
        assert_holds(install.api(route), expected, route)
