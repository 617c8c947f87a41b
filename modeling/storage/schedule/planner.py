"""From a task to its cheapest plan: the step, the grid, the caps, the search, and a check of what was found."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import Array, Index
from modeling.progress import Progress, part_of
from modeling.storage.curves import Curves
from modeling.storage.schedule.axis import Axis, natural_minutes
from modeling.storage.schedule.caps import CapSearch, as_caps, charged
from modeling.storage.schedule.moves import SMOOTH_CELLS
from modeling.storage.schedule.problem import Problem, weights_of
from modeling.storage.schedule.search import DeadEnd, Stepper, search
from modeling.storage.schedule.settings import Settings
from modeling.storage.schedule.values import Sweep, Values
from modeling.storage.stretches import Stretches
from modeling.storage.task import Task
from modeling.storage.walk import Run, follow

MAX_STEPS = 600_000
"""A year of minutes, or seventeen of quarter hours."""
STEP_MINUTES = (60, 30, 15, 10, 5, 2, 1)
"""The steps among which a schedule chooses where the rules give none."""
_MARGINS = (1e-4, 1e-3, 5e-3, 2e-2)  # shares of the range of levels, left free for the rounding of the moves
_SHORT_PERIOD = 3000  # steps, up to which there is time for finer speeds and more trials of the caps
_CELLS = (32, 64, 128, 256, 512, 1024)
_STEPS_OF_PREPARING = 200  # preparing a grid takes about as long as so many steps on it
_MOST_SWING = 0.8  # the share of the storage that a step under the wrong setting may use up


@dataclass(frozen=True, eq=False)
class Found:
    """A plan: the setting of each step among those of the `stepper`, its run, and what the real bill makes of it."""

    problem: Problem
    stepper: Stepper
    settings: Index
    run: Run
    cost: float

    @cached_property
    def reserves(self) -> Array:
        """The reserve [m³] at the start of each step."""
        return np.interp(self.problem.axis.begins, self.run.times, self.run.reserves)

    @cached_property
    def power(self) -> Array:
        """The mean power [kW] of each step."""
        axis, run = self.problem.axis, self.run
        used = np.interp(np.append(axis.begins, run.times[-1]), run.times, np.append(0.0, run.energy.cumsum()))
        return np.asarray(np.diff(used) / axis.hours)


class Planner:
    """Plans one task in steps of so many `minutes`."""

    def __init__(self, task: Task, minutes: float, settings: Settings, curves: Curves) -> None:
        if task.demand.total_hours * 60 / minutes > MAX_STEPS:
            text = message(
                "A schedule may have up to {limit} steps, and steps of {number} min would make {count}. "
                "Give longer steps or a shorter period, or use the control “best-levels”.",
                limit=MAX_STEPS,
                number=minutes,
                count=round(task.demand.total_hours * 60 / minutes),
            )
            raise InputError("rules.step_minutes", text)
        self.task, self.minutes, self.settings, self.curves = task, minutes, settings, curves
        self.axis, self.charges = charged(task.billing, Axis.of(task.billing, minutes / 60))
        self.is_thorough = len(self.axis) <= _SHORT_PERIOD and not task.is_trial

    @classmethod
    def of(cls, task: Task) -> "Planner":
        """Without a step in the rules, that of the demand and the prices, or a shorter one for small storage."""
        minutes = task.rules.step_minutes or natural_minutes(task.billing)
        is_short = task.demand.total_hours * 60 / minutes <= _SHORT_PERIOD
        flows = 16 if task.is_trial else 96 if is_short else 40
        settings = Settings.of(task.station, task.tank, task.rules, flows, minutes / 60)
        if task.rules.step_minutes is None:
            low, high = settings.within(replace(task.rules, never_stop=False))
            given = np.unique(np.append(settings.flow[low < high, len(settings.reserves) // 2], 0.0))
            demand = task.demand.flow_m3h
            gap = np.diff(given)[(given[1:] > demand.min()) & (given[:-1] < demand.max())].max(initial=0.0)
            fitting = [each for each in STEP_MINUTES if gap * each / 60 <= _MOST_SWING * task.tank.capacity]
            minutes = min(minutes, max(fitting, default=STEP_MINUTES[-1]))
        return cls(task, minutes, settings, Curves(task.station, task.tank))

    def with_step(self, minutes: float) -> "Planner":
        """The same in other steps [min]."""
        return Planner(self.task, minutes, self.settings, self.curves)

    def can_take(self, minutes: float) -> bool:
        """Whether the period is short enough for steps of this length [min]."""
        return self.task.demand.total_hours * 60 / minutes <= MAX_STEPS

    def is_beyond_station(self, step: int) -> bool:
        """Whether the storage fails by this step, or ends short, even with all units flat out until it is full."""
        tank, axis, most = self.task.tank, self.axis, self.settings.flow.max(axis=0)
        reserve, nodes = tank.start_reserve, self.settings.reserves
        for demand, hours in zip(axis.demand[: step + 1].tolist(), axis.hours.tolist(), strict=False):
            middle = reserve + (np.interp(reserve, nodes, most) - demand) * hours / 2
            reserve = min(reserve + (np.interp(middle, nodes, most) - demand) * hours, tank.capacity)
            if reserve < 0:
                return True
        return step == len(axis) - 1 and reserve < tank.start_reserve

    def problem(self, lenient: bool, margin: float = _MARGINS[0]) -> Problem:
        """The task with no cap on power. `margin` is the share of the range of levels that is left free at each end."""
        tank, axis = self.task.tank, self.axis
        free = margin * (tank.max_level - tank.min_level)
        floor, ceiling = sorted(tank.reserve(np.array([tank.min_level + free, tank.max_level - free])).tolist())
        level = tank.start_level + tank.sign * free * bool(axis.demand.any())
        end = min(float(tank.reserve(level)), ceiling)
        caps = as_caps(self.charges, len(axis))
        weights = weights_of(tank, self.settings, axis, caps.rate)
        bounds = tank.start_reserve, end, floor, ceiling
        return Problem(tank, self.task.rules, self.settings, axis, caps, weights, *bounds, lenient)

    def cells(self, problem: Problem, work: float, least: int = 64) -> int:
        """How many cells a grid may have, for a programme of so many entries in all."""
        each = (len(problem.axis) + _STEPS_OF_PREPARING) * np.count_nonzero(problem.settings.best)
        each *= (3 if problem.rules.max_flow_change_m3h else 1) * (20 if self.task.is_trial else 1)
        return max(cells for cells in _CELLS if cells <= max(work / each, least))

    def stepper(self, problem: Problem, rough: bool = False) -> tuple[Stepper, int]:
        """What searches the problem, and how many ways it keeps."""
        rough = rough or self.task.is_trial
        cells = 64 if rough else self.cells(problem, 1.5e7, 128)
        guide = problem.moves(cells, best_only=True)
        moves = guide if problem.settings.best.all() else problem.moves(min(cells, SMOOTH_CELLS))
        stepper = Stepper(problem, moves, Sweep(problem, guide))
        timed = stepper.timers.longest > 1
        work = (1.2e7 if timed else 1e6) / (100 if rough else 1)
        least, most = (24, 1000) if timed else (4, 100)
        return stepper, int(np.clip(work / len(problem.axis) / (stepper.count + 8), least, most))

    def cheapest(self, lenient: bool, progress: Progress) -> Found | DeadEnd:
        """The cheapest plan that was found, by the real bill."""
        problem = self.problem(lenient)
        if not self.charges:
            return self._under(None, lenient, progress)
        count, thorough = len(self.charges), self.is_thorough
        caps = CapSearch(problem, self.charges, self.cells(problem, 1e6, 32), 3 if thorough else 2)
        # One charge's cap can leave no room for another's, so each has its turn at being first.
        orders = [[*range(first, count), *range(first)] for first in range(min(count, 3) if thorough else 1)]
        orders = [order + order[:-1] for order in orders]
        if thorough and any(len(each.price) > 1 for each in self.charges):
            orders.append(orders[0])
        best: Found | None = None
        for turn, order in enumerate(orders):
            share = part_of(progress, turn / len(orders), (turn + 1) / len(orders))
            powers = caps.run(order, None if best is None else best.reserves, part_of(share, 0, 0.6))
            found = self._under(powers, lenient, part_of(share, 0.6, 0.8))
            if isinstance(found, DeadEnd):
                found = self._under(None, lenient, part_of(share, 0.8, 0.8))
            if isinstance(found, DeadEnd):
                return best or found
            plans = [each for each in (best, found) if each]
            peaks = [each.highest(found.power) for each in self.charges]
            if self._passed_by(powers, peaks) > 1e-3 * abs(found.cost):
                # What has been drawn once is paid for, so the rest of its month may draw it too.
                raised = self._under(list(map(np.maximum, powers, peaks)), lenient, part_of(share, 0.8, 1))
                plans += [raised] if isinstance(raised, Found) else []
            best = min(plans, key=lambda each: each.cost)
        assert best is not None
        return best

    def _passed_by(self, powers: list[Array], peaks: list[Array]) -> float:
        pairs = zip(self.charges, powers, peaks, strict=True)
        return sum(float(each.price @ np.maximum(peak - power, 0)) for each, power, peak in pairs)

    def _under(self, powers: list[Array] | None, lenient: bool, progress: Progress) -> Found | DeadEnd:
        """The plan under these caps [kW]. Where the exact run strays past a limit, the margin grows."""
        for margin in _MARGINS:
            problem = replace(self.problem(lenient, margin), caps=as_caps(self.charges, len(self.axis), powers))
            stepper, width = self.stepper(problem)
            values = Values(stepper.sweep, problem, part_of(progress, 0, 0.4))
            settings = search(stepper, values, width, part_of(progress, 0.4, 1), 1 if self.task.is_trial else 3)
            if isinstance(settings, DeadEnd):
                return settings
            run = self.run_of(stepper, settings)
            if (strayed := _strays(problem, run)) is None:
                cost = self.task.billing.bill_of(run.step_means(run.energy)).cost
                return Found(problem, stepper, settings, run, cost)
            progress = part_of(progress, 1, 1)
        return DeadEnd(strayed or 0, {0: problem.start})

    def run_of(self, stepper: Stepper, settings: Index) -> Run:
        """What the level does under a setting for each step."""
        table, on = stepper.moves.settings, stepper.timers.units_on(settings)
        # The first unit of a kind runs whenever any of them does.
        leaders = np.unique(table.kinds, return_index=True)[1][table.kinds]
        codes = settings + len(table) * (2 ** np.arange(len(on)) @ on)
        _, first, column = np.unique(codes, return_index=True, return_inverse=True)
        speeds = table.speeds[leaders][:, settings[first]] * on[:, first]
        return follow(self.curves, self.task.demand, Stretches.of(self.axis.begins, column, speeds))


def _strays(problem: Problem, run: Run) -> int | None:
    """The first step in which the exact run passes a limit that the search had kept."""
    step = problem.axis.begins.searchsorted(run.times[:-1] + 1e-7) - 1
    small = 1e-9 * problem.tank.capacity
    past = (run.short > (np.inf if problem.lenient else small)) | (run.working < 1 - 1e-9)
    if problem.tank.side == "discharge":
        past |= run.overflow > small
    if past.any():
        return int(step[past.argmax()])
    return len(problem.axis) - 1 if run.gained_m3 < -small and not problem.lenient else None
