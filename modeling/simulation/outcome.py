"""What a scenario did over the whole period."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from modeling.physics import Array, Mask
from modeling.simulation.demand import Demand
from modeling.simulation.operation import Operation
from modeling.simulation.regimes import Regimes

_NEGLIGIBLE_SHORTFALL = 1e-5  # a smaller share of the demand left unmet is rounding


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a scenario did over the period: its operation, with the regimes that tie it to the demand's steps."""

    demand: Demand
    regimes: Regimes
    operation: Operation

    shifts_in_time: ClassVar[bool] = False
    """Whether storage lets it pump at other times than the demand's."""

    @property
    def hours(self) -> Array:
        """The duration of each regime [h]."""
        return self.regimes.demand.hours

    def total(self, rate: Array) -> float:
        """The period's total of a rate that is given for each regime: kWh from kW, or m³ from m³/h."""
        return float(rate @ self.hours)

    @property
    def energy_kwh(self) -> float:
        """Electrical energy over the period [kWh]."""
        return self.total(self.operation.power)

    @property
    def volume_m3(self) -> float:
        """The volume delivered over the period [m³]."""
        return self.total(self.operation.need.flow)

    @cached_property
    def falls_short(self) -> Mask:
        """The regimes in which the station delivers less than the demand."""
        return self.operation.need.flow < self.regimes.demand.flow_m3h * (1 - _NEGLIGIBLE_SHORTFALL)

    @property
    def unmet_volume_m3(self) -> float:
        """The volume that was demanded and not delivered [m³]."""
        return self.total((self.regimes.demand.flow_m3h - self.operation.need.flow) * self.falls_short)

    @property
    def unmet_hours(self) -> float:
        """The time for which the station falls short of the demand [h]."""
        return float(self.hours[self.falls_short].sum())

    def by_step(self, values: Array) -> Array:
        """Values that are given for each regime, laid out over the steps of the demand."""
        return values[self.regimes.of_step]

    def peak_by_step(self) -> Array:
        """The power [kW] of each step on which a demand charge is taken; above the mean where units cycle."""
        return self.by_step(self.operation.peak_power)

    @property
    def peak_power_kw(self) -> float:
        """The highest electrical power of the period [kW]."""
        return float(self.operation.peak_power[self.hours > 0].max())

    @property
    def gained_m3(self) -> float:
        """What was pumped ahead of the demand by the period's end [m³]; negative where storage has been used up."""
        return 0.0

    def counted_starts(self) -> list[int] | None:
        """How often each unit starts, where the simulation has counted that itself."""
        return None

    def delivered_by_step(self) -> Array:
        """The flow delivered at each step of the demand [m³/h]."""
        capacity = np.where(self.falls_short, self.operation.need.flow, np.inf)
        return np.minimum(self.demand.flow_m3h, self.by_step(capacity))
