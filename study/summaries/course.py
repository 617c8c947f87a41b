"""A run on equal steps of the clock. Its stretches can last for days, and so hide how the level and the price move."""

from dataclasses import replace

import numpy as np

from modeling.economics.billing import Billing
from modeling.physics import Array
from modeling.simulation.demand import Demand
from modeling.storage.steps import clock_cuts, local_times, step_begins
from study.result.course import CourseResult, PackedSeries

_FINE_UP_TO_HOURS = 31 * 24
_LEVEL_QUANTA, _FLOW_QUANTA = 1000, 250
_PRICE_QUANTUM = 1e-5


def summarise_course(
    billing: Billing, moments: Array, levels: Array, pumped: Array, with_demand: bool = False
) -> CourseResult:
    """From the `levels` [m] at some `moments` [h from the start to the end], and the volumes [m³] `pumped` between."""
    # A log's rows bring their heads, which the steps of storage refuse. Only their clock counts here.
    demand = replace(billing.demand, head_m=None, head_offset_m=None)
    minutes = _step_minutes(demand, billing.prices)
    begins, times, step = clock_cuts(demand, 60 * minutes)
    edges, first_day = np.append(begins, moments[-1]), times.min().astype("datetime64[D]")
    cell = (times - first_day) // np.timedelta64(minutes, "m")
    steps_a_day = 1440 // minutes
    count, hours = (cell.max() // steps_a_day + 1) * steps_a_day, np.diff(edges)
    covered = np.bincount(cell, hours, count)
    covered[covered < 1e-6] = np.nan

    def mean(totals: Array) -> Array:
        return np.bincount(cell, totals, count) / covered

    def packed_flow(volumes: Array) -> PackedSeries:
        flows = mean(volumes)
        return PackedSeries.of(flows, np.nan_to_num(flows).max() / _FLOW_QUANTA)

    stepped, (cells, first) = np.full(count, np.nan), np.unique(cell, return_index=True)
    stepped[cells] = np.interp(begins[first], moments, levels)
    return CourseResult(
        first_day=str(first_day),
        step_minutes=minutes,
        level_m=PackedSeries.of(stepped, np.ptp(levels) / _LEVEL_QUANTA),
        flow_m3h=packed_flow(np.diff(np.interp(edges, moments, np.append(0.0, np.cumsum(pumped))))),
        price_per_kwh=PackedSeries.of(mean(billing.prices[step] * hours), _PRICE_QUANTUM),
        demand_m3h=packed_flow(demand.flow_m3h[step] * hours) if with_demand else None,
    )


def _step_minutes(demand: Demand, prices: Array) -> int:
    """An hour, unless the period is short or the price changes within hours."""
    changes = local_times(demand, step_begins(demand)[1:-1][np.abs(np.diff(prices)) > _PRICE_QUANTUM])
    on_the_hour = (changes == changes.astype("datetime64[h]")).all()
    return 60 if on_the_hour and demand.total_hours > _FINE_UP_TO_HOURS else 15
