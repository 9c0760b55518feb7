"""Who may use each route. A route that is not named here is read by viewers and written by engineers."""

import re

ROLES = ["viewer", "engineer", "manager", "admin"]
PUBLIC = r"healthz|login/.*|logout/|assets/.*|api/v1/"

# Pattern, least role to read, least role to write. The first match counts.
_RULES = [
    (r"settings/(feeds|people|sign-on|webhooks)/.*|api/v1/(feeds|users|sign-on|webhooks)/.*", "admin", "admin"),
    (r"settings/policy/.+|wells/<pk>/policy/|catalogue/new/", "manager", "manager"),
    (r"api/v1/catalogue/<key>/(learned/)?preview/|(api/v1/)?adoptions/<.*", "manager", "manager"),
    (r"(api/v1/)?catalogue/.*/learned/study/|api/v1/studies/<id>/links/preview/", "engineer", "engineer"),
    (r"api/v1/studies/<id>/links/", "viewer", "manager"),
    (r"(api/v1/)?links/<.*", "manager", "manager"),
    (r"(api/v1/)?catalogue/.*|api/v1/(.*/)?policy/", "viewer", "manager"),
    (r"(api/v1/)?fleet/views/.*|api/v1/me/preferences/|settings/units/|fleet/(report|jump)/", "viewer", "viewer"),
    (r"wells/<pk>/actions/new/|planning/save/", "engineer", "engineer"),
    (r"settings/(tokens|password|mail)/.*|api/v1/tokens/.*|(api/v1/)?jobs/.*", "viewer", "viewer"),
    (
        r"api/v1/wells/<id>/(events/preview|operations/preview|construction/preview|model/check|what-if|test-policy)/",
        "viewer",
        "viewer",
    ),
    (
        r"wells/(new|upload)/|wells/<pk>/(events/.*|operations/.*|details/|model/check/|construction/check/|save-as-template/)",
        "engineer",
        "engineer",
    ),
    (r"api/v1/wells/<id>/valve-tests/preview/", "viewer", "viewer"),
    (r"wells/<pk>/valve-tests/.+", "engineer", "engineer"),
    (r"settings/limits/|api/v1/acceptance-limits/|api/v1/dispensations/<id>/approve/", "viewer", "manager"),
    (r"dispensations/<\w+>/approve/", "manager", "manager"),
    # Only the person who asked may withdraw, and the page says so to another engineer.
    (r"api/v1/dispensations/<id>/end/", "manager", "manager"),
    (r"anomalies/<\w+>/suspects/", "viewer", "engineer"),
    (r"(anomalies|dispensations)/<.*|wells/<pk>/(annulus/|bleed-downs/.*|pressures/<.*)", "engineer", "engineer"),
    (r"api/v1/studies/<id>/(result|export)/|studies/<study_pk>/export/", "viewer", "viewer"),
    (r"studies/(new|upload|<study_pk>/details)/", "engineer", "engineer"),
    (
        r"templates/(apply|<key>/delete)/|(api/v1/)?templates/<key>/reapply/.*|api/v1/layouts/.*|import/.+",
        "engineer",
        "engineer",
    ),
]


def least_role(route, method):
    read, write = next(((r, w) for pattern, r, w in _RULES if re.fullmatch(pattern, route)), ("viewer", "engineer"))
    return read if method == "get" else write
