"""The duties at which a unit can be tested where it stands."""

from dataclasses import replace

import numpy as np

from modeling.calibration.next_test import Reach
from modeling.physics import Array
from modeling.simulation.outcome import Outcome
from modeling.stations.station import Unit

_GROUPS = 8  # of regimes with like flow, in each of which the static head is averaged


def reach_in(today: Outcome, unit: Unit, head_left: float = 1.0) -> Reach:
    """What `unit` can do against today's system, with its own drive or a hired one.

    In parallel it runs alone, and in series the others help at full speed. It passes no more than the station ever
    does. `head_left` is the unit's head over that of the curve by which the test is chosen.
    """
    station, need, driven = today.operation.station, today.operation.need, replace(unit, on_drive=True)
    regimes = np.flatnonzero((need.flow > 0) & (today.hours > 0))
    regimes = regimes[np.argsort(need.flow[regimes])] if len(regimes) else np.arange(len(need))
    groups = np.array_split(regimes, min(_GROUPS, len(regimes)))
    at_flows, static_heads = ([values[each].mean() for each in groups] for values in (need.flow, need.static_head))
    helpers = [each for each in station.units if station.in_series and each.name != unit.name]

    def needed_head(flows: Array) -> Array:
        head = replace(need, static_head=np.interp(flows, at_flows, static_heads)).head_at(flows)
        helped = sum(np.maximum(each.running_pump.head(flows, each.full_speed), 0) for each in helpers)
        return np.asarray((head - helped + unit.pipe_resistance * flows**2) / head_left)

    most = max(float(phase.flows.sum(axis=0).max()) for phase in today.operation.phases)
    return Reach(driven.min_speed, unit.full_speed, unit.recirculation, max(most, float(need.flow.max())), needed_head)
