"""A plan in words: a short title, and a sentence for each measure."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

from intake.document.scenarios import ScenarioSpec
from modeling.controls.optimal import OPTIMAL
from modeling.messages import Message, Notice, message
from modeling.retrofit.measures import UnitMeasure
from modeling.retrofit.plan import Plan
from study.retrofits.catalog import Catalog

_LONGEST_UNIT_LIST = 40


def title(catalog: Catalog, plan: Plan) -> Message:
    parts = list(_title_parts(catalog, plan))
    if not parts:
        return message("Do nothing")
    return reduce(lambda first, second: message("{first} + {second}", first=first, second=second), parts)


def _title_parts(catalog: Catalog, plan: Plan) -> Iterator[Message]:
    def briefly(key: str) -> list[str] | Message:
        names = _having(catalog, plan, key)
        too_long = len(names) > 1 and len(", ".join(names)) > _LONGEST_UNIT_LIST
        return message("{count} units", count=len(names)) if too_long else names

    if "replacement" in plan.purchases:
        yield message("New pump for {units}", units=briefly("pump"))
    if "addition" in plan.purchases:
        yield message("Added pump “{pump}”", pump=catalog.spec.pumps[plan.units[-1].pump - 1].pump)
    yield from (each.title(briefly(each.name)) for each in catalog.unit_measures if each.name in plan.purchases)
    yield from (each.title() for each in catalog.station_measures if each.name in plan.purchases)
    if is_restaged(catalog, plan):
        best = message("New levels") if catalog.uses_storage else Message(OPTIMAL.label)
        yield best if plan.optimal else message("New staging order")


def measures(catalog: Catalog, plan: Plan, scenario: ScenarioSpec) -> Iterator[Notice]:
    """Each notice's code is the kind of its measure."""
    for number, candidate in enumerate(catalog.spec.pumps, 1):
        if names := _having(catalog, plan, "pump", number):
            yield Notice(
                "replacement", message("Replace the pump of {units} with “{pump}”.", units=names, pump=candidate.pump)
            )
        if plan.units[-1].pump == number:
            yield Notice(
                "addition",
                message("Add a unit, “{unit}”, with the pump “{pump}”.", unit=catalog.names[-1], pump=candidate.pump),
            )
    for measure in catalog.unit_measures:
        yield from (Notice(measure.name, text) for text in _sentences(catalog, plan, measure))
    yield from (Notice(each.name, each.sentence()) for each in catalog.station_measures if plan.step(each.name))
    if scenario.run_speed == "best" != catalog.baseline.run_speed:
        yield Notice("run_speed", message("The drives run at the speed that takes least energy."))
    if plan.order:
        yield Notice("restaging", message("Start the units in this order: {units}.", units=scenario.order))
    elif plan.optimal and catalog.uses_storage:
        yield Notice("restaging", message("Start and stop the units by the table of new levels."))
    elif is_restaged(catalog, plan):
        yield Notice("restaging", message("Run the units by the table of optimal dispatch."))


def _sentences(catalog: Catalog, plan: Plan, measure: UnitMeasure) -> list[Message]:
    """Units of which the same would be said share a sentence."""
    groups: dict[str, tuple[list[str], dict[str, Any]]] = {}
    for place, unit in enumerate(plan.units):
        if step := unit.step(measure.name):
            change = measure.change(catalog.site(place, unit.pump), step)
            groups.setdefault(str(measure.sentence([], change)), ([], change))[0].append(catalog.names[place])
    return [measure.sentence(*group) for group in groups.values()]


def is_restaged(catalog: Catalog, plan: Plan) -> bool:
    return "restaging" in plan.measures and catalog.baseline.control != catalog.optimal_control


def _having(catalog: Catalog, plan: Plan, key: str, value: int | None = None) -> list[str]:
    """The units that get this measure. The added unit's pump replaces none."""
    units = plan.units[:-1] if key == "pump" else plan.units
    found = zip(catalog.names, (unit.step(key) for unit in units), strict=False)
    return [name for name, each in found if each and value in {None, each}]
