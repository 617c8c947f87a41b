"""What holds for every request: its size, the browser's content policy, and a line in the log."""

import codecs
import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from accounts.refusals import refusal

Handler = Callable[[HttpRequest], HttpResponse]

logger = logging.getLogger(__name__)

# Python also knows “charsets” such as UTF-7 and `unicode_escape`, which give text that no database can hold.
PLAIN_CHARSETS = ("utf-8", "utf-16", "utf-32", "ascii", "iso8859", "cp", "koi8", "mac")
# Plotly styles its charts inline, and turns them into images through blob addresses.
POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def request_limits(get_response: Handler) -> Handler:
    """Refuse an oversized body from its header, before any of it is parsed."""

    def middleware(request: HttpRequest) -> HttpResponse:
        has_files = request.content_type == "multipart/form-data"
        limit = settings.MAX_UPLOAD_REQUEST_BYTES if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > limit:
            return refusal(request, 413, _("The request is larger than %(size)d MB.") % {"size": limit // 2**20})
        if request.encoding and not codecs.lookup(request.encoding).name.startswith(PLAIN_CHARSETS):
            return refusal(request, 415, _("Send the request in UTF-8."))
        if "\x00" in request.path or any("\x00" in text for key in request.GET for text in request.GET.getlist(key)):
            return refusal(request, 400, _("The address holds a character that is not allowed."))
        return get_response(request)

    return middleware


def request_log(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        details = {
            "method": request.method,
            # The route rather than the path: invitation and sign-in links hold secrets.
            "route": request.resolver_match.view_name if request.resolver_match else None,
            "status": response.status_code,
            "ms": round(1000 * (time.perf_counter() - started)),
            "user": getattr(getattr(request, "user", None), "pk", None),
        }
        logger.info("request", extra={"details": details})
        return response

    return middleware
