"""The portfolio's page."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import WorkspaceRequest, requires
from accounts.forms import Form
from accounts.models import Role
from accounts.pages import paginate
from audits.models import Run
from audits.portfolio import DEFAULT_RANKING, RANKINGS, mark_out_of_date, ranked_stations, reaudit
from audits.views.rows import verdict
from languages.figures import Figures
from stations.models import Station

NAMED_FAILURES = 5


class StationsForm(Form):
    stations = forms.ModelMultipleChoiceField(Station.objects.all())


@requires(Role.VIEWER)
def portfolio(request: WorkspaceRequest) -> HttpResponse:
    ranking = request.GET["by"] if request.GET.get("by") in RANKINGS else DEFAULT_RANKING
    entries = ranked_stations(request.workspace, ranking)
    page = paginate(request, entries)
    mark_out_of_date(request.workspace, page)
    audited, rounded = [entry.figures for entry in entries if entry.figures], Figures(request.locale, "")
    details = {
        "page": page,
        "rows": [(entry, entry.figures and verdict(entry.figures)) for entry in page],
        "ranking": ranking,
        "audited": len(audited),
        "energy": rounded.energy(sum(figures.yearly_energy_kwh for figures in audited)),
        "saving": rounded.energy(sum(figures.yearly_saving_kwh or 0.0 for figures in audited)),
        "undecided": sum(bool(figures.open_questions) for figures in audited),
        "waiting": Run.objects.of(request.workspace).filter(status__in=Run.UNFINISHED).count(),
    }
    return render(request, "audits/portfolio.html", details)


@requires(Role.ENGINEER)
@require_POST
def reaudit_stations(request: WorkspaceRequest) -> HttpResponse:
    form = StationsForm(request.POST, workspace=request.workspace)
    if "all" not in request.POST and not form.is_valid():
        messages.warning(request, _("Tick the stations to audit again."))
        return redirect("audits:portfolio")
    outcomes = reaudit(request.workspace, None if "all" in request.POST else form.cleaned_data["stations"])
    failed = [outcome for outcome in outcomes if not outcome.run]
    counts = {"started": len(outcomes) - len(failed), "asked": len(outcomes)}
    messages.info(request, _("Runs started: %(started)d of %(asked)d.") % counts)
    for outcome in failed[:NAMED_FAILURES]:
        messages.warning(request, f"{outcome.station}: {request.locale.render(outcome.problems[0].message)}")
    return redirect("audits:portfolio")
