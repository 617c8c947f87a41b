"""What a table of levels costs over a period, with a price on whatever it must not do."""

from dataclasses import dataclass, replace

import numpy as np

from modeling.physics import Array, ratio
from modeling.storage.best_levels.candidates import Candidates
from modeling.storage.compliance import breaches
from modeling.storage.curves import Curves
from modeling.storage.floats import Floats
from modeling.storage.levels import timetable
from modeling.storage.task import Task
from modeling.storage.walk import Run

ASSUMED_STARTS_PER_HOUR = 10
"""Where the rules give no limit. The cheapest levels would otherwise be a hair apart."""
# Each of these is in units of what pumping a m³ usually costs, or of what running for an hour does.
_FAILED_M3, _OWED_M3, _OUTSIDE_HOUR, _START_HOURS = 300.0, 3.0, 2.0, 0.002
_SAME_VOLUME = 1e-9
MOST_DRAWN_DOWN = 0.02
"""The share of the demand that may come out of the reserve with which a period began. Levels cannot tell the last day
from the others, so to end exactly at the start level they would have to keep that reserve idle on every day."""


@dataclass(frozen=True, eq=False)
class Score:
    """A candidate with its `cost` [currency], penalties included, and the times [h] at which it fails.

    The `soft_cost` has no step where a failure begins, so that a search can pass through small ones.
    """

    candidate: Array
    cost: float
    soft_cost: float
    failures: list[float]
    run: Run


class Scorer:
    """Scores candidates on one task. With `must_refill`, a run may draw the reserve down by `MOST_DRAWN_DOWN` only.

    `work` counts the pieces that have been walked, by which the search keeps to its effort on any machine.
    """

    def __init__(self, candidates: Candidates, task: Task, curves: Curves, must_refill: bool) -> None:
        self.candidates, self.task, self.work = candidates, task, 0
        self._floats, self._must_refill = Floats(task, curves), must_refill
        self._changes = timetable(candidates.periods[:-1], task.billing)
        self._rules = replace(task.rules, max_starts_per_hour=task.rules.max_starts_per_hour or ASSUMED_STARTS_PER_HOUR)
        everything = curves.setting(tuple(unit.full_speed for unit in task.station.units))
        flow, power = (
            each[curves.points.setting == everything].mean() for each in (curves.points.flow, curves.points.power)
        )
        flat_out = task.billing.bill_of(np.full(len(task.demand.hours), power))
        price = float(np.abs(task.billing.prices).mean()) + flat_out.demand_charge / flat_out.energy_kwh or 1.0
        self._hour, self._m3 = price * power / len(task.station.units), price * (float(ratio(power, flow)) or 1.0)
        self.usual_cost = self._m3 * max(task.demand.volume_m3, task.tank.capacity)

    def score(self, candidate: Array) -> Score:
        """The volume gained or lost by the end counts at the run's own cost of a m³ or the usual one, as is worse."""
        run, billing = self._floats.run(self.candidates.table(candidate), self._changes), self.task.billing
        self.work += len(run.step) + 2 * len(run.first_pieces) + 300
        cost = float(run.energy @ billing.prices[run.step])
        cost -= min(run.gained_m3 * each for each in (float(ratio(cost, run.pumped.sum())), self._m3))
        if billing.charges:
            cost += billing.bill_of(run.step_means(run.energy)).demand_charge
        cost += self._hour * (_OUTSIDE_HOUR * run.mean(run.curves.points.outside) @ run.hours)
        cost += self._hour * _START_HOURS * len(run.first_pieces)
        failed = np.maximum(run.short, run.overflow)
        failures = []
        if failed.sum() > _SAME_VOLUME * run.demand.volume_m3:
            failures.append(float(run.times[failed.argmax()]))
            cost += self._m3 * _FAILED_M3 * failed.sum()
        if self._must_refill and (owed := -run.gained_m3 - MOST_DRAWN_DOWN * run.demand.volume_m3) > 0:
            failures.append(float(run.times[-2]))
            cost += self._m3 * _OWED_M3 * owed
        for each in breaches(run, self._rules):
            failures.append(each.first)
            cost += self.usual_cost * 0.05 * (each.extent + 0.1 * each.count) ** 0.5
        # No saving makes up for a failure, however small.
        return Score(candidate, float(cost) + self.usual_cost * len(failures), float(cost), failures, run)
