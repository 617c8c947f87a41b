"""The steps over which storage is worked: cut where the price changes, and sampled for work that is done many times."""

from dataclasses import replace
from math import gcd

import numpy as np

from modeling.economics.billing import Billing
from modeling.economics.metering import Pieces
from modeling.economics.windows import QUARTER_HOUR_S
from modeling.messages import InputError, message
from modeling.physics import Array, Index, Times
from modeling.simulation.demand import Demand

MAX_STEPS = 1_100_000
"""Two years of minutes, or thirty of quarter hours."""
MAX_YEARS = 30
_SAME_PRICE = 1e-7


def require_series(demand: Demand) -> Times:
    """The local start of each step, or `InputError` for a demand that storage cannot be worked on."""
    if demand.starts is None:
        text = message(
            "Regimes and ranges of flow have no order in time, so they cannot fill or empty storage. "
            "Give the demand as typical days or as a time series."
        )
        raise InputError("", text)
    if demand.head_m is not None or demand.head_offset_m is not None:
        text = message("With storage the head follows from the system curve and the level. Give the flows alone.")
        raise InputError("", text)
    if len(demand.hours) > MAX_STEPS or demand.total_hours > MAX_YEARS * 8766:
        text = message(
            "With storage the demand may have up to {steps} steps and {years} years. "
            "Give a shorter period, or means over longer steps.",
            steps=MAX_STEPS,
            years=MAX_YEARS,
        )
        raise InputError("", text)
    return demand.starts


def step_begins(demand: Demand) -> Array:
    """When each step begins, and at last when the period ends [h from its start]."""
    return np.append(0.0, np.cumsum(demand.hours))


def local_times(demand: Demand, hours: Array) -> Times:
    """The wall-clock times, to the second, at these `hours` [h] from the start of the period."""
    begins = step_begins(demand)[:-1]
    step = np.maximum(np.searchsorted(begins, hours + 1e-7, side="right") - 1, 0)
    into = np.rint((hours - begins[step]) * 3600).astype("timedelta64[s]")
    return require_series(demand)[step].astype("datetime64[s]") + into


def clock_cuts(demand: Demand, every_s: int) -> tuple[Array, Times, Index]:
    """The steps, cut at every multiple of a time [s]: each part's begin [h from the start], local time and step."""
    starts = require_series(demand).astype("datetime64[s]")
    pieces = Pieces.of(starts, demand.hours, every_s)
    return np.cumsum(pieces.hours) - pieces.hours, np.maximum(pieces.times, starts[pieces.step]), pieces.step


def finely_billed(billing: Billing) -> Billing:
    """The billing on steps that are short enough to price a unit that starts or stops within one.

    A step is cut on the hour and wherever the price changes, and at each interval of a demand charge.
    """
    demand = billing.demand
    every = gcd(QUARTER_HOUR_S, *(each.charge.interval_s for each in billing.charges))
    begins, times, step = clock_cuts(demand, every)
    if len(step) <= len(demand.hours):
        return billing
    if not billing.charges:
        prices = billing.split(_parts(demand, begins, times, step), step).prices
        changes = np.abs(np.diff(prices, prepend=np.inf)) > _SAME_PRICE * np.abs(prices).max()
        kept = changes | (np.diff(step, prepend=-1) > 0) | (times == times.astype("datetime64[h]"))
        begins, times, step = begins[kept], times[kept], step[kept]
    return billing if len(step) <= len(demand.hours) else billing.split(_parts(demand, begins, times, step), step)


def _parts(demand: Demand, begins: Array, times: Times, step: Index) -> Demand:
    assert demand.starts is not None
    utc = None if demand.starts_utc is None else demand.starts_utc[step] + (times - demand.starts[step])
    return Demand(demand.flow_m3h[step], np.diff(begins, append=demand.total_hours), starts=times, starts_utc=utc)


def sample_of_days(billing: Billing, count: int, also: Times | None = None) -> Billing:
    """About `count` whole days in their true order, spread over the seasons and the days of the week.

    The day with the highest mean demand is among them, and so are the dates of `also`. A period that is not much longer
    is returned as it is.
    """
    demand = billing.demand
    starts = require_series(demand)
    dates, day = np.unique(starts.astype("datetime64[D]"), return_inverse=True)
    if len(dates) <= 1.5 * count:
        return billing
    stride = len(dates) // count
    chosen = ((np.arange(count) + 0.5) * len(dates) / count).astype(np.intp)
    if stride >= 7:
        chosen += (np.arange(count) - chosen + 3) % 7 - 3
    hours = np.bincount(day, demand.hours)
    busiest = int((np.bincount(day, demand.flow_m3h * demand.hours) / np.maximum(hours, 24)).argmax())
    chosen[np.abs(chosen - busiest).argmin()] = busiest
    kept = np.isin(day, chosen if also is None else np.union1d(chosen, np.flatnonzero(np.isin(dates, also))))
    utc = None if demand.starts_utc is None else demand.starts_utc[kept]
    days = Demand(demand.flow_m3h[kept], demand.hours[kept], starts=starts[kept], starts_utc=utc)
    return replace(billing, demand=days, prices=billing.prices[kept])
