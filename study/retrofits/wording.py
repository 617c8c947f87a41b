"""A plan in words: a short title, and a sentence for each measure."""

from collections.abc import Iterator
from functools import reduce

from intake.document.scenarios import ScenarioSpec
from modeling.controls.optimal import OPTIMAL
from modeling.messages import Message, Notice, message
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
    if "drive" in plan.purchases:
        yield message("Drive on {units}", units=briefly("drive"))
    if "trim" in plan.purchases:
        yield message("Trim of {units}", units=briefly("trim"))
    if "overhaul" in plan.purchases:
        yield message("Overhaul of {units}", units=briefly("overhaul"))
    if "motor" in plan.purchases:
        yield message("New motor for {units}", units=briefly("motor"))
    if plan.setpoint:
        yield message("Lower set-point")
    if is_restaged(catalog, plan):
        yield Message(OPTIMAL.label) if plan.optimal else message("New staging order")


def measures(catalog: Catalog, plan: Plan, scenario: ScenarioSpec) -> Iterator[Notice]:
    """Each notice's code is the kind of its measure."""
    spec = catalog.spec
    for number, candidate in enumerate(spec.pumps, 1):
        if names := _having(catalog, plan, "pump", number):
            yield Notice(
                "replacement", message("Replace the pump of {units} with “{pump}”.", units=names, pump=candidate.pump)
            )
        if plan.units[-1].pump == number:
            yield Notice(
                "addition",
                message("Add a unit, “{unit}”, with the pump “{pump}”.", unit=catalog.names[-1], pump=candidate.pump),
            )
    if names := _having(catalog, plan, "drive"):
        yield Notice("drive", message("Fit a variable-frequency drive to {units}.", units=names))
    diameters = {name: scenario.changes[name].impeller_diameter_pct for name in _having(catalog, plan, "trim")}
    for diameter in dict.fromkeys(diameters.values()):
        names = [name for name, each in diameters.items() if each == diameter]
        text = message(
            "Trim the impeller of {units} to {diameter_pct} of its full diameter.", units=names, diameter_pct=diameter
        )
        yield Notice("trim", text)
    if names := _having(catalog, plan, "overhaul"):
        yield Notice("overhaul", message("Overhaul {units}, back to the data sheet's efficiency.", units=names))
    if spec.motor and (names := _having(catalog, plan, "motor")):
        text = message(
            "Fit {units} with a motor that is {efficiency_pct} efficient.",
            units=names,
            efficiency_pct=spec.motor.efficiency_pct,
        )
        yield Notice("motor", text)
    if spec.setpoint and plan.setpoint:
        yield Notice("setpoint", message("Lower the set-point by {head_m}.", head_m=spec.setpoint.head_reduction_m))
    if plan.order:
        yield Notice("restaging", message("Start the units in this order: {units}.", units=scenario.order))
    elif is_restaged(catalog, plan):
        yield Notice("restaging", message("Run the units by the table of optimal dispatch."))


def is_restaged(catalog: Catalog, plan: Plan) -> bool:
    return "restaging" in plan.measures and catalog.baseline.control != OPTIMAL.name


def _having(catalog: Catalog, plan: Plan, key: str, value: int | None = None) -> list[str]:
    """The units that get this measure. The added unit's pump replaces none."""
    units = plan.units[:-1] if key == "pump" else plan.units
    found = zip(catalog.names, (getattr(unit, key) for unit in units), strict=False)
    return [name for name, each in found if each and value in {None, each}]
