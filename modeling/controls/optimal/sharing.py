"""The least power of a given set of units in a given regime."""

from collections.abc import Sequence

import numpy as np

from modeling.controls.optimal.heads import highest_head, lowest_head, part_limits
from modeling.controls.optimal.windows import Window, windows
from modeling.physics import Array, Index, Mask, ratio
from modeling.pumps.pump import LIMIT_TOLERANCE
from modeling.roots import balance
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station
from modeling.stations.strain import strain

_SAMPLES = 13  # points at which a unit's power is sampled, from its least part to its most
# Heads tried first, as shares of the way from the lowest to the highest.
_FIRST_RISES = np.array([0.0, 0.02, 0.25, 0.5, 0.75, 1.0])
# Two ever finer grids around the best of those.
_NARROWINGS = (np.arange(-3, 4)[:, None] / 16, np.arange(-2, 3)[:, None] / 48)


def run_sets(station: Station, members: Mask, need: Need, guarded: bool = True) -> tuple[Phase, Array]:
    """Run the set in each column of `members` in the regime of that column.

    Gives the best duties and their power, which is infinite where the set cannot run inside its limits.

    The power is electrical [kW]. Overload and lack of NPSH are among the limits if `guarded`.
    """
    each = windows(station, guarded)
    head, possible = lowest_head(each, members, need)
    phase, power = Phase.idle(len(each), len(need)), np.full(len(need), np.inf)
    regimes = np.flatnonzero(possible)
    if len(regimes):
        members, flow, head = members[:, regimes], need.flow[regimes], head[regimes]
        doubtful = _may_gain_from_head(station, each, members)
        if doubtful.any():
            head[doubtful] = _best_head(station, each, members[:, doubtful], flow[doubtful], head[doubtful])
        solved = _share_out(station, each, members, flow, head)
        phase.put(regimes, solved)
        power[regimes] = solved.power(station)
        if guarded:
            power[regimes[strain(station, solved) > LIMIT_TOLERANCE]] = np.inf
    return phase, power


def _may_gain_from_head(station: Station, each: Sequence[Window], members: Mask) -> Mask:
    """Power mostly rises with head. But a higher header also moves flow from fixed units to those on drives."""
    fixed = np.array([window.is_fixed for window in each])
    mixed = members[fixed].any(axis=0) & members[~fixed].any(axis=0) & (not station.in_series)
    return np.asarray(mixed | members[[window.can_gain_from_speed for window in each]].any(axis=0))


def _best_head(station: Station, each: Sequence[Window], members: Mask, flow: Array, lowest: Array) -> Array:
    """Try heads across the whole range, and close in on the best where it is not the lowest."""
    span = highest_head(each, members, flow, lowest) - lowest

    def best_of(sets: Index, rises: Array) -> Array:
        tried = np.tile(sets, len(rises))
        heads = lowest[tried] + span[tried] * rises.ravel()
        powers = _share_out(station, each, members[:, tried], flow[tried], heads).power(station).reshape(rises.shape)
        return np.asarray(rises[powers.argmin(axis=0), np.arange(len(sets))])

    rise = best_of(np.arange(len(flow)), _FIRST_RISES[:, None] * np.ones(len(flow)))
    risen = np.flatnonzero(rise > 0)
    for offsets in _NARROWINGS if len(risen) else ():
        rise[risen] = best_of(risen, np.clip(rise[risen] + offsets, 0, 1))
    return lowest + span * rise


def _share_out(station: Station, each: Sequence[Window], members: Mask, flow: Array, head: Array) -> Phase:
    shared, total = arrangement(station).split(flow, head)
    parts = part_limits(each, members, shared, most=False)
    spare = total - parts.sum(axis=0)
    adjustable = members & np.array([[not window.is_fixed] for window in each])
    room = np.maximum(part_limits(each, adjustable, shared, most=True) - parts, 0) * adjustable
    if not station.in_series and any(unit.recirculation for unit in station.units):
        # What a valve would send back is delivered at next to no cost, so that goes first.
        free = np.clip(np.array([[unit.recirculation] for unit in station.units]) - parts, 0, room)
        free *= np.clip(ratio(spare, free.sum(axis=0)), 0, 1)
        parts, room, spare = parts + free, room - free, spare - free.sum(axis=0)
    contested = np.flatnonzero((adjustable.sum(axis=0) > 1) & (spare > 1e-5 * total))
    extra = room * np.clip(ratio(spare, room.sum(axis=0)), 0, 1)
    if len(contested):
        extra[:, contested] = _at_equal_marginals(
            each, adjustable[:, contested], shared[contested], parts[:, contested], spare[contested]
        )
    parts += extra
    if not station.in_series:
        parts *= ratio(total, parts.sum(axis=0))
    phase = Phase.idle(*members.shape)
    for row, (window, on) in enumerate(zip(each, members, strict=True)):
        phase.speeds[row, on] = window.speed(shared[on], parts[row, on])
        phase.flows[row, on], phase.heads[row, on] = window.duty(shared[on], parts[row, on])
    return phase


def _at_equal_marginals(each: Sequence[Window], members: Mask, shared: Array, parts: Array, spare: Array) -> Array:
    """Hand out `spare` beyond `parts` so that every unit has the same marginal power: the optimum of convex costs."""
    sampled = [
        window.sample(shared[on], _SAMPLES, least[on])
        for window, on, least in zip(each, members, parts, strict=True)
        if on.any()
    ]
    step = np.concatenate([parts[1] - parts[0] for parts, _ in sampled])
    powers = np.hstack([powers for _, powers in sampled])
    marginals = _rising(np.gradient(powers, axis=0, edge_order=2) / np.maximum(step, 1e-12))
    unit, regime = np.nonzero(members)
    columns = np.arange(len(step))

    def extras(marginal: Array) -> Array:
        wanted = marginal[regime]
        cell = np.clip((marginals < wanted).sum(axis=0, dtype=np.int8) - 1, 0, _SAMPLES - 2)
        low, high = marginals[cell, columns], marginals[cell + 1, columns]
        parts = np.zeros(members.shape)
        parts[unit, regime] = step * (cell + np.clip((wanted - low) / (high - low), 0, 1))
        return parts

    reach = np.zeros(members.shape)
    reach[unit, regime] = np.abs(marginals).max(axis=0)
    return balance(extras, -reach.max(axis=0), reach.max(axis=0), spare)[1]


def _rising(marginals: Array) -> Array:
    """Where a cost is not convex, its marginal is levelled between its two monotone envelopes."""
    levelled = (np.maximum.accumulate(marginals) + np.minimum.accumulate(marginals[::-1])[::-1]) / 2
    tilt = np.linspace(0, 1e-9, len(marginals))[:, None] * (1 + np.abs(levelled).max(axis=0))
    return np.asarray(levelled + tilt)
