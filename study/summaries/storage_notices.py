"""What the reader of an audit with storage has to be told."""

from collections.abc import Iterator, Mapping

import numpy as np

from intake.document.scenarios import ScenarioSpec
from modeling.messages import Message, Notice, message
from modeling.simulation.calendar import clock_text
from modeling.simulation.delivery import meets_demand
from modeling.simulation.outcome import Outcome
from modeling.storage.compliance import breaches
from modeling.storage.controls import STORAGE_CONTROLS
from modeling.storage.floats import LEVEL
from modeling.storage.outcome import StorageOutcome
from modeling.storage.rules import rule_words
from modeling.storage.steps import local_times
from study.logs.storage import derived_demand, level_warnings
from study.study import Study

_DECISIVE_SHARE = 1e-3
# An end volume that differs by more than this share of the volume pumped weighs in the saving.
_SHORT_PERIOD = 0.1
_LESS_RESERVE = 0.05  # of the range of levels


def rules_words(rules: Mapping[str, float | bool]) -> Message:
    return message("Under the rules: {rules}.", rules=[rule_words(*rule) for rule in rules.items()])


def storage_warnings(study: Study, spec: ScenarioSpec, outcome: Outcome, baseline: Outcome) -> Iterator[Notice]:
    gap = abs(outcome.gained_m3 - baseline.gained_m3)
    if gap > _SHORT_PERIOD * max(baseline.volume_m3, outcome.volume_m3) > 0:
        text = message(
            "This scenario's storage ends {volume_m3} away from the baseline's, which is much of what is pumped. "
            "The saving counts that at the mean cost of pumping. A longer period gives a surer figure.",
            volume_m3=gap,
        )
        yield Notice("end_volume", text)
    lacking = outcome.unmet_volume_m3 - baseline.unmet_volume_m3
    if (outcome.shifts_in_time or baseline.shifts_in_time) and lacking > 0:
        text = message(
            "This scenario delivers a different volume: {volume_m3} less than the baseline. "
            "The saving is charged for it at the mean cost of pumping.",
            volume_m3=lacking,
        )
        yield Notice("different_volume", text, not meets_demand(outcome, baseline))
    if not isinstance(outcome, StorageOutcome):
        return
    run = outcome.run
    yield from outcome.plan.notices
    yield from _less_reserve(study, outcome, baseline)
    if outcome.overflow_m3:
        text = message(
            "The storage overflows for {hours}, first at {time}: {volume_m3} is spilt.",
            hours=float(run.hours[run.overflow > 0].sum()),
            time=_when(outcome, run.times[(run.overflow > 0).argmax()]),
            volume_m3=outcome.overflow_m3,
        )
        yield Notice("overflow", text, outcome.overflow_m3 > _DECISIVE_SHARE * outcome.demand.volume_m3)
    if outcome.unmet_volume_m3 and run.curves.tank.side == "discharge":
        text = message("The tank runs dry, first at {time}.", time=_when(outcome, run.times[(run.short > 0).argmax()]))
        yield Notice("dry_tank", text)
    if spec.rules and outcome.plan.levels:
        rules = spec.rules.build()
        for each in breaches(run, rules):
            text = message(
                "These levels break a rule, first at {time}: {rule}. Times in all: {count}.",
                time=_when(outcome, each.first),
                rule=rule_words(each.rule, rules.given[each.rule]),
                count=each.count,
            )
            yield Notice("rule_broken", text, decisive=outcome is not baseline)


def _less_reserve(study: Study, outcome: StorageOutcome, baseline: Outcome) -> Iterator[Notice]:
    """The network beyond the storage is not modelled, so a level that today's operation never reaches is untried."""
    tank, logged = outcome.run.curves.tank, study.log and study.log.storage
    if isinstance(baseline, StorageOutcome):
        today = baseline.run.curves.tank.level(baseline.run.reserves.min())
    else:
        today = tank.sign * np.min(tank.sign * (logged.levels if logged else tank.start_level))
    reached = tank.level(outcome.run.reserves.min())
    if tank.sign * (today - reached) <= _LESS_RESERVE * (tank.max_level - tank.min_level):
        return
    levels = {"level_m": float(reached), "baseline_m": float(today)}
    if tank.side == "discharge":
        text = message(
            "The tank falls to {level_m}, against {baseline_m} in the baseline. Pressures in the network are not "
            "checked: make sure that this level keeps them and the fire reserve, or raise the lowest level.",
            **levels,
        )
    else:
        text = message(
            "The well rises to {level_m}, against {baseline_m} in the baseline. The inlet is not checked: make sure "
            "that it does not back up at this level, or lower the highest level.",
            **levels,
        )
    yield Notice("less_reserve", text)


def _when(outcome: StorageOutcome, hours: float) -> str:
    return clock_text(local_times(outcome.demand, np.array([hours]))[0])


def storage_assumptions(study: Study) -> Iterator[Notice]:
    station, scenarios = study.station, study.document.scenarios
    if (tank := study.tank) is None:
        return
    steady = [each.name for each in scenarios if each.control not in STORAGE_CONTROLS]
    if study.log and study.log.storage:
        yield derived_demand(study.log.storage)
    elif steady:
        text = message(
            "In {scenarios} the station follows the demand at every moment, so the level stays at {level_m}.",
            scenarios=[message("“{name}”", name=name) for name in steady],
            level_m=tank.start_level,
        )
        yield Notice("level_held", text)
    searches = study.document.retrofit is not None and (study.log or scenarios[0].name not in steady)
    if searches or any(each.control in STORAGE_CONTROLS.keys() - {LEVEL.name} for each in scenarios):
        text = message(
            "All of the storage from {low_m} to {high_m} may be used. To keep a reserve against fire, a storm or a "
            "failed pump, give a narrower range.",
            low_m=tank.min_level,
            high_m=tank.max_level,
        )
        yield Notice("whole_storage", text)
    if len(steady) < len(scenarios) > 1:
        text = message(
            "Where two scenarios end at different levels, the saving counts the difference in volume at their mean "
            "energy and cost of pumping it."
        )
        yield Notice("end_volumes", text)
    if len(steady) < len(scenarios) and station.system.static_head_m + tank.lift(tank.level(0.0)) < 0:
        text = message("At some levels the static head is below zero. Nothing is taken to pass the stopped pumps.")
        yield Notice("no_gravity_flow", text)


def logged_storage_warnings(study: Study) -> Iterator[Notice]:
    if study.log and study.log.storage:
        yield from level_warnings(study.log.storage)
