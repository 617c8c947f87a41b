"""Why no plan was found: which rules cannot be kept together, and when."""

from dataclasses import fields, replace
from typing import Any

from modeling.messages import InputError, message
from modeling.progress import Progress
from modeling.simulation.calendar import clock_text
from modeling.storage.rules import Rules, rule_words
from modeling.storage.schedule.planner import Planner
from modeling.storage.schedule.search import DeadEnd, search
from modeling.storage.schedule.values import Values

_HOURS_BEFORE, _HOURS_AFTER = 72, 12
_MOST_STEPS_BEFORE = 600
_DEFAULTS: dict[str, Any] = {each.name: each.default for each in fields(Rules)}


def conflicting_rules(planner: Planner, dead_end: DeadEnd, lenient: bool, progress: Progress) -> list[str]:
    """The fewest rules that still lead to the dead end; none if it comes without any.

    Each rule in turn is left out of the days around it, and stays out if no plan is found even so.
    """
    whole = planner.problem(lenient)
    per_hour = 60 / planner.minutes
    earliest = dead_end.step - min(_HOURS_BEFORE * per_hour, _MOST_STEPS_BEFORE)
    first = max((step for step in dead_end.marks if step <= earliest), default=0)
    near = whole.during(slice(first, dead_end.step + 1 + round(_HOURS_AFTER * per_hour)))
    # The daily level gives way of itself, so it is never the cause.
    near = replace(near, start=dead_end.marks[first], rules=replace(near.rules, daily_level_m=None))

    def fails(rules: Rules) -> bool:
        problem = replace(near, rules=rules)
        stepper, width = planner.stepper(problem, rough=True)
        found = search(stepper, Values(stepper.sweep, problem), width, lambda share: progress(0), retries=2)
        return isinstance(found, DeadEnd) and first + found.step <= dead_end.step + per_hour

    given = [name for name in near.rules.given if name != "step_minutes"]
    if not given or fails(Rules()):
        return []
    rules = near.rules
    for name in given:
        if fails(without := replace(rules, **{name: _DEFAULTS[name]})):
            rules = without
    return [name for name in given if name in rules.given]


def refusal(planner: Planner, dead_end: DeadEnd, names: list[str]) -> InputError:
    """The error for a dead end that comes of these rules, or else of the length of a step."""
    rules, axis = planner.task.rules, planner.axis
    time = clock_text(axis.starts[dead_end.step])
    if not names:
        text = message(
            "In steps of {number} min no plan keeps the level within its limits at {time}: the storage is too small "
            "for a unit to run or rest so long. Give shorter steps, or use the control “best-levels”.",
            number=planner.minutes,
            time=time,
        )
        return InputError("rules.step_minutes", text, "rules_not_met")
    words = [message("{rule} ({key})", rule=rule_words(name, rules.given[name]), key=name) for name in names]
    if dead_end.step == len(axis) - 1:
        text = message(
            "No plan was found that ends the period, in the step from {time}, no worse off than it began under: "
            "{rules}. Loosen that, or change the start level.",
            time=time,
            rules=words,
        )
    else:
        text = message(
            "No plan was found that gets past {time} within the levels under: {rules}. "
            "Loosen that, or widen the range of levels.",
            time=time,
            rules=words,
        )
    return InputError(f"rules.{names[0]}" if len(names) == 1 else "rules", text, "rules_not_met")
