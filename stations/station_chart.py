"""A station's pumps against its system curve."""

from collections.abc import Sequence

import numpy as np

from intake.document.fluid import FluidSpec
from intake.document.station import StationSpec, UnitSpec
from intake.document.trains import MOVING_KEYS
from languages.locale import Locale
from modeling.messages import gettext_noop, message
from modeling.physics import Array
from modeling.pumps.pump import Pump
from modeling.stations.piped_pump import PipedPump
from reporting.charts import Chart, Line, Style, quantity_axis, series_style
from reporting.charts.palette import INK
from stations.models import Station

_POINTS = 80
_HEADROOM = 1.1


def station_chart(station: Station, locale: Locale) -> Chart:
    """Each pump alone, and the duty units together as they are started one after another, all at full speed."""
    spec, fluid = StationSpec.parse(station.document_block()), FluidSpec.parse(station.fluid)
    pumps = {pump.name: pump.build(fluid).pump for pump in station.pumps}
    duty = [unit for unit in spec.units if not unit.standby]
    fitted = [_as_fitted(unit, pumps[unit.pump]) for unit in duty]
    combine = _in_series if station.in_series else _in_parallel
    curves = [(name, *_in_series([pump])) for name, pump in pumps.items()]
    curves += [
        (unit.name, *_in_series([pump]))
        for unit, pump in zip(duty, fitted, strict=True)
        if pump is not pumps[unit.pump]
    ]
    for count in range(2, len(duty) + 1):
        name = " + ".join(unit.name for unit in duty[:count]) if count < 4 else None
        name = name or locale.render(message("Units 1 to {count}", count=count))
        curves.append((name, *combine(fitted[:count])))

    def line(name: str, flows: Array, heads: Array, style: Style) -> Line:
        return Line(name, locale.shown("flow_m3h", flows), locale.shown("head_m", heads), style)

    lines = [line(*curve, series_style(index)) for index, curve in enumerate(curves)]
    top_head = max(heads.max() for _, _, heads in curves)
    if spec.system:
        flows, system = np.linspace(0, max(flows.max() for _, flows, _ in curves), _POINTS), spec.system.build(fluid)
        lines.append(line(locale.gettext(gettext_noop("System curve")), flows, system.head(flows), Style(INK, width=3)))
        top_head = max(top_head, system.static_head_m)
    caption = gettext_noop("At full speed and with the valves open, the units run where they meet the system curve.")
    return Chart(
        locale.gettext(gettext_noop("Pumps against the system curve")),
        quantity_axis(gettext_noop("Flow"), "flow_m3h", locale),
        quantity_axis(gettext_noop("Head"), "head_m", locale, high=locale.shown("head_m", _HEADROOM * top_head)),
        lines,
        locale.gettext(caption) if spec.system else "",
    )


def _as_fitted(unit: UnitSpec, pump: Pump) -> Pump:
    """At the unit's own speed, by the affinity laws, and behind its own pipes and valve."""
    if not unit.given(*MOVING_KEYS):
        return pump
    speed, loss = unit.fixed_speed or 1.0, unit.pipe_loss
    return PipedPump.of(pump.scaled(speed, speed**2), loss.resistance if loss else 0.0, unit.recirculation_m3h or 0.0)


def _in_series(pumps: Sequence[Pump]) -> tuple[Array, Array]:
    flows = np.linspace(0, min(pump.max_flow for pump in pumps), _POINTS)
    return flows, np.sum([pump.head(flows) for pump in pumps], axis=0)


def _in_parallel(pumps: Sequence[Pump]) -> tuple[Array, Array]:
    top = max(pump.head(pump.reference.peak_flow) for pump in pumps)
    # Close together near the top, where a flat curve gains much flow from little head.
    heads = top - (top - min(pump.head(pump.max_flow) for pump in pumps)) * np.linspace(1e-3, 1, _POINTS) ** 2
    return np.sum([pump.flow(heads) for pump in pumps], axis=0), heads
