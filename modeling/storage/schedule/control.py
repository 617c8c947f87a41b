"""The control `schedule`."""

from collections.abc import Iterator

import numpy as np

from modeling.messages import Notice, gettext_noop, message
from modeling.progress import Progress, part_of
from modeling.storage.schedule.conflicts import conflicting_rules, refusal
from modeling.storage.schedule.foresight import without_foresight
from modeling.storage.schedule.planner import STEP_MINUTES, Found, Planner
from modeling.storage.schedule.problem import SAME_LEVEL
from modeling.storage.schedule.search import DeadEnd
from modeling.storage.task import Plan, StorageControl, Task

_PLANNING = 0.6  # the share of the work that goes to the plan with foresight
_FINER_STEPS = 2
_DAYS_NAMED = 5


def plan(task: Task) -> Plan:
    """The cheapest plan that keeps the rules, and what is left of it without foresight."""
    progress = _never_back(task.progress)
    planner, found = _cheapest(Planner.of(task), part_of(progress, 0, _PLANNING))
    if task.is_trial:
        return Plan(found.run)
    reachable = without_foresight(planner, found, part_of(progress, _PLANNING, 1))
    return Plan(found.run, notices=tuple(_notices(found)), step_minutes=planner.minutes, reachable=reachable)


def _never_back(progress: Progress) -> Progress:
    furthest = 0.0

    def report(share: float) -> None:
        nonlocal furthest
        furthest = max(furthest, share)
        progress(furthest)

    return report


def _cheapest(planner: Planner, progress: Progress) -> tuple[Planner, Found]:
    """A dead end that no rule causes is met with shorter steps, where none are given, and then with leniency."""
    task = planner.task
    finer = [] if task.rules.step_minutes else [each for each in STEP_MINUTES if each < planner.minutes]
    for lenient in (False, True):
        each = planner
        for minutes in [*finer[:_FINER_STEPS], None]:
            found = each.cheapest(lenient, progress)
            if not isinstance(found, DeadEnd):
                return each, found
            if task.is_trial or (not lenient and each.is_beyond_station(found.step)):
                names = []
                break
            names = conflicting_rules(each, found, lenient, progress)
            if minutes is None or not each.can_take(minutes):
                break
            each = each.with_step(minutes)
        if names:
            break
    assert isinstance(found, DeadEnd)
    raise refusal(each, found, names)


def _notices(found: Found) -> Iterator[Notice]:
    problem, run, tank = found.problem, found.run, found.problem.tank
    end = float(tank.level(run.reserves[-1]))
    if run.gained_m3 < 0 and abs(end - tank.start_level) > SAME_LEVEL:
        text = message(
            "No plan returns to the start level. This one ends at {level_m}, and its saving is charged for that.",
            level_m=end,
        )
        yield Notice("ends_worse_off", text)
    if len(missed := problem.days_missed(run)):
        days = np.datetime_as_string(missed[:_DAYS_NAMED], "D").tolist()
        text = message(
            "The daily level of {level_m} (daily_level_m) is waived where the demand and the other rules forbid it: "
            "{days}. Days in all: {count} of {total}.",
            level_m=problem.rules.daily_level_m,
            days=days + ["…"] * (len(missed) > _DAYS_NAMED),
            count=len(missed),
            total=np.count_nonzero(problem.closes_day),
        )
        yield Notice("daily_level_waived", text)


SCHEDULE = StorageControl(
    "schedule",
    gettext_noop("Schedule"),
    gettext_noop("The cheapest units and speeds for each step, knowing the demand and the prices."),
    plan,
    knows_future=True,
    trial_days=7,
)
