"""Small changes that lead from one plan to another. `Offer.allowed` takes out of them what is not on offer."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from modeling.retrofit.measures import STATION_MEASURES, UNIT_MEASURES
from modeling.retrofit.offer import Offer
from modeling.retrofit.plan import UNTOUCHED, Plan, UnitPlan

Move = Callable[[Plan], Plan]
# A first step may not pay for the work on its own, so deeper ones are tried at once.
_FIRST_STEPS = (1, 3, 6)
_GRADED = [name for name, measure in UNIT_MEASURES.items() if measure.graded]
_PLAIN = [name for name in UNIT_MEASURES if name not in _GRADED]
_NO_GRADED = dict.fromkeys(_GRADED, 0)
# What is worth moving from one unit to another on its own.
_EXCHANGED = [name for name in (*_PLAIN, "pump", *_GRADED) if name == "pump" or UNIT_MEASURES[name].competes]


def set_units(places: Sequence[int], plan: Plan, /, **values: Any) -> Plan:
    """The plan with these steps of measures, or this `pump`, on the units at these places."""
    return _changed(places, lambda unit: unit.with_steps(**values), plan)


def _changed(places: Sequence[int], change: Callable[[UnitPlan], UnitPlan], plan: Plan) -> Plan:
    return replace(
        plan, units=tuple(change(unit) if place in places else unit for place, unit in enumerate(plan.units))
    )


def _further(places: Sequence[int], name: str, steps: int, plan: Plan) -> Plan:
    return _changed(places, lambda unit: unit.with_steps(**{name: unit.step(name) + steps}), plan)


def _set_station(name: str, step: int, plan: Plan) -> Plan:
    return plan.with_steps(**{name: step})


def _lead(place: int, plan: Plan) -> Plan:
    return replace(plan, order=(place, *plan.places))


def single_moves(offer: Offer, plan: Plan) -> Iterator[Move]:
    """One measure more or less: on one unit or, as units in parallel have to match in head, on several."""
    for name in filter(offer.prices.__contains__, STATION_MEASURES):
        yield partial(_set_station, name, not plan.step(name))
    yield partial(replace, optimal=not plan.optimal)
    installed = range(len(plan.units) - 1)
    for places in (*([place] for place in range(len(plan.units))), *offer.alike, installed):
        unit = plan.units[places[0]]
        for name in filter(offer.prices.__contains__, _PLAIN):
            yield partial(set_units, places, **{name: not unit.step(name)})
        for name in _GRADED:
            for steps in (1, -1) if unit.step(name) else _FIRST_STEPS:
                yield partial(_further, places, name, steps)
            yield partial(set_units, places, **{name: 0})
        for pump in range(len(offer.choices[places[0]])):
            if pump != unit.pump:
                yield partial(set_units, places, pump=pump, **_NO_GRADED)
    for place in plan.places[1:]:
        yield partial(_lead, place)


def exchanges(offer: Offer, plan: Plan) -> Iterator[Move]:
    """One measure for another, where neither half of the exchange would pay on its own."""
    for one, other in itertools.permutations(range(len(plan.units)), 2):
        mine, theirs = plan.units[one], plan.units[other]
        if mine > theirs:
            yield partial(_swap, one, other, ("pump", *UNIT_MEASURES))
        for name in _EXCHANGED:
            if mine.step(name) > theirs.step(name):
                yield partial(_swap, one, other, (name,))
    for place, unit in enumerate(plan.units):
        if unit != UNTOUCHED:
            yield partial(set_units, [place], drive=not unit.drive, trim=_FIRST_STEPS[1] * unit.drive)
            yield partial(set_units, [place], drive=False, pump=0, overhaul=True, **_NO_GRADED)
        for pump in range(1, len(offer.choices[place])):
            yield partial(set_units, [place], pump=pump, drive=not unit.drive, **_NO_GRADED)


def _swap(one: int, other: int, names: Sequence[str], plan: Plan) -> Plan:
    mine, theirs = ({name: plan.units[place].step(name) for name in names} for place in (one, other))
    return set_units([other], set_units([one], plan, **theirs), **mine)
