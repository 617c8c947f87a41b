"""A run of storage as an ordinary outcome, which is billed and summarised like any other."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Index, ratio
from modeling.simulation.demand import Demand
from modeling.simulation.outcome import Outcome
from modeling.simulation.regimes import Regimes
from modeling.storage.tables import run_unthrottled, start_lift
from modeling.storage.task import Plan
from modeling.storage.walk import Run

_NEGLIGIBLE = 1e-6  # a smaller share of the demand that is failed or spilt is rounding


@dataclass(frozen=True, eq=False)
class StorageOutcome(Outcome):
    """A regime is a setting of speeds at one level of its curve, and its flow is what the station pumps there.

    A step holds several regimes: `shares` has the step, the regime and the hours [h] of each pair. `regimes.of_step`
    names only one of them, so values by step come from `by_step`. Where the audit's demand is a log's pumped flow, that
    holds a gain of its own, `logged_gain_m3`, against which this one counts.
    """

    run: Run
    plan: Plan
    shares: tuple[Index, Index, Array]
    logged_gain_m3: float = 0.0

    shifts_in_time = True

    @classmethod
    def of(cls, run: Run, plan: Plan, logged_gain_m3: float = 0.0) -> Self:
        """A piece's time goes to the two points of its curve around it, so that flow and energy are the run's."""
        curves, (below, share) = run.curves, run.place
        worked, idle = run.hours * run.working, np.flatnonzero(run.working < 1)
        # Point 1 has every unit stopped in an empty well.
        point = np.concatenate([below, below + 1, np.ones(len(idle), dtype=np.intp)])
        hours = np.concatenate([worked * (1 - share), worked * share, (run.hours - worked)[idle]])
        step = np.concatenate([run.step, run.step, run.step[idle]])
        point, hours, step = point[hours > 0], hours[hours > 0], step[hours > 0]
        used = np.bincount(point) > 0
        regime, kept = (np.cumsum(used) - 1)[point], np.flatnonzero(used)
        tank, points, station = curves.tank, curves.points, curves.station
        lifts = tank.lift(tank.level(points.reserves[kept]))
        operation = run_unthrottled(station, curves.speeds[:, points.setting[kept]], lifts)
        pumped = Demand(
            operation.need.flow, np.bincount(regime, hours).astype(float), head_offset_m=lifts - start_lift(station)
        )
        of_step = np.zeros(len(run.demand.hours), dtype=np.intp)
        of_step[step] = regime
        regimes, shares = Regimes(pumped, of_step), (step, regime, hours)
        return cls(run.demand, regimes, operation, run, replace(plan, course=run), shares, logged_gain_m3)

    def by_step(self, values: Array) -> Array:
        step, regime, hours = self.shares
        return ratio(np.bincount(step, values[regime] * hours, len(self.demand.hours)), self.demand.hours)

    def delivered_by_step(self) -> Array:
        return self.by_step(self.operation.need.flow)

    def peak_by_step(self) -> Array:
        """The mean power [kW]: the steps are no longer than a demand charge's interval."""
        return self.by_step(self.operation.power)

    @property
    def peak_power_kw(self) -> float:
        return float(np.max(self.run.at_ends(self.run.curves.points.power)))

    def _counted(self, volumes: Array) -> float:
        total = float(volumes.sum())
        return total if total > _NEGLIGIBLE * self.demand.volume_m3 else 0.0

    @cached_property
    def unmet_volume_m3(self) -> float:
        """What a dry tank could not give, or what spilt from a full well [m³]."""
        return self._counted(self.run.short)

    @property
    def unmet_hours(self) -> float:
        return float(self.run.hours[self.run.short > 0].sum()) if self.unmet_volume_m3 else 0.0

    @cached_property
    def overflow_m3(self) -> float:
        """What spilt over the highest level [m³]."""
        return self._counted(self.run.overflow)

    @property
    def gained_m3(self) -> float:
        return self.run.gained_m3 - self.logged_gain_m3

    def counted_starts(self) -> list[int]:
        return list(map(int, self.run.stretches.starts()))
