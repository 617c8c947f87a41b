"""The flow that a station which runs on and off could follow with a drive."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from modeling.physics import Array, Index, Mask, ratio
from modeling.simulation.demand import Demand

_LONGEST_CYCLE_HOURS = 12.0  # no wet well evens out a longer cycle
_LONGEST_PAUSE = 3  # a pause of more than this many usual ones is a break in the work
_LEAST_ROWS = 8  # over fewer rows, a mean shows the logger's step more than the inflow
_LEAST_CHANGE = 0.05  # evening out that moves a smaller share of the volume changes nothing
_MANY_PART_ROWS = 0.5  # where more of the running rows hold a start or a stop, the rows are means of whole cycles


def evened_out(demand: Demand, running: Array) -> Demand | None:
    """Each cycle's volume spread evenly over its time; None where that is the demand already.

    `running` is the number of units that run in each step. A wet well is at the same level at each start, so the mean
    flow from one start to the next is the inflow.
    """
    if (np.abs(running - np.round(running)) > 1e-6).sum() > _MANY_PART_ROWS * (running > 0).sum():
        return None
    counts = np.ceil(running - 1e-6)
    span = _spans(np.diff(counts, prepend=np.inf) > 0, _breaks(counts == 0, demand.hours), demand.hours)
    volume = demand.flow_m3h * demand.hours
    hours, volumes = np.bincount(span, demand.hours)[span], np.bincount(span, volume)[span]
    evened = (hours <= _LONGEST_CYCLE_HOURS) & (volumes > 0)
    flow = np.where(evened, volumes / hours, demand.flow_m3h)
    if np.abs(flow - demand.flow_m3h) @ demand.hours <= _LEAST_CHANGE * demand.volume_m3:
        return None
    if (offset := demand.head_offset_m) is not None:
        offset = np.where(evened, ratio(np.bincount(span, offset * volume)[span], volumes), offset)
    return replace(demand, flow_m3h=flow, head_offset_m=offset)


def _breaks(standing: Mask, hours: Array) -> Mask:
    """The steps of each long pause that come after the usual pause is over."""
    if not standing.any():
        return standing
    pause = np.cumsum(np.diff(standing, prepend=False) & standing)
    lengths = np.bincount(pause, hours * standing)
    usual = np.quantile(lengths[1:], 0.25)
    stood = np.cumsum(hours * standing) - (np.cumsum(lengths) - lengths)[pause]
    return np.asarray(standing & (lengths[pause] > _LONGEST_PAUSE * usual) & (stood > usual + 1e-9))


def _spans(starts: Mask, breaks: Mask, hours: Array) -> Index:
    """A number for each step. A span is a break, or whole cycles: as few as fill the least number of rows."""
    forced = np.diff(breaks, prepend=False)
    # The log may begin in the middle of a cycle.
    forced[np.flatnonzero(starts)[:2]] = True
    edges = np.append(np.flatnonzero(starts | forced), len(hours)).tolist()
    clock, begins, first = np.append(0, np.cumsum(hours)), np.zeros(len(hours), dtype=bool), 0
    for edge, following in pairwise(edges):
        is_full = edge - first >= _LEAST_ROWS or clock[following] - clock[first] > _LONGEST_CYCLE_HOURS
        if edge and (forced[edge] or is_full):
            begins[edge], first = True, edge
    return np.cumsum(begins)
