"""A station run at several values of pump head, static head and flow, on a digest of the demand."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from modeling.physics import Array, ratio
from modeling.simulation.digest import Digest
from modeling.simulation.operation import Operation

if TYPE_CHECKING:
    from modeling.uncertainty.inputs import Case

HEAD, STATIC_HEAD, FLOW = range(3)
AS_GIVEN = np.ones((1, 3))
"""The factors of a single trial, in which every input is as given."""


@dataclass(frozen=True, eq=False)
class Trials:
    """Power [kW] and delivered flow [m³/h], with a row for each trial and a column for each regime of the digest.

    The first trial has every input as given. It fills the first regimes of `operation`, and gives each unit's energy
    [kWh]. `hours` are of those regimes, where they are not the digest's. `prices` are what each regime's energy costs
    per kWh, where pumping shifts in time.
    """

    digest: Digest
    power: Array
    peak_power: Array
    delivered: Array
    operation: Operation
    unit_energy: Array
    hours: Array | None = None
    prices: Array | None = None

    @classmethod
    def of(cls, case: "Case", digest: Digest, factors: Array, static_head: Array) -> "Trials":
        """The case's trials, as `Simulation.trials` runs them."""
        return case.simulation.trials(case.station, digest, factors, static_head)

    @property
    def first(self) -> "Trials":
        """The first trial alone."""
        prices = None if self.prices is None else self.prices[:1]
        return replace(
            self, power=self.power[:1], peak_power=self.peak_power[:1], delivered=self.delivered[:1], prices=prices
        )

    @property
    def operation_hours(self) -> Array:
        """How long each regime of the first trial lasts [h]."""
        return self.digest.demand.hours if self.hours is None else self.hours

    @property
    def unit_shares(self) -> Array:
        """Each unit's share of the energy."""
        return ratio(self.unit_energy, self.unit_energy.sum())

    def duties(self, unit: int) -> tuple[Array, Array, Array]:
        """The flows [m³/h], heads [m] and hours of a unit in the first trial."""
        phase, hours = self.operation.pump_phases[-1], self.operation_hours
        running = np.flatnonzero(phase.running[unit, : len(hours)])
        return phase.flows[unit, running], phase.heads[unit, running], hours[running]
