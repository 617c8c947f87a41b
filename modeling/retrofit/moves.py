"""Small changes that lead from one plan to another. `Offer.allowed` takes out of them what is not on offer."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from modeling.retrofit.offer import Offer
from modeling.retrofit.plan import UNTOUCHED, Plan, UnitPlan

Move = Callable[[Plan], Plan]
# A first cut may not pay for the work on its own, so deeper ones are tried at once.
_FIRST_CUTS = (1, 3, 6)


def set_units(places: Sequence[int], plan: Plan, /, **values: Any) -> Plan:
    return _changed(places, lambda unit: replace(unit, **values), plan)


def _changed(places: Sequence[int], change: Callable[[UnitPlan], UnitPlan], plan: Plan) -> Plan:
    return replace(
        plan, units=tuple(change(unit) if place in places else unit for place, unit in enumerate(plan.units))
    )


def _cut(places: Sequence[int], cuts: int, plan: Plan) -> Plan:
    return _changed(places, lambda unit: replace(unit, trim=unit.trim + cuts), plan)


def _lead(place: int, plan: Plan) -> Plan:
    return replace(plan, order=(place, *plan.places))


def single_moves(offer: Offer, plan: Plan) -> Iterator[Move]:
    """One measure more or less: on one unit or, as units in parallel have to match in head, on several."""
    yield partial(replace, setpoint=not plan.setpoint)
    yield partial(replace, optimal=not plan.optimal)
    installed = range(len(plan.units) - 1)
    for places in (*([place] for place in range(len(plan.units))), *offer.alike, installed):
        unit = plan.units[places[0]]
        for key in ("drive", "overhaul", "motor"):
            yield partial(set_units, places, **{key: not getattr(unit, key)})
        for cuts in (1, -1) if unit.trim else _FIRST_CUTS:
            yield partial(_cut, places, cuts)
        yield partial(set_units, places, trim=0)
        for pump in range(len(offer.choices[places[0]])):
            if pump != unit.pump:
                yield partial(set_units, places, pump=pump, trim=0)
    for place in plan.places[1:]:
        yield partial(_lead, place)


def exchanges(offer: Offer, plan: Plan) -> Iterator[Move]:
    """One measure for another, where neither half of the exchange would pay on its own."""
    for one, other in itertools.permutations(range(len(plan.units)), 2):
        mine, theirs = plan.units[one], plan.units[other]
        if mine > theirs:
            yield partial(_swap, one, other, ("drive", "pump", "trim", "overhaul", "motor"))
        for key in ("drive", "pump", "trim"):
            if getattr(mine, key) > getattr(theirs, key):
                yield partial(_swap, one, other, (key,))
    for place, unit in enumerate(plan.units):
        if unit != UNTOUCHED:
            yield partial(set_units, [place], drive=not unit.drive, trim=_FIRST_CUTS[1] * unit.drive)
            yield partial(set_units, [place], drive=False, pump=0, trim=0, overhaul=True)
        for pump in range(1, len(offer.choices[place])):
            yield partial(set_units, [place], pump=pump, trim=0, drive=not unit.drive)


def _swap(one: int, other: int, keys: Sequence[str], plan: Plan) -> Plan:
    mine, theirs = ({key: getattr(plan.units[place], key) for key in keys} for place in (one, other))
    return set_units([other], set_units([one], plan, **theirs), **mine)
