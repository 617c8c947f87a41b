"""What a scenario did over the whole period."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from modeling.physics import Array, Mask
from modeling.simulation.demand import Demand
from modeling.simulation.operation import Operation
from modeling.simulation.regimes import Regimes

_NEGLIGIBLE_SHORTFALL = 1e-5


@dataclass(frozen=True, eq=False)
class Outcome:
    """An operation, with the regimes that tie it to the steps of the demand."""

    demand: Demand
    regimes: Regimes
    operation: Operation

    @property
    def hours(self) -> Array:
        """Of each regime."""
        return self.regimes.demand.hours

    def total(self, rate: Array) -> float:
        """The period's total of a rate that is given for each regime."""
        return float(rate @ self.hours)

    @property
    def energy_kwh(self) -> float:
        return self.total(self.operation.power)

    @property
    def volume_m3(self) -> float:
        return self.total(self.operation.need.flow)

    @cached_property
    def falls_short(self) -> Mask:
        return self.operation.need.flow < self.regimes.demand.flow_m3h * (1 - _NEGLIGIBLE_SHORTFALL)

    @property
    def unmet_volume_m3(self) -> float:
        return self.total((self.regimes.demand.flow_m3h - self.operation.need.flow) * self.falls_short)

    @property
    def unmet_hours(self) -> float:
        return float(self.hours[self.falls_short].sum())

    def by_step(self, values: Array) -> Array:
        return values[self.regimes.of_step]

    def delivered_by_step(self) -> Array:
        capacity = np.where(self.falls_short, self.operation.need.flow, np.inf)
        return np.minimum(self.demand.flow_m3h, self.by_step(capacity))
