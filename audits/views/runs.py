"""A run's page, from the queue to the report, and the pages that list and compare runs."""

from collections.abc import Callable
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.models import Role
from accounts.pages import confirm_delete, paginate, search_text
from audits.bundles import audit_file_download
from audits.comparison import changed_inputs, compared_scenarios
from audits.forms.runs import ComparisonForm, OptionForm, WeekForm
from audits.guide import audit_url, located
from audits.jobs.queue import places
from audits.jobs.submission import cancel_run
from audits.models import Audit, Run
from audits.running import run_again, run_audit
from audits.scenarios import adopt_option
from audits.views.rows import run_row
from languages.catalogs import LANGUAGES
from modeling.messages import InputError
from reporting.charts import plotly_figure
from reporting.page import render_page
from reporting.scope import Scope
from reporting.storage.heat_map import heat_map
from reporting.storage.week import pictured, week_chart


def started(request: WorkspaceRequest, audit: Audit, starter: Callable[[Audit], Run]) -> HttpResponse:
    """Go to the new run; or back to the audit, whose page says what stops it."""
    try:
        return redirect("audits:run", starter(audit).pk)
    except InputError as error:
        reason = request.locale.render(error.problems[0].message)
        messages.error(request, _("The run has not started. %(reason)s") % {"reason": reason})
        return redirect(audit)


@requires(Role.ENGINEER)
@require_POST
def start(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    return started(request, get_or_404(request, Audit, pk), run_audit)


@requires(Role.ENGINEER)
@require_POST
def repeat(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    run = get_or_404(request, Run, pk)
    return started(request, run.audit, partial(run_again, earlier=run)) if run.audit else redirect("audits:run", pk)


@requires(Role.VIEWER)
def detail(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    run = get_or_404(request, Run, pk)
    audit = run.audit
    details: dict[str, Any] = {"run": run, "audit": audit, "row": run_row(run, audit)}
    details["place"] = places([run]).get(run.pk)
    details["faults"] = located(audit, run.problems)
    if run.status == Run.Status.DONE:
        option_url = reverse("audits:adopt-option", args=[pk]) if audit and request.can_edit else ""
        details["report"] = render_page(run.parsed_document, run.parsed_result, request.locale, option_url=option_url)
        details["estimated_pumps"] = [pump for pump in audit.pumps if pump.is_estimate] if audit else []
        details["other_languages"] = [each for each in LANGUAGES.items() if each[0] != request.locale.language]
        if any(each.storage for each in run.parsed_result.scenarios):
            details["week_url"] = reverse("audits:run-week", args=[pk])
            details["schedule_url"] = reverse("api:run-schedule", args=[pk])
    return render(request, "audits/run.html", details)


@requires(Role.VIEWER)
def week(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    """The pictures of storage for another week or scenario, by their keys. A run without storage has none."""
    run, form = get_or_404(request, Run, pk), WeekForm(request.GET)
    scope = Scope(run.parsed_document, run.parsed_result, request.locale) if run.status == Run.Status.DONE else None
    if not (scope and pictured(scope) and form.is_valid()):
        return JsonResponse({})
    day, position = form.cleaned_data["day"], form.cleaned_data["scenario"]
    charts = filter(None, [week_chart(scope, day, position), heat_map(scope, position)])
    return JsonResponse({chart.key: plotly_figure(chart, request.locale) for chart in charts})


@requires(Role.ENGINEER)
@require_POST
def cancel(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    cancel_run(get_or_404(request, Run, pk))
    return redirect("audits:run", pk)


@requires(Role.ENGINEER)
@require_POST
def option_to_scenario(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    run, form = get_or_404(request, Run, pk), OptionForm(request.POST)
    if not (run.audit and run.result and form.is_valid()):
        return redirect("audits:run", pk)
    adopt_option(run.audit, run.parsed_result, form.cleaned_data["rank"])
    messages.success(request, _("“%(name)s” is now a scenario.") % {"name": run.audit.scenarios[-1]["name"]})
    return redirect(audit_url("scenarios", run.audit))


@requires(Role.VIEWER)
def export_file(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    run = get_or_404(request, Run, pk)
    files = {name: run.read_file(name) for name in run.parsed_document.file_names().values()}
    return audit_file_download(run.document, files)


@requires(Role.ENGINEER)
def delete(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    run = get_or_404(request, Run, pk)
    done_url = run.audit.get_absolute_url() if run.audit else reverse("audits:runs")
    note = _("Only this run and its report are deleted. The audit stays.") if run.audit else ""
    return confirm_delete(request, run, done_url=done_url, cancel_url=reverse("audits:run", args=[pk]), note=note)


@requires(Role.VIEWER)
def run_list(request: WorkspaceRequest) -> HttpResponse:
    search = search_text(request)
    runs = Run.objects.of(request.workspace).filter(name__icontains=search)
    page = paginate(request, runs.defer("result"))
    audits = Audit.objects.of(request.workspace).with_parts().in_bulk({run.audit_id for run in page} - {None})
    rows = [run_row(run, audits.get(run.audit_id)) for run in page]
    return render(request, "audits/runs.html", {"page": page, "runs": rows, "search": search})


@requires(Role.VIEWER)
def compare(request: WorkspaceRequest) -> HttpResponse:
    form = ComparisonForm(request.GET, workspace=request.workspace)
    details: dict[str, Any] = {"form": form}
    if runs := form.chosen():
        details |= {
            "runs": [run_row(run, run.audit) for run in runs],
            "changes": changed_inputs(*runs),
            "scenarios": compared_scenarios(*runs, request.locale),
            "versions_differ": runs[0].parsed_result.version != runs[1].parsed_result.version,
        }
    return render(request, "audits/compare.html", details)
