"""Parts of pages that every app needs."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import ProtectedError, RestrictedError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.models import WorkspaceObject
from accounts.refusals import in_use_text

ROWS_ON_A_PAGE = 50


def paginate(request: HttpRequest, rows: Any) -> Page:
    return Paginator(rows, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))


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
