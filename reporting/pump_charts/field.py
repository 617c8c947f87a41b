"""The characteristic field with the pump's zones, its tests and a duty."""

import numpy as np

from modeling.messages import gettext_noop
from modeling.physics import Array
from modeling.pumps.pump import PREFERRED_REGION
from modeling.pumps.readings import Readings
from modeling.pumps.zones import ZONE_LABELS
from reporting.charts import Area, Chart, Points, Style, series_style
from reporting.charts.field import field_chart
from reporting.charts.palette import BAD, GOOD
from reporting.pump_charts.curves import PumpPlotter
from study.result.inputs import PumpResult
from study.result.pump_study import DutyResult

_EDGE_POINTS = 80


def zoned_field_chart(plotter: PumpPlotter, summary: PumpResult, tests: Readings, duty: DutyResult | None) -> Chart:
    pump, locale = plotter.pump, plotter.locale
    low, high = np.clip(np.multiply(PREFERRED_REGION, pump.reference.best_flow), pump.min_flow, pump.max_flow)
    zones = [_area(plotter, "preferred", *_outline(plotter, low, high), GOOD)]
    if pump.limits.limited_time_head:
        flows, heads = _outline(plotter, pump.min_flow, pump.max_flow)
        if (above := heads > pump.limited_time_head(flows)).any():
            flows, heads = flows[above], heads[above]
            back = np.linspace(flows[-1], flows[0], _EDGE_POINTS)
            zones.append(
                _area(
                    plotter, "limited-time", np.append(flows, back), np.append(heads, pump.limited_time_head(back)), BAD
                )
            )
    marks = []
    if len(tests):
        marks.append(plotter.points("head_m", tests, locale.gettext(gettext_noop("Test readings")), series_style(1)))
    if duty:
        flow, head = locale.shown("flow_m3h", duty.flow_m3h), locale.shown("head_m", duty.head_m)
        marks.append(Points(locale.gettext(gettext_noop("Your duty")), [flow], [head], Style(BAD, marker="star"), [1]))
    return field_chart(summary, locale, over=marks, under=zones)


def _outline(plotter: PumpPlotter, low_flow: float, high_flow: float) -> tuple[Array, Array]:
    """Up the low flow's edge, along the fastest curve, down the high flow's edge and back along the slowest."""
    pump, even = plotter.pump, np.ones(_EDGE_POINTS)
    across, up = (
        np.linspace(low_flow, high_flow, _EDGE_POINTS),
        np.linspace(pump.min_speed, pump.max_speed, _EDGE_POINTS),
    )
    rated_flows = np.concatenate([low_flow * even, across, high_flow * even, across[::-1]])
    return pump.moved(rated_flows, np.concatenate([up, up[-1] * even, up[::-1], up[0] * even]))


def _area(plotter: PumpPlotter, zone: str, flows: Array, heads: Array, color: str) -> Area:
    locale = plotter.locale
    return Area(
        locale.gettext(ZONE_LABELS[zone]), locale.shown("flow_m3h", flows), locale.shown("head_m", heads), Style(color)
    )
