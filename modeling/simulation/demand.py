"""What the station has to deliver, step by step."""

from dataclasses import dataclass

import numpy as np

from modeling.physics import HOURS_PER_YEAR, Array, Times


@dataclass(frozen=True, eq=False)
class Demand:
    """What the station has to deliver: a flow [m³/h] and a duration [h] for each step.

    `head_m` replaces the system curve; `head_offset_m` is added to it, as a changing suction level does.
    A time series has `starts`, the local wall-clock time at which each step begins, in true order, and
    `starts_utc` where its zone is known.
    """

    flow_m3h: Array
    hours: Array
    head_m: Array | None = None
    head_offset_m: Array | None = None
    starts: Times | None = None
    starts_utc: Times | None = None

    @property
    def total_hours(self) -> float:
        """The length of the period [h]."""
        return float(self.hours.sum())

    @property
    def volume_m3(self) -> float:
        """The volume demanded over the period [m³]."""
        return float(self.flow_m3h @ self.hours)

    @property
    def year_factor(self) -> float:
        """What scales a total of this period to a year."""
        return HOURS_PER_YEAR / self.total_hours


def uniform_demand(min_flow: float, max_flow: float, hours: float, steps: int = 100) -> Demand:
    """A demand of `hours` [h] in which every flow between the two [m³/h] is equally frequent, as Leznov assumes."""
    middles = (np.arange(steps) + 0.5) / steps
    return Demand(min_flow + (max_flow - min_flow) * middles, np.full(steps, hours / steps))
