"""A pump's tests, and the calibration that follows from them."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.forms import WorkspaceForm
from accounts.models import Role
from intake.document.speed_models import AUTO
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.speed_models import SPEED_MODELS
from pumps.catalog import adopt_speed_model
from pumps.forms.series import SeriesForm
from pumps.labels import parameters_text
from pumps.models import Pump
from reporting.charts import page_chart
from reporting.pump_charts.curves import PumpPlotter
from reporting.pump_charts.models import model_charts
from study.pumps.calibration_summary import summarise_calibration
from study.pumps.workbench import study_pump


class _VersionForm(WorkspaceForm):
    """For a button that changes the pump as the user saw it."""

    class Meta:
        model = Pump
        fields: list[str] = []


@requires(Role.VIEWER)
@require_safe
def test_list(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    pump = get_or_404(request, Pump, pk)
    built = pump.build()
    study = study_pump(built, pump.parsed(), WATER_DENSITY_KG_M3)
    power_label = PumpPlotter(built.pump, WATER_DENSITY_KG_M3, request.locale).label("power_kw")
    return render(request, "pumps/tests.html", {"pump": pump, "study": study, "power_label": power_label})


@requires(Role.ENGINEER)
def edit_series(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    """`?series=` numbers the series from 1; without it, one is added."""
    pump = get_or_404(request, Pump, pk)
    numbers = {str(position + 1): position for position in range(len(pump.test_series))}
    position = numbers.get(request.GET.get("series", ""))
    form = SeriesForm(request.POST or None, instance=pump, workspace=request.workspace, position=position)
    if "delete" in request.POST and position is not None:
        form.is_valid()
        with form.saving():
            pump.set_tests([series for at, series in enumerate(pump.test_series) if at != position])
            messages.success(request, _("The test has been deleted."))
            return redirect("pumps:tests", pk)
    elif form.is_valid() and "delete" not in request.POST:
        with form.saving(form.PATHS):
            form.save()
            return redirect("pumps:tests", pk)
    return render(request, "pumps/series_form.html", {"pump": pump, "form": form})


@requires(Role.VIEWER)
def calibration(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    pump, locale = get_or_404(request, Pump, pk), request.locale
    built, in_use = pump.build(), pump.spec.get("speed_model", {})
    form = _VersionForm(request.POST or None, instance=pump, workspace=request.workspace)
    if form.is_valid():
        with form.saving():
            adopt_speed_model(pump, request.POST.get("speed_model", "")[:50])
            messages.success(request, _("The speed model has been changed. Run the audits again to see its effect."))
            return redirect("pumps:calibration", pk)
    result = summarise_calibration(built)
    rows = [
        {
            "fit": fit,
            "model": SPEED_MODELS[fit.speed_model["name"]].label,
            "parameters": parameters_text(fit.speed_model, locale),
            "in_use": fit.chosen
            if in_use.get("name") == AUTO
            else not fit.wear and fit.speed_model == built.pump.model.as_data(),
        }
        for fit in result.fits
    ]
    plotter = PumpPlotter(built.data_sheet, WATER_DENSITY_KG_M3, locale)
    context = {
        "pump": pump,
        "form": form,
        "result": result,
        "rows": rows,
        "choice": built.calibration.model.label,
        "in_use": built.pump.model.label,
        "is_auto": in_use.get("name") == AUTO,
        "warnings": [warning.message for warning in built.warnings if warning.code == "tests_disagree"],
        "charts": [page_chart(chart, locale) for chart in model_charts(plotter, built)],
    }
    return render(request, "pumps/calibration.html", context)
