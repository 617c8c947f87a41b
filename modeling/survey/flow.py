"""Flow with no meter: from a wet well, from a valve, or from head and power and the pump's curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot

import numpy as np

from modeling.physics import Array, Values

MOST_FLOW_TOLERANCE = 0.2  # a flow that may be off by a larger share is not worth stating


def drawdown_flow(area: Values, fall: Values, fall_seconds: Values, rise: Values, rise_seconds: Values) -> Values:
    """The pump's flow [m³/h] from a wet well's level, Q = A·(Δh_down/t_down + Δh_up/t_up).

    area [m²]; the level's fall [m] while the pump runs, and its rise [m] while it stands. The inflow is taken to be the
    same in both. Source: the well's balance of volume.

    >>> round(drawdown_flow(5, 0.8, 120, 0.8, 360))
    160
    """
    return 3600 * area * (fall / fall_seconds + rise / rise_seconds)


def valve_flow(kv: Values, drop_kpa: Values, density: float) -> Values:
    """The flow [m³/h] through a valve, from Δp in bar = (ρ/1000)·(Q/Kv)², which defines Kv.

    kv [m³/h at 1 bar] at the valve's present opening, drop_kpa across it [kPa], density [kg/m³].
    """
    return kv * np.sqrt(drop_kpa / 100 * 1000 / density)


def valve_loss(flow: Values, drop_kpa: Values) -> Values:
    """The hydraulic power [kW] that a valve destroys, Q·Δp. flow [m³/h], drop_kpa across it [kPa]."""
    return flow * drop_kpa / 3600


@dataclass(frozen=True)
class FlowEstimate:
    """A flow [m³/h], and the share by which it may be off. `conflict` is set where head and power point to flows that
    their errors cannot reconcile; the tolerance then spans both.
    """

    flow: float
    tolerance: float
    conflict: bool = False

    @property
    def is_usable(self) -> bool:
        """Whether it is within 20 %."""
        return self.tolerance <= MOST_FLOW_TOLERANCE


def flows_on_curve(flows: Array, curve: Array, reading: Values, tolerance: float) -> list[FlowEstimate]:
    """Every flow [m³/h] at which a curve of head or power, Y(Q), meets a reading of it.

    The flow's error is κ = |Y/(Q·dY/dQ)| times the reading's, `tolerance` [share]. `reading` may itself vary with
    `flows`, as a head from gauges does.
    """
    misses = curve - reading
    found = []
    for at in np.flatnonzero((misses[:-1] > 0) != (misses[1:] > 0)):
        slope = (misses[at + 1] - misses[at]) / (flows[at + 1] - flows[at])
        flow = float(flows[at] - misses[at] / slope)
        if flow > 0:
            found.append(FlowEstimate(flow, float(tolerance * abs(curve[at] / (flow * slope)))))
    return found


def combined_flow(by_head: Sequence[FlowEstimate], by_power: Sequence[FlowEstimate]) -> FlowEstimate | None:
    """One flow from those that head and power allow, weighted by 1/σ²; None where neither meets its curve.

    A curve with a hump meets a reading twice. The other reading then chooses, or else the error spans both.
    """
    if by_head and by_power:
        return _weighted(min(((head, power) for head in by_head for power in by_power), key=_distance))
    if not (found := [*by_head, *by_power]):
        return None
    best = min(found, key=lambda each: each.tolerance)
    return FlowEstimate(best.flow, max(best.tolerance, *(abs(each.flow / best.flow - 1) for each in found)))


def _distance(pair: tuple[FlowEstimate, FlowEstimate]) -> float:
    """How far apart the two are, as a multiple of their joint error."""
    return abs(pair[0].flow - pair[1].flow) / hypot(*(each.flow * each.tolerance for each in pair))


def _weighted(pair: tuple[FlowEstimate, FlowEstimate]) -> FlowEstimate:
    weights = [(each.flow * each.tolerance) ** -2 for each in pair]
    flow = float(np.average([each.flow for each in pair], weights=weights))
    conflict = _distance(pair) > 1
    # Wear spoils one of the two and may leave the other right, so their mean is no better than either.
    spread = max(abs(each.flow - flow) for each in pair) if conflict else 0.0
    return FlowEstimate(flow, max(spread, sum(weights) ** -0.5) / flow, conflict)
