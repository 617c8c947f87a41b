"""How static head breaks the cube law (Pavlov and Kapanski)."""

import numpy as np

from modeling.messages import gettext_noop, message
from modeling.stations.system import System
from reporting.charts import Chart, Line, Style, quantity_axis, series_style
from reporting.charts.palette import MUTED
from reporting.pump_charts.curves import PumpPlotter

STATIC_SHARES = (0.0, 0.32, 0.48, 0.64)
_LOWEST_SPEED = 0.3


def static_head_chart(plotter: PumpPlotter) -> Chart:
    """Each system passes through the best point, with its static head a share of the shut-off head."""
    pump, locale = plotter.pump, plotter.locale
    best_flow = pump.reference.best_flow
    best_head, top_power = float(pump.head(best_flow)), pump.shaft_power(best_flow, 1.0, plotter.density)
    flows, lowest = np.linspace(1e-3, 1, 80) * best_flow, max(_LOWEST_SPEED, pump.model.speed_range[0])
    even = np.linspace(lowest, 1, 30)
    lines = [
        Line(locale.gettext(gettext_noop("Cube law")), 100 * even, top_power * even**3, Style(MUTED, "dot", width=4))
    ]
    for index, share in enumerate(STATIC_SHARES):
        if (static_head := share * float(pump.head(0.0))) >= best_head:
            break
        speeds = pump.speed(flows, System.through(static_head, best_flow, best_head).head(flows))
        powers = np.where(speeds >= lowest, pump.shaft_power(flows, speeds, plotter.density), np.nan)
        name = locale.render(message("Static head {head_m}", head_m=static_head))
        lines.append(Line(name, 100 * speeds, powers, series_style(index)))
    caption = gettext_noop(
        "Each system passes through the best point. With static head the flow stops where its line ends, so the "
        "speed cannot fall as far as the flow does, and the cube law overstates the saving."
    )
    return Chart(
        locale.gettext(gettext_noop("Power against speed")),
        quantity_axis(gettext_noop("Speed"), "speed_pct", locale, low=100 * lowest, high=102),
        quantity_axis(plotter.label("power_kw"), "power_kw", locale),
        lines,
        locale.gettext(caption),
    )
