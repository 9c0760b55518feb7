from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone


class Role(models.TextChoices):
    """Each role may do all that the one before it may."""

    VIEWER = "viewer"
    ENGINEER = "engineer"
    MANAGER = "manager"
    ADMIN = "admin"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username__iexact=username)


class User(AbstractBaseUser):
    username = models.CharField(max_length=150, unique=True)
    full_name = models.CharField(max_length=200, blank=True)
    email = models.EmailField(blank=True)
    mail_alerts = models.BooleanField(default=True)
    weekly_mail = models.BooleanField(default=True)
    # The units that pages show. With no pressure unit, each annulus shows its own.
    frequency_unit = models.CharField(max_length=10, default="per_hour")
    length_unit = models.CharField(max_length=10, default="m")
    pressure_unit = models.CharField(max_length=10, blank=True, default="")
    # A hash of the single sign-on provider and its id for this person.
    sign_on_id = models.CharField(max_length=64, blank=True)
    role = models.CharField(max_length=10, choices=Role, default=Role.VIEWER)
    # A role that a group gave goes when the group does. One that an admin gave stays.
    role_from_group = models.BooleanField(default=False)
    is_active = models.BooleanField(default=True)
    # Raised to end every session that is open.
    session_generation = models.PositiveIntegerField(default=0)
    # Kept apart from the list, so that an empty list can never mean everything.
    all_fields = models.BooleanField(default=True)
    fields = models.ManyToManyField("wells.Field", blank=True, related_name="+")

    objects = UserManager()
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(Lower("username"), name="username_in_any_case"),
            models.UniqueConstraint(
                fields=["sign_on_id"], condition=~models.Q(sign_on_id=""), name="one_user_a_sign_on"
            ),
        ]

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        """Django drops a session whose copy of this differs. Generation 0 is as release 1 stored it."""
        plain: str = super()._get_session_auth_hash(secret)  # type: ignore[misc]
        return f"{plain}.{self.session_generation}" if self.session_generation else plain

    @property
    def has_sign_on(self) -> bool:
        return bool(self.sign_on_id)

    def has_role(self, role: str) -> bool:
        return Role.values.index(self.role) >= Role.values.index(role)

    @property
    def can_edit(self) -> bool:
        return self.has_role(Role.ENGINEER)

    @property
    def can_manage(self) -> bool:
        return self.has_role(Role.MANAGER)

    @property
    def is_admin(self) -> bool:
        return self.has_role(Role.ADMIN)


class LoginAttempt(models.Model):
    """Kept until it succeeds or grows old. The name is hashed, since people type passwords there by mistake."""

    name = models.CharField(max_length=64, db_index=True)
    address = models.CharField(max_length=64, db_index=True)
    at = models.DateTimeField(default=timezone.now, db_index=True)


class SignOnCode(models.Model):
    """Someone whom the provider knows and no user matches, until an admin links them by the code they were shown."""

    sign_on_id = models.CharField(max_length=64, unique=True)
    code = models.CharField(max_length=16, unique=True)
    # What the provider calls them. It is unverified, so it is only ever shown.
    label = models.CharField(max_length=200)
    at = models.DateTimeField(default=timezone.now)


class GroupMap(models.Model):
    """The role that each of the provider's groups gives. There is at most one row."""

    claim = models.CharField(max_length=200, default="groups")
    scope = models.CharField(max_length=200, blank=True)
    roles = models.JSONField(default=dict)


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=200)
    digest = models.CharField(max_length=64, unique=True)
    prefix = models.CharField(max_length=12)
    # The token that asked for this one, and that it cannot outlive.
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="+")
    read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    revoked_at = models.DateTimeField(null=True)
    last_used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]

    @property
    def state(self) -> str:
        return "revoked" if self.revoked_at else "expired" if self.expires_at <= timezone.now() else "active"
