"""Pfleiderer's surface: head over flow and speed."""

import numpy as np

from modeling.messages import gettext_noop
from modeling.physics import Array
from modeling.pumps.head_surface import HeadSurface
from reporting.charts import SpaceLine, Style, Surface, quantity_axis, series_style
from reporting.charts.contours import contour_lines
from reporting.charts.palette import INK
from reporting.pump_charts.curves import PumpPlotter

_LINES = 6
_LOWEST_SPEED = 0.2


def surface_chart(plotter: PumpPlotter, surface: HeadSurface, last_flow: float) -> Surface:
    """Drawn up to the similarity parabola through `last_flow` at rated speed."""
    locale = plotter.locale
    rated_flows, speeds = np.meshgrid(
        np.linspace(0, last_flow, 30), np.linspace(_LOWEST_SPEED, plotter.pump.max_speed, 25)
    )
    flows = rated_flows * speeds
    heads = np.maximum(surface.head(flows, speeds), 0)

    def in_space(flow: Array, speed: Array) -> tuple[Array, Array, Array]:
        head = np.maximum(surface.head(flow, speed), 0)
        return locale.shown("flow_m3h", flow), 100 * speed, locale.shown("head_m", head)

    def equal_lines(label: str, values: Array, style: Style) -> list[SpaceLine]:
        levels = dict.fromkeys(np.linspace(0, values.max(), _LINES + 2)[1:-1].tolist(), "")
        paths = contour_lines("", flows, speeds, values, levels, style)
        return [
            SpaceLine(locale.gettext(label), *in_space(np.asarray(each.x), np.asarray(each.y)), style) for each in paths
        ]

    axes = (
        quantity_axis(gettext_noop("Pump flow"), "flow_m3h", locale),
        quantity_axis(gettext_noop("Speed"), "speed_pct", locale),
        quantity_axis(gettext_noop("Head"), "head_m", locale),
    )
    lines = [
        *equal_lines(gettext_noop("Equal flow"), flows, Style(INK)),
        *equal_lines(gettext_noop("Equal head"), heads, Style(series_style(1).color, width=3)),
    ]
    caption = locale.gettext(gettext_noop("Pfleiderer's surface, on water. Drag to turn it."))
    return Surface(
        locale.gettext(gettext_noop("Head over flow and speed")), axes, *in_space(flows, speeds), lines, caption
    )
