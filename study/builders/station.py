"""The document's `station` and `scenarios` into modeling's stations."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from intake.document import AuditDocument
from intake.document.scenarios import ScenarioSpec, UnitChangeSpec
from intake.document.station import AddedUnitSpec
from modeling.messages import InputError, message, within
from modeling.pumps.pump import Pump
from modeling.retrofit.offer import motor_size
from modeling.stations.motor import Motor, usual_loss
from modeling.stations.pipes import Pipeline
from modeling.stations.station import Station, Unit
from modeling.stations.system import System
from study.builders.pumps import BuiltPump, build_pump, fluid_density
from study.builders.running import require_run_speed, staging_flows
from study.builders.trains import with_train
from study.survey.units import Surveyed, UnitBuilder, build_drive

_OTHER_RATED_SPEED = 0.05  # a smaller share between two curves' speeds is a matter of slip


@dataclass(frozen=True, eq=False)
class StationBuilder:
    """Builds a document's units. Equal pumps stay one object, by which optimal dispatch knows that units are alike."""

    document: AuditDocument
    pumps: Mapping[str, BuiltPump]
    _at_shaft: dict[tuple[Pump, Motor], Pump] = field(default_factory=dict)
    _trimmed: dict[tuple[Pump, float], Pump] = field(default_factory=dict)

    @classmethod
    def of(cls, document: AuditDocument) -> "StationBuilder":
        pumps, units = (
            {},
            [*document.station.units, *(unit for each in document.scenarios for unit in each.added_units)],
        )
        bare = {unit.pump for unit in units} - {unit.pump for unit in units if unit.motor}
        for name, spec in document.pumps.items():
            with within("pumps", name):
                pumps[name] = build_pump(name, spec, document.fluid, has_motor=name not in bare)
        return cls(document, pumps)

    @cached_property
    def _units(self) -> UnitBuilder:
        return UnitBuilder(self.document, self.pumps, self._at_shaft)

    @property
    def surveys(self) -> dict[str, Surveyed]:
        """The station's units that have readings, by name."""
        return self._units.surveys

    def station(self) -> Station:
        """The station as it stands, standby units included."""
        spec = self.document.station
        units, surveys = [], self.surveys
        for position, unit in enumerate(spec.units):
            with within("station.units", position):
                units.append(surveys[unit.name].unit if unit.name in surveys else self._units.unit(unit))
        system = System()
        if spec.system:
            with within("station.system"):
                system = spec.system.build(self.document.fluid)
        density = fluid_density(self.document.fluid)
        # A log's flows were pumped. A system of no head at all lacks its friction, and is no slope.
        by_gravity = spec.gravity_flow and self.document.log is None and not (spec.system and system == System())
        in_series = spec.arrangement == "series"
        station = Station(
            tuple(units), system, density, in_series, spec.npsh_available_m, spec.storage_m3, gravity_flow=by_gravity
        )
        # A log brings its own levels, so its station is calibrated at level zero.
        return station.with_storage(spec.storage.build()) if spec.storage and not self.document.log else station

    def scenario_station(self, station: Station, scenario: ScenarioSpec) -> Station:
        """`station` with the scenario's changes, drives and order."""
        units = []
        for unit in station.units:
            with within("changes", unit.name):
                units.append(
                    self._changed(unit, scenario.changes[unit.name]) if unit.name in scenario.changes else unit
                )
        for position, added in enumerate(scenario.added_units):
            with within("added_units", position):
                units.append(self._units.unit(added, default_motor=self._motor_beside(added, station)))
        system = replace(self._system(station, scenario), shift_m=station.system.shift_m - scenario.head_reduction_m)
        operated = replace(station, units=tuple(units), system=system).operated(scenario.drives, scenario.order)
        require_run_speed(scenario, operated.units)
        flows = staging_flows(self.document, scenario, self.pumps)
        return replace(operated, staging_flows=flows, run_speed=scenario.run_speed)

    def _system(self, station: Station, scenario: ScenarioSpec) -> System:
        with within("system"):
            system = scenario.system.build(self.document.fluid) if scenario.system else station.system
        if not (scenario.main and scenario.main.as_data()):
            return system
        with within("main"):
            pipeline = self.pipeline(scenario)
            return pipeline.relieved(system, scenario.main.applied_to(pipeline))

    def pipeline(self, scenario: ScenarioSpec) -> Pipeline:
        """The pipes of the scenario's system, for work on its main."""
        spec = scenario.system or self.document.station.system
        if not (spec and spec.pipes):
            raise InputError("", message("Work on the main needs a system that is given by its pipes."))
        return spec.pipeline(self.document.fluid)

    def _motor_beside(self, added: AddedUnitSpec, station: Station) -> Motor:
        """A unit that is added with no motor is no better for that: it gets that of its like, or one as good."""
        if self._is_electrical(added.pump):
            return Motor()
        like = [unit for unit in station.units if self._own_pumps[unit.name] == added.pump]
        if like:
            return like[0].motor
        motor = self._motor_behind(station.units[0])
        size = motor.rated_power or 1.0
        return Motor(size / float(motor.input_power(size)))

    def _motor_behind(self, unit: Unit) -> Motor:
        """For a curve at the shaft. A motor inside an electrical curve is as the lists tell, or else a usual one."""
        if unit.motor == Motor() and (stated := self._inside_curves.get(unit.name)):
            return Motor(stated)
        if unit.motor != Motor() or unit.name not in self.unknown_motors:
            return unit.motor
        return Motor(1 - usual_loss(motor_size(unit.pump, unit.motor, fluid_density(self.document.fluid))))

    @cached_property
    def unknown_motors(self) -> set[str]:
        """The units whose motor is not given, though its losses count, as part of an electrical curve."""
        return {name for name, stated in self._inside_curves.items() if stated is None}

    @cached_property
    def _inside_curves(self) -> dict[str, float | None]:
        units = [unit for unit in self.document.station.units if not unit.motor and self._is_electrical(unit.pump)]
        return {unit.name: self.pumps[unit.pump].motor_efficiency for unit in units}

    @cached_property
    def _own_pumps(self) -> dict[str, str]:
        return {unit.name: unit.pump for unit in self.document.station.units}

    def _is_electrical(self, pump: str) -> bool:
        return self.pumps[pump].pump.curve.electrical

    def _changed(self, unit: Unit, change: UnitChangeSpec) -> Unit:
        kept = self._motor_behind(unit) if change.pump and not self._is_electrical(change.pump) else unit.motor
        motor = change.motor.build() if change.motor else kept
        if change.motor and not change.pump and (old := self._motor_behind(unit)) != unit.motor:
            # The old motor's losses leave the electrical curve with it.
            unit = replace(unit, pump=unit.pump.scaled(efficiency=1 / old.efficiency))
        drive = build_drive(change.drive, motor) if change.drive else unit.drive
        pump, wear = unit.pump, unit.wear_factor
        if change.pump:
            pump, wear = self._units.driven(self.pumps[change.pump].pump, motor), 1.0
        # A wear factor of 1 is an overhaul, which restores the head too.
        head = change.head_factor or (1.0 if change.pump or change.wear_factor == 1 else unit.head_factor)
        if (diameter := change.impeller_diameter_pct or 100) < 100:
            if (pump, diameter) not in self._trimmed:
                self._trimmed[pump, diameter] = pump.trimmed(diameter / 100)
            pump = self._trimmed[pump, diameter]
        old_rpm, new_rpm = unit.pump.rated_speed_rpm, pump.rated_speed_rpm
        if unit.fixed_speed != 1 and old_rpm and new_rpm and abs(new_rpm / old_rpm - 1) > _OTHER_RATED_SPEED:
            # A curve for another speed is taken to be for the speed that the pump will have.
            unit = replace(unit, fixed_speed=1.0)
        # A unit that its log shows to beat the data sheet is no worse for an overhaul.
        wear = max(wear, 1.0) if change.wear_factor == 1 and self.document.log else change.wear_factor or wear
        unit = replace(unit, pump=pump, motor=motor, drive=drive, wear_factor=wear, head_factor=head)
        return with_train(unit, change, change.motor, fluid_density(self.document.fluid))
