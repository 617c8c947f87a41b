"""A user's own settings, password, tokens and workspaces."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts import team
from accounts.access import WORKSPACE_SESSION_KEY, MemberRequest, WorkspaceRequest, enter, requires
from accounts.forms.people import SettingsForm, TokenForm, WorkspaceNameForm
from accounts.models import Role, Workspace
from accounts.views.signing_in import SIGNED_IN_BY_LINK


def edit_settings(request: WorkspaceRequest) -> HttpResponse:
    form = SettingsForm(request.POST or None, instance=request.user)
    if form.is_valid():
        enter(request, form.save(), request.membership)
        messages.success(request, _("Your settings have been saved."))
        return redirect("accounts:settings")
    return render(request, "accounts/settings.html", {"form": form})


def change_password(request: WorkspaceRequest) -> HttpResponse:
    knows_password = request.user.has_usable_password() and not request.session.get(SIGNED_IN_BY_LINK)
    form = (PasswordChangeForm if knows_password else SetPasswordForm)(request.user, request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        request.session.pop(SIGNED_IN_BY_LINK, None)
        messages.success(request, _("Your password has been set."))
        return redirect("accounts:settings")
    return render(request, "accounts/password.html", {"form": form})


@requires(Role.VIEWER, to_change=Role.VIEWER)
@never_cache
def tokens(request: MemberRequest) -> HttpResponse:
    form, secret = TokenForm(request.POST or None, workspace=request.workspace), ""
    if form.is_valid():
        secret = team.issue_token(request.membership, form.cleaned_data["name"], form.cleaned_data["read_only"])[1]
        form = TokenForm(workspace=request.workspace)
    details = {"form": form, "secret": secret, "tokens": team.visible_tokens(request.membership)}
    return render(request, "accounts/tokens.html", details)


@requires(Role.VIEWER, to_change=Role.VIEWER)
@require_POST
def revoke_token(request: MemberRequest, pk: UUID) -> HttpResponse:
    team.revoke_token(get_object_or_404(team.visible_tokens(request.membership), pk=pk))
    messages.success(request, _("The token has been revoked."))
    return redirect("accounts:tokens")


def workspaces(request: WorkspaceRequest) -> HttpResponse:
    form = WorkspaceNameForm(request.POST or None)
    if form.is_valid():
        return open_workspace(request, Workspace.found(form.cleaned_data["name"], request.user))
    memberships = request.user.memberships.select_related("workspace")
    return render(request, "accounts/workspaces.html", {"form": form, "memberships": memberships})


@require_POST
def switch_workspace(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    return open_workspace(request, get_object_or_404(request.user.memberships, workspace=pk).workspace)


def open_workspace(request: WorkspaceRequest, workspace: Workspace) -> HttpResponse:
    request.session[WORKSPACE_SESSION_KEY] = str(workspace.pk)
    return redirect("/")
