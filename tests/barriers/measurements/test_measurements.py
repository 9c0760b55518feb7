from django.core.files.uploadedfile import SimpleUploadedFile

TEST = {"at": "2022-01-01", "kind": "test", "element": "dhsv", "work_order": "WO-7"}


def test_a_leak_rate_is_held_against_the_limit_of_its_day(manager, well):
    log = f"wells/{well.pk}/events/"
    assert manager.api("post", log, TEST | {"leak_rate": 400, "leak_rate_unit": "cc/min"})["leak_limit"] == 400
    for rate, unit in ((0.5, "l/min"), (16, "scf/min"), (0.43, "Sm3/min")):
        assert (
            "above the limit"
            in manager.api("post", log, TEST | {"leak_rate": rate, "leak_rate_unit": unit}, expect=400)["detail"]
        )
    table = f"Well,Date,Kind,Element,Leak rate (cc/min)\n{well},2022-02-01,test,dhsv,450\n"
    manager.api("post", "imports/events/", table, expect=400)
    manager.api(
        "put",
        "acceptance-limits/",
        {"limits": [{"equipment_class": "downhole safety valve", "liquid_cc_per_min": 500}]},
    )
    manager.api("post", "imports/events/", table, expect=201)
    assert [event["leak_limit"] for event in manager.api("get", f"wells/{well.pk}/file/")["events"][-2:]] == [400, 500]


def test_the_form_logs_a_measured_failure_with_its_file(engineer, well):
    form = {
        "kind": "test",
        "target": "element:dhsv",
        "at": "2022-01-01",
        "leak_rate_unit": "cc/min",
        "leak:dhsv-lcp": "900",
    }
    form |= {f"result:{key}": "pass" for key in well.failuremode_set.values_list("key", flat=True)}
    refused = engineer.post(
        f"/wells/{well.pk}/events/new/", form | {"attached": SimpleUploadedFile("a.txt", b"a")}
    ).text
    assert all(words in refused for words in ("above the limit of 400", "Choose the files again"))
    chart = SimpleUploadedFile('a"chart.svg', b"<svg onload=x>")
    engineer.post(f"/wells/{well.pk}/events/new/", form | {"result:dhsv-lcp": "fail", "attached": chart})
    assert well.events.get(kind="failure", attachments__size__gt=0).measurement == "900 cc/min (limit 400)"
    (file,) = (file for event in engineer.api("get", "events/")["results"] for file in event["attachments"])
    served = engineer.get(f"/attachments/{file['id']}/")
    assert (served["Content-Type"], served["Content-Disposition"][:11]) == ("application/octet-stream", "attachment;")
    assert served.getvalue() == b"<svg onload=x>"


def test_a_limit_holds_under_any_name_of_its_class_and_the_lower_of_two_counts(manager, well):
    log, measured = f"wells/{well.pk}/events/", TEST | {"leak_rate": 50, "leak_rate_unit": "cc/min"}
    limits = [
        {"equipment_class": "SCSSV", "liquid_cc_per_min": 100},
        {"equipment_class": "Downhole safety valve", "liquid_cc_per_min": 400, "gas_scf_per_min": 15},
    ]
    (kept,) = manager.api("put", "acceptance-limits/", {"limits": limits})["limits"]
    assert (kept["liquid_cc_per_min"], kept["gas_scf_per_min"]) == (100, 15)
    assert manager.api("post", log, measured)["leak_limit"] == 100
