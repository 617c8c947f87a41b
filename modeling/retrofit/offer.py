"""The measures that are open to a station, and their prices."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from modeling.moved import keep_old_names
from modeling.pumps.pump import Pump
from modeling.retrofit.measures import STATION_MEASURES, UNIT_MEASURES
from modeling.retrofit.plan import UNTOUCHED, Measure, Plan, UnitPlan
from modeling.stations.motor import Motor

_CHOICE_FIELDS = {"drive": "drive", "trim": "trims", "overhaul": "overhaul", "motor": "motor"}


@dataclass(frozen=True)
class Price:
    """An installed price: a fixed part, and a part for each kW of the unit's motor."""

    fixed: float = 0.0
    per_kw: float = 0.0


@dataclass(frozen=True)
class Choices:
    """What can be done to a unit with one particular pump: how many steps of each measure it allows."""

    size_kw: float
    drive: bool = False
    trims: int = 0
    overhaul: bool = False
    motor: bool = False
    pump_price: float = 0.0
    others: tuple[tuple[str, int], ...] = ()

    @classmethod
    def of(cls, size_kw: float, pump_price: float, steps: Mapping[str, int]) -> Self:
        """From the most steps of each measure, by its name."""
        own: dict[str, Any] = {key: steps.get(name, 0) for name, key in _CHOICE_FIELDS.items()}
        others = tuple(each for each in steps.items() if each[0] not in _CHOICE_FIELDS)
        return cls(size_kw, pump_price=pump_price, others=others, **own)

    @cached_property
    def steps(self) -> dict[str, int]:
        """The most steps of every measure for a unit."""
        given = dict(self.others) | {name: int(getattr(self, key)) for name, key in _CHOICE_FIELDS.items()}
        return {name: given.get(name, 0) for name in UNIT_MEASURES}


def motor_size(pump: Pump, motor: Motor, density: float, speed: float = 1.0) -> float:
    """The motor's rated power [kW], or else the most that the pump takes inside its limits.

    density [kg/m³], speed [share of rated].
    """
    return motor.rated_power or float(
        pump.shaft_power(np.linspace(pump.min_flow, pump.max_flow, 33) * speed, speed, density).max()
    )


@dataclass(frozen=True, eq=False)
class Offer:
    """Every plan that is open. `choices[place][pump]` goes with a plan's `units[place].pump`.

    `alike` groups places that could swap. `always_optimal` is for a baseline that is dispatched optimally already, or
    whose running is known only from a log.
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
        """The plan's investment, in the audit's currency."""
        total = sum(
            self.prices[each].fixed for each in plan.measures if each == "restaging" or each in STATION_MEASURES
        )
        for unit, choices in zip(plan.units, self.choices, strict=True):
            chosen = choices[unit.pump]
            prices = [self.prices[name] for name in UNIT_MEASURES if unit.step(name)]
            total += chosen.pump_price + sum(price.fixed + price.per_kw * chosen.size_kw for price in prices)
        return total

    def allowed(self, plan: Plan) -> Plan:
        """The plan without what is not on offer, in the one form that all its equals share."""
        units = [_allowed(unit, choices) for unit, choices in zip(plan.units, self.choices, strict=True)]
        optimal = plan.optimal or self.always_optimal
        for group in self.alike if optimal else ():
            for place, unit in zip(group, sorted((units[place] for place in group), reverse=True), strict=True):
                units[place] = unit
        priced = {name: plan.step(name) > 0 and name in self.prices for name in STATION_MEASURES}
        plain = Plan(tuple(units), optimal=optimal).with_steps(**priced)
        order = tuple(place for place in dict.fromkeys(plan.order + plain.places) if place in plain.places)
        return replace(plain, order=order) if not optimal and order != plain.places else plain

    def plans(self) -> Iterator[Plan]:
        """Every plan, once. Their number grows exponentially with the units."""
        each_place = [
            [
                UnitPlan(pump=pump).with_steps(**steps)
                for pump, chosen in enumerate(choices)
                for steps in _combinations(chosen.steps)
            ]
            for choices in self.choices
        ]
        for units in itertools.product(*each_place):
            ways = itertools.product(
                _combinations(dict.fromkeys(STATION_MEASURES, 1)),
                (False, True),
                itertools.permutations(Plan(units).places),
            )
            tried = (Plan(units, optimal=optimal, order=order).with_steps(**steps) for steps, optimal, order in ways)
            yield from (plan for plan in dict.fromkeys(map(self.allowed, tried)) if plan.units == units)


def _combinations(most_steps: Mapping[str, int]) -> Iterator[dict[str, int]]:
    for steps in itertools.product(*(range(most + 1) for most in most_steps.values())):
        yield dict(zip(most_steps, steps, strict=True))


def _allowed(unit: UnitPlan, choices: tuple[Choices, ...]) -> UnitPlan:
    pump = unit.pump if unit.pump < len(choices) else 0
    most = choices[pump].steps
    if pump == unit.pump and all(0 <= unit.step(name) <= most[name] for name in most):
        return unit
    return unit.with_steps(pump=pump, **{name: min(max(unit.step(name), 0), most[name]) for name in most})


keep_old_names(__name__)
