"""The measures that are open to a station, and their prices."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from modeling.pumps.pump import Pump
from modeling.retrofit.plan import UNTOUCHED, Measure, Plan, UnitPlan
from modeling.stations.motor import Motor

TRIM_STEP = 0.025


@dataclass(frozen=True)
class Price:
    fixed: float = 0.0
    per_kw: float = 0.0


@dataclass(frozen=True)
class Choices:
    """What can be done to a unit with one particular pump; `trims` is the number of cuts that it allows."""

    size_kw: float
    drive: bool = False
    trims: int = 0
    overhaul: bool = False
    motor: bool = False
    pump_price: float = 0.0


def motor_size(pump: Pump, motor: Motor, density: float) -> float:
    """The rated power, or else the most that the pump takes inside its limits."""
    return motor.rated_power or float(
        pump.shaft_power(np.linspace(pump.min_flow, pump.max_flow, 33), 1.0, density).max()
    )


@dataclass(frozen=True, eq=False)
class Offer:
    """`choices[place][pump]` goes with a plan's `units[place].pump`. `alike` groups places that could swap.

    `always_optimal` is for a baseline that is dispatched optimally already, or whose running is known only from a log.
    """

    choices: tuple[tuple[Choices, ...], ...]
    prices: Mapping[Measure, Price]
    alike: list[list[int]] = field(default_factory=list)
    always_optimal: bool = False
    budget: float = np.inf

    @cached_property
    def root(self) -> Plan:
        """The least that can be done."""
        return Plan((UNTOUCHED,) * len(self.choices), optimal=self.always_optimal)

    def price(self, plan: Plan) -> float:
        total = sum(self.prices[each].fixed for each in plan.measures if each in {"restaging", "setpoint"})
        for unit, choices in zip(plan.units, self.choices, strict=True):
            chosen = choices[unit.pump]
            bought: dict[Measure, int] = {
                "drive": unit.drive,
                "trim": unit.trim,
                "overhaul": unit.overhaul,
                "motor": unit.motor,
            }
            prices = [self.prices[measure] for measure, taken in bought.items() if taken]
            total += chosen.pump_price + sum(price.fixed + price.per_kw * chosen.size_kw for price in prices)
        return total

    def allowed(self, plan: Plan) -> Plan:
        """The plan without what is not on offer, in the one form that all its equals share."""
        units = [_allowed(unit, choices) for unit, choices in zip(plan.units, self.choices, strict=True)]
        optimal = plan.optimal or self.always_optimal
        for group in self.alike if optimal else ():
            for place, unit in zip(group, sorted((units[place] for place in group), reverse=True), strict=True):
                units[place] = unit
        plain = Plan(tuple(units), plan.setpoint and "setpoint" in self.prices, optimal)
        order = tuple(place for place in dict.fromkeys(plan.order + plain.places) if place in plain.places)
        return replace(plain, order=order) if not optimal and order != plain.places else plain

    def plans(self) -> Iterator[Plan]:
        """Every plan, once. Their number grows exponentially with the units."""
        either = False, True
        each_place = [
            dict.fromkeys(
                _allowed(UnitPlan(drive, pump, trim, overhaul, motor), choices)
                for pump, chosen in enumerate(choices)
                for drive, trim, overhaul, motor in itertools.product(either, range(chosen.trims + 1), either, either)
            )
            for choices in self.choices
        ]
        for units in itertools.product(*each_place):
            orders = itertools.permutations(Plan(units).places)
            ways = itertools.product(either, either, orders)
            for plan in dict.fromkeys(self.allowed(Plan(units, *way)) for way in ways):
                if plan.units == units:
                    yield plan


def _allowed(unit: UnitPlan, choices: tuple[Choices, ...]) -> UnitPlan:
    pump = unit.pump if unit.pump < len(choices) else 0
    chosen = choices[pump]
    trim = min(max(unit.trim, 0), chosen.trims)
    return UnitPlan(
        unit.drive and chosen.drive, pump, trim, unit.overhaul and chosen.overhaul, unit.motor and chosen.motor
    )
