"""The pump's form, and the curve that redraws while it is filled in."""

from typing import Any
from uuid import UUID

import numpy as np
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.forms import add_problems
from accounts.models import Role
from accounts.pages import after_saving, return_url
from intake.document.pumps import CurveSpec, FluidSpec, PumpSpec
from languages.locale import Locale
from modeling.messages import InputError, message
from modeling.physics import Array
from pumps.forms.pump import PumpForm
from pumps.labels import fit_text
from pumps.models import Pump
from reporting.charts import plotly_figure
from reporting.pump_charts.curves import PumpPlotter, data_sheet_chart
from study.builders.fluid import data_sheet_density
from study.builders.pumps import build_data_sheet


@requires(Role.ENGINEER)
def edit(request: WorkspaceRequest, pk: UUID | None = None) -> HttpResponse:
    pump = get_or_404(request, Pump, pk) if pk else None
    heading = str(pump or "")
    form = PumpForm(request.POST or None, instance=pump, workspace=request.workspace)
    if form.is_valid():
        with form.saving(form.PATHS):
            return redirect(after_saving(request, form.save(), "pump"))
    context = {
        "form": form,
        "heading": heading,
        "cancel_url": return_url(request, pump.get_absolute_url() if pump else reverse("pumps:list")),
        "preview_url": reverse("pumps:preview", args=[pk] if pk else []),
    }
    return render(request, "pumps/form.html", context)


@requires(Role.ENGINEER)
@require_POST
def preview(request: WorkspaceRequest, pk: UUID | None = None) -> JsonResponse:
    """Half-typed input is expected here, so its problems come back as an ordinary answer."""
    pump = get_or_404(request, Pump, pk) if pk else None
    form = PumpForm(request.POST, instance=pump, workspace=request.workspace)
    del form.fields["name"]
    if form.is_valid():
        try:
            return JsonResponse(_drawn(PumpSpec.parse(form.block()), request.locale))
        except InputError as error:
            add_problems(form, error, form.PATHS)
    labels = {name: f"{field.label}: " for name, field in form.fields.items()}
    problems = [f"{labels.get(name, '')}{text}" for name, texts in form.errors.items() for text in texts]
    return JsonResponse({"figure": None, "lines": problems[:3]})


def _drawn(spec: PumpSpec, locale: Locale) -> dict[str, Any]:
    pump, notes = build_data_sheet("", spec, FluidSpec())
    curve, plotter = pump.curve, PumpPlotter(pump, data_sheet_density(spec.curve, FluidSpec()), locale)
    best_point = message(
        "Best point: {flow_m3h} at {head_m}, with an efficiency of {efficiency_pct}.",
        flow_m3h=curve.best_flow,
        head_m=float(curve.head(curve.best_flow)),
        efficiency_pct=100 * curve.best_efficiency,
    )
    lines = [best_point, *map(fit_text, curve.fits), *(note.message for note in notes)]
    chart = data_sheet_chart(plotter, _given_points(spec.curve) if spec.curve else {})
    return {"figure": plotly_figure(chart, locale), "lines": list(map(locale.render, lines))}


def _given_points(curve: CurveSpec) -> dict[str, tuple[Array, Array]]:
    drawn_as = {"head_m": "head_m", curve.power_key: "power_kw", "efficiency_pct": "efficiency_pct"}
    return {
        drawn_as[key]: (np.array(getattr(curve, curve.flow_key(key))), np.array(getattr(curve, key)))
        for key in ("head_m", curve.power_key)
    }
