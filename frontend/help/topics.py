"""Which page of the manual explains each page of the product."""

from django.http import HttpRequest

# By how a route's name begins. The longest match counts.
TOPICS = {
    "acceptance-limits": "guides/barriers",
    "action": "guides/actions",
    "my-work": "guides/actions",
    "well-actions": "guides/actions",
    "fleet-report": "guides/reports",
    "well-report": "guides/reports",
    "fleet-trend": "guides/trends",
    "fleet-changes": "guides/trends",
    "units": "guides/people",
    "adoption": "methods/learned-rates",
    "alerts": "guides/alerts",
    "annulus": "guides/pressures",
    "anomaly": "guides/pressures",
    "bleed-down": "guides/pressures",
    "exceptions": "guides/pressures",
    "attachment": "guides/barriers",
    "audit": "guides/people",
    "catalogue": "guides/templates-and-catalogue",
    "catalogue-learned": "methods/learned-rates",
    "company-policy": "guides/policy",
    "dispensation": "guides/dispensations",
    "event": "guides/well",
    "export": "guides/import",
    "fault-tree": "guides/studies",
    "feed": "guides/feeds",
    "field-policy": "guides/policy",
    "fields": "guides/import",
    "fleet": "guides/fleet",
    "graph": "guides/well",
    "import": "guides/import",
    "job": "guides/import",
    "learned": "methods/learned-rates",
    "mail": "guides/alerts",
    "operation": "guides/changing-a-well",
    "password": "guides/people",
    "people": "guides/people",
    "planning": "guides/workovers",
    "policy": "guides/policy",
    "reading": "guides/pressures",
    "sign-on-": "guides/sign-on",
    "stud": "guides/studies",
    "study-links": "guides/links",
    "template": "guides/templates-and-catalogue",
    "tests-due": "guides/fleet",
    "token": "guides/people",
    "user": "guides/people",
    "webhooks": "guides/alerts",
    "well": "guides/well",
    "well-barriers": "guides/barriers",
    "well-barriers-valves": "guides/valve-tests",
    "well-dispensations": "guides/dispensations",
    "well-edit": "guides/model-editor",
    "well-construction": "guides/construction",
    "well-model": "guides/model-editor",
    "well-new": "guides/model-editor",
    "well-policy": "guides/policy",
    "well-pressures": "guides/pressures",
    "well-studies": "guides/studies",
    "well-upload": "reference/well-file",
    "what-if": "guides/what-if",
    "what-if-confidence": "methods/confidence",
    "what-if-test-policy": "methods/test-policy",
    "what-if-workovers": "guides/workovers",
}


def topic_of(route: str) -> str | None:
    start = max((start for start in TOPICS if route.startswith(start)), key=len, default="")
    return TOPICS.get(start)


def topic(request: HttpRequest) -> str | None:
    return topic_of(request.resolver_match.url_name or "") if request.resolver_match else None
