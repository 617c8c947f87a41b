"""The rules for members, invitations and tokens, which the pages and the API share."""

from uuid import UUID

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import Http404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import role_needed_text
from accounts.models import Change, Invitation, Membership, Role, Token
from modeling.messages import InputError, message

MAX_OPEN_INVITATIONS = 1000
MAX_TOKENS = 1000


def open_invitations() -> QuerySet[Invitation]:
    """Of all workspaces. An invitation holds only while its sender is an admin."""
    has_authority = Q(issued_by=None) | Q(issued_by__in=Membership.objects.filter(role=Role.ADMIN))
    return Invitation.objects.filter(has_authority, expires_at__gt=timezone.now())


def visible_tokens(member: Membership) -> QuerySet[Token]:
    """Those that the member may see and revoke."""
    tokens = Token.objects.of(member.workspace).select_related("membership__user", "issued_with")
    return tokens if member.allows(Role.ADMIN) else tokens.filter(membership=member)


@transaction.atomic
def invite(admin: Membership, name: str, role: str, using: Token | None = None) -> tuple[Invitation, str]:
    """The invitation, and the link that cannot be had again."""
    _locked_team(admin, Role.ADMIN)
    if open_invitations().filter(workspace=admin.workspace).count() >= MAX_OPEN_INVITATIONS:
        text = message("{limit} invitations are open already. Withdraw some first.", limit=MAX_OPEN_INVITATIONS)
        raise InputError("", text, "too_many")
    invitation, secret = Invitation.issue(
        workspace=admin.workspace, name=name, role=role, issued_by=admin, issued_with=using
    )
    return invitation, settings.SITE_URL + reverse("accounts:join", args=[secret])


@transaction.atomic
def issue_token(member: Membership, name: str, read_only: bool, using: Token | None = None) -> tuple[Token, str]:
    """Always the member's own. One made by `using` ends with it, so a leaked token cannot outlive its revocation."""
    _locked_team(member, Role.VIEWER)
    if using and using.issued_with_id:
        raise PermissionDenied(_("A token that was made by another token cannot make tokens."))
    if member.tokens.count() >= MAX_TOKENS:
        raise InputError(
            "", message("You have {limit} tokens already. Revoke some first.", limit=MAX_TOKENS), "too_many"
        )
    return Token.issue(workspace=member.workspace, membership=member, name=name, read_only=read_only, issued_with=using)


@transaction.atomic
def revoke_token(token: Token) -> None:
    # One by one rather than by cascade, so that the history names each.
    for each in [*Token.objects.filter(issued_with=token), *Invitation.objects.filter(issued_with=token), token]:
        each.delete()


@transaction.atomic
def change_role(admin: Membership, member_id: UUID, role: str) -> Membership:
    team = _locked_team(admin, Role.ADMIN)
    member = _member(team, member_id)
    if role != member.role:
        _give_up_role(team, member)
        member.role = role
        member.save()
        Change.record(member, Change.Action.CHANGED, ["role"])
    return member


@transaction.atomic
def remove_member(admin: Membership, member_id: UUID) -> None:
    """Their tokens go with them."""
    team = _locked_team(admin, Role.ADMIN)
    member = _member(team, member_id)
    _give_up_role(team, member)
    Change.record(member, Change.Action.DELETED)
    member.delete()


def _locked_team(actor: Membership, needed: Role) -> dict[UUID, Membership]:
    """Checks the role again under the lock, since it may have been taken away while the request was on its way."""
    team = {each.pk: each for each in actor.workspace.memberships.select_for_update()}
    if actor.pk not in team or not team[actor.pk].allows(needed):
        raise PermissionDenied(role_needed_text(needed))
    return team


def _member(team: dict[UUID, Membership], member_id: UUID) -> Membership:
    if member_id not in team:
        raise Http404
    return team[member_id]


def _give_up_role(team: dict[UUID, Membership], member: Membership) -> None:
    if [each for each in team.values() if each.role == Role.ADMIN] == [member]:
        raise InputError("", message("A workspace needs an admin. Make somebody else an admin first."), "last_admin")
    for invitation in Invitation.objects.filter(issued_by=member):
        invitation.delete()
