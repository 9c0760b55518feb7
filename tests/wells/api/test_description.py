"""The OpenAPI description, held against real replies and against a client generated from it."""

import importlib
import json
import re
import subprocess
import sys
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from drf_spectacular.drainage import GENERATOR_STATS
from openapi_spec_validator import OpenAPIV31SpecValidator

from tests.access import world
from tests.cases import case, chain, failure, monitored, untested
from tests.servers import eventually
from tests.wells.api.description import departures, departures_of_reply, description, operation_of
from wells.people.sign_on import links
from wells.people.sign_on.claims import Claims

WHY = {"reason": "Review"}


def test_it_is_openapi_3_1_and_no_two_things_share_a_name(db, capsys):
    GENERATOR_STATS.reset()
    description.cache_clear()
    OpenAPIV31SpecValidator(description()).validate()
    assert not GENERATOR_STATS, capsys.readouterr().err
    assert not re.findall(r'"(?:nullable|ge|gt|le|lt)":', json.dumps(description()))


@pytest.fixture
def traffic(monkeypatch):
    """Holds each REST call to the description, and collects the operations that succeeded."""
    succeeded, wrong, send = set(), [], Client.generic

    def checked(self, method, path, data="", content_type="", *arguments, **options):
        response = send(self, method, path, data, content_type, *arguments, **options)
        if operation := operation_of(method, path.partition("?")[0]):
            found = departures_of_reply(operation, response)
            if response.status_code < 300:
                succeeded.add(operation["operationId"])
                if data and content_type == "application/json" and "requestBody" in operation:
                    found += departures(operation["requestBody"]["content"], json.loads(data))
            wrong.extend(f"{method} {path}: {one}" for one in found)
        return response

    monkeypatch.setattr(Client, "generic", checked)
    return succeeded, wrong


def change_a_well(owner, second):
    api, today = owner.api, timezone.now().date()
    modes = (untested(1e-9), untested(1e-3), monitored(8.8e-7))
    document = chain(*modes, production_start=str(today - timedelta(360)))
    # Left out, rather than null, as the description has it.
    document["cavities"] = [{key: value for key, value in one.items() if value} for one in document["cavities"]]
    well = f"wells/{api('post', 'wells/import/', document)['id']}/"
    api("patch", well, {"notes": "New"})
    model = api("get", f"{well}model/")
    api("post", f"{well}model/check/", model)
    api("put", f"{well}model/", model | WHY)
    api("put", f"{well}policy/", {"relapse_days": 10} | WHY)
    event = failure("m0", str(today))
    api("post", f"{well}events/preview/", event)
    api("post", f"{well}what-if/", {"events": [event]})
    first = api("post", f"{well}events/", event)["id"]
    corrected = api("post", f"{well}events/{first}/correct/", event | {"note": "Seen"} | WHY)["id"]
    logged = f"{well}events/{corrected}/"
    owner.post(f"/api/v1/{logged}attachments/", {"file": SimpleUploadedFile("note.txt", b"Seen")})
    asked = api("post", f"{well}dispensations/", {"until": str(today + timedelta(20))} | WHY)["id"]
    second.api("post", f"dispensations/{asked}/approve/", {})
    api("post", f"dispensations/{asked}/end/", WHY)
    made = api("post", "actions/", {"well": api("get", well)["id"], "reason": "failure_open/m0"})
    action = f"actions/{made['id']}/"
    api("patch", action, {"work_order": "WO-1"})
    api("post", f"{action}notes/", {"text": "Ordered"})
    api("post", "fleet/workovers/plan/", {})
    for route in ("me/work/", "fleet/workovers/plan/", "fleet/map/", f"fleet/risk/?as_of={today - timedelta(1)}"):
        api("get", route)
    api("post", f"{action}close/", {"outcome": "Done"})
    api("post", "reports/", {})
    api("patch", "me/preferences/", {"length_unit": "ft"})
    api("post", f"{logged}void/", WHY)


def change_the_rest(owner, address_of):
    def api(method, route, body=None):
        return owner.api(method, address_of(route)[1:], body)

    built = {"construction": api("get", "wells/<id>/construction/")["construction"], "keep_model": True}
    api("post", "wells/<id>/construction/preview/", built)
    api("put", "wells/<id>/construction/", built)
    api("post", "wells/<id>/bleed-downs/<id>/void/", WHY)
    api("post", "alerts/<id>/acknowledge/")
    api("put", "acceptance-limits/", api("get", "acceptance-limits/"))
    for scope in ("", "fields/<id>/"):
        api("put", f"{scope}policy/", {"relapse_days": 20} | WHY)
    entry = {
        "equipment_class": "valve",
        "failure_mode": "Leak",
        "rate_per_hour": 1e-7,
        "error_factor": 3,
        "source": "A",
    }
    added = api("post", "catalogue/", entry)
    change = entry | {"version": added["version"], "error_factor": 4} | WHY
    api("post", f"catalogue/{added['key']}/preview/", change)
    api("put", f"catalogue/{added['key']}/", change)
    blank = api("post", "wells/", {"name": "Blank", "production_start": "2020-01-01"})["id"]
    api("post", "templates/subsea-producer/apply/", {"wells": [blank]})
    group = api("get", f"wells/{blank}/model/")["test_groups"][0]["id"]
    api("post", "fleet/tests/", {"at": "2021-01-01", "tests": [{"well": blank, "test_group": group}]})
    stamp = api("post", "catalogue/<key>/learned/preview/", {})["stamp"]
    adopted = api("post", "catalogue/<key>/learned/adopt/", {"stamp": stamp} | WHY)["id"]
    api("post", f"adoptions/{adopted}/undo/", WHY)
    valve = {"element": "dhsv", "fluid": "liquid", "start_pressure": 0, "end_pressure": 9, "minutes": 9, "volume_m3": 4}
    for route in ("valve-tests/preview/", "valve-tests/"):
        api("post", f"wells/{blank}/{route}", {"at": "2021-02-01", "pressure_unit": "bar", "valves": [valve]})
    api("get", f"wells/{blank}/valve-tests/")
    api("post", f"wells/{blank}/test-policy/", {"horizon_years": 1, "ladder_days": [365]})
    api("post", f"wells/{blank}/operations/preview/", {"at": "2022-02-01", "kind": "set_plug"})
    api("post", "wells/<id>/operations/<id>/void/", WHY)
    api("post", "anomalies/<id>/dismiss/", WHY)
    api("post", "wells/<id>/pressures/<id>/remove/", WHY)
    api("post", f"wells/{blank}/annuli/", {"name": "A", "maasp": 100})
    api("post", f"wells/{blank}/pressures/", {"readings": [{"at": "2022-01-01", "pressure": 120}]})
    anomaly = owner.api("get", f"anomalies/?well={blank}")["results"][0]["id"]
    api("post", f"anomalies/{anomaly}/confirm/", failure("packer-leak", "2022-01-01"))
    for kind, table in {
        "wells": "Well,Production start\nB-1,2020-01-01\n",
        "events": "Well,Date,Kind,Failure mode\nBlank,2023-01-01,failure,dhsv-ftc\n",
        "pressures": "Well,Annulus,Date,Pressure (bar)\nBlank,A,2023-01-01,20\n",
        "bleed-downs": "Well,Annulus,Date,Before (bar),After (bar)\nBlank,A,2023-01-01,20,0\n",
        "construction": "Well,String,OD (in),Shoe (m)\nBlank,Casing,13.375,1500\nBlank,Casing,9.625,3000\n",
        "wall-loss": "Well,String,OD (in),Date,Wall (in)\nBlank,Casing,9.625,2023-01-01,0.5\n",
    }.items():
        owner.post(f"/api/v1/imports/{kind}/", table, content_type="text/csv")
    api("put", "studies/<id>/model/", api("get", "studies/<id>/model/"))
    api("post", "studies/<id>/copy/")
    api("patch", "fields/<id>/", {"time_zone": "Europe/Oslo"})
    api("delete", "layouts/<id>/")
    stamp = api("post", "templates/subsea-producer/reapply/preview/")["stamp"]
    api("post", "templates/subsea-producer/reapply/", {"stamp": stamp})
    job = owner.post("/api/v1/imports/wells/?background=true", "Well\nB-2\n", content_type="text/csv").json()["id"]
    api("post", f"jobs/{job}/cancel/")
    api("post", "studies/<id>/result/", {})
    api("post", "studies/<id>/export/?format=xlsx", {})
    api("post", "studies/import/", api("get", "studies/<id>/file/"))
    study = api("post", "studies/", {"example": "macondo", "well": api("get", "wells/<id>/")["id"]})["id"]
    api("post", f"studies/{study}/scenario/", {"acts_on": {"rif1": ["pmv"]}})
    link = {"kind": "mode_probability", "failure_mode": "liner-cement-channel", "node": "kick"}
    stamp = api("post", f"studies/{study}/links/preview/", link)["stamp"]
    made = api("post", f"studies/{study}/links/", {"link": link, "stamp": stamp} | WHY)
    api("post", f"links/{made['id']}/undo/", WHY)
    for field in ("North", "South"):
        linked = api("get", f"wells/{blank}/file/") | {"field": field, "name": field, "events": []}
        linked["events"] = [
            {"at": "2022-01-01", "kind": "test", "test_group": one["id"]} for one in linked["test_groups"]
        ]
        api("post", "wells/import/", linked)
    api("post", "catalogue/<key>/learned/study/")
    user = api("post", "users/", {"username": "new", "role": "viewer"})["id"]
    api("patch", f"users/{user}/", {"role": "engineer"})
    api("patch", "sign-on/groups/", {"claim": "roles"})
    code = links.code_for(Claims({"iss": "https://example.org", "sub": "1"}))
    api("post", f"users/{user}/sign-on/", {"code": code})
    api("delete", f"users/{user}/sign-on/")
    api("delete", "sign-on/links/")
    api("delete", f"tokens/{api('post', 'tokens/', {'name': 'Another'})['id']}/")
    feed = {"name": "Historian", "kind": "opcua", "url": "opc.tcp://127.0.0.1"}
    api("put", f"feeds/{api('post', 'feeds/', feed)['id']}/", feed)
    api("delete", "feeds/<id>/tags/<id>/")
    api(
        "post",
        "feeds/<id>/tags/",
        api("post", "feeds/<id>/pattern/", {"pattern": "{field}.{well}.{annulus}", "unit": "bar"}),
    )
    api("delete", "feeds/<id>/")
    for route in ("webhooks/<id>/", "fleet/views/<id>/", "templates/<key>/", "wells/<id>/scenarios/<id>/"):
        api("delete", route)


def test_every_operation_answers_as_described(person, traffic, receiver):
    (succeeded, wrong), owner = traffic, person("admin", "owner")
    address_of = world.build(owner)
    operations = {one["operationId"] for path in description()["paths"].values() for one in path.values()}
    for path, methods in description()["paths"].items():
        if "get" in methods:
            owner.get(address_of(path[1:].replace("{", "<").replace("}", ">")))
    change_a_well(owner, person("manager"))
    change_the_rest(owner, address_of)
    owner.api("post", "webhooks/", {"url": receiver.url, "format": "slack"})
    # Lists that were empty at first have rows by now.
    for path, methods in description()["paths"].items():
        if "{" not in path and methods.get("get", {}).get("operationId", "").endswith("_list"):
            owner.get(path)
    owner.api("post", "wells/", {}, expect=400)
    owner.api("get", "wells/999999/", expect=404)
    assert not wrong, "\n".join(sorted(set(wrong)))
    assert operations - succeeded == set(), "Call each of these above."


def test_a_generated_client_creates_a_well_logs_a_failure_and_reads_the_risk(install, monkeypatch):
    install.serve().make_token()
    (install.folder / "schema.yaml").write_bytes(install.api("schema/"))
    (install.folder / "options.json").write_text('{"post_hooks": []}')
    command = ["generate", "--path=schema.yaml", "--config=options.json", "--meta=none", "--output-path=generated"]
    done = subprocess.run(
        [sys.executable, "-m", "openapi_python_client", *command], cwd=install.folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    monkeypatch.syspath_prepend(install.folder)
    models = importlib.import_module("generated.models")
    client = importlib.import_module("generated").AuthenticatedClient(install.url, install.token)

    def call(operation, *arguments, **options):
        return importlib.import_module(f"generated.api.wells.{operation}").sync(*arguments, client=client, **options)

    # The generator leaves out, with no more than a warning, any operation that it cannot read.
    written = {path.stem for path in (install.folder / "generated" / "api").glob("*/*.py")}
    assert {one["operationId"] for path in description()["paths"].values() for one in path.values()} <= written
    with client:
        document = case("subsea-intact") | {"field": "North"}
        well = call("wells_import_create", body=models.WellFile.from_dict(document))
        event = models.Event(at="2021-07-31", kind=models.EventKind.FAILURE, failure_mode="dhsv-ftc")
        assert call("wells_events_create", well.id, body=event).failure_mode == "dhsv-ftc"
        eventually(lambda: call("wells_risk_retrieve", well.id).status == "current")
        assert call("wells_risk_retrieve", well.id, as_of="2021-11-15").days_to_limit == 658
        assert len(call("wells_file_retrieve", well.id).events) == len(document.get("events", [])) + 1
        call("wells_partial_update", well.id, body=models.PatchedWellChange(notes="Watched"))
        assert [(row.field, row.notes) for row in call("wells_list").results] == [("North", "Watched")]
