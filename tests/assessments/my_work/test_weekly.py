from django.urls import reverse

from assessments.models import Standing
from assessments.my_work.weekly import send_mail
from tests.dated import sound_well


def test_a_due_test_of_a_well_with_no_current_result_says_so(person, mailoutbox):
    sound_well("Current")
    Standing.objects.filter(well=sound_well("Failed")).update(error="The computation failed.")
    send_mail(person("engineer", email="engineer@example.org").user)
    current, failed = (line for line in mailoutbox[-1].body.splitlines() if "overdue since" in line)
    assert ("no current result" in current, "no current result" in failed) == (False, True)


def test_the_page_says_so_too(engineer):
    sound_well("Current")
    Standing.objects.filter(well=sound_well("Failed")).update(error="The computation failed.")
    assert engineer.get(reverse("my-work")).text.count("Out of date") == 1
