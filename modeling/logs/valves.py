"""Whether units at a fixed speed work against a valve, and on which side of it the gauge is.

A valve that moves shows: the flow roams, and the head falls as it rises. One that stays put looks just like friction,
and only a given point of the system curve tells them apart. So each answer here is a list, the likeliest first.
"""

from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.head_evidence import FACTOR_RANGE, UNEXPLAINED_GAP
from modeling.logs.robust import relative_spread, spread
from modeling.physics import Array
from modeling.stations.system import System

THROTTLED_GAP = 0.1  # pumps this share of their head above the system curve point to a valve
_LEAST_GAP = 0.06  # so does this share, where the valve is seen to move
_OFF_SYSTEM = 0.06  # heads that scatter by more than this share follow no system curve
_ROAMING = 0.25  # a unit's flow roams where its spread is over this share of its median
_RANGING = 0.15  # flows with this spread are more than a meter's noise, and show the slope of a curve
_USUAL_FRICTION = 0.3  # pipes seldom take a greater share of the head where there is a lift
_LEAST_LIFT = 0.2  # a static head under this share of the pumps' head cannot be all that is needed
_LEAST_FRICTION = 0.02  # there, pipes are taken to need at least this share of the most that they may
_SHIFT_HOURS, _BATCH_HOURS = 6, 24  # runs that last longer on average are shifts, or batches
_UNKNOWN_NEED = 0.6  # with no system curve at all, the share of the head that is tried as needed


@dataclass(frozen=True, eq=False)
class Trace:
    """The station's flow [m³/h] and head [m] in its steady rows, and the flows [m³/h] of its units.

    The head is over the level's zero. The station `cycles` if its units start and stop time and again. A run lasts
    `run_hours` on average, and long ones leave time to set a valve. It is `slowed` if a drive holds a lower speed.
    """

    flow: Array
    head: Array
    unit_flows: Array
    cycles: bool
    run_hours: float = 0.0
    slowed: bool = False

    @property
    def ranges(self) -> bool:
        """Whether the flow varies enough to show the slope of the system curve."""
        return relative_spread(self.flow) > _RANGING

    @property
    def rises(self) -> bool:
        """Whether more flow comes with more head, as it does in open pipes."""
        return self.ranges and float(np.cov(self.flow, self.head)[0, 1]) > 0

    def valve_moves(self, scatter: float) -> bool:
        """Whether a valve sets the flow. `scatter` is that of the heads about the best system curve, as a share."""
        return relative_spread(self.unit_flows) > _ROAMING and (scatter > _OFF_SYSTEM or not self.rises)

    def gap(self, system: System) -> float:
        """The share of the head that lies above a system curve, in the upper quarter of the rows."""
        return float(np.quantile(1 - system.head(self.flow) / np.maximum(self.head, 1e-9), 0.75))

    def roughest(self, system: System) -> System:
        """The system with the most friction against which the pumps could still have given these flows."""
        room = (self.head - system.static_head_m) / np.maximum(self.flow, 1e-9) ** system.exponent
        return replace(system, resistance=max(float(np.quantile(room, 0.02)), 0.0))

    def has_room_for_friction(self, system: System) -> bool:
        """Whether the roughest system differs from this one by enough to matter."""
        return self.gap(system) - self.gap(self.roughest(system)) > _LEAST_GAP / 2


def gauge_sides(trace: Trace, by_curves: Array, by_factors: Array, gauge: Array) -> list[bool]:
    """Whether the gauge is behind a valve. The heads [m] are by the data sheets, as calibrated, and as logged.

    Ahead of a valve a gauge follows the pump's curve, however much head the pump has lost.
    """
    gap, scatter = float(np.median(by_curves / gauge)) - 1, spread(by_factors / gauge)
    beyond_wear = gap > 1 / FACTOR_RANGE[0] - 1
    swing = relative_spread(by_factors)
    if relative_spread(trace.unit_flows) > _RANGING and swing > _LEAST_GAP / 2:
        if scatter < swing / 2:
            return [beyond_wear]
        if gap > (_LEAST_GAP if scatter > swing else UNEXPLAINED_GAP):
            return [True]
    # One row that a start only partly fills would make the two look opposed.
    ours, theirs = (np.clip(each, *np.quantile(each, [0.05, 0.95])) for each in (by_factors, gauge))
    opposed = np.cov(ours, theirs)[0, 1] < -0.5 * ours.std() * theirs.std()
    if beyond_wear or (opposed and gap > _LEAST_GAP) or (gap > 0 and scatter > THROTTLED_GAP and not trace.cycles):
        return [True]
    if gap > UNEXPLAINED_GAP:
        return [True, False]
    return [False, True] if gap > THROTTLED_GAP and not trace.cycles else [False]


def needed_systems(
    trace: Trace, given: System | None, fitted: System, scatter: float, gauged: bool
) -> list[System | None]:
    """What the system may need behind a valve. None stands for no valve, so that all the pumps' head is needed.

    `fitted` is the best system curve through the trace, and `scatter` that of the heads about it.
    """
    moves = trace.valve_moves(scatter)
    if given is None:
        least = System(_UNKNOWN_NEED * float(np.quantile(trace.head, 0.02)))
        is_open_pipe = trace.rises or (trace.cycles and trace.run_hours <= _BATCH_HOURS)
        return [None, least] if moves or not is_open_pipe else [None]
    gap = trace.gap(given)
    if gap <= (_LEAST_GAP if moves else THROTTLED_GAP):
        return [None]
    if given.resistance:
        if moves or gauged or gap > _USUAL_FRICTION:
            return [given]
        # With no gauge, the pumps may just as well have lost that head.
        unmoved = trace.rises or relative_spread(trace.unit_flows) < _LEAST_GAP
        return [None, given] if trace.cycles and unmoved and gap < UNEXPLAINED_GAP else [given, None]
    size = float(np.median(trace.head))
    if trace.rises and scatter <= _OFF_SYSTEM and abs(fitted.static_head_m - given.static_head_m) < _RANGING * size:
        return [None]
    roughest = trace.roughest(given)
    rough = roughest if moves else None
    if given.static_head_m < _LEAST_LIFT * size:
        return [rough, replace(given, resistance=_LEAST_FRICTION * roughest.resistance)]
    if moves:
        return [given, rough] if trace.has_room_for_friction(given) else [given]
    if trace.cycles:
        return [None, given] if gap > _USUAL_FRICTION or trace.run_hours > _SHIFT_HOURS else [None]
    # Whoever has turned a drive down has little cause to throttle too.
    return [given, None] if gap > _USUAL_FRICTION and not trace.slowed else [None, given]
