"""The pages of demand profiles, logs and tariffs."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.models import Role
from accounts.pages import after_saving, confirm_delete, paginate, return_url, search_text
from stations.forms.demand import DemandForm, SeriesNameForm
from stations.forms.tariff import TariffForm
from stations.models import DemandProfile, Log, Readings, Tariff, Upload
from stations.models.source import Source
from stations.source_charts import source_details
from stations.tariff_details import tariff_details


@dataclass(frozen=True)
class Subject:
    """`key` names its routes, and `import_kind` the importer's way to read it from a table."""

    key: str
    model: Any
    title: Any
    import_kind: str
    form: Any = None
    new_title: Any = ""

    @property
    def list_url(self) -> str:
        return reverse("stations:data", query={"show": self.key})


SUBJECTS = {
    "demand": Subject("demand", DemandProfile, _("Demand profiles"), "demand", DemandForm, _("New demand profile")),
    "log": Subject("log", Log, _("Station logs"), "log"),
    "tariff": Subject("tariff", Tariff, _("Tariffs"), "prices", TariffForm, _("New tariff")),
}
_FILES = Subject("files", Upload, _("Uploaded files"), "demand")


@requires(Role.VIEWER)
def data_list(request: WorkspaceRequest) -> HttpResponse:
    tabs, search = SUBJECTS | {_FILES.key: _FILES}, search_text(request)
    subject = tabs.get(request.GET.get("show", ""), SUBJECTS["demand"])
    rows = subject.model.objects.of(request.workspace).filter(name__icontains=search).order_by("-updated_at")
    if subject is not _FILES:
        rows = rows.only("name", "block", "figures", "quality", "updated_at")
    details = {"tabs": tabs.values(), "subject": subject, "page": paginate(request, rows), "search": search}
    return render(request, "stations/data/list.html", details)


@requires(Role.VIEWER)
def source_detail(request: WorkspaceRequest, key: str, pk: UUID) -> HttpResponse:
    source = get_or_404(request, SUBJECTS[key].model, pk)
    details = {"source": source, "subject": SUBJECTS[key]}
    if isinstance(source, Tariff):
        details["tariff"] = tariff_details(source, request.locale)
    details["problems"] = [request.locale.render(problem.message) for problem in source.catch_up()]
    details["file_name"] = (source.table_of(source.block) or {}).get("file")
    details["is_fed"] = key != "tariff" and Readings.objects.filter(owner=source.pk, revision__gt=0).exists()
    details["audits"] = source.audits.only("name", key).order_by("-updated_at")
    return render(request, "stations/data/detail.html", details | source_details(source, request.locale))


@requires(Role.ENGINEER)
def source_create(request: WorkspaceRequest, key: str) -> HttpResponse:
    return _edit(request, SUBJECTS[key], SUBJECTS[key].model())


@requires(Role.ENGINEER)
def source_edit(request: WorkspaceRequest, key: str, pk: UUID) -> HttpResponse:
    subject = SUBJECTS[key]
    source = get_or_404(request, subject.model, pk)
    if source.upload_id is None:
        return (_rename if "series" in source.block else _edit)(request, subject, source)
    query = {"kind": subject.import_kind, "edit": source.pk, "next": return_url(request, "")}
    return redirect(reverse("stations:import-file", args=[source.upload_id], query=query))


def _edit(request: WorkspaceRequest, subject: Subject, source: Source) -> HttpResponse:
    form = subject.form(request.POST or None, instance=source, workspace=request.workspace)
    rows = form.rows_class(request.POST or None, initial=form.initial_rows(), prefix="rows")
    uses_rows = request.POST.get("kind") == form.rows_kind
    if all([form.is_valid(), not uses_rows or rows.is_valid()]):
        with form.saving(form.error_fields(), {form.rows_kind: rows}):
            source.set_block(form.block([row.cleaned_data for row in rows.kept_forms] if uses_rows else []))
            return _saved(request, subject, form.save())
    return _form_page(request, subject, source, {"form": form, "rows": rows})


def _rename(request: WorkspaceRequest, subject: Subject, source: Source) -> HttpResponse:
    form = SeriesNameForm(request.POST or None, instance=source, workspace=request.workspace)
    if form.is_valid():
        with form.saving():
            return _saved(request, subject, form.save())
    return _form_page(request, subject, source, {"form": form, "rows": None})


def _saved(request: WorkspaceRequest, subject: Subject, source: Source) -> HttpResponse:
    messages.success(request, gettext("“%(name)s” has been saved.") % {"name": source})
    return redirect(after_saving(request, source, subject.key))


def _form_page(request: WorkspaceRequest, subject: Subject, source: Source, forms: dict[str, Any]) -> HttpResponse:
    is_new = source._state.adding
    cancel_url = return_url(request, subject.list_url if is_new else source.get_absolute_url())
    details = {"subject": subject, "source": None if is_new else source, "cancel_url": cancel_url}
    return render(request, "stations/data/form.html", details | forms)


@requires(Role.ENGINEER)
def source_delete(request: WorkspaceRequest, key: str, pk: UUID) -> HttpResponse:
    source = get_or_404(request, SUBJECTS[key].model, pk)
    note = gettext("Its uploaded file is kept.") if source.upload_id else ""
    return confirm_delete(
        request, source, done_url=SUBJECTS[key].list_url, cancel_url=source.get_absolute_url(), note=note
    )
