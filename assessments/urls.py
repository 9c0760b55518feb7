"""The REST routes. Each module lists its own at its end."""

from django.urls import include, path

_ROOMS = [
    "assessments.actions.api",
    "assessments.alerts.api",
    "assessments.catalogue.api",
    "assessments.confidence.api",
    "assessments.diagnosis.api",
    "assessments.dispensations.api",
    "assessments.fleet.api",
    "assessments.history.api",
    "assessments.learned_rates.api",
    "assessments.links.api",
    "assessments.my_work.api",
    "assessments.planning.api",
    "assessments.reports.api",
    "assessments.reports.study.api",
    "assessments.results.api",
    "assessments.studies.api",
    "assessments.test_policy.api",
    "assessments.tests_due.api",
    "assessments.what_if.api",
]
urlpatterns = [path("", include(module)) for module in _ROOMS]
