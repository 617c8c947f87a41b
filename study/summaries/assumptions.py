"""What was taken for granted where the document is silent, and what that puts in doubt."""

from collections.abc import Iterator

from intake.document import AuditDocument
from intake.document.demand import InlineDemand
from modeling.messages import Message, Notice, message
from modeling.physics import HOURS_PER_YEAR
from modeling.pumps.pump import DEFAULT_MIN_SPEED
from modeling.speed_models import DEFAULT_SPEED_MODEL
from modeling.stations.motor import DEFAULT_DRIVE_EFFICIENCY
from study.study import Study


def audit_warnings(study: Study) -> Iterator[Notice]:
    document, demand = study.document, study.demand
    yield from study.warnings
    for name in _pumps_in_use(document):
        yield from study.builder.pumps[name].warnings
    bare = [
        unit.name
        for unit in document.station.units
        if unit.motor is None and not study.builder.pumps[unit.pump].pump.curve.electrical
    ]
    if bare and document.log is None:
        text = message(
            "No motor is given for {units}, so the energy is that at the shaft. Add the motor's efficiency.", units=bare
        )
        yield Notice("no_motor", text, decisive=True)
    if demand.volume_m3 == 0:
        yield Notice("no_demand", message("The demand is zero throughout, so nothing runs."), decisive=True)
    if demand.total_hours < 0.95 * HOURS_PER_YEAR:
        text = message(
            "The demand covers {hours}. Yearly figures and payback take the rest of the year to be like it. "
            "If the station stands still for the rest, add those hours with no flow.",
            hours=demand.total_hours,
        )
        yield Notice("scaled_to_a_year", text, decisive=True)
    if demand.head_m is not None and (ignored := [each.name for each in document.scenarios if each.system]):
        text = message(
            "The demand gives the head of each step, so the system curve of {scenarios} has no effect. "
            "Use a head reduction there.",
            scenarios=ignored,
        )
        yield Notice("system_ignored", text, decisive=True)


def assumptions(study: Study) -> Iterator[Notice]:
    document = study.document
    yield Notice("density", message("The liquid's density is {density_kg_m3}.", density_kg_m3=study.station.density))
    pumps = {name: document.pumps[name] for name in _pumps_in_use(document)}
    if names := [name for name, pump in pumps.items() if pump.limits.max_flow_m3h is None]:
        yield Notice(
            "max_flow", message("With no most flow given for {pumps}, it is the curve's last point.", pumps=names)
        )
    if any(scenario.drives for scenario in document.scenarios):
        if names := [name for name, pump in pumps.items() if pump.speed_model is None]:
            model = Message(DEFAULT_SPEED_MODEL.label)
            yield Notice(
                "speed_model",
                message("With no speed model given for {pumps}, it is “{model}”.", pumps=names, model=model),
            )
        if names := [name for name, pump in pumps.items() if pump.limits.min_speed is None]:
            text = message(
                "With no lowest speed given for {pumps}, it is {speed_pct} of rated speed.",
                pumps=names,
                speed_pct=100 * DEFAULT_MIN_SPEED,
            )
            yield Notice("min_speed", text)
        yield from _drive_assumptions(study)
    if isinstance(document.demand, InlineDemand):
        yield from _demand_assumptions(document.demand)
    yield Notice(
        "money",
        message(
            "Money is discounted at {discount_pct} a year to year {years}, and the price grows by {growth_pct} a year.",
            discount_pct=document.economics.discount_rate_pct,
            years=document.economics.lifetime_years,
            growth_pct=document.economics.price_growth_pct,
        ),
    )
    yield Notice("steady", message("Each step is steady. Starting, stopping and idle drives use no energy."))


def _pumps_in_use(document: AuditDocument) -> list[str]:
    names = [unit.pump for unit in document.station.units]
    for scenario in document.scenarios:
        names += [unit.pump for unit in scenario.added_units]
        names += [change.pump for change in scenario.changes.values() if change.pump]
    return list(dict.fromkeys(names))


def _drive_assumptions(study: Study) -> Iterator[Notice]:
    driven = {name for scenario in study.document.scenarios for name in scenario.drives}
    unknown = [unit for unit in study.station.units if unit.name in driven and not unit.drive.is_known]
    if names := [unit.name for unit in unknown if unit.motor.has_typical_losses]:
        yield Notice(
            "drive", message("Motor and drive losses of {units} are typical ones for the motor's size.", units=names)
        )
    if names := [unit.name for unit in unknown if not unit.motor.has_typical_losses]:
        text = message(
            "With no drive efficiency given for {units}, it is {efficiency_pct}.",
            units=names,
            efficiency_pct=100 * DEFAULT_DRIVE_EFFICIENCY,
        )
        yield Notice("drive", text)


def _demand_assumptions(demand: InlineDemand) -> Iterator[Notice]:
    if demand.range:
        yield Notice("uniform_demand", message("Every flow between the least and the most is equally frequent."))
    if demand.typical_days:
        text = message("The typical days repeat over a year of 365 days. On a day that none covers, nothing runs.")
        yield Notice("typical_days", text)
