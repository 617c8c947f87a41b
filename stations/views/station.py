"""The pages of stations."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.models import Role
from accounts.pages import after_saving, confirm_delete, paginate, return_url, search_text
from intake.document.fluid import FluidSpec
from intake.document.station import StationSpec
from modeling.messages import InputError
from pumps.models import Pump
from reporting.charts import page_chart
from reporting.storage.terms import storage_facts
from stations.forms.station import BLOCK_FIELDS, StationForm, UnitRows, new_unit, unit_initial
from stations.forms.system import SYSTEM_KINDS, system_kind
from stations.models import Station
from stations.station_chart import station_chart
from study.builders.pumps import fluid_density


@requires(Role.VIEWER)
def station_list(request: WorkspaceRequest) -> HttpResponse:
    search = search_text(request)
    stations = Station.objects.of(request.workspace).filter(name__icontains=search).prefetch_related("units")
    page = paginate(request, stations.annotate(audit_count=Count("audits")).order_by("name", "created_at"))
    return render(request, "stations/station_list.html", {"page": page, "search": search})


@requires(Role.VIEWER)
def station_detail(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    station = get_or_404(request, Station, pk)
    spec = StationSpec.parse(station.document_block())
    details: dict[str, Any] = {
        "station": station,
        "system": spec.system and spec.system.build(FluidSpec.parse(station.fluid)),
        "storage": spec.storage and storage_facts(spec.storage, request.locale),
        "system_label": SYSTEM_KINDS.get(system_kind(station.settings.get("system")), StationForm.no_system_label),
        "density": fluid_density(FluidSpec.parse(station.fluid)),
        "audits": station.audits.only("name", "station").order_by("-updated_at"),
    }
    try:
        details["chart"] = page_chart(station_chart(station, request.locale), request.locale)
    except InputError as error:
        details["problems"] = error.problems
    return render(request, "stations/station_detail.html", details)


@requires(Role.ENGINEER)
def station_create(request: WorkspaceRequest) -> HttpResponse:
    newest = Pump.objects.of(request.workspace).order_by("-created_at").values_list("pk", flat=True).first()
    return _edit(request, Station(), [new_unit(name="P1", pump=request.GET.get("pump") or newest)])


@requires(Role.ENGINEER)
def station_edit(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    station = get_or_404(request, Station, pk)
    return _edit(request, station, [unit_initial(unit.stored_block()) for unit in station.units.all()])


def _edit(request: WorkspaceRequest, station: Station, units: list[dict[str, Any]]) -> HttpResponse:
    is_new, workspace = station._state.adding, request.workspace
    form = StationForm(request.POST or None, instance=station, workspace=workspace)
    rows = UnitRows(request.POST or None, initial=units, prefix="units", form_kwargs={"workspace": workspace})
    if all([form.is_valid(), rows.is_valid()]):
        with form.saving(BLOCK_FIELDS, {"units": rows, "pipes": form.pipes}):
            form.store(rows.kept_forms)
            messages.success(request, _("“%(name)s” has been saved.") % {"name": station})
            return redirect(after_saving(request, station, "station"))
    details = {"form": form, "rows": rows, "station": None if is_new else station}
    details["cancel_url"] = return_url(request, reverse("stations:list") if is_new else station.get_absolute_url())
    details["has_pumps"] = Pump.objects.of(workspace).exists()
    return render(request, "stations/station_form.html", details)


@requires(Role.ENGINEER)
def station_delete(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    station = get_or_404(request, Station, pk)
    note = _("Its pumps stay in the catalog.")
    return confirm_delete(
        request, station, done_url=reverse("stations:list"), cancel_url=station.get_absolute_url(), note=note
    )
