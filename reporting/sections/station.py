"""What was audited: the units, the system that they feed, and the scenarios."""

from collections.abc import Iterator

from intake.document.scenarios import AS_LOGGED, ScenarioSpec, UnitChangeSpec
from intake.document.station import AddedUnitSpec, DriveSpec, MotorSpec, SystemSpec
from modeling.controls import CONTROLS
from modeling.messages import Message, gettext_noop, message
from modeling.storage.controls import STORAGE_CONTROLS
from reporting.blocks import Block, Facts
from reporting.charts.labels import shortened
from reporting.scope import Scope
from reporting.sections.remarks import paragraphs
from reporting.sections.survey import motors_table
from reporting.sections.trains import main_words, pipes_table, train_words, trains_table
from reporting.tables import Cell, Column, Table

_ARRANGEMENTS = {"parallel": gettext_noop("In parallel"), "series": gettext_noop("In series")}


def _control_label(control: str) -> str:
    return (
        gettext_noop("As in the log")
        if control == AS_LOGGED
        else (CONTROLS.get(control) or STORAGE_CONTROLS[control]).label
    )


def blocks(scope: Scope) -> Iterator[Block]:
    _, station, amount = scope.locale.gettext, scope.document.station, scope.figures.amount
    yield from paragraphs(scope.document.description)
    facts = [
        (_("Arrangement of the units"), _(_ARRANGEMENTS[station.arrangement]) if len(station.units) > 1 else None),
        (_("Head needed"), scope.say(_system_words(station.system))),
        (_("Density of the liquid"), amount("kg_m3", scope.result.density_kg_m3, digits=4)),
        (_("NPSH available"), amount("m", station.npsh_available_m) if station.npsh_available_m else None),
        (_("Storage between start and stop"), amount("m3", station.storage_m3) if station.storage_m3 else None),
        (_("Stopped at flows up to"), None if (floor := station.stopped_below_m3h) is None else amount("m3h", floor)),
        (_("Flow by gravity"), None if station.gravity_flow else _("not possible")),
    ]
    yield Facts([(label, value) for label, value in facts if value])
    yield _units_table(scope)
    yield motors_table(station.units, scope.locale)
    yield from trains_table(
        scope, [*station.units, *(unit for each in scope.document.scenarios for unit in each.added_units)]
    )
    yield from pipes_table(scope)
    yield _scenarios_table(scope)


def _system_words(system: SystemSpec | None) -> Message:
    if system is None:
        return message("from the demand or the log")
    if system.pipes:
        return message("{static_m} static, and the friction of its pipes", static_m=system.static_head_m)
    if system.points:
        return message("a curve fitted to measured points")
    if system.point is None:
        return message("{head_m} at every flow", head_m=system.static_head_m)
    values = {"static_m": system.static_head_m, "head_m": system.point.head_m, "flow_m3h": system.point.flow_m3h}
    if system.rise == "linear":
        return message("{static_m} at no flow, rising linearly to {head_m} at {flow_m3h}", **values)
    return message("{static_m} static, rising with the square of flow to {head_m} at {flow_m3h}", **values)


def _efficiency(scope: Scope, part: MotorSpec | DriveSpec | None) -> Cell:
    if part is None:
        return None
    percent = part.full_load_pct if isinstance(part, MotorSpec) else part.efficiency_pct
    return scope.locale.gettext("by load") if part.by_load or not percent else percent


def _units_table(scope: Scope) -> Table:
    _, document = scope.locale.gettext, scope.document
    added = {unit.name: unit for scenario in document.scenarios for unit in scenario.added_units}

    surveys = {each.unit: each for each in scope.result.surveys}

    def factors(unit: AddedUnitSpec) -> tuple[float, float]:
        known = surveys.get(unit.name, unit)
        return known.wear_factor, known.head_factor

    def row(unit: AddedUnitSpec, duty: str) -> list[Cell]:
        return [
            str(scope.unit_number(unit.name)),
            unit.name,
            unit.pump,
            duty,
            unit.motor.rated_power_kw if unit.motor else None,
            _efficiency(scope, unit.motor),
            _efficiency(scope, unit.drive),
            *(None if factor == 1 else factor for factor in factors(unit)),
        ]

    columns = [
        Column(_("No.")),
        Column(_("Pump unit")),
        Column(_("Pump")),
        Column(_("Service")),
        Column(_("Motor power"), "rated_power_kw", counted=True),
        Column(_("Motor efficiency"), "pct", decimals=1),
        Column(_("Drive efficiency"), "pct", decimals=1),
        Column(_("Wear factor"), "", decimals=2),
        Column(_("Head factor"), "", decimals=2),
    ]
    rows = [row(unit, _("on standby") if unit.standby else _("on duty")) for unit in document.station.units]
    return Table(_("Pump units"), columns, rows + [row(unit, _("added")) for unit in added.values()])


def _change_words(change: UnitChangeSpec) -> Iterator[Message]:
    if change.pump:
        yield message("pump “{name}”", name=shortened(change.pump))
    if change.impeller_diameter_pct:
        yield message("impeller trimmed to {diameter_pct}", diameter_pct=change.impeller_diameter_pct)
    if change.wear_factor:
        worn = message("wear factor {factor}", factor=change.wear_factor)
        yield message("overhauled") if change.wear_factor == 1 else worn
    if change.head_factor:
        yield message("head factor {factor}", factor=change.head_factor)
    if motor := change.motor:
        yield (
            message("motor of {rated_pct}", rated_pct=motor.full_load_pct)
            if motor.full_load_pct
            else message("another motor")
        )
    if drive := change.drive:
        yield (
            message("drive of {rated_pct}", rated_pct=drive.efficiency_pct)
            if drive.efficiency_pct
            else message("another drive")
        )
    yield from train_words(change)


def _scenario_words(scope: Scope, scenario: ScenarioSpec) -> Iterator[Message]:
    if scenario.drives:
        yield message("Drives on {units}.", units=scope.unit_list(scenario.drives))
    if scenario.order:
        yield message("Staging order: {units}.", units=scope.unit_list(scenario.order))
    if scenario.staging_flows_m3h:
        yield message("A further unit starts above {flows_m3h}.", flows_m3h=scenario.staging_flows_m3h)
    if scenario.run_speed == "best":
        yield message("The drives run at the speed that takes least energy.")
    elif scenario.run_speed:
        yield message("The drives run at {speed_pct} of rated speed.", speed_pct=100 * scenario.run_speed)
    for name, change in scenario.changes.items():
        yield message("{unit}: {changes}.", unit=scope.units(name), changes=list(_change_words(change)))
    if scenario.added_units:
        yield message("Added: {units}.", units=scope.units(*(unit.name for unit in scenario.added_units)))
    if scenario.system:
        yield message("Head needed: {system}.", system=_system_words(scenario.system))
    if scenario.added_storage_m3:
        yield message("Storage larger by {volume_m3}.", volume_m3=scenario.added_storage_m3)
    if scenario.main and (words := list(main_words(scenario.main))):
        yield message("The main gets {changes}.", changes=words)
    if scenario.head_reduction_m:
        yield message("Head lowered by {head_m}.", head_m=scenario.head_reduction_m)


def scenario_sentences(scope: Scope, name: str) -> str:
    """How the scenario differs from the baseline, for a reader who has not seen the audit."""
    spec = next(each for each in scope.document.scenarios if each.name == name)
    if set(spec.drives) == set(scope.document.scenarios[0].drives):
        spec = spec.model_copy(update={"drives": []})
    words = list(map(scope.say, _scenario_words(scope, spec)))
    if control := CONTROLS.get(spec.control) or STORAGE_CONTROLS.get(spec.control):
        words.append(f"{scope.locale.gettext(control.label)}. {scope.locale.gettext(control.description)}")
    return " ".join(words)


def _scenarios_table(scope: Scope) -> Table:
    _, specs = scope.locale.gettext, scope.document.scenarios
    columns = [
        Column(_("No.")),
        Column(_("Scenario")),
        Column(_("Control")),
        Column(_("What it involves")),
        scope.money_column(_("Investment"), counted=True),
        scope.money_column(_("Upkeep a year"), counted=True),
    ]
    rows: list[list[Cell]] = [
        [
            str(number),
            spec.name,
            _(_control_label(spec.control)),
            " ".join(map(scope.say, _scenario_words(scope, spec))) or None,
            spec.investment or None,
            spec.yearly_upkeep or None,
        ]
        for number, spec in enumerate(specs, 1)
    ]
    colors = [scope.style(each).color for each in scope.result.scenarios]
    return Table(
        _("Scenarios"), columns, rows, _("The first is the baseline, against which savings are counted."), colors
    )
