from assessments.models import Alert
from tests.cases import failure
from tests.dated import day, passed, sound_well


def test_a_pressure_above_the_maasp_cuts_a_dispensation_to_the_cap(engineer, manager):
    well = sound_well(events=[passed(-10), failure("m1", day(-1))])
    engineer.api("post", f"wells/{well.pk}/annuli/", {"name": "A", "maasp": 100})
    asked = engineer.api("post", f"wells/{well.pk}/dispensations/", {"until": day(300), "reason": "No rig"})
    manager.api("post", f"dispensations/{asked['id']}/approve/", {})

    def after_reading(bar, at):
        engineer.api("post", f"wells/{well.pk}/pressures/", {"readings": [{"at": at, "pressure": bar}]})
        (found,) = engineer.api("get", "dispensations/")["results"]
        return found["status"], found["ends"]

    assert after_reading(90, day(-2)) == ("approved", day(300))
    assert after_reading(120, day(-1)) == ("needs_review", day(30))
    assert Alert.objects.filter(kind="dispensation", message__contains="to act on now at most 30 days").count() == 1
    well.refresh_from_db()
    revision = well.revision
    assert after_reading(130, day()) == ("needs_review", day(30))
    well.refresh_from_db()
    assert well.revision == revision
