"""Give each request its workspace, role, language and units."""

from collections.abc import Callable
from typing import cast

from django.db.models import ProtectedError, RestrictedError
from django.http import HttpRequest, HttpResponse
from django.utils import translation

from accounts import context
from accounts.access import WORKSPACE_SESSION_KEY, WorkspaceRequest, enter
from accounts.models import Membership, User, VersionConflict
from accounts.refusals import in_use_text, refusal
from modeling.messages import InputError


class WorkspaceMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        user = request.user if isinstance(request.user, User) else None
        try:
            enter(cast(WorkspaceRequest, request), user, _chosen_membership(request, user) if user else None)
            return self.get_response(request)
        finally:
            context.actor.set("")
            context.units.set("si")
            translation.deactivate()

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """Faults of the input that a view has no form to show on."""
        if isinstance(error, VersionConflict):
            return refusal(request, 409, str(error))
        if isinstance(error, ProtectedError | RestrictedError):
            return refusal(request, 409, in_use_text(error))
        if isinstance(error, InputError):
            locale = context.current_locale()
            return refusal(request, 400, " ".join(locale.render(each.message) for each in error.problems))
        return None


def _chosen_membership(request: HttpRequest, user: User) -> Membership | None:
    memberships = list(user.memberships.select_related("workspace").order_by("created_at"))
    chosen = request.session.get(WORKSPACE_SESSION_KEY)
    return next((each for each in memberships if str(each.workspace_id) == chosen), next(iter(memberships), None))
