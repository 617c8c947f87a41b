"""The flow that a station which runs on and off could follow with a drive."""

from dataclasses import replace

import numpy as np

from modeling.physics import Array
from modeling.simulation.demand import Demand

_LONGEST_CYCLE_HOURS = 12.0  # a longer pause is a break in the work, and no wet well evens it out
_LEAST_CHANGE = 0.05  # evening out that moves a smaller share of the volume changes nothing


def evened_out(demand: Demand, running: Array) -> Demand | None:
    """Each cycle's volume spread evenly over its time; None where that is the demand already.

    `running` is the number of units that run in each step. A wet well is at the same level at each start, so the mean
    flow from one start to the next is the inflow.
    """
    cycle = np.cumsum(np.diff(np.ceil(running - 1e-6), prepend=np.inf) > 0)
    hours = np.bincount(cycle, demand.hours)
    means = np.bincount(cycle, demand.flow_m3h * demand.hours) / hours
    flow = np.where(hours[cycle] <= _LONGEST_CYCLE_HOURS, means[cycle], demand.flow_m3h)
    if np.abs(flow - demand.flow_m3h) @ demand.hours <= _LEAST_CHANGE * demand.volume_m3:
        return None
    return replace(demand, flow_m3h=flow)
