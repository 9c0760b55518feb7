"""Makes a release's fixtures: ``python -m tests.freezing tests/data/release-N``.

It restores the first release's backup, adds one of each thing that has been storable since, and keeps the database, its
backup, the files, the public names, and answers that do not depend on the day.
"""

import gzip
import json
import os
import socket
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import django

from riskengine.doors.construction import typical_construction
from riskengine.studies import example, example_names
from tests.cases import case, failure
from tests.servers import Install, eventually

FIRST = Path(__file__).parent / "data" / "release-1"


def _fill_from_sheets_and_files(install):
    """A well of a template, with a comment and a repeated failure; and one with a rate adjustment. Returns their routes."""
    install.api("imports/wells/", b"Well,Field,Production start,Template\nN-2,Tern,2016-01-01,platform-producer\n")
    install.api("imports/pressures/", b"Well,Annulus,Date,Pressure (bar),Comment\nN-2,A,2021-01-01,20,Gauge changed\n")
    install.api("imports/events/", b"Well,Date,DHSV (cc/min)\nN-2,2018-03-01,900\nN-2,2018-05-01,950\n")
    templated = install.api("wells/?name=N-2")["results"][0]["id"]
    adjustment = {"since": "2020-01-01", "failure_mode": "dhsv-ftc", "factor": 2, "source": "Review"}
    document = case("subsea-intact") | {"name": "N-3", "field": "Tern", "rate_adjustments": [adjustment]}
    adjusted = install.api("wells/import/", document)["id"]
    return [f"wells/{templated}/events/", f"wells/{templated}/file/", f"wells/{adjusted}/file/"]


def _fill(install, historian_port):
    """Returns the id of the new well, and the routes whose answers are kept."""
    api = install.api
    install.request(
        "POST",
        "imports/wells/?save_layout=Register",
        b"Well,Field,Platform,Latitude,Longitude,Production start\nN-1,Tern,A,61,1,2015-01-01\n",
    )
    well = api("wells/?name=N-1")["results"][0]["id"]
    assert (
        install.request(
            "PUT", f"wells/{well}/construction/", {"construction": typical_construction("subsea-producer").to_dict()}
        )[0]
        == 200
    )
    modes = {
        mode["id"]: mode for element in api(f"wells/{well}/model/")["elements"] for mode in element["failure_modes"]
    }
    api(f"wells/{well}/events/", failure("dhsv-ftc", "2021-07-31"))
    api(f"wells/{well}/events/", {"at": "2021-09-01", "kind": "shut_in"})
    api(f"wells/{well}/operations/", {"at": "2021-10-01", "kind": "set_plug", "work_order": "WO-1"})
    api(f"wells/{well}/pressures/", {"readings": [{"at": "2021-01-01", "pressure": 20}]})
    api(f"wells/{well}/bleed-downs/", {"at": "2021-01-02", "annulus": "A", "unit": "bar", "start": 20, "end": 0})
    api(f"wells/{well}/save-as-template/", {"name": "Tern producer"})
    install.current_risk(well)
    api("actions/", {"well": well, "title": "Change the safety valve", "note": "With the next rig."})
    api("fleet/views/", {"name": "To plan", "query": "verdict=plan"})
    report = api("reports/", {"well": well})["id"]
    study = api("studies/", {"example": "macondo", "well": well})["id"]
    fixed = next(key for key, mode in modes.items() if mode["type"] == "fixed")
    link = {"kind": "mode_probability", "failure_mode": fixed, "node": "kick"}
    stamp = api(f"studies/{study}/links/preview/", link)["stamp"]
    api(f"studies/{study}/links/", {"link": link, "stamp": stamp, "reason": "As reviewed."})
    historian = {"kind": "pi", "url": f"http://127.0.0.1:{historian_port}/piwebapi", "data_server": "PI"}
    feed = api("feeds/", {"name": "Historian", **historian})["id"]
    api(f"feeds/{feed}/tags/", {"tags": [{"tag": "N-1.A.P", "well": "N-1", "annulus": "A", "unit": "bar"}]})
    others = _fill_from_sheets_and_files(install)
    api("fleet/workovers/plan/", {})
    assert install.request("PATCH", "sign-on/groups/", {"claim": "roles"})[0] == 200
    install.current_risk(well)
    eventually(lambda: not api("fleet/trend/")["not_filled"])
    of_well = ("file/", "events/", "operations/", "pressures/", "risk/?as_of=2021-08-15")
    others += [f"studies/{study}/model/", f"reports/{report}/", "wells/1/file/"]
    return well, [*(f"wells/{well}/{route}" for route in of_well), *others]


def freeze(folder):
    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(Install(Path(scratch))) as install,
        socket.socket() as historian,
    ):
        historian.bind(("127.0.0.1", 0))
        install.run("restore", FIRST / "backup.zip")
        well, routes = _fill(install.serve().make_token("keeper"), historian.getsockname()[1])
        answers = {route: install.api(route) for route in routes}
        install.close()
        file = Path(scratch, "data", "leakpath.sqlite3")
        with closing(sqlite3.connect(file, isolation_level=None)) as database:
            # So that no server which opens the fixture calls the feed.
            database.execute("UPDATE barriers_feed SET next_poll = '2200-01-01 00:00:00'")
            database.execute("VACUUM")
        install.run("backup", folder / "backup.zip")
        (folder / "leakpath.sqlite3.gz").write_bytes(gzip.compress(file.read_bytes()))
    for route in routes:
        if "/risk/" in route:
            del answers[route]["computed_at"]
    documents = {"answers.json": answers, "well.json": answers[f"wells/{well}/file/"]}
    documents |= {f"{name}.study.json": example(name).to_dict() for name in example_names()}
    for name, document in documents.items():
        (folder / name).write_text(json.dumps(document, ensure_ascii=False) + "\n", "utf-8")

    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.interfaces import interfaces

    (folder / "interfaces.txt").write_text("\n".join(sorted(interfaces())) + "\n")


if __name__ == "__main__":
    Path(sys.argv[1]).mkdir()
    freeze(Path(sys.argv[1]).absolute())
