"""The document's units, each with the head and wear that are best known of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from intake.document import AuditDocument
from intake.document.motors import DriveSpec
from intake.document.scenarios import UnitChangeSpec
from intake.document.station import AddedUnitSpec, UnitSpec
from intake.document.survey import SurveyDocument
from intake.document.unit_readings import UnitReadingsSpec
from modeling.calibration.misfit import Wear
from modeling.messages import InputError, Notice, message, within
from modeling.pumps.pump import Pump
from modeling.stations.motor import Drive, Motor
from modeling.stations.station import Unit, at_shaft
from modeling.survey.condition import Condition, fit_condition
from modeling.survey.reading import Bench, Point, Reading, work_out
from modeling.survey.slips import impossibility, possible_slip, with_likely_slip
from study.builders.fluid import fluid_density, viscous_correction
from study.builders.pumps import BuiltPump
from study.builders.trains import with_train
from study.survey.readings import build_readings, completed_plate, shows_a_drive

# How far a curve that was guessed from a nameplate may be off, in head and in power.
_NAMEPLATE_TOLERANCES = (0.05, 0.08)
# A unit is called worn from this loss of efficiency: against a data sheet, a nameplate, and a guessed efficiency.
LEAST_WEAR, _LEAST_WEAR_BY_PLATE, _LEAST_WEAR_BY_GUESS = 0.03, 0.05, 0.08
_MOST_SLIPS_SOUGHT = 5


@dataclass(frozen=True, eq=False)
class Taken:
    """One reading, worked out. `series` and `number` count from 1. A later survey makes it not `current`.

    One with a `fault` is left out. One with a `slip` may be misread, but counts.
    """

    series: int
    number: int
    spec: UnitReadingsSpec
    reading: Reading
    bench: Bench
    point: Point
    fault: Notice | None
    current: bool
    notes: tuple[Notice, ...] = ()
    slip: Notice | None = None

    @property
    def is_used(self) -> bool:
        return self.current and self.fault is None

    @property
    def queries(self) -> list[Notice]:
        return [self.fault] if self.fault else [*filter(None, [self.slip]), *self.notes, *self.point.queries]


@dataclass(frozen=True, eq=False)
class Surveyed:
    """`unit` has the factors that hold, of which `condition` are those that its readings show."""

    spec: UnitSpec
    unit: Unit
    readings: list[Taken]
    condition: Condition
    least_wear: float

    @property
    def shortfall(self) -> float:
        """The share of the data sheet's efficiency that is lost."""
        return 1 - self.unit.head_factor * self.unit.wear_factor

    @property
    def is_measured(self) -> bool:
        return self.condition != Condition()

    @property
    def is_worn(self) -> bool:
        return self.shortfall > self.least_wear


def build_drive(spec: DriveSpec, motor: Motor) -> Drive:
    if spec.by_load and not motor.rated_power:
        raise InputError("drive.by_load", message("An efficiency by load needs the motor's rated power."))
    return spec.build()


def best_known_factors(spec: AddedUnitSpec, of_pump: Wear, read: Condition) -> tuple[float, float]:
    """The head and wear factors. All sources are against the data sheet, so each replaces the next and none multiply.

    The unit's readings come first, then the factors typed for it, then its pump's tests. A typed wear factor stands for
    all the efficiency that is lost, so head that another source shows to be lost is taken out of it.
    """
    head = read.head.value if read.head else spec.head_factor if spec.head_factor != 1 else of_pump.head
    if read.wear:
        return head, read.wear.value
    if spec.wear_factor == 1:
        return head, 1 / of_pump.power
    return head, min(spec.wear_factor * max(spec.head_factor / head, 1.0), max(spec.wear_factor, 1.0))


@dataclass(frozen=True, eq=False)
class UnitBuilder:
    """Equal pumps stay one object, by which optimal dispatch knows that units are alike."""

    document: AuditDocument | SurveyDocument
    pumps: Mapping[str, BuiltPump]
    _at_shaft: dict[tuple[Pump, Motor], Pump] = field(default_factory=dict)

    @cached_property
    def surveys(self) -> dict[str, Surveyed]:
        """The station's units that have `tests`, by name."""
        found = {}
        for position, spec in enumerate(self.document.station.units):
            if spec.tests:
                with within("station.units", position):
                    found[spec.name] = self._surveyed(spec)
        return found

    def unit(self, spec: AddedUnitSpec, read: Condition | None = None, default_motor: Motor | None = None) -> Unit:
        """By the spec's typed figures and by `read`, what its readings show."""
        built, motor = self.pumps[spec.pump], spec.motor.build() if spec.motor else default_motor or Motor()
        drive = build_drive(spec.drive, motor) if spec.drive else Drive()
        if read is None and spec.wear_factor == spec.head_factor == 1:
            unit = Unit(spec.name, self.driven(built.pump, motor), motor, drive, standby=spec.standby)
            return with_train(unit, spec, spec.motor, fluid_density(self.document.fluid))
        head, wear = best_known_factors(spec, built.wear, read or Condition())
        pump = self.driven(built.unworn or built.pump, motor)
        unit = Unit(spec.name, pump, motor, drive, False, wear, spec.standby, head)
        return with_train(unit, spec, spec.motor, fluid_density(self.document.fluid))

    def driven(self, pump: Pump, motor: Motor) -> Pump:
        """The pump with this motor's losses taken out of its curve, if that is electrical."""
        if (pump, motor) not in self._at_shaft:
            self._at_shaft[pump, motor] = at_shaft(pump, motor, fluid_density(self.document.fluid))
        return self._at_shaft[pump, motor]

    def _surveyed(self, spec: UnitSpec) -> Surveyed:
        readings = list(self._taken(spec, self.unit(spec, Condition())))
        condition = fit_condition([(each.point, each.bench) for each in readings if each.is_used])
        unit, sought = self.unit(spec, condition), 0
        for position, each in enumerate(readings):
            if each.fault and (sought := sought + 1) <= _MOST_SLIPS_SOUGHT:
                fault = with_likely_slip(each.fault, each.reading, each.point, each.bench)
                readings[position] = replace(each, fault=fault)
            elif each.is_used and not each.point.flow_is_measured and condition != Condition():
                # The other readings have shown where this unit's own curve lies.
                worn = replace(each.bench.unit, head_factor=unit.head_factor, wear_factor=unit.wear_factor)
                readings[position] = replace(each, point=work_out(each.reading, replace(each.bench, unit=worn)))
            elif each.is_used and position < _MOST_SLIPS_SOUGHT:
                readings[position] = replace(each, slip=possible_slip(each.reading, each.point, each.bench))
        plate = self.document.pumps[spec.pump].nameplate
        stated = plate and plate.given("efficiency_pct", "shaft_power_kw")
        least = LEAST_WEAR if not plate else _LEAST_WEAR_BY_PLATE if stated else _LEAST_WEAR_BY_GUESS
        return Surveyed(spec, unit, readings, condition, least)

    def _changed_today(self, spec: UnitSpec) -> UnitChangeSpec | None:
        """The baseline's trim and drive train were there when the unit was read, so what they take is not wear."""
        change = self.document.scenarios[0].changes.get(spec.name) if self.document.scenarios else None
        return None if change and change.pump else change

    def _taken(self, spec: UnitSpec, unit: Unit) -> Iterator[Taken]:
        if today := self._changed_today(spec):
            unit = with_train(unit, today, today.motor, fluid_density(self.document.fluid))
        all_series = spec.series_by_path()
        latest = max((series.date for _, series in all_series if series.date and series.count), default=None)
        drives_today = self.document.scenarios[0].drives if self.document.scenarios else []
        for series_number, (path, series) in enumerate(all_series, 1):
            with within(path):
                on_mains = self._bench(spec, series, unit)
                readings = list(build_readings(series, self.document.pumps[spec.pump], unit.fixed_speed))
            on_drive = replace(on_mains, unit=replace(on_mains.unit, on_drive=True))
            for position, reading in enumerate(readings):
                is_driven = spec.name in drives_today or shows_a_drive(series, reading, position, unit.fixed_speed)
                bench = on_drive if is_driven else on_mains
                notes: tuple[Notice, ...] = ()
                if reading.current is not None and not bench.unit.on_converter:
                    found = completed_plate(series.motor or spec.motor, reading.voltage)
                    bench = replace(bench, plate=found.plate, plate_tolerance=found.tolerance)
                    needs_plate = reading.electrical is None and reading.shaft is None and not reading.power_factor
                    notes = found.notes if needs_plate else ()
                point = work_out(reading, bench)
                fault, current = impossibility(reading, point, bench), series.date in {None, latest}
                yield Taken(series_number, position + 1, series, reading, bench, point, fault, current, notes)

    def _bench(self, spec: UnitSpec, series: UnitReadingsSpec, unit: Unit) -> Bench:
        """The unit with the motor, the drive and the liquid that it had during this series. Gauges are at the pump."""
        built, given = self.pumps[spec.pump], self.document.uncertainty
        motor = series.motor.build() if series.motor else unit.motor
        pump, density = built.unworn or built.pump, fluid_density(series.fluid or self.document.fluid)
        if series.fluid:
            viscous = viscous_correction(self.document.pumps[spec.pump], built.data_sheet.curve, series.fluid)
            pump = replace(built.data_sheet, model=pump.model).on_liquid(viscous)
        drive = build_drive(series.drive, motor) if series.drive and series.drive.as_data() else unit.drive
        if (today := self._changed_today(spec)) and today.impeller_diameter_pct:
            pump = pump.trimmed(today.impeller_diameter_pct / 100)
        floors = _NAMEPLATE_TOLERANCES if built.is_estimate else (0.0, 0.0)
        return Bench(
            replace(unit, pump=self.driven(pump, motor), motor=motor, drive=drive, pipe_resistance=0.0),
            density,
            head_tolerance=max(given.head_pct / 100, floors[0]),
            power_tolerance=max(given.efficiency_pct / 100, floors[1]),
            knows_motor=bool(series.motor or spec.motor),
            electrical=pump.curve.electrical,
            is_guessed=built.is_estimate,
        )
