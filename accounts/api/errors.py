"""The API's one error format: `{"errors": [{"field", "code", "message", "choices"}]}`."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.exceptions import ValidationError as DjangoValidationError
from django.db.models import ProtectedError, RestrictedError
from django.http import Http404
from rest_framework import exceptions
from rest_framework.fields import get_error_detail
from rest_framework.response import Response

from accounts.models import VersionConflict
from accounts.refusals import error_entry, in_use_text, problem_entries
from modeling.messages import InputError, join_path


class Conflict(exceptions.APIException):
    """The request is sound, but the object's state does not allow it."""

    status_code = 409
    default_code = "conflict"


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # That module loads the settings which name this one.

    if isinstance(error, InputError):
        return Response({"errors": problem_entries(error.problems)}, status=400)
    error = _as_api_error(error)
    response = exception_handler(error, context)
    if response is not None:
        response.data = {"errors": list(_entries(getattr(error, "detail", response.data), ""))}
    return response


def _as_api_error(error: Exception) -> Exception:
    if isinstance(error, VersionConflict):
        return Conflict({"version": str(error)}, "version_conflict")
    if isinstance(error, ProtectedError | RestrictedError):
        return Conflict(in_use_text(error), "in_use")
    if isinstance(error, PermissionDenied):
        return exceptions.PermissionDenied(str(error) or None)
    if isinstance(error, DjangoValidationError):
        return exceptions.ValidationError(get_error_detail(error))
    return exceptions.NotFound() if isinstance(error, Http404) else error


def _entries(detail: Any, path: str) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _entries(
                inner, path if key in {"non_field_errors", "__all__", "detail"} else join_path(path, key)
            )
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _entries(inner, path if isinstance(inner, str) else join_path(path, index))
    else:
        yield error_entry(str(detail), getattr(detail, "code", None) or "invalid", path)
