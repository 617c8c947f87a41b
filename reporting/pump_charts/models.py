"""The speed models overlaid, at one speed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from modeling.messages import gettext_noop, message
from modeling.pumps.pump import Pump
from modeling.speed_models import SPEED_MODELS
from reporting.charts import Chart, Line, Points, Style, series_style
from reporting.charts.palette import INK
from reporting.pump_charts.curves import QUANTITIES, PumpPlotter
from study.builders.pumps import BuiltPump
from study.builders.readings import usable_readings

_USUAL_SPEED = 0.7


def model_charts(plotter: PumpPlotter, built: BuiltPump) -> list[Chart]:
    """On water. With tests: the fitted models at the lowest tested speed. Without: those with published parameters."""
    locale, calibration = plotter.locale, built.calibration
    tests = usable_readings(built.series)
    tests = tests[~tests.at_rated_speed]
    speed = float(tests.group_speeds()[0]) if len(tests) else _USUAL_SPEED
    caption = gettext_noop("Each model as fitted to the tests.")
    if not calibration.fits:
        caption = gettext_noop("With published parameters. Tests on site show which model holds for this pump.")
    charts = []
    for key in QUANTITIES:
        series: list[Line | Points] = [
            replace(plotter, pump=pump).line(key, speed, locale.gettext(pump.model.label), _style(pump))
            for pump in _rivals(built)
        ]
        if len(tests):
            name = locale.gettext(gettext_noop("Test readings"))
            series.append(plotter.points(key, tests[tests.speed_groups() == 0], name, Style(INK)))
        label = locale.gettext(plotter.label(key))
        title = locale.render(
            message("{quantity} at {speed_pct} speed", quantity=label, speed_pct=np.round(100 * speed))
        )
        charts.append(plotter.chart(key, title, series, locale.gettext(caption) if key == QUANTITIES[0] else ""))
    return charts


def _rivals(built: BuiltPump) -> Sequence[Pump]:
    sheet, calibration = built.data_sheet, built.calibration
    pump = calibration.wear.applied_to(sheet) if calibration.wear_evidence == "measured" else sheet
    if calibration.fits:
        return [replace(pump, model=fit.model) for fit in calibration.fits if fit.wear is None]
    published = [model for kind in SPEED_MODELS.values() if (model := kind.published())]
    return [replace(pump, model=model) for model in {each.name: each for each in (*published, sheet.model)}.values()]


def _style(pump: Pump) -> Style:
    return series_style(list(SPEED_MODELS).index(pump.model.name))
