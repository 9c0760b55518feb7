from wells.models.audit import AuditEntry
from wells.models.job import Job, Upload
from wells.models.people import ApiToken, GroupMap, LoginAttempt, Role, SignOnCode, User
from wells.models.receipt import Receipt
from wells.models.touch import Touch
from wells.models.well import (
    DEFAULT_CAPS,
    POLICY_KEYS,
    Cavity,
    Company,
    Field,
    Part,
    PolicyHolder,
    RegisterStatus,
    Well,
    name_key,
)

__all__ = [
    "DEFAULT_CAPS",
    "POLICY_KEYS",
    "ApiToken",
    "AuditEntry",
    "Cavity",
    "Company",
    "Field",
    "GroupMap",
    "Job",
    "LoginAttempt",
    "Part",
    "PolicyHolder",
    "Receipt",
    "RegisterStatus",
    "Role",
    "SignOnCode",
    "Touch",
    "Upload",
    "User",
    "Well",
    "name_key",
]
