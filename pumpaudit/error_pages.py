"""Django's error handlers."""

import logging
import sys

from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from accounts.refusals import refusal
from pumpaudit.serving.outages import DATABASE_AWAY, DISK_FULL, is_database_away, is_disk_full

logger = logging.getLogger(__name__)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return outage(request, exception) or refusal(request, 400, _("The request could not be read, or is too large."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, str(exception) or _("You are not allowed to do this."))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, 403, _("The form has expired. Go back, reload the page and send it again."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, _("Nothing is at this address in your workspace. It may have been deleted."))


def server_error(request: HttpRequest) -> HttpResponse:
    text = _("Something went wrong on the server. The cause is in its log.")
    return outage(request, sys.exception()) or refusal(request, 500, text)


def outage(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    """The answer to a full disk or an absent database, and None for any other error."""
    if is_disk_full(error):
        status, text = 507, DISK_FULL
    elif is_database_away(error):
        status, text = 503, DATABASE_AWAY
    else:
        return None
    logger.error("%s: %s", "the disk is full" if status == 507 else "the database cannot be used", error)
    # The failure may have come before the user's language could be read.
    locale = getattr(request, "locale", None)
    with translation.override(locale.language if locale else translation.get_language_from_request(request)):
        try:
            response = refusal(request, status, _(text))
        except DatabaseError:  # The page's menu asks who is signed in.
            response = HttpResponse(_(text), "text/plain; charset=utf-8", status)
    response["Retry-After"] = "60"
    return response


class OutageMiddleware(MiddlewareMixin):
    """An outage in a view is no crash. One outside a view reaches the handlers above instead."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return outage(request, error)
