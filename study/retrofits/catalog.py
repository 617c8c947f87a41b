"""The `retrofit` block against the baseline's units: what is on offer, and each plan as a scenario."""

import itertools
import math
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from intake.document.retrofit import CandidatePumpSpec, RetrofitSpec
from intake.document.scenarios import ScenarioSpec
from intake.document.station import MAX_UNITS
from modeling.controls import CONTROLS
from modeling.controls.cycle import CYCLE
from modeling.controls.optimal import OPTIMAL
from modeling.controls.optimal.bounds import alike_groups
from modeling.controls.speed import SPEED
from modeling.messages import within
from modeling.retrofit.measures import Site, StationMeasure, UnitMeasure
from modeling.retrofit.measures.storage import LargerStorage
from modeling.retrofit.offer import Choices, Offer, Price, motor_size
from modeling.retrofit.plan import UNTOUCHED, Plan, UnitPlan
from modeling.stations.station import Station, Unit
from study.ranges import pump_keys
from study.study import Study

# For a pump with a shaft curve that comes to a unit whose own curve holds the motor's losses.


@dataclass(frozen=True, eq=False)
class Catalog:
    """Plans start from the baseline, whose changes and drives are paid for. Standby units stay on standby."""

    study: Study
    spec: RetrofitSpec
    _sites: dict[tuple[int, int], Site] = field(default_factory=dict, init=False)

    optimal_control: ClassVar[str] = OPTIMAL.name
    uses_storage: ClassVar[bool] = False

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
    def unit_measures(self) -> list[UnitMeasure]:
        return [each for each in self.spec.measures().values() if isinstance(each, UnitMeasure)]

    @cached_property
    def station_measures(self) -> list[StationMeasure]:
        measures = (each for each in self.spec.measures().values() if isinstance(each, StationMeasure))
        return [each for each in measures if self.uses_storage or not isinstance(each, LargerStorage)]

    @property
    def always_optimal(self) -> bool:
        """Whether today's running cannot be kept on other equipment, or is the best already."""
        return self.baseline.control not in CONTROLS.keys() - {self.optimal_control}

    @cached_property
    def offer(self) -> Offer:
        spec, station = self.spec, self.station(self.baseline)
        restaging = Price(0.0 if self.baseline.control == self.optimal_control else spec.restaging_price)
        tried = {each.name for each in (*self.unit_measures, *self.station_measures)}
        prices = {name: price for name, price in spec.prices().items() if name in tried} | {"restaging": restaging}
        candidates = range(1, len(spec.pumps) + 1)
        choices = [tuple(self._choices(place, pump) for pump in (0, *candidates)) for place in range(len(self.units))]
        has_room = len(pump_keys(self.study, self.baseline)) < MAX_UNITS
        added = (Choices(0.0), *(self._choices(len(self.units), pump) for pump in candidates if has_room))
        alike = [group for group in alike_groups(station) if len({choices[place] for place in group}) == 1 < len(group)]
        return Offer((*choices, added), prices, alike, self.always_optimal, spec.budget or math.inf)

    def _choices(self, place: int, pump: int) -> Choices:
        site, price = self.site(place, pump), self.spec.pumps[pump - 1].price if pump else 0.0
        return Choices.of(site.size_kw, price, {each.name: each.steps(site) for each in self.unit_measures})

    def site(self, place: int, pump: int) -> Site:
        """The unit at this place, with this candidate pump or, for 0, with its own."""
        if (place, pump) not in self._sites:
            self._sites[place, pump] = self._site(place, pump)
        return self._sites[place, pump]

    def _site(self, place: int, pump: int) -> Site:
        name = self.names[place]
        plan = Plan(tuple(UnitPlan(pump=pump) if each == name else UNTOUCHED for each in self.names), optimal=True)
        with within("retrofit.pumps", pump - 1):
            station = self.station(self._scenario(plan, "size", 0.0))
        unit = next(each for each in station.units if each.name == name)
        change = None if pump else self.baseline.changes.get(name)
        return Site(
            unit,
            motor_size(unit.pump, unit.motor, station.density, unit.fixed_speed),
            diameter_pct=(change and change.impeller_diameter_pct) or 100.0,
            is_new=all(each.name != name for each in self.study.station.units),
            has_new_motor=pump > 0 and (place == len(self.units) or self._has_motor(self.spec.pumps[pump - 1])),
            is_measured=self._wear_is_known(name),
        )

    def _wear_is_known(self, name: str) -> bool:
        if log := self.study.log:
            return name not in log.uncalibrated
        surveyed = self.study.builder.surveys.get(name)
        return not (surveyed and surveyed.is_measured) or surveyed.is_worn

    def _has_motor(self, candidate: CandidatePumpSpec) -> bool:
        return bool(candidate.motor) or self._is_electrical(candidate.pump)

    def _is_electrical(self, pump: str) -> bool:
        return self.study.builder.pumps[pump].pump.curve.electrical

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
                if unit.pump or change.get("wear_factor") == 1:
                    block.pop("head_factor", None)
                block |= change
        driving = [each.name for each in self.unit_measures if each.adds_drive]
        new_drives = [each for each, unit in zip(self.names, plan.units, strict=True) if any(map(unit.step, driving))]
        today = [unit.name for unit in self.units if unit.on_drive]
        new_drives = [each for each in new_drives if each not in today]
        data |= {
            "name": name,
            "drives": [*today, *new_drives],
            "order": [self.names[place] for place in plan.places] if plan.order or baseline.order else [],
            "investment": baseline.investment + price,
            "changes": changes,
            "added_units": list(added.values()),
        }
        # The baseline's staging is inherited wherever it still holds.
        data.pop("staging_flows_m3h", None)
        data |= self._running(plan, new_drives)
        for measure in self.station_measures:
            if plan.step(measure.name):
                data |= measure.change(data)
        return ScenarioSpec.parse({key: value for key, value in data.items() if value})

    def _running(self, plan: Plan, new_drives: list[str]) -> dict[str, Any]:
        """The keys that say how the plan's units are run. None takes one of the baseline's away."""
        if new_drives and not plan.optimal and self.baseline.control == CYCLE.name:
            # Against a tank, a drive need not follow the demand; at its best speed it does so wherever that is cheaper.
            return {"run_speed": "best"}
        control = OPTIMAL.name if plan.optimal else SPEED.name if new_drives else self.baseline.control
        return {} if control == self.baseline.control else {"control": control, "run_speed": None}

    def _change(self, place: int, unit: UnitPlan) -> dict[str, Any]:
        change: dict[str, Any] = {}
        if unit.pump:
            candidate = self.spec.pumps[unit.pump - 1]
            change["pump"] = candidate.pump
            if motor := self._motor_for(candidate, place):
                change["motor"] = motor
        for measure in self.unit_measures:
            if step := unit.step(measure.name):
                change |= measure.change(self.site(place, unit.pump), step)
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
        return {"efficiency_pct": round(100 * efficiency, 2)} if is_added and efficiency < 1 else None


def unused_name(wanted: str, taken: Collection[str]) -> str:
    numbered = (f"{wanted} ({number})" for number in itertools.count(2))
    return next(name for name in itertools.chain([wanted], numbered) if name not in taken)
