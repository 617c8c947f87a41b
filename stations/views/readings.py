"""The rows of a log or a demand profile: looking at them, downloading them and deleting wrong ones."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.api.downloads import attachment
from accounts.forms.base import add_problems
from accounts.models import Role, VersionConflict
from accounts.pages import paginate
from intake.readings.table import header_table
from modeling.messages import InputError
from stations.forms.readings import SpanForm
from stations.models.source import Source
from stations.readings import Selection, delete_readings, readings_of
from stations.views.data import SUBJECTS


def csv_response(source: Source, chosen: Selection) -> HttpResponse:
    return attachment(chosen.csv(), f"{source}.csv", "text/csv; charset=utf-8")


def _asked(request: WorkspaceRequest, key: str, pk: UUID) -> tuple[Source, SpanForm, Selection | None]:
    """There is no selection if the form shows why."""
    source, form = get_or_404(request, SUBJECTS[key].model, pk), SpanForm(request.GET)
    try:
        chosen = Selection.of(source, readings_of(source), **form.cleaned_data) if form.is_valid() else None
    except InputError as error:
        add_problems(form, error)
        chosen = None
    return source, form, chosen


def _url(key: str, source: Source, step: str = "", query: Any = None) -> str:
    return reverse(f"stations:{key}-readings-{step}".strip("-"), args=[source.pk], query=query)


@requires(Role.VIEWER)
def rows(request: WorkspaceRequest, key: str, pk: UUID) -> HttpResponse:
    source, form, chosen = _asked(request, key, pk)
    details: dict[str, Any] = {"source": source, "subject": SUBJECTS[key], "form": form}
    if chosen is not None:
        span = {name: request.GET[name] for name in ("start", "end") if request.GET.get(name)}
        page = paginate(request, chosen)
        details |= {
            "page": page,
            "columns": header_table(chosen.table.header).names[1:],
            "rows": [(*_cells(line, request), _url(key, source, "delete", span | {"row": row})) for row, line in page],
            "csv_url": _url(key, source, "csv", span),
            "delete_url": span and _url(key, source, "delete", span),
        }
    return render(request, "stations/data/readings.html", details)


def _cells(line: str, request: WorkspaceRequest) -> tuple[str, list[str]]:
    stamp, *cells = line.split(",")
    mark = request.locale.number(0.5)[1]
    return stamp.replace("T", " "), [cell.removesuffix(".0").replace(".", mark) for cell in cells]


@requires(Role.VIEWER)
def download(request: WorkspaceRequest, key: str, pk: UUID) -> HttpResponse:
    source, _form, chosen = _asked(request, key, pk)
    return redirect(_url(key, source, query=request.GET)) if chosen is None else csv_response(source, chosen)


@requires(Role.ENGINEER)
def delete(request: WorkspaceRequest, key: str, pk: UUID) -> HttpResponse:
    source, form, chosen = _asked(request, key, pk)
    back = _url(key, source, query={name: request.GET[name] for name in ("start", "end") if name in request.GET})
    if not chosen or not form.is_limited:
        return redirect(back)
    obstacle = ""
    if request.method == "POST":
        try:
            count = delete_readings(source, **form.cleaned_data).deleted
        except InputError as error:
            obstacle = request.locale.render(error.problems[0].message)
        except VersionConflict as conflict:
            obstacle = str(conflict)
        else:
            messages.success(request, _("Rows deleted: %(count)s.") % {"count": request.locale.number(count)})
            return redirect(back if form.cleaned_data["row"] is not None else _url(key, source))
    note = _("Rows to delete: %(count)s. Runs that have read them keep their own.")
    details = {"subject": f"{source}: {chosen.period}", "cancel_url": back, "obstacle": obstacle}
    return render(
        request, "confirm_delete.html", details | {"note": note % {"count": request.locale.number(chosen.count)}}
    )
