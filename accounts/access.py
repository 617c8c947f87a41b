"""Who may open a page, and which rows it may show."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils import translation
from django.utils.translation import gettext as _

from accounts import context
from accounts.models import Membership, Role, User, Workspace, WorkspaceObject
from languages.locale import Locale

WORKSPACE_SESSION_KEY = "workspace"
READING_METHODS = ("GET", "HEAD", "OPTIONS")

View = Callable[..., HttpResponseBase]
Stored = TypeVar("Stored", bound=WorkspaceObject)


class WorkspaceRequest(HttpRequest):
    """The type of a request inside a view that `requires` guards."""

    user: User
    workspace: Workspace
    membership: Membership | None
    can_edit: bool
    is_admin: bool
    locale: Locale


class MemberRequest(WorkspaceRequest):
    """The same, for a view that acts with the membership, which `requires` has found."""

    membership: Membership


def enter(request: WorkspaceRequest, user: User | None, membership: Membership | None) -> None:
    """Act as `user` in the workspace of `membership` for the rest of the request."""
    translation.activate((user and user.language) or translation.get_language_from_request(request))
    context.actor.set(user.username if user else "")
    context.units.set(user.units if user else "si")
    request.locale = context.current_locale()
    request.membership = membership
    request.can_edit = bool(membership and membership.allows(Role.ENGINEER))
    request.is_admin = bool(membership and membership.allows(Role.ADMIN))
    if membership:
        request.workspace = membership.workspace


def role_needed_text(role: Role) -> str:
    return _("This needs the role “%(role)s” in the workspace. Ask one of its admins.") % {"role": role.label}


def requires(role: Role, to_change: Role = Role.ENGINEER) -> Callable[[View], View]:
    """Guard a page: reading it takes `role`, and posting to it takes `to_change` as well."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: WorkspaceRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if request.membership is None:
                return redirect("accounts:workspaces")
            for needed in (role,) if request.method in READING_METHODS else (role, to_change):
                if not request.membership.allows(needed):
                    raise PermissionDenied(role_needed_text(needed))
            return view(request, *args, **kwargs)

        guarded.roles = (role, to_change)  # type: ignore[attr-defined]
        return guarded

    return decorate


def get_or_404(request: WorkspaceRequest, model: type[Stored], pk: Any) -> Stored:
    return get_object_or_404(model.objects.of(request.workspace), pk=pk)
