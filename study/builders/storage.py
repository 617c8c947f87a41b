"""A scenario's control of storage, with its levels and rules, into modeling's."""

from dataclasses import replace

from intake.document import AuditDocument
from intake.document.levels import build_switches
from intake.document.scenarios import ScenarioSpec
from modeling.economics.billing import Billing
from modeling.stations.station import Station
from modeling.storage.best_levels import BEST_LEVELS
from modeling.storage.controls import STORAGE_CONTROLS
from modeling.storage.levels import LevelTable
from modeling.storage.rules import Rules
from modeling.storage.simulation import StorageSimulation
from modeling.storage.tank import Tank


def storage_simulation(
    scenario: ScenarioSpec, billing: Billing, baseline: ScenarioSpec, tank: Tank | None = None
) -> StorageSimulation:
    """A search for levels starts from the baseline's, among others."""
    given = baseline.levels if scenario.control == BEST_LEVELS.name else scenario.levels
    periods = tuple((each.period, build_switches(each.levels)) for each in scenario.level_periods)
    levels = LevelTable(build_switches(given), periods, scenario.alternate, scenario.run_speed)
    rules = scenario.rules.build() if scenario.rules else Rules()
    tank = tank and tank.enlarged(scenario.added_storage_m3)
    return StorageSimulation(STORAGE_CONTROLS[scenario.control], billing, rules, levels, tank)


def at_stated_speeds(station: Station, document: AuditDocument) -> Station:
    """A log allows each unit the speeds that it held, but a plan keeps to a lowest speed that the document gives."""
    stated = {unit.name: document.pumps[unit.pump].limits.min_speed or 0.0 for unit in document.station.units}
    units = [
        replace(unit, pump=replace(unit.pump, limits=replace(unit.pump.limits, min_speed=stated[unit.name])))
        if stated[unit.name] > unit.pump.limits.min_speed
        else unit
        for unit in station.units
    ]
    return replace(station, units=tuple(units))
