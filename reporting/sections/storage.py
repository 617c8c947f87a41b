"""The tank or the well: its levels, when the units run, and what an operator should set."""

from collections.abc import Iterator, Mapping
from typing import Any

from intake.document.scenarios import ScenarioSpec
from modeling.messages import message
from reporting.blocks import Block, Facts
from reporting.scope import Scope
from reporting.storage import tables
from reporting.storage.heat_map import heat_map
from reporting.storage.terms import storage_facts
from reporting.storage.week import pictured, week_chart

_OPTIONS_WITH_LEVELS = 2


def blocks(scope: Scope) -> Iterator[Block]:
    if scope.document.station.storage is None:
        return
    yield Facts(storage_facts(scope.document.station.storage, scope.locale))
    stored = [(each, each.storage) for each in scope.result.scenarios if each.storage]
    if not stored:
        return
    if pictured(scope):
        yield from filter(None, [week_chart(scope), heat_map(scope)])
    yield tables.levels_reached(scope, stored)
    yield tables.saving_split(scope, stored)
    for spec, each in zip(scope.document.scenarios, scope.result.scenarios, strict=True):
        if each.storage and each.storage.settings:
            title = message("Levels to set: {scenario}", scenario=scope.name(each))
            yield tables.level_settings(scope, ScenarioSpec.parse(each.storage.settings), title, each.storage)
        elif spec.levels or spec.level_periods:
            title = message("Levels as given: {scenario}", scenario=scope.name(each))
            yield tables.level_settings(scope, spec, title)
    options = [each for each in scope.result.retrofits if each.measures and _has_new_levels(scope, each.scenario)]
    for option in options if scope.complete else options[:_OPTIONS_WITH_LEVELS]:
        title = message("Levels to set: {scenario}", scenario=scope.name(option))
        yield tables.level_settings(scope, ScenarioSpec.parse(option.scenario), title)


def _has_new_levels(scope: Scope, scenario: Mapping[str, Any]) -> bool:
    today = scope.document.scenarios[0].as_data()
    return "levels" in scenario and any(scenario.get(key) != today.get(key) for key in ("levels", "level_periods"))
