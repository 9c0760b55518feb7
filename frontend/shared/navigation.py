import json
from typing import Any

from django.conf import settings
from django.http import HttpRequest

from assessments.models import Alert
from frontend.help.topics import topic
from frontend.shared.pages import user_of

# In groups. Each route's name is also that of its icon.
SECTIONS = [
    [("fleet", "Fleet"), ("my-work", "My work"), ("alerts", "Alerts"), ("exceptions", "Exceptions")],
    [("actions", "Actions"), ("tests-due", "Tests due"), ("planning", "Planning"), ("studies", "Assessments")],
    [("import", "Import"), ("catalogue", "Catalogue"), ("policy", "Settings")],
]
FLEET_TABS = [
    ("fleet", "Wells"),
    ("fleet-map", "Map"),
    ("fleet-trend", "Trend"),
    ("fleet-changes", "What changed"),
    ("fleet-reports", "Reports"),
]
WELL_TABS = [
    ("well", "Risk"),
    ("well-barriers", "Barriers"),
    ("well-paths", "Leak paths"),
    ("well-history", "History"),
    ("what-if", "What if"),
    ("well-pressures", "Pressures"),
    ("well-actions", "Actions"),
    ("well-dispensations", "Dispensations"),
    ("well-studies", "Assessments"),
    ("well-construction", "Construction"),
    ("well-model", "Model"),
]
WHAT_IF_TABS = [
    ("what-if", "Scenario"),
    ("what-if-actions", "Best next action"),
    ("what-if-next-failure", "The next failure"),
    ("what-if-importance", "Importance"),
    ("what-if-test-policy", "Test policy"),
    ("what-if-workovers", "Workovers"),
    ("what-if-confidence", "Confidence"),
]
SETTINGS_TABS = [
    ("policy", "Policy", "viewer"),
    ("acceptance-limits", "Acceptance limits", "viewer"),
    ("fields", "Fields", "viewer"),
    ("units", "Units", "viewer"),
    ("mail", "Mail", "viewer"),
    ("webhooks", "Webhooks", "admin"),
    ("feeds", "Feeds", "admin"),
    ("people", "People", "admin"),
    ("sign-on-settings", "Sign-on", "admin"),
    ("tokens", "API tokens", "viewer"),
    ("password", "Password", "viewer"),
    ("audit", "Audit trail", "viewer"),
]
_HTMX_CONFIG = json.dumps(
    {
        "allowEval": False,
        "defaultSettleDelay": 0,
        "includeIndicatorStyles": False,
        "historyEnabled": False,
        # A refused form comes back with its errors, and is shown.
        "responseHandling": [
            {"code": "204", "swap": False},
            {"code": "2..|400|409", "swap": True},
            {"code": "...", "swap": False, "error": True},
        ],
    }
)


def site(request: HttpRequest) -> dict[str, Any]:
    return {
        "sections": SECTIONS,
        # Called only by a template that shows it.
        "alerts_waiting": lambda: (
            Alert.objects.visible_to(user_of(request)).told().filter(acknowledged_at=None)[:100].count()
        ),
        "fleet_tabs": FLEET_TABS,
        "well_tabs": WELL_TABS,
        "what_if_tabs": WHAT_IF_TABS,
        "settings_tabs": SETTINGS_TABS,
        "help_topic": topic(request),
        "htmx_config": _HTMX_CONFIG,
        "is_demo": settings.IS_DEMO,
    }
