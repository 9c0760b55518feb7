from barriers.models.construction import ConstructionVersion
from barriers.models.event import Event
from barriers.models.feed import Feed, FeedKind, FeedTag
from barriers.models.layout import Layout
from barriers.models.library import AppliedTemplate, CatalogueEntry, TemplateVersion, WellTemplate
from barriers.models.measurement import AcceptanceLimit, Attachment
from barriers.models.operation import Operation
from barriers.models.pressure import TUBING, Annulus, Anomaly, BleedDown, PressureComment, PressureDay, PressureReading
from barriers.models.structure import Connection, Element, FailureMode, RateAdjustment, TestGroup

__all__ = [
    "TUBING",
    "AcceptanceLimit",
    "Annulus",
    "Anomaly",
    "AppliedTemplate",
    "Attachment",
    "BleedDown",
    "CatalogueEntry",
    "Connection",
    "ConstructionVersion",
    "Element",
    "Event",
    "FailureMode",
    "Feed",
    "FeedKind",
    "FeedTag",
    "Layout",
    "Operation",
    "PressureComment",
    "PressureDay",
    "PressureReading",
    "RateAdjustment",
    "TemplateVersion",
    "TestGroup",
    "WellTemplate",
]
