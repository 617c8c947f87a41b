"""The demand and the system curve."""

from dataclasses import replace

import numpy as np

from modeling.controls.base import MAX_REGIMES
from modeling.simulation.demand import Demand
from modeling.simulation.regimes import condense
from modeling.stations.system import System
from study.result.inputs import DemandResult, SystemResult

_DURATION_POINTS = 100


def summarise_demand(demand: Demand, dated: bool = True) -> DemandResult:
    """`dated` is false for typical days, whose year is no real one."""
    regimes = condense(demand, MAX_REGIMES).demand
    order = np.argsort(-regimes.flow_m3h)
    flows, ends = regimes.flow_m3h[order], np.cumsum(regimes.hours[order])
    if len(flows) <= _DURATION_POINTS // 2:
        hours, flows = np.column_stack([ends - regimes.hours[order], ends]).ravel(), np.repeat(flows, 2)
    else:
        hours = np.linspace(0, ends[-1], _DURATION_POINTS + 1)
        flows = np.interp(hours, ends, flows)
    start = end = None
    if dated and demand.starts is not None:
        last = demand.starts[-1] + np.timedelta64(round(3600 * demand.hours[-1]), "s")
        start, end = (str(np.datetime_as_string(each, "m")) for each in (demand.starts[0], last))
    return DemandResult(
        hours=demand.total_hours,
        volume_m3=demand.volume_m3,
        year_factor=demand.year_factor,
        steps=len(demand.hours),
        start=start,
        end=end,
        min_flow_m3h=demand.flow_m3h.min(),
        mean_flow_m3h=demand.volume_m3 / demand.total_hours,
        max_flow_m3h=demand.flow_m3h.max(),
        duration_hours=hours.tolist(),
        duration_flow_m3h=flows.tolist(),
    )


def summarise_system(system: System, regimes: Demand) -> SystemResult | None:
    """The curve at the mean of any changing level."""
    if regimes.head_m is not None:
        return None
    offset = 0.0 if regimes.head_offset_m is None else np.average(regimes.head_offset_m, weights=regimes.hours)
    static_head = system.static_head_m + system.shift_m + offset
    flows = np.linspace(0, 1.1 * regimes.flow_m3h.max(), 31)
    heads = replace(system, static_head_m=static_head, shift_m=0.0).head(flows)
    return SystemResult(static_head_m=static_head, flow_m3h=flows.tolist(), head_m=heads.tolist())
