"""Head, power and efficiency against flow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from languages.locale import Locale
from modeling.messages import gettext_noop
from modeling.physics import Array
from modeling.pumps.pump import Pump
from modeling.pumps.readings import REFERENCE_DENSITY, Readings
from reporting.charts import Chart, Line, Points, Style, quantity_axis, series_style

QUANTITIES = ("head_m", "power_kw", "efficiency_pct")
_POINTS = 60
_MOST_SPEEDS = 6
_LABELS = {"head_m": gettext_noop("Head"), "efficiency_pct": gettext_noop("Efficiency")}


@dataclass(frozen=True)
class PumpPlotter:
    """Draws a pump's quantities on one liquid, in one reader's units."""

    pump: Pump
    density: float
    locale: Locale

    def label(self, key: str) -> str:
        power = gettext_noop("Electrical power") if self.pump.curve.electrical else gettext_noop("Shaft power")
        return _LABELS.get(key, power)

    def speed_name(self, speed: float) -> str:
        return self.locale.quantity("speed_pct", 100 * speed, decimals=0)

    def line(self, key: str, speed: float, name: str, style: Style) -> Line:
        pump = self.pump
        flows = pump.moved(np.linspace(0, max(pump.max_flow, pump.curve.data_range[1]), _POINTS), speed)[0]
        values = {
            "head_m": pump.head(flows, speed),
            "power_kw": pump.shaft_power(flows, speed, self.density),
            "efficiency_pct": 100 * pump.efficiency(flows, speed),
        }[key]
        return Line(name, self.locale.shown("flow_m3h", flows), self.locale.shown(key, values), style)

    def points(self, key: str, readings: Readings, name: str, style: Style) -> Points:
        values = {
            "head_m": readings.heads,
            "power_kw": readings.powers * self.density / REFERENCE_DENSITY,
            "efficiency_pct": 100 * readings.efficiencies,
        }[key]
        return Points(name, self.locale.shown("flow_m3h", readings.flows), self.locale.shown(key, values), style)

    def chart(self, key: str, title: str, series: Sequence[Line | Points], caption: str = "") -> Chart:
        flow_axis = quantity_axis(gettext_noop("Pump flow"), "flow_m3h", self.locale)
        return Chart(title, flow_axis, quantity_axis(self.label(key), key, self.locale), series, caption, height_px=340)


def speed_charts(plotter: PumpPlotter, tests: Readings) -> list[Chart]:
    """A line for each tested speed with its readings, or else for a few speeds within the limits."""
    pump, groups, tested = plotter.pump, tests.speed_groups(), tests.group_speeds()
    shown = list(tested[:: -(-len(tested) // _MOST_SPEEDS) or 1])
    if (~tests.at_rated_speed).sum() == 0:
        shown += list(np.linspace(pump.min_speed, 1, 4)[:-1].round(2))
    if not tests.at_rated_speed.any() or not any(abs(speed - 1) < 0.03 for speed in shown):
        shown.append(1.0)
    speeds = np.unique(shown)[::-1]
    nearest = np.abs(tested[groups][:, None] - speeds).argmin(axis=1)
    charts = []
    for key in QUANTITIES:
        series: list[Line | Points] = []
        for index, speed in enumerate(speeds):
            name, style = plotter.speed_name(speed), series_style(index)
            series.append(plotter.line(key, speed, name, style))
            if (nearest == index).any():
                series.append(plotter.points(key, tests[nearest == index], name, style))
        charts.append(plotter.chart(key, plotter.locale.gettext(plotter.label(key)), series))
    return charts


def data_sheet_chart(plotter: PumpPlotter, given: Mapping[str, tuple[Array, Array]]) -> Chart:
    """The rated curve through the points `given` for head and for one of power and efficiency, as flows and values."""
    locale, second = plotter.locale, "power_kw" if "power_kw" in given else "efficiency_pct"
    series: list[Line | Points] = []
    for index, key in enumerate(("head_m", second)):
        name, style = locale.gettext(plotter.label(key)), series_style(index)
        series.append(replace(plotter.line(key, 1.0, name, style), right_axis=bool(index)))
        if key in given:
            flows, values = locale.shown("flow_m3h", given[key][0]), locale.shown(key, given[key][1])
            series.append(Points(name, flows, values, style, right_axis=bool(index)))
    chart = plotter.chart("head_m", locale.gettext(gettext_noop("The curve at rated speed")), series)
    return replace(chart, right=quantity_axis(plotter.label(second), second, locale))


def npsh_chart(plotter: PumpPlotter) -> Chart:
    pump, locale, label = plotter.pump, plotter.locale, gettext_noop("NPSH required")
    flows = np.linspace(*pump.curve.data_range, _POINTS)
    line = Line("", locale.shown("flow_m3h", flows), locale.shown("npshr_m", pump.npshr(flows)))
    return replace(plotter.chart("head_m", locale.gettext(label), [line]), y=quantity_axis(label, "npshr_m", locale))
