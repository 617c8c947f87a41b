"""The importer: choose a file, then check how it is read."""

from contextlib import suppress
from copy import copy
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.access import WorkspaceRequest, requires
from accounts.models import Role
from accounts.pages import after_saving, return_url
from modeling.messages import InputError
from stations.importing import IMPORTS, ImportForm
from stations.importing.choosing import ChooseFileForm
from stations.models import Upload


@requires(Role.ENGINEER)
def choose_file(request: WorkspaceRequest) -> HttpResponse:
    initial = {"kind": request.GET.get("kind", "demand"), "upload": request.GET.get("upload")}
    # A file that the catalog's import page sends on has its kind in the address.
    sent = {"kind": initial["kind"], **request.POST.dict()} if request.method == "POST" else None
    form = ChooseFileForm(sent, request.FILES or None, initial=initial, workspace=request.workspace)
    if form.is_valid():
        with form.saving({"file": form.given_field}):
            return form.destination(request.GET.dict()).response(request)
    details = {"form": form, "cancel_url": return_url(request, reverse("stations:data"))}
    return render(request, "stations/data/choose_file.html", details)


@requires(Role.ENGINEER)
def check_file(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    upload = _upload(request, pk)
    if (form_class := IMPORTS.get(request.GET.get("kind", "demand"))) is None:
        raise Http404
    try:
        form = form_class(request, upload)
    except InputError as error:
        messages.error(request, request.locale.render(error.problems[0].message))
        return redirect(reverse("stations:import", query={"upload": upload.pk}))
    details = {"form": form, "upload": upload, "cancel_url": return_url(request, reverse("stations:data"))}
    if form.is_valid():
        with form.checking():
            details["preview"] = _preview(request, form)
            if "save" in request.POST:
                saved = form.save()
                messages.success(request, saved.text)
                if saved.url and not return_url(request, ""):
                    return redirect(saved.url)
                return redirect(after_saving(request, saved.subject, form.key))
    return render(request, "stations/data/check_file.html", details)


def _upload(request: WorkspaceRequest, pk: UUID) -> Upload:
    """Readings may have come since a source's form was opened, and its file is then a newer one."""
    uploads = Upload.objects.of(request.workspace)
    if upload := uploads.filter(pk=pk).first():
        return upload
    with suppress(ValueError):
        edited = UUID(request.GET.get("edit", ""))
        if upload := uploads.filter(Q(logs=edited) | Q(demandprofiles=edited), is_generated=True).first():
            return upload
    raise Http404


def _preview(request: WorkspaceRequest, form: ImportForm) -> dict[str, Any]:
    """Where 1,500 can only be thousands, the question of the decimal mark is answered on the form."""
    try:
        return form.preview()
    except InputError as error:
        if not (request.locale.groups_by_comma and error.problems[0].field.endswith("decimal_mark")):
            raise
    form.data = copy(form.data)
    form.data["decimal_mark"] = form.cleaned_data["decimal_mark"] = "point"  # type: ignore[index]
    return form.preview()
