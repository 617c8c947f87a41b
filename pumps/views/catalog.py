"""The list of pumps with the library, and copying, importing, exporting and deleting."""

import json
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.api.downloads import attachment
from accounts.forms import add_problems
from accounts.models import Role
from accounts.pages import after_saving, confirm_delete, paginate
from intake.document.syntax import read_data
from intake.file_kinds import file_kind
from modeling.messages import InputError
from pumps.catalog import duty_met, exported, import_pumps, pumps_for_duty
from pumps.forms.catalog import ImportForm, LibraryForm, SearchForm, TrunkLineForm
from pumps.library import library
from pumps.models import Pump


@requires(Role.VIEWER)
@require_safe
def pump_list(request: WorkspaceRequest) -> HttpResponse:
    form, pumps = SearchForm(request.GET), Pump.objects.of(request.workspace)
    entries, rows, duty = list(library().values()), None, None
    if form.is_valid():
        text, source = form.cleaned_data["q"], form.cleaned_data["source"]
        pumps = pumps.filter(Q(name__icontains=text) | Q(spec__description__icontains=text)) if text else pumps
        pumps = pumps.filter(source=source) if source else pumps
        entries = [each for each in entries if text.casefold() in request.locale.gettext(each.name).casefold()]
        try:
            if duty := form.duty():
                rows = pumps_for_duty(pumps, duty.flow_m3h, duty.head_m)
                entries = [each for each in entries if duty_met(each.hydraulics, duty.flow_m3h, duty.head_m)]
        except InputError as error:
            add_problems(form, error)
    page = paginate(request, pumps.defer("spec") if rows is None else rows)
    context = {
        "form": form,
        "page": page,
        "rows": [(pump, None) for pump in page] if rows is None else page,
        "by_duty": rows is not None,
        "is_search": form.has_changed(),
        "library": entries,
    }
    return render(request, "pumps/list.html", context)


@requires(Role.ENGINEER)
def add_from_library(request: WorkspaceRequest) -> HttpResponse:
    if not (entry := library().get(request.GET.get("pump", ""))):
        return redirect(reverse("pumps:list", fragment="library"))
    published = entry.trunk_line
    initial: dict[str, Any] = {"name": Pump.free_name(request.workspace, request.locale.gettext(entry.name))}
    initial["best_flow_m3h"] = published and published.best_flow
    form = (TrunkLineForm if published else LibraryForm)(request.POST or None, initial=initial)
    if form.is_valid():
        with form.saving():
            figures = {key: value for key, value in form.cleaned_data.items() if key != "name"}
            block = entry.block(request.locale, **figures)
            pump = Pump.create_from_block(request.workspace, form.cleaned_data["name"], block)
            return redirect(after_saving(request, pump, "pump"))
    return render(request, "pumps/library_add.html", {"form": form, "entry": entry, "published": published})


@requires(Role.ENGINEER)
@require_POST
def copy(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    pump = get_or_404(request, Pump, pk)
    return redirect("pumps:edit", Pump.create_from_block(request.workspace, pump.name, pump.block()).pk)


@requires(Role.ENGINEER)
def delete(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    pump = get_or_404(request, Pump, pk)
    return confirm_delete(request, pump, done_url=reverse("pumps:list"), cancel_url=pump.get_absolute_url())


@requires(Role.VIEWER)
@require_safe
def export(request: WorkspaceRequest, pk: UUID | None = None) -> HttpResponse:
    pumps = [get_or_404(request, Pump, pk)] if pk else Pump.objects.of(request.workspace)
    content = json.dumps(exported(pumps), ensure_ascii=False, indent=1).encode()
    return attachment(content, f"{pumps[0].name if pk else 'pumps'}.json", "application/json")


@requires(Role.ENGINEER)
def import_file(request: WorkspaceRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        if file_kind(content := form.content()) in {"table", "epanet", "bundle"}:
            # The browser sends the same file on to the importer of data, which opens it where it belongs.
            return redirect(reverse("stations:import", query={"kind": "pumps"}), preserve_request=True)
        try:
            pumps = import_pumps(request.workspace, read_data(content))
        except InputError as error:
            for problem in error.problems:
                form.add_error("file", request.locale.problem(problem))
        else:
            messages.success(request, _("Pumps imported: %(count)d.") % {"count": len(pumps)})
            return redirect("pumps:list")
    return render(request, "pumps/import.html", {"form": form})
