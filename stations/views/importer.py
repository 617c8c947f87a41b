"""The importer: choose a file, then check how it is read."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.models import Role
from accounts.pages import after_saving, return_url
from stations.importing import IMPORTS
from stations.importing.choosing import ChooseFileForm
from stations.models import Upload


@requires(Role.ENGINEER)
def choose_file(request: WorkspaceRequest) -> HttpResponse:
    initial = {"kind": request.GET.get("kind", "demand"), "upload": request.GET.get("upload")}
    form = ChooseFileForm(request.POST or None, request.FILES or None, initial=initial, workspace=request.workspace)
    if form.is_valid():
        with form.saving({"file": form.given_field}):
            upload = form.store()
            query = request.GET.dict() | {"kind": form.cleaned_data["kind"]}
            return redirect(reverse("stations:import-file", args=[upload.pk], query=query))
    details = {"form": form, "cancel_url": return_url(request, reverse("stations:data"))}
    return render(request, "stations/data/choose_file.html", details)


@requires(Role.ENGINEER)
def check_file(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    upload = get_or_404(request, Upload, pk)
    if (form_class := IMPORTS.get(request.GET.get("kind", "demand"))) is None:
        raise Http404
    form = form_class(request, upload)
    details = {"form": form, "upload": upload, "cancel_url": return_url(request, reverse("stations:data"))}
    if form.is_valid():
        with form.checking():
            details["preview"] = form.preview()
            if "save" in request.POST:
                saved = form.save()
                messages.success(request, saved.text)
                if saved.url and not return_url(request, ""):
                    return redirect(saved.url)
                return redirect(after_saving(request, saved.subject, form.key))
    return render(request, "stations/data/check_file.html", details)
