"""The `retrofit` block against the baseline's units: what is on offer, and each plan as a scenario."""

import itertools
import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from intake.document.retrofit import CandidatePumpSpec, RetrofitSpec
from intake.document.scenarios import ScenarioSpec
from intake.document.station import MAX_UNITS
from modeling.controls import CONTROLS
from modeling.controls.optimal import OPTIMAL
from modeling.controls.optimal.bounds import alike_groups
from modeling.controls.speed import SPEED
from modeling.messages import within
from modeling.retrofit.offer import TRIM_STEP, Choices, Offer, Price, motor_size
from modeling.retrofit.plan import UNTOUCHED, Measure, Plan, UnitPlan
from modeling.stations.station import Station, Unit
from study.ranges import pump_keys
from study.study import Study

# For a pump with a shaft curve that comes to a unit whose own curve holds the motor's losses.
_USUAL_MOTOR_PCT = 95.0


@dataclass(frozen=True, eq=False)
class Catalog:
    """Plans start from the baseline, whose changes and drives are paid for. Standby units stay on standby."""

    study: Study
    spec: RetrofitSpec

    @property
    def baseline(self) -> ScenarioSpec:
        return self.study.document.scenarios[0]

    def station(self, scenario: ScenarioSpec) -> Station:
        return self.study.builder.scenario_station(self.study.station, scenario)

    @cached_property
    def units(self) -> tuple[Unit, ...]:
        return self.station(self.baseline).units

    @cached_property
    def names(self) -> list[str]:
        """Of a plan's places."""
        return [*(unit.name for unit in self.units), unused_name("New", pump_keys(self.study, self.baseline))]

    @cached_property
    def offer(self) -> Offer:
        spec, station = self.spec, self.station(self.baseline)
        equipment: dict[Measure, Any] = {
            "drive": spec.drive,
            "trim": spec.trim,
            "overhaul": spec.overhaul,
            "motor": spec.motor,
        }
        prices = {measure: Price(given.fixed, given.per_kw) for measure, given in equipment.items() if given}
        prices["restaging"] = Price(0.0 if self.baseline.control == OPTIMAL.name else spec.restaging_price)
        if spec.setpoint:
            prices["setpoint"] = Price(spec.setpoint.price)
        candidates = range(1, len(spec.pumps) + 1)
        choices = [tuple(self._choices(place, pump) for pump in (0, *candidates)) for place in range(len(self.units))]
        has_room = len(pump_keys(self.study, self.baseline)) < MAX_UNITS
        added = (Choices(0.0), *(self._choices(len(self.units), pump) for pump in candidates if has_room))
        alike = [group for group in alike_groups(station) if len({choices[place] for place in group}) == 1 < len(group)]
        always_optimal = self.baseline.control not in CONTROLS.keys() - {OPTIMAL.name}
        return Offer((*choices, added), prices, alike, always_optimal, spec.budget or math.inf)

    def _choices(self, place: int, pump: int) -> Choices:
        spec, name = self.spec, self.names[place]
        candidate = spec.pumps[pump - 1] if pump else None
        plan = Plan(tuple(UnitPlan(pump=pump) if each == name else UNTOUCHED for each in self.names), optimal=True)
        with within("retrofit.pumps", pump - 1):
            station = self.station(self._scenario(plan, "size", 0.0))
        unit = next(each for each in station.units if each.name == name)
        motor, size = unit.motor, motor_size(unit.pump, unit.motor, station.density)
        efficiency_pct = 100 * size / motor.input_power(size)
        brings_motor = candidate is not None and (place == len(self.units) or self._has_motor(candidate))
        # Only the station's own units can be trimmed: an added one is bought at the right size.
        trimmable = spec.trim and any(each.name == name for each in self.study.station.units)
        spare_pct = self._diameter_pct(name, pump) - spec.trim.min_diameter_pct if spec.trim and trimmable else 0.0
        unmeasured = self.study.log and name in self.study.log.uncalibrated
        return Choices(
            size,
            drive=bool(spec.drive) and not unit.on_drive,
            trims=max(0, int(spare_pct / (100 * TRIM_STEP) + 1e-9)),
            overhaul=bool(spec.overhaul) and unit.wear_factor < 1 and not unmeasured,
            motor=bool(spec.motor and spec.motor.efficiency_pct > efficiency_pct + 1e-6) and not brings_motor,
            pump_price=candidate.price if candidate else 0.0,
        )

    def _has_motor(self, candidate: CandidatePumpSpec) -> bool:
        return bool(candidate.motor) or self._is_electrical(candidate.pump)

    def _is_electrical(self, pump: str) -> bool:
        return self.study.builder.pumps[pump].pump.curve.electrical

    def _diameter_pct(self, name: str, pump: int) -> float:
        change = None if pump else self.baseline.changes.get(name)
        return (change and change.impeller_diameter_pct) or 100.0

    def scenario(self, plan: Plan, name: str) -> ScenarioSpec:
        return self._scenario(plan, name, round(self.offer.price(plan), 2))

    def _scenario(self, plan: Plan, name: str, price: float) -> ScenarioSpec:
        baseline, data = self.baseline, self.baseline.as_data()
        added = {unit["name"]: unit for unit in data.get("added_units", [])}
        changes = data.get("changes", {})
        if plan.units[-1].pump:
            added[self.names[-1]] = {"name": self.names[-1]}
        for place, (unit_name, unit) in enumerate(zip(self.names, plan.units, strict=True)):
            if change := self._change(place, unit):
                block = added.get(unit_name) or changes.setdefault(unit_name, {})
                if unit.pump:
                    block.pop("wear_factor", None)
                    block.pop("impeller_diameter_pct", None)
                block |= change
        new_drives = [each for each, unit in zip(self.names, plan.units, strict=True) if unit.drive]
        setpoint = self.spec.setpoint.head_reduction_m if self.spec.setpoint and plan.setpoint else 0.0
        data |= {
            "name": name,
            "control": OPTIMAL.name if plan.optimal else SPEED.name if new_drives else baseline.control,
            "drives": [*(unit.name for unit in self.units if unit.on_drive), *new_drives],
            "order": [self.names[place] for place in plan.places] if plan.order or baseline.order else [],
            "investment": baseline.investment + price,
            "changes": changes,
            "added_units": list(added.values()),
            "head_reduction_m": baseline.head_reduction_m + setpoint,
        }
        return ScenarioSpec.parse({key: value for key, value in data.items() if value})

    def _change(self, place: int, unit: UnitPlan) -> dict[str, Any]:
        change: dict[str, Any] = {}
        if unit.pump:
            candidate = self.spec.pumps[unit.pump - 1]
            change["pump"] = candidate.pump
            if motor := self._motor_for(candidate, place):
                change["motor"] = motor
        if unit.trim:
            change["impeller_diameter_pct"] = (
                self._diameter_pct(self.names[place], unit.pump) - 100 * TRIM_STEP * unit.trim
            )
        if unit.overhaul:
            change["wear_factor"] = 1.0
        if unit.motor and self.spec.motor:
            change["motor"] = {"efficiency_pct": self.spec.motor.efficiency_pct}
            if rated_power := self.units[place].motor.rated_power:
                change["motor"]["rated_power_kw"] = rated_power
        return change

    def _motor_for(self, candidate: CandidatePumpSpec, place: int) -> dict[str, Any] | None:
        """None keeps the unit's motor. An added unit gets one as good as the lead unit's."""
        if candidate.motor:
            return candidate.motor.as_data()
        if self._is_electrical(candidate.pump):
            return None
        is_added = place == len(self.units)
        unit = self.units[0 if is_added else place]
        size = unit.motor.rated_power or 1.0
        efficiency = size / float(unit.motor.input_power(size))
        if efficiency == 1 and self._is_electrical(pump_keys(self.study, self.baseline)[unit.name]):
            return {"efficiency_pct": _USUAL_MOTOR_PCT}
        return {"efficiency_pct": round(100 * efficiency, 2)} if is_added and efficiency < 1 else None


def unused_name(wanted: str, taken: Collection[str]) -> str:
    numbered = (f"{wanted} ({number})" for number in itertools.count(2))
    return next(name for name in itertools.chain([wanted], numbered) if name not in taken)
