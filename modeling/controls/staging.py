"""Starting the fewest units, in their order, that deliver the flow with none past its maximum flow."""

from collections.abc import Callable

import numpy as np

from modeling.physics import Array
from modeling.stations.arrangements import Arrangement, stages
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station

_TOLERANCE = 1e-6  # an excess over the maximum flow of less than this share is rounding
_DEAD_HEADED = 1e3  # a running unit with no flow counts as this much excess, so that any other stage wins


def staged(
    station: Station, need: Need, run: Callable[[Arrangement, Need], Phase], varies_speed: bool = False
) -> Phase:
    """Duty points with the fewest units, in their order, that deliver with none past its maximum flow.

    `run` solves one stage. Where every stage that delivers has a unit past its maximum flow, the one that is least so
    runs. Shutting another unit out of the header is no cure for that.

    The station's `staging_flows` come first. A unit starts sooner only where the demand cannot be met without it.
    """
    phase = Phase.idle(len(station.units), len(need))
    least_excess = np.full(len(need), np.inf)
    given = station.staging_flows[: len(station.units) - 1]
    for place, stage in enumerate(stages(station)):
        is_given = place < len(given)
        regimes = np.flatnonzero((least_excess > _TOLERANCE) & (need.flow <= (given[place] if is_given else np.inf)))
        able = stage.reaches(stage.top_speeds(varies_speed), need[regimes])
        if len(stage.units) == len(station.units):
            able |= np.isinf(least_excess[regimes])
        regimes = regimes[able]
        if len(regimes):
            trial = run(stage, need[regimes])
            excess = np.zeros(len(regimes)) if is_given else _excess_flow(stage, trial)
            better = excess < least_excess[regimes] - _TOLERANCE
            phase.put(regimes[better], trial[better])
            least_excess[regimes[better]] = excess[better]
    return phase


def _excess_flow(stage: Arrangement, phase: Phase) -> Array:
    duties = zip(stage.units, phase.flows, phase.speeds, strict=True)
    loads = [unit.running_pump.rated_flow(flow, speed) / unit.running_pump.max_flow for unit, flow, speed in duties]
    return np.asarray(np.maximum(np.max(loads, axis=0) - 1, 0.0) + _DEAD_HEADED * (phase.flows <= 0).sum(axis=0))
