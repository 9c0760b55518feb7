from django.db.models import QuerySet
from django.urls import path
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from wells.api.base import Resource
from wells.api.filters import IdFilter
from wells.models import ApiToken, AuditEntry, Role, User
from wells.people import accounts, preferences


class UserSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = [
            "id",
            "username",
            "full_name",
            "email",
            "role",
            "is_active",
            "all_fields",
            "fields",
            "last_login",
            "has_sign_on",
            "role_from_group",
        ]


class TokenSerializer(serializers.ModelSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = [
            "id",
            "user",
            "name",
            "prefix",
            "parent",
            "read_only",
            "state",
            "created_at",
            "expires_at",
            "last_used_at",
        ]


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(help_text="Shown this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class AuditSerializer(serializers.ModelSerializer[AuditEntry]):
    user = serializers.CharField(source="user.username", allow_null=True)

    class Meta:
        model = AuditEntry
        fields = ["id", "at", "user", "via", "action", "summary", "reason", "changes", "well", "field"]


class Me(Resource):
    serializer_class = UserSerializer

    def get(self, request: Request) -> Response:
        return self.show(self.user)


class MyPreferences(Resource):
    write_role = Role.VIEWER

    @extend_schema(responses=preferences.Preferences)
    def get(self, request: Request) -> Response:
        return Response(preferences.preferences_of(self.user))

    @extend_schema(request=preferences.Preferences, responses=preferences.Preferences)
    def patch(self, request: Request) -> Response:
        preferences.set_preferences(self.actor, self.body)
        return self.get(request)


class UserResource(Resource):
    queryset = User.objects.prefetch_related("fields")
    serializer_class = UserSerializer
    read_role = write_role = Role.ADMIN


class Users(UserResource, ListAPIView[User]):
    @extend_schema(request=accounts.NewUser, responses={201: UserSerializer})
    def post(self, request: Request) -> Response:
        return self.show(accounts.create_user(self.actor, self.body), 201)


class OneUser(UserResource):
    def get(self, request: Request, id: int) -> Response:
        return self.show(self.find())

    @extend_schema(request=accounts.UserChange)
    def patch(self, request: Request, id: int) -> Response:
        """Users are deactivated, never deleted: the audit trail names them.

        A new password, or a change of `is_active`, ends the user's sessions and revokes their tokens.
        """
        return self.show(accounts.update_user(self.actor, self.find(), self.body))


class TokenResource(Resource):
    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer
    write_role = Role.VIEWER

    def get_queryset(self) -> QuerySet[ApiToken]:
        return ApiToken.objects.all() if self.user.is_admin else self.user.tokens.all()


class Tokens(TokenResource, ListAPIView[ApiToken]):
    @extend_schema(request=accounts.NewToken, responses={201: NewTokenSerializer})
    def post(self, request: Request) -> Response:
        """A token that another token makes expires no later than that one, and is revoked with it."""
        parent = request.auth if isinstance(request.auth, ApiToken) else None
        token, secret = accounts.create_token(self.actor, self.user, self.body, parent)
        return Response({**TokenSerializer(token).data, "token": secret}, 201)


class OneToken(TokenResource):
    def delete(self, request: Request, id: int) -> Response:
        """Revoke the token, and every token that was made with it."""
        accounts.revoke_token(self.actor, self.find())
        return Response(status=204)


class AuditFilter(filters.FilterSet):
    well = IdFilter(field_name="well_id")
    user = filters.CharFilter(field_name="user__username", lookup_expr="iexact")
    action = filters.CharFilter(lookup_expr="startswith")
    since = filters.DateFilter(field_name="at", lookup_expr="date__gte")
    until = filters.DateFilter(field_name="at", lookup_expr="date__lte")


class Audit(Resource, ListAPIView[AuditEntry]):
    """Who changed what, when, why and by which way. Newest first."""

    queryset = AuditEntry.objects.none()
    serializer_class = AuditSerializer
    filterset_class = AuditFilter

    def get_queryset(self) -> QuerySet[AuditEntry]:
        return AuditEntry.objects.visible_to(self.user).select_related("user")


urlpatterns = [
    path("me/", Me.as_view()),
    path("me/preferences/", MyPreferences.as_view()),
    path("users/", Users.as_view()),
    path("users/<row:id>/", OneUser.as_view()),
    path("tokens/", Tokens.as_view()),
    path("tokens/<row:id>/", OneToken.as_view()),
    path("audit/", Audit.as_view()),
]
