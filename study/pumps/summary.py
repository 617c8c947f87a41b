"""A pump as the result describes it, with enough points to draw its field."""

import numpy as np

from languages.notes import Note
from modeling.calibration.next_test import Reach
from modeling.physics import Array
from modeling.pumps.pump import Pump
from study.builders.pumps import BuiltPump
from study.pumps.calibration_summary import summarise_calibration
from study.result.inputs import CurveFitResult, FieldEdge, PumpResult, SpeedLine

_POINTS = 41


def summarise_pump(
    pump: Pump, density: float, built: BuiltPump | None = None, reach: Reach | None = None
) -> PumpResult:
    """`built` adds how the pump was understood, and what its tests say; the next one lies within `reach`."""
    curve = pump.reference
    tenths = np.arange(np.ceil(10 * pump.min_speed + 0.2), np.floor(10 * pump.max_speed - 0.2) + 1) / 10
    speeds = np.unique([pump.min_speed, *tenths, pump.max_speed, 1.0])
    rated_flows = np.linspace(0, max(pump.max_flow, pump.curve.data_range[1]), _POINTS)
    edge_speeds = np.linspace(speeds[0], speeds[-1], 12)
    least, most = (pump.moved(flow, edge_speeds) for flow in (pump.min_flow, pump.max_flow))
    return PumpResult(
        name=pump.name,
        rated_speed_rpm=pump.rated_speed_rpm,
        speed_model=pump.model.as_data(),
        fits=[
            CurveFitResult(
                quantity=fit.quantity, method=fit.method, degree=fit.degree, rms_error_pct=100 * fit.rms_error
            )
            for fit in curve.fits
        ],
        best_flow_m3h=curve.best_flow,
        best_head_m=curve.head(curve.best_flow),
        best_efficiency_pct=100 * curve.best_efficiency,
        min_flow_m3h=pump.min_flow,
        max_flow_m3h=pump.max_flow,
        min_speed=pump.min_speed,
        max_speed=pump.max_speed,
        lines=[_line(pump, rated_flows, speed, density) for speed in speeds],
        min_flow_edge=FieldEdge(flow_m3h=_drawn(least[0]), head_m=_drawn(least[1])),
        max_flow_edge=FieldEdge(flow_m3h=_drawn(most[0]), head_m=_drawn(most[1])),
        calibration=summarise_calibration(built, reach) if built and built.series else None,
        notes=[Note.of(note) for note in built.notes] if built else [],
    )


def _line(pump: Pump, rated_flows: Array, speed: float, density: float) -> SpeedLine:
    flows, heads = pump.moved(rated_flows, speed)
    return SpeedLine(
        speed=speed,
        flow_m3h=_drawn(flows),
        head_m=_drawn(heads),
        efficiency_pct=_drawn(100 * pump.efficiency(flows, speed)),
        shaft_power_kw=_drawn(pump.shaft_power(flows, speed, density)),
    )


def _drawn(values: Array) -> list[float]:
    """Six digits are plenty for a chart, and keep a stored result small."""
    return [float(f"{value:.6g}") for value in values]
