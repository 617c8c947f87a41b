"""Members, invitations and tokens. The rules are in `accounts.team`."""

from typing import Any

from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_serializer, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.response import Response

from accounts import team
from accounts.api.serializers import StrictSerializer
from accounts.api.views import WorkspaceViewSet
from accounts.models import Invitation, Membership, Role, Token

SHOWN_ONCE = "Given once, and never stored: a repeat under an `Idempotency-Key` has null."


def _example(value: dict[str, Any]) -> Any:
    return extend_schema_serializer(examples=[OpenApiExample("Example", value, request_only=True)])


@_example({"role": "engineer"})
class MemberSerializer(StrictSerializer, serializers.ModelSerializer):
    user = serializers.CharField(source="user.username", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "user", "role", "created_at"]


@_example({"name": "A colleague", "role": "viewer"})
class InvitationSerializer(StrictSerializer, serializers.ModelSerializer):
    issued_by = serializers.CharField(source="issued_by.user.username", read_only=True, allow_null=True)
    issued_with = serializers.UUIDField(
        source="issued_with_id", read_only=True, allow_null=True, help_text="The token that made it. It ends with that."
    )

    class Meta:
        model = Invitation
        fields = ["id", "name", "role", "issued_by", "issued_with", "created_at", "expires_at"]


class NewInvitationSerializer(InvitationSerializer):
    link = serializers.CharField(read_only=True, allow_null=True, help_text=SHOWN_ONCE)

    class Meta(InvitationSerializer.Meta):
        fields = [*InvitationSerializer.Meta.fields, "link"]


@_example({"name": "SCADA", "read_only": False})
class TokenSerializer(StrictSerializer, serializers.ModelSerializer):
    user = serializers.CharField(source="membership.user.username", read_only=True)
    issued_with = serializers.UUIDField(
        source="issued_with_id", read_only=True, allow_null=True, help_text="The token that made it. It ends with that."
    )

    class Meta:
        model = Token
        fields = ["id", "name", "user", "read_only", "issued_with", "created_at", "last_used_at"]


class NewTokenSerializer(TokenSerializer):
    secret = serializers.CharField(read_only=True, allow_null=True, help_text=SHOWN_ONCE)

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "secret"]


class TeamViewSet(WorkspaceViewSet, mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin):
    request: Any
    ordering_fields = ["created_at"]

    def checked_input(self) -> dict[str, Any]:
        serializer = self.get_serializer(data=self.request.data)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data


@extend_schema_view(destroy=extend_schema(description="Remove a member, with their tokens and open invitations."))
class MemberViewSet(TeamViewSet):
    """The workspace's members. People join through an invitation."""

    queryset = Membership.objects.select_related("user")
    serializer_class = MemberSerializer
    change_role = Role.ADMIN
    filterset_fields = ["role"]
    search_fields = ["user__username"]

    def update(self, request: Any, pk: str) -> Response:
        """Change a member's role. An admin who loses that role loses their open invitations."""
        member = team.change_role(request.membership, self.get_object().pk, self.checked_input()["role"])
        return Response(self.get_serializer(member).data)

    def partial_update(self, request: Any, pk: str) -> Response:
        """The same as PUT."""
        return self.update(request, pk)

    def perform_destroy(self, instance: Membership) -> None:
        team.remove_member(self.request.membership, instance.pk)


@extend_schema_view(destroy=extend_schema(description="Withdraw an invitation."))
class InvitationViewSet(TeamViewSet):
    """The open invitations. For admins only."""

    queryset = Invitation.objects.select_related("issued_by__user")
    serializer_class = InvitationSerializer
    read_role = change_role = Role.ADMIN
    shown_once = ("link",)
    search_fields = ["name"]

    def get_queryset(self) -> Any:
        return super().get_queryset().filter(pk__in=team.open_invitations())

    @extend_schema(responses={201: NewInvitationSerializer})
    def create(self, request: Any) -> Response:
        """Make a link that lets one person join, within 7 days."""
        given = self.checked_input()
        invitation, link = team.invite(
            request.membership, given["name"], given.get("role", Role.ENGINEER), request.auth
        )
        return Response({**self.get_serializer(invitation).data, "link": link}, 201)


@extend_schema_view(destroy=extend_schema(description="Revoke a token, with the tokens and invitations that it made."))
class TokenViewSet(TeamViewSet):
    """Your tokens in this workspace. An admin sees everybody's."""

    queryset = Token.objects.all()
    serializer_class = TokenSerializer
    change_role = Role.VIEWER
    search_fields = ["name"]
    shown_once = ("secret",)

    def get_queryset(self) -> Any:
        if getattr(self, "swagger_fake_view", False):
            return super().get_queryset()
        return team.visible_tokens(self.request.membership)

    @extend_schema(responses={201: NewTokenSerializer})
    def create(self, request: Any) -> Response:
        """Make a token that acts as you. If a token makes it, it is revoked with that one, and cannot make more."""
        given = self.checked_input()
        token, secret = team.issue_token(request.membership, given["name"], given.get("read_only", False), request.auth)
        return Response({**self.get_serializer(token).data, "secret": secret}, 201)

    def perform_destroy(self, instance: Token) -> None:
        team.revoke_token(instance)
