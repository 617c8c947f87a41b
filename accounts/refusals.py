"""One answer for a request that cannot be served: a page for people, JSON for the API."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

from django.db.models import ProtectedError, RestrictedError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts.context import current_locale
from modeling.messages import Problem

NAMED_USERS = 5


def error_entry(text: str, code: str, field: str = "", choices: Sequence[str] = ()) -> dict[str, Any]:
    return {"field": field, "code": code, "message": text, "choices": list(choices)}


def problem_entries(problems: Sequence[Problem]) -> list[dict[str, Any]]:
    locale = current_locale()
    return [error_entry(locale.render(each.message), each.code, each.field, each.choices) for each in problems]


def refusal(request: HttpRequest, status: int, text: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        code = "too_large" if status == 413 else HTTPStatus(status).name.lower()
        return JsonResponse({"errors": [error_entry(text, code)]}, status=status)
    return render(request, "refusal.html", {"status": status, "text": text}, status=status)


def in_use_text(error: ProtectedError | RestrictedError) -> str:
    names = sorted({str(each) for each in error.args[1]})
    listed = ", ".join(names[:NAMED_USERS]) + ("…" if len(names) > NAMED_USERS else "")
    return _("This cannot be deleted while it is used by: %(names)s.") % {"names": listed}
