"""A workspace's members, invitations and history."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts import team as rules
from accounts.access import MemberRequest, WorkspaceRequest, enter, get_or_404, requires
from accounts.forms.people import InvitationForm, RoleForm, SignUpForm, WorkspaceNameForm
from accounts.models import Change, Invitation, Role
from accounts.pages import paginate
from accounts.refusals import refusal
from accounts.views.personal import open_workspace
from accounts.views.signing_in import sign_in


@requires(Role.VIEWER, to_change=Role.ADMIN)
@never_cache
def team(request: MemberRequest) -> HttpResponse:
    form, link = InvitationForm(request.POST or None, workspace=request.workspace), ""
    if form.is_valid():
        link = rules.invite(request.membership, form.cleaned_data["name"], form.cleaned_data["role"])[1]
        form = InvitationForm(workspace=request.workspace)
    details = {
        "form": form,
        "link": link,
        "roles": Role.choices,
        "members": request.workspace.memberships.select_related("user"),
        "invitations": rules.open_invitations().filter(workspace=request.workspace),
    }
    return render(request, "accounts/team.html", details)


@requires(Role.ADMIN)
def rename_workspace(request: WorkspaceRequest) -> HttpResponse:
    form = WorkspaceNameForm(request.POST or None, initial={"name": request.workspace.name})
    if form.is_valid():
        request.workspace.name = form.cleaned_data["name"]
        request.workspace.save()
        Change.record(request.workspace, Change.Action.CHANGED, ["name"])
        return redirect("accounts:team")
    return render(request, "accounts/rename.html", {"form": form})


@requires(Role.ADMIN)
@require_POST
def change_role(request: MemberRequest, pk: UUID) -> HttpResponse:
    member, form = get_object_or_404(request.workspace.memberships, pk=pk), RoleForm(request.POST)
    if form.is_valid() and form.cleaned_data["role"] != member.role:
        rules.change_role(request.membership, pk, form.cleaned_data["role"])
        messages.success(request, _("The role has been changed."))
    return redirect("accounts:team")


@requires(Role.ADMIN)
@require_POST
def remove_member(request: MemberRequest, pk: UUID) -> HttpResponse:
    rules.remove_member(request.membership, pk)
    messages.success(request, _("The member has been removed, and their tokens revoked."))
    return redirect("accounts:team")


@requires(Role.ADMIN)
@require_POST
def withdraw_invitation(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    get_or_404(request, Invitation, pk).delete()
    return redirect("accounts:team")


@login_not_required
@never_cache
@transaction.atomic
def join(request: WorkspaceRequest, secret: str) -> HttpResponse:
    invitation = (rules.open_invitations() & Invitation.matching(secret)).select_for_update().first()
    if invitation is None:
        return refusal(request, 404, _("This invitation has been used, withdrawn or has expired. Ask for a new one."))
    form = None if request.user.is_authenticated else SignUpForm(request.POST or None)
    if request.method != "POST" or (form is not None and not form.is_valid()):
        return render(request, "accounts/join.html", {"invitation": invitation, "form": form})
    if form is not None:
        sign_in(request, form.save())
    member, is_new = request.user.memberships.get_or_create(
        workspace=invitation.workspace, defaults={"role": invitation.role}
    )
    if is_new:
        enter(request, request.user, member)
        Change.record(member, Change.Action.CREATED)
        Invitation.matching(secret).delete()
    return open_workspace(request, member.workspace)


@requires(Role.VIEWER)
def history(request: WorkspaceRequest) -> HttpResponse:
    return render(request, "accounts/history.html", {"page": paginate(request, Change.objects.of(request.workspace))})
