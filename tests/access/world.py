"""One of everything that a route can name, all of it in a field whose names an outsider must never see."""

import re

from assessments.models import Adoption, Alert, Dispensation, IssuedReport, StudyLink, Webhook
from barriers.models import Anomaly, Attachment, Feed, Layout, PressureReading
from riskengine.doors.construction import typical_construction
from tests.cases import case, failure
from wells.models import Job, Upload, User, Well

SECRET = "Classified"


def build(owner):
    """Returns a function that fills a route's parameters in."""
    document = case("subsea-intact") | {"name": f"{SECRET} well", "field": f"{SECRET} field"}
    well = owner.api("post", "wells/import/", document)["id"]
    owner.api(
        "post", "wells/", {"name": f"{SECRET} blank", "field": f"{SECRET} field", "production_start": "2020-01-01"}
    )
    built = typical_construction("subsea-producer").to_dict()
    owner.api("put", f"wells/{well}/construction/", {"construction": built, "keep_model": True, "reason": SECRET})
    event = owner.api("post", f"wells/{well}/events/", failure("dhsv-ftc", "2021-07-31") | {"note": SECRET})["id"]
    upload = Upload.objects.create(user=owner.user, kind="wells", name=SECRET, content=b"Well\nA-1\n")
    job = Job.objects.create(
        user=owner.user, kind="import", arguments={"name": SECRET, "upload": upload.pk, "kind": "wells"}
    )
    study = owner.api("post", "studies/", {"example": "platform-leak", "well": well})["id"]
    owner.api("patch", f"studies/{study}/", {"name": SECRET})
    owner.api("post", f"wells/{well}/annuli/", {"name": "A", "maasp": 100})
    owner.api("post", f"wells/{well}/pressures/", {"readings": [{"at": "2022-01-01", "pressure": 120}]})
    summary, asker = owner.api("get", f"wells/{well}/risk/"), User.objects.create(username="asker")
    bled = {"at": "2021-01-01", "annulus": "A", "unit": "bar", "start": 50, "end": 0}
    dates = dict.fromkeys(["until", "ends"], "2023-01-01")
    # Not due, so that no server calls it.
    feed = Feed.objects.create(name=SECRET, kind="pi", url="http://127.0.0.1/", next_poll="2200-01-01T00:00Z")
    times = dict.fromkeys(["read_to", "stops_at"], feed.next_poll)
    by_noun = {
        "dispensations": Dispensation.objects.create(
            well_id=well, reason=SECRET, requested_by=asker, assessment=summary, assessment_at_request=summary, **dates
        ).pk,
        "attachments": Attachment.objects.create(event_id=event, name=SECRET, size=10, content=SECRET.encode()).pk,
        "pressures": PressureReading.objects.get().pk,
        "anomalies": Anomaly.objects.get().pk,
        "bleed-downs": owner.api("post", f"wells/{well}/bleed-downs/", bled | {"note": SECRET})["id"],
        "actions": owner.api("post", "actions/", {"well": well, "title": SECRET, "note": SECRET})["id"],
        "views": owner.api("post", "fleet/views/", {"name": SECRET})["id"],
        "reports": IssuedReport.objects.create(
            well_id=well, title=SECRET, content=SECRET.encode(), sha256="0", end="2023-01-01", issued_at=feed.next_poll
        ).pk,
        "alerts": Alert.objects.first().pk,
        "webhooks": Webhook.objects.create(url="http://127.0.0.1/").pk,
        "feeds": feed.pk,
        "tags": feed.tags.create(annulus=Anomaly.objects.get().annulus, name=SECRET, unit="bar", **times).pk,
        "wells": well,
        "events": event,
        "operations": owner.api("post", f"wells/{well}/operations/", {"at": "2022-02-01", "kind": "set_plug"})["id"],
        "studies": study,
        "links": StudyLink.objects.create(
            study_id=study, study_version=1, options={}, summary=SECRET, before={}, after={}, undone_at=feed.next_poll
        ).pk,
        "scenarios": owner.api("post", f"wells/{well}/scenarios/", {"name": SECRET})["id"],
        "fields": Well.objects.get(pk=well).field_id,
        "templates": owner.api("post", f"wells/{well}/save-as-template/", {"name": f"{SECRET} template"})["key"],
        "adoptions": Adoption.objects.create(
            entry="dhsv-ftc",
            field=Well.objects.get(pk=well).field,
            before={"rate_per_hour": 0},
            after={"rate_per_hour": 1},
            evidence={},
            reason=SECRET,
        ).pk,
        "layouts": Layout.objects.create(name="Ours", key="ours", kind="wells", options={}, saved_by=owner.user).pk,
        "import": upload.pk,
        "jobs": job.pk,
        "tokens": owner.user.tokens.get().pk,
        **dict.fromkeys(["people", "users"], owner.user.pk),
        **dict.fromkeys(["entries", "catalogue"], "dhsv-ftc"),
    }
    return lambda route: "/" + re.sub(r"([\w-]+)/<\w+>", lambda m: f"{m[1]}/{by_noun[m[1]]}", route)
