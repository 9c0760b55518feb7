from assessments.models.action import Action, ActionNote, SavedRigPlan
from assessments.models.adoption import Adoption
from assessments.models.alert import Alert, Delivery, Webhook, WebhookFormat
from assessments.models.band import Band
from assessments.models.dispensation import Dispensation
from assessments.models.history import FailurePeriod, Filling, NotedVerdict, TestDeadline, VerdictChange, VerdictSpell
from assessments.models.link import StudyLink
from assessments.models.report import IssuedReport
from assessments.models.results import DaysAhead, DueTest, Heartbeat, Result, Standing, StandingDetail
from assessments.models.scenario import SavedScenario
from assessments.models.study import Solution, Study, StudyVersion
from assessments.models.view import SavedView

__all__ = [
    "Action",
    "ActionNote",
    "Adoption",
    "Alert",
    "Band",
    "DaysAhead",
    "Delivery",
    "Dispensation",
    "DueTest",
    "FailurePeriod",
    "Filling",
    "Heartbeat",
    "IssuedReport",
    "NotedVerdict",
    "Result",
    "SavedRigPlan",
    "SavedScenario",
    "SavedView",
    "Solution",
    "Standing",
    "StandingDetail",
    "Study",
    "StudyLink",
    "StudyVersion",
    "TestDeadline",
    "VerdictChange",
    "VerdictSpell",
    "Webhook",
    "WebhookFormat",
]
