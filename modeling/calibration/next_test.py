"""The test point that would teach the most."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from modeling.calibration.misfit import POWER_MEASUREMENT_ERROR
from modeling.messages import Message, message
from modeling.physics import Array, Mask
from modeling.pumps.efficiency_shape import HEAD_MEASUREMENT_ERROR
from modeling.pumps.pump import Pump
from modeling.pumps.readings import REFERENCE_DENSITY
from modeling.speed_models import SPEED_MODELS, SpeedModel

UNTESTED_MODELS = (SPEED_MODELS["affinity"](), SPEED_MODELS["pospelov-3"]())
_SPARE_HEAD = 1.02  # a test needs this much of the head that it works against, to be sure of its flow
_SLOWED = 0.97  # a test above this share of full speed shows nothing of the effect of speed


@dataclass(frozen=True)
class Reach:
    """What a pump can do where it is installed: its speeds [share of rated], and the flows [m³/h] that it can pass.

    `needed_head` [m] is what it has to give at each flow, with its valve open. Any more can be throttled.
    """

    min_speed: float
    full_speed: float
    least_flow: float
    most_flow: float
    needed_head: Callable[[Array], Array]

    def allows(self, flows: Array, heads: Array) -> Mask:
        """Whether a pump that gives these heads [m] at these flows [m³/h] gets them into the system."""
        lifts = heads >= _SPARE_HEAD * self.needed_head(flows)
        return np.asarray(lifts & (flows >= self.least_flow) & (flows <= self.most_flow))


@dataclass(frozen=True)
class NextTest:
    """A duty point to test at, and why: speed [share of rated], flow [m³/h] and the head to expect [m].

    With no flow, it is a test against a shut valve.
    """

    speed: float
    flow: float
    head: float
    reason: Message


def rated_speed_test(pump: Pump, reach: Reach | None = None) -> NextTest:
    """A test at full speed, which shows wear apart from the effect of speed: as near the BEP as is within `reach`."""
    best, speed = pump.curve.best_flow, reach.full_speed if reach else 1.0
    if reach:
        flows = pump.moved(best * np.linspace(0.3, 1, 36), speed)[0]
        best = float(flows[reach.allows(flows, pump.head(flows, speed)) & pump.in_field(flows, speed)].max(initial=0))
    reason = message("A point at rated speed shows wear alone, and so separates it from the effect of speed.")
    return NextTest(speed, best, float(pump.head(best, speed)), reason)


def separating_test(pump: Pump, models: Sequence[SpeedModel], reach: Reach | None = None) -> NextTest:
    """The duty inside the limits, and within any `reach`, at which `models` differ most, in errors of measurement.

    Where the pump delivers nothing once it is slowed, that leaves a test against a shut valve.
    """
    tried = np.linspace(pump.min_speed, min(pump.max_speed, 1), 11)
    if reach:
        # Whole percents, as the advice gives them.
        slowest = np.ceil(100 * reach.min_speed - 1e-6) / 100
        tried = np.arange(slowest, max(_SLOWED * reach.full_speed, slowest) + 1e-6, 0.01).round(2)
    speeds, loads = np.meshgrid(tried, np.linspace(0.3, 1.15, 18))
    flows = pump.moved(loads * pump.curve.best_flow, speeds)[0]
    rivals = [replace(pump, model=model) for model in models]
    heads = np.array([rival.head(flows, speeds) for rival in rivals])
    powers = np.array([rival.shaft_power(flows, speeds, REFERENCE_DENSITY) for rival in rivals])
    head_gap, power_gap = (np.ptp(values, axis=0) / values.mean(axis=0) for values in (heads, powers))
    contrast = np.hypot(head_gap / HEAD_MEASUREMENT_ERROR, power_gap / POWER_MEASUREMENT_ERROR)
    # Whichever model is right, the pump must be able to give that flow.
    reachable = pump.in_field(flows, speeds) & np.all([rival.in_data(flows, speeds) for rival in rivals], axis=0)
    if reach:
        reachable &= reach.allows(flows, heads.min(axis=0))
        if not reachable.any():
            text = message("Once it is slowed, the pump cannot deliver against this system, which leaves a shut valve.")
            return NextTest(float(tried[0]), 0.0, float(pump.head(0.0, tried[0])), text)
    best = np.where(reachable, contrast + 1e-3 * loads, -1 / (1 + contrast)).argmax()
    reason = message(
        "There the models that remain differ most: by {head_pct} in head and {power_pct} in power.",
        head_pct=round(100 * float(head_gap.flat[best]), 1),
        power_pct=round(100 * float(power_gap.flat[best]), 1),
    )
    speed, flow = float(speeds.flat[best]), float(flows.flat[best])
    return NextTest(speed, flow, float(pump.head(flow, speed)), reason)
