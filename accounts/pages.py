"""Parts of pages that every app needs."""

from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import ProtectedError, RestrictedError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from accounts.models import WorkspaceObject
from accounts.refusals import in_use_text

ROWS_ON_A_PAGE = 50
MAX_SEARCH_LENGTH = 200


def paginate(request: HttpRequest, rows: Any) -> Page:
    return Paginator(rows, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))


def search_text(request: HttpRequest) -> str:
    return request.GET.get("q", "").strip()[:MAX_SEARCH_LENGTH]


def return_url(request: HttpRequest, fallback: str) -> str:
    """The page that `?next=` names, if it is one of this site's."""
    asked = request.GET.get("next", "")
    is_own = asked.startswith("/") and asked.isprintable() and url_has_allowed_host_and_scheme(asked, None)
    return asked if is_own else fallback


def after_saving(request: HttpRequest, subject: Any, key: str) -> str:
    """The address of the page that sent the user here, with the object's id, or else of the object's own page."""
    if not (asked := return_url(request, "")):
        return subject.get_absolute_url()
    parts = urlsplit(asked)
    query = dict(parse_qsl(parts.query)) | {"created": subject.pk, key: subject.pk}
    return parts._replace(query=urlencode(query)).geturl()


def confirm_delete(
    request: HttpRequest, subject: WorkspaceObject, *, done_url: str, cancel_url: str, note: str = ""
) -> HttpResponse:
    """The whole of a delete view: asks on GET, deletes on POST, and says so if the object is in use."""
    obstacle = ""
    if request.method == "POST":
        name = str(subject)
        try:
            subject.delete()
        except (ProtectedError, RestrictedError) as error:
            obstacle = in_use_text(error)
        else:
            messages.success(request, _("“%(name)s” has been deleted.") % {"name": name})
            return redirect(done_url)
    details = {"subject": subject, "cancel_url": cancel_url, "note": note, "obstacle": obstacle}
    return render(request, "confirm_delete.html", details)
