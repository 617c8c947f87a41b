"""The test point that would teach the most."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from modeling.calibration.misfit import POWER_MEASUREMENT_ERROR
from modeling.messages import Message, message
from modeling.pumps.efficiency_shape import HEAD_MEASUREMENT_ERROR
from modeling.pumps.pump import Pump
from modeling.pumps.readings import REFERENCE_DENSITY
from modeling.speed_models import SPEED_MODELS, SpeedModel

UNTESTED_MODELS = (SPEED_MODELS["affinity"](), SPEED_MODELS["pospelov-3"]())


@dataclass(frozen=True)
class NextTest:
    """A duty point to test at, and why: speed [share of rated], flow [m³/h] and the head to expect [m]."""

    speed: float
    flow: float
    head: float
    reason: Message


def rated_speed_test(pump: Pump) -> NextTest:
    """A test at the BEP at rated speed, which shows wear apart from the effect of speed."""
    best = pump.curve.best_flow
    reason = message("A point at rated speed shows wear alone, and so separates it from the effect of speed.")
    return NextTest(1.0, best, float(pump.head(best)), reason)


def separating_test(pump: Pump, models: Sequence[SpeedModel]) -> NextTest:
    """The duty inside the limits at which `models` differ most, in errors of measurement."""
    speeds, loads = np.meshgrid(np.linspace(pump.min_speed, min(pump.max_speed, 1), 11), np.linspace(0.3, 1.15, 18))
    flows = pump.moved(loads * pump.curve.best_flow, speeds)[0]
    rivals = [replace(pump, model=model) for model in models]
    heads = np.array([rival.head(flows, speeds) for rival in rivals])
    powers = np.array([rival.shaft_power(flows, speeds, REFERENCE_DENSITY) for rival in rivals])
    head_gap, power_gap = (np.ptp(values, axis=0) / values.mean(axis=0) for values in (heads, powers))
    contrast = np.hypot(head_gap / HEAD_MEASUREMENT_ERROR, power_gap / POWER_MEASUREMENT_ERROR)
    # Whichever model is right, the pump must be able to give that flow.
    reachable = pump.in_field(flows, speeds) & np.all([rival.in_data(flows, speeds) for rival in rivals], axis=0)
    best = np.where(reachable, contrast + 1e-3 * loads, -1 / (1 + contrast)).argmax()
    reason = message(
        "There the models that remain differ most: by {head_pct} in head and {power_pct} in power.",
        head_pct=round(100 * float(head_gap.flat[best]), 1),
        power_pct=round(100 * float(power_gap.flat[best]), 1),
    )
    speed, flow = float(speeds.flat[best]), float(flows.flat[best])
    return NextTest(speed, flow, float(pump.head(flow, speed)), reason)
