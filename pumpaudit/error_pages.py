"""Django's error handlers."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from accounts.refusals import refusal


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 400, _("The request could not be read, or is too large."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, str(exception) or _("You are not allowed to do this."))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, 403, _("The form has expired. Go back, reload the page and send it again."))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, _("Nothing is at this address in your workspace. It may have been deleted."))


def server_error(request: HttpRequest) -> HttpResponse:
    return refusal(request, 500, _("Something went wrong on the server. The cause is in its log."))
