"""The steps of a plan, with the demand and the price of each."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from modeling.economics.billing import Billing
from modeling.physics import Array, Index, Times
from modeling.storage.steps import local_times, step_begins

_MAX_POINTS_IN_STEP = 60
_NEGLIGIBLE_M3 = 1e-5


@dataclass(frozen=True, eq=False)
class Axis:
    """Steps of equal `hours` [h], but for a shorter last one. `begins` [h] count from the start of the period.

    `demand` [m³/h] and `price` [currency/kWh] are means. `ahead` [m³] is by how much the volume demanded so far runs
    ahead of that mean, at even times inside each step; it has no columns where the demand holds through every step.
    """

    begins: Array
    hours: Array
    starts: Times
    demand: Array
    price: Array
    ahead: Array

    @classmethod
    def of(cls, billing: Billing, step_hours: float) -> Self:
        """A priced time series, in steps of so many hours [h]."""
        given = billing.demand
        times = step_begins(given)
        begins = step_hours * np.arange(max(np.ceil(times[-1] / step_hours - 1e-6), 1))
        edges = np.append(begins, times[-1])
        hours = np.diff(edges)
        hours[np.abs(hours - step_hours) < 1e-6] = step_hours
        volumes, paid = (np.append(0.0, np.cumsum(each * given.hours)) for each in (given.flow_m3h, billing.prices))
        demand, price = (np.diff(np.interp(edges, times, each)) / np.diff(edges) for each in (volumes, paid))
        changes = np.rint(3600 * times[1:-1][np.diff(given.flow_m3h) != 0]).astype(np.int64)
        seconds = round(3600 * step_hours)
        parts = min(seconds // int(np.gcd.reduce(np.append(changes, seconds))), _MAX_POINTS_IN_STEP)
        into = hours[:, None] * np.arange(1, parts) / parts
        so_far = np.interp(begins[:, None] + into, times, volumes) - np.interp(begins, times, volumes)[:, None]
        ahead = so_far - demand[:, None] * into
        if not (np.abs(ahead) > _NEGLIGIBLE_M3).any():
            ahead = ahead[:, :0]
        return cls(begins, hours, local_times(given, begins), np.maximum(demand, 0.0), price, ahead)

    def __len__(self) -> int:
        return len(self.begins)

    def __getitem__(self, steps: slice) -> Self:
        return type(self)(*(getattr(self, each.name)[steps] for each in fields(self)))

    @property
    def days(self) -> Index:
        """The calendar day of each step [days since 1970]. It does not go back with the clock."""
        return np.maximum.accumulate(self.starts.astype("datetime64[D]").astype(np.intp))


def natural_minutes(billing: Billing) -> int:
    """The longest of an hour, half an hour and a quarter through which the demand and the price always hold."""
    demand, prices = billing.demand, billing.prices
    changes = (np.diff(demand.flow_m3h) != 0) | (np.abs(np.diff(prices)) > 1e-6 * np.abs(prices).max())
    seconds = np.rint(3600 * step_begins(demand)[1:-1][changes])
    return next((minutes for minutes in (60, 30) if not (seconds % (60 * minutes)).any()), 15)
