"""The list of audits, an audit's own page, and the ways to make one."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.models import Role
from accounts.pages import confirm_delete, paginate, search_text
from audits.bundles import audit_file_download
from audits.demo import start_examples
from audits.forms.files import AuditFileForm
from audits.forms.quick import FIELD_OF_PATH, QuickAuditForm
from audits.forms.steps import NewAuditForm
from audits.guide import faults_of, steps_of
from audits.importing import import_network
from audits.models import Audit, Run
from audits.running import run_audit
from audits.views.rows import run_row, scenario_rows
from intake.document.scenarios import EconomicsSpec
from intake.document.syntax import read_data
from intake.document.uncertainty import UncertaintySpec
from intake.file_kinds import file_kind
from languages.figures import Figures
from languages.locale import Locale
from modeling.messages import InputError
from pumps.catalog import import_pumps
from stations.models import Station, Upload

RECENT_RUNS = 8


@requires(Role.VIEWER)
def home(request: WorkspaceRequest) -> HttpResponse:
    search = search_text(request)
    page = paginate(request, Audit.objects.of(request.workspace).filter(name__icontains=search).with_parts())
    rows = [(audit, audit.latest_run and run_row(audit.latest_run, audit)) for audit in page]
    has_runs = Run.objects.of(request.workspace).exists()
    return render(request, "audits/home.html", {"page": page, "rows": rows, "search": search, "has_runs": has_runs})


@requires(Role.VIEWER)
def detail(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    audit = get_or_404(request, Audit, pk)
    steps = steps_of(audit)
    runs = [run_row(run, audit) for run in audit.runs.defer("result")[:RECENT_RUNS]]
    next_step = next((step for step in steps if not step.done), None)
    details = {
        "audit": audit,
        "steps": steps,
        "current": next_step and next_step.key,
        "next_step": next_step,
        "step_urls": {step.key: step.url for step in steps},
        "faults": faults_of(audit),
        "scenarios": scenario_rows(audit),
        "economics": EconomicsSpec.parse(audit.economics),
        "tolerances": _tolerance_span(audit, request.locale),
        "takes_bills": audit.bills or audit.log or (audit.demand and audit.demand.kind not in {"range", "regimes"}),
        "runs": runs,
        "done_runs": [row.run for row in runs if row.verdict],
        "latest": next(iter(runs), None),
    }
    return render(request, "audits/audit.html", details)


def _tolerance_span(audit: Audit, locale: Locale) -> str:
    tolerances = UncertaintySpec.parse(audit.uncertainty).model_dump(exclude={"seed"}).values()
    return Figures(locale).span("pct", (min(tolerances), max(tolerances)))


@requires(Role.ENGINEER)
def create(request: WorkspaceRequest) -> HttpResponse:
    form = NewAuditForm(request.POST or None, workspace=request.workspace)
    if form.is_valid():
        with form.saving():
            return redirect(form.store())
    stations = dict(Station.objects.of(request.workspace).values_list("pk", "name"))
    for station, name in stations.items():
        if str(station) == request.GET.get("station"):
            form.initial.update(station=station, name=name)
    return render(request, "audits/new.html", {"form": form, "has_stations": bool(stations)})


@requires(Role.ENGINEER)
def quick(request: WorkspaceRequest) -> HttpResponse:
    form = QuickAuditForm(request.POST or None)
    if form.is_valid():
        with form.saving(FIELD_OF_PATH):
            run = run_audit(form.create_audit(request.workspace))
            return redirect("audits:run", run.pk)
    return render(request, "audits/quick.html", {"form": form})


@requires(Role.ENGINEER)
def import_file(request: WorkspaceRequest) -> HttpResponse:
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = AuditFileForm(*sent, kept=_kept_upload(request))
    if form.is_valid():
        try:
            if destination := form.destination(request.workspace):
                return destination.response(request)
            if file_kind(form.content) == "catalog":
                pumps = import_pumps(request.workspace, read_data(form.content))
                messages.success(request, _("Pumps imported: %(count)d.") % {"count": len(pumps)})
                return redirect("pumps:list")
            audit = form.create_audit(request.workspace)
        except InputError as error:
            # The paths are shown, since they point into the user's own file.
            form.add_error("audit_file", [request.locale.problem(problem) for problem in error.problems])
        else:
            messages.success(request, _("The audit has been imported, with its pumps, station, demand and tariff."))
            return redirect(audit)
    return render(request, "audits/import.html", {"form": form})


@requires(Role.ENGINEER)
@require_POST
def import_epanet(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    """The importer's page of an EPANET file posts here, to take its station whole."""
    upload, typed = get_or_404(request, Upload, pk), request.POST
    try:
        audit = import_network(
            request.workspace, upload.read(), typed.get("name") or upload.stem, typed.get("currency", "")
        )
    except InputError as error:
        messages.error(request, request.locale.render(error.problems[0].message))
        return redirect(reverse("stations:import-file", args=[pk], query={"kind": "epanet"}))
    messages.success(request, _("The network has been imported as an audit, with its station, tank and demand."))
    return redirect(audit)


def _kept_upload(request: WorkspaceRequest) -> Upload | None:
    try:
        return get_or_404(request, Upload, UUID(request.GET.get("upload", "")))
    except ValueError:
        return None


@requires(Role.ENGINEER)
@require_POST
def load_examples(request: WorkspaceRequest) -> HttpResponse:
    start_examples(request.workspace)
    return redirect("audits:home")


@requires(Role.VIEWER)
def export_file(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    audit = get_or_404(request, Audit, pk)
    return audit_file_download(audit.document(), audit.files())


@requires(Role.ENGINEER)
@require_POST
def copy(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    audit = get_or_404(request, Audit, pk).copy()
    messages.success(request, _("This is the copy. It shares its station, demand and tariff with the original."))
    return redirect(audit)


@requires(Role.ENGINEER)
def delete(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    audit = get_or_404(request, Audit, pk)
    note = _("Its station, demand and tariff stay, and so do its reports, under “All runs”.")
    return confirm_delete(
        request, audit, done_url=reverse("audits:home"), cancel_url=audit.get_absolute_url(), note=note
    )
