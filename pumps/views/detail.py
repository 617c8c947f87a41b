"""A pump's page: its figures, the duty calculator and the charts."""

from dataclasses import replace
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.access import WorkspaceRequest, get_or_404, requires
from accounts.forms import add_problems
from accounts.models import Role
from intake.document.fluid import FluidSpec
from modeling.messages import InputError
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.pumps.readings import Readings
from modeling.pumps.zones import USABLE_ZONES, ZONE_LABELS
from pumps.forms.catalog import CalculatorForm
from pumps.labels import fit_text, parameters_text
from pumps.models import Pump
from reporting.charts import page_chart
from reporting.pump_charts.curves import PumpPlotter, npsh_chart, speed_charts
from reporting.pump_charts.field import zoned_field_chart
from reporting.pump_charts.models import model_charts
from reporting.pump_charts.static_head import static_head_chart
from reporting.pump_charts.surface import surface_chart
from study.builders.fluid import fluid_density
from study.builders.readings import usable_readings
from study.pumps.workbench import joint_surface, study_duty, study_pump


@requires(Role.VIEWER)
@require_safe
def detail(request: WorkspaceRequest, pk: UUID) -> HttpResponse:
    pump, locale = get_or_404(request, Pump, pk), request.locale
    form, built, density, duty = CalculatorForm(request.GET), pump.build(), WATER_DENSITY_KG_M3, None
    if form.is_valid():
        try:
            fluid = FluidSpec.parse(form.fluid_block())
            built, density = pump.build_on(fluid), fluid_density(fluid)
            if point := form.duty():
                duty = study_duty(built.pump, point.flow_m3h, point.head_m, density, joint_surface(built))
        except InputError as error:
            add_problems(form, error)
    spec, plotter = pump.parsed(), PumpPlotter(built.pump, density, locale)
    study, tests = study_pump(built, spec, density), usable_readings(built.series)
    if built.pump.viscous.applies:
        # The readings are held as on water, and would not lie on the corrected curves.
        tests = Readings.joined([])
    by_speed = speed_charts(plotter, tests)
    by_speed.append(static_head_chart(plotter))
    if built.pump.curve.npshr is not None:
        by_speed.append(npsh_chart(plotter))
    on_water = replace(plotter, pump=built.data_sheet)
    surface, shape = joint_surface(built), study.efficiency_shape
    context = {
        "pump": pump,
        "spec": spec,
        "study": study,
        "model": built.pump.model,
        "parameters": parameters_text(built.pump.model.as_data(), locale),
        "speed_limits": [100 * built.pump.min_speed, 100 * built.pump.max_speed],
        "power_label": plotter.label("power_kw"),
        "fits": list(map(fit_text, built.data_sheet.curve.fits)),
        "peaks": [(100 * speed, peak) for speed, peak in zip(shape.speeds, shape.best_efficiency_pct, strict=True)],
        "form": form,
        "on_other_liquid": density != WATER_DENSITY_KG_M3 or built.pump.viscous.applies,
        "duty": duty,
        "zone": duty and ZONE_LABELS[duty.zone],
        "zone_is_usable": duty and duty.zone in USABLE_ZONES,
        "field": page_chart(zoned_field_chart(plotter, study.pump, tests, duty), locale),
        "by_speed": [page_chart(chart, locale) for chart in by_speed],
        "surface": page_chart(surface_chart(on_water, surface, built.data_sheet.curve.data_range[1]), locale),
        "models": [page_chart(chart, locale) for chart in model_charts(on_water, built)[:2]],
    }
    return render(request, "pumps/detail.html", context)
