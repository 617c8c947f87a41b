"""The tank or the well: its levels, when the units run, and what an operator should set."""

from collections.abc import Iterator

from intake.document.scenarios import ScenarioSpec
from modeling.messages import message
from reporting.blocks import Block, Facts
from reporting.scope import Scope
from reporting.storage import tables
from reporting.storage.heat_map import heat_map
from reporting.storage.terms import storage_facts
from reporting.storage.week import pictured, week_chart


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
            yield tables.level_settings(scope, each, ScenarioSpec.parse(each.storage.settings), title)
        elif spec.levels or spec.level_periods:
            title = message("Levels as given: {scenario}", scenario=scope.name(each))
            yield tables.level_settings(scope, each, spec, title)
