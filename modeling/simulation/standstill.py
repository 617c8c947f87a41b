"""What a flow meter reads while the pumps stand."""

from dataclasses import replace

import numpy as np

from modeling.simulation.demand import Demand

# As shares of the flow at which the station runs: a reading that is surely noise, the most that is taken for an
# offset, and the most that a badly zeroed meter reads.
SURELY_NOISE, _MOST_OFFSET, WORST_OFFSET = 0.01, 0.06, 0.2
_GAP = 3.0  # running flows begin at this many times the highest reading at rest
_STRAYS = 0.1  # steps in which a pump started or stopped may lie in that gap, as a share of the steps at rest
_LEAST_STEPS = 3


def noise_floor(demand: Demand, best_flow: float, most: float = _MOST_OFFSET) -> float:
    """The flow [m³/h] up to which a metered series shows a station at rest; zero where it shows none.

    Such readings lie near zero, with a gap between them and the running flows. A demand that tails off towards zero
    has no such gap, and is real. `best_flow` [m³/h] is that of the smallest unit, at its best efficiency point.
    No reading at rest is above the share `most` of the running flow.
    """
    flows = np.sort(demand.flow_m3h[demand.flow_m3h > 0])
    if not len(flows):
        return 0.0
    running = min(best_flow, float(flows[-1]))
    tops = flows[flows <= most * running]
    below, in_gap = np.searchsorted(flows, tops, "right"), np.searchsorted(flows, _GAP * tops, "right")
    is_floor = (in_gap - below <= _STRAYS * below) & ((below >= _LEAST_STEPS) | (tops <= SURELY_NOISE * running))
    if not is_floor.any():
        return 0.0
    # The floor ends with its last reading, not with a stray above it.
    return float(
        tops[is_floor & (tops <= _GAP * np.quantile(tops[: np.flatnonzero(is_floor)[-1] + 1], 0.95))].max(initial=0)
    )


def at_rest_below(demand: Demand, floor: float) -> Demand:
    """The demand with no flow wherever it is `floor` [m³/h] or less."""
    return replace(demand, flow_m3h=np.where(demand.flow_m3h > floor, demand.flow_m3h, 0.0)) if floor else demand
