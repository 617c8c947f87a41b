"""The pages that each edit one part of an audit."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.models import Role
from audits.forms.base import AuditForm
from audits.forms.bills import BillsForm
from audits.forms.retrofit import RetrofitForm
from audits.forms.scenario import ScenarioForm, ScenarioListForm
from audits.forms.settings import AssumptionsForm, ReportForm
from audits.forms.steps import DemandStepForm, StationStepForm, TariffStepForm
from audits.guide import audit_url, steps_of, url_after
from audits.models import Audit, Run
from audits.running import run_audit, search_retrofits
from audits.views.rows import scenario_row
from audits.views.runs import started
from stations.forms.station import BLOCK_FIELDS


def _form(request: WorkspaceRequest, pk: UUID, kind: Callable[..., Any], **options: Any) -> Any:
    data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    return kind(data, files=files, instance=get_or_404(request, Audit, pk), workspace=request.workspace, **options)


def _saved(form: AuditForm, **places: Any) -> bool:
    if form.is_valid():
        with form.saving(**places):
            form.store()
            return True
    return False


def _page(request: WorkspaceRequest, form: AuditForm, name: str, step: str = "", **details: Any) -> HttpResponse:
    # The form's own audit may hold changes that could not be saved.
    audit = get_or_404(request, Audit, form.instance.pk)
    details |= {"form": form, "audit": audit, "steps": step and steps_of(audit), "current": step}
    return render(request, f"audits/{name}.html", details)


def _step(request: WorkspaceRequest, pk: UUID, step: str, kind: type[AuditForm]) -> HttpResponse:
    form = _form(request, pk, kind)
    if _saved(form):
        return redirect(url_after(form.instance, step))
    # The page that has just made a station, a demand profile, a log or a tariff sends its id back.
    for name in request.GET.keys() & {"station", "demand", "log", "tariff"}:
        form.initial.update({name: request.GET[name], "kind": name})
    return _page(request, form, f"step_{step}", step)


@requires(Role.ENGINEER)
def station_step(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    return _step(request, pk, "station", StationStepForm)


@requires(Role.ENGINEER)
def demand_step(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    return _step(request, pk, "demand", DemandStepForm)


@requires(Role.ENGINEER)
def tariff_step(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    return _step(request, pk, "tariff", TariffStepForm)


@requires(Role.ENGINEER)
def scenarios_step(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    form = _form(request, pk, ScenarioListForm)
    audit = form.instance
    if _saved(form):
        if (position := form.pressed("edit")) is not None:
            return redirect(audit_url("scenario", audit, position + 1))
        if "add" in request.POST:
            return redirect(audit_url("scenario-create", audit))
        if "run" in request.POST:
            return started(request, audit, run_audit)
        return redirect(audit if "save" in request.POST else request.path)
    rows = [(scenario_row(scenario, at, audit.currency), field) for at, (scenario, field) in enumerate(form.rows())]
    return _page(request, form, "step_scenarios", "scenarios", rows=rows)


@requires(Role.ENGINEER)
def scenario(request: WorkspaceRequest, pk: UUID, number: int | None = None) -> HttpResponse:
    audit = get_or_404(request, Audit, pk)
    if number is not None and not 1 <= number <= len(audit.scenarios):
        raise Http404
    if not audit.station:
        return redirect(audit)
    form = _form(request, pk, ScenarioForm, position=number - 1 if number else len(audit.scenarios))
    rows = {"added_units": form.added_units, "level_periods": form.level_periods, "pipes": form.pipes}
    if form.is_valid() and _saved(form, fields=BLOCK_FIELDS | form.level_paths(), formsets=rows):
        return redirect(audit_url("scenarios", audit))
    return _page(request, form, "scenario")


@requires(Role.ENGINEER)
def report_details(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    form = _form(request, pk, ReportForm)
    return redirect(form.instance) if _saved(form) else _page(request, form, "report_details")


@requires(Role.ENGINEER)
def bills(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    form = _form(request, pk, BillsForm)
    return redirect(form.instance) if _saved(form) else _page(request, form, "bills")


@requires(Role.ENGINEER)
def assumptions(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    run = get_or_404(request, Audit, pk).runs.filter(status=Run.Status.DONE).first()
    form = _form(request, pk, AssumptionsForm, estimates=run.parsed_result.classic_estimates if run else [])
    return redirect(form.instance) if _saved(form) else _page(request, form, "assumptions")


@requires(Role.ENGINEER)
def retrofit(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    form = _form(request, pk, RetrofitForm)
    if not _saved(form, fields=BLOCK_FIELDS, formsets={"pumps": form.pumps}):
        return _page(request, form, "retrofit")
    return started(request, form.instance, search_retrofits) if "search" in request.POST else redirect(form.instance)
