"""The least power of a given set of units in a given regime."""

from collections.abc import Sequence

import numpy as np

from modeling.arrangements import arrangement
from modeling.controls.optimal.windows import ParallelWindow, Window, windows
from modeling.duty import Need, Phase
from modeling.physics import Array, Mask, ratio
from modeling.roots import balance
from modeling.station import Station

_SAMPLES = 13
_SLACK = 1e-7


def run_sets(station: Station, members: Mask, need: Need) -> tuple[Phase, Array]:
    """Run the set in each column of `members` in the regime of that column.

    Gives the best duties and their power, which is infinite where the set cannot run inside its limits.
    """
    each = windows(station)
    shared, total = arrangement(station).split(need.flow, need.head)
    ranges = np.array([window.shared_range for window in each])
    lowest = np.where(members, ranges[:, :1], 0.0).max(axis=0)
    highest = np.where(members, ranges[:, 1:], np.inf).min(axis=0)
    if station.in_series:
        possible = (shared >= lowest * (1 - _SLACK)) & (shared <= highest * (1 + _SLACK))
        possible &= _limit(each, members, shared, most=True).sum(axis=0) >= total * (1 - _SLACK)
    else:
        shared, possible = _lowest_header(each, members, np.maximum(shared, lowest), highest, total)
    phase, power = Phase.idle(len(each), len(need)), np.full(len(need), np.inf)
    regimes = np.flatnonzero(possible)
    if len(regimes):
        solved = _share_out(each, members[:, regimes], shared[regimes], total[regimes])
        phase.put(regimes, solved)
        power[regimes] = solved.power(station)
    return phase, power


def _limit(each: Sequence[Window], members: Mask, shared: Array, most: bool) -> Array:
    parts = np.zeros(members.shape)
    for row, (window, on) in enumerate(zip(each, members, strict=True)):
        if on.any():
            parts[row, on] = window.most(shared[on]) if most else window.least(shared[on])
    return parts


def _lowest_header(
    each: Sequence[Window], members: Mask, head: Array, highest: Array, flow: Array
) -> tuple[Array, Mask]:
    """Power rises with head, so the best header head is the lowest at which the units can give just the flow."""
    possible = head <= highest * (1 + _SLACK)
    too_much = _limit(each, members, head, most=False).sum(axis=0) > flow * (1 + _SLACK)
    too_little = _limit(each, members, head, most=True).sum(axis=0) < flow * (1 - _SLACK)
    for most, off in ((False, too_much), (True, too_little)):
        regimes = np.flatnonzero(possible & off)
        if len(regimes):
            arrays = members[:, regimes], head[regimes], highest[regimes], flow[regimes]
            head[regimes], possible[regimes] = _raised_header(each, *arrays, most)
    return head, possible


def _raised_header(
    each: Sequence[Window], members: Mask, head: Array, highest: Array, flow: Array, most: bool
) -> tuple[Array, Mask]:
    """Raise the header until the set's least flow has come down to the demand, or its most flow up to it."""
    sign = 1 if most else -1
    # A set's flow limit turns only at its units' corners, so those bracket the first crossing.
    corners = {
        window.corner_heads[most] for window in each if isinstance(window, ParallelWindow) and not window.is_fixed
    }
    enough = np.full(len(flow), np.inf)
    for corner in sorted(corners | {np.inf}):
        trial = np.minimum(corner, highest)
        open_ = np.flatnonzero(np.isinf(enough) & (trial > head))
        met = sign * _limit(each, members[:, open_], trial[open_], most).sum(axis=0) >= sign * flow[open_]
        enough[open_[met]] = trial[open_[met]]
    found = np.isfinite(enough)
    if found.any():
        chosen = members[:, found]
        head[found], _ = balance(
            lambda trial: sign * _limit(each, chosen, trial, most), head[found], enough[found], sign * flow[found]
        )
        # The top of a saddle makes the flow jump past the demand; such a set has no steady state.
        found[found] = np.abs(_limit(each, chosen, head[found], most).sum(axis=0) / flow[found] - 1) < 2e-3
    return head, found


def _share_out(each: Sequence[Window], members: Mask, shared: Array, total: Array) -> Phase:
    parts = _limit(each, members, shared, most=False)
    spare = total - parts.sum(axis=0)
    adjustable = members & np.array([[not window.is_fixed] for window in each])
    room = np.maximum(_limit(each, adjustable, shared, most=True) - parts, 0) * adjustable
    contested = np.flatnonzero((adjustable.sum(axis=0) > 1) & (spare > 1e-5 * total))
    extra = room * np.clip(ratio(spare, room.sum(axis=0)), 0, 1)
    if len(contested):
        extra[:, contested] = _at_equal_marginals(each, adjustable[:, contested], shared[contested], spare[contested])
    parts += extra
    if isinstance(each[0], ParallelWindow):
        parts *= ratio(total, parts.sum(axis=0))
    phase = Phase.idle(*members.shape)
    for row, (window, on) in enumerate(zip(each, members, strict=True)):
        phase.speeds[row, on] = window.speed(shared[on], parts[row, on])
        phase.flows[row, on], phase.heads[row, on] = window.duty(shared[on], parts[row, on])
    return phase


def _at_equal_marginals(each: Sequence[Window], members: Mask, shared: Array, spare: Array) -> Array:
    """Hand out `spare` so that every unit has the same marginal power, which is the optimum of convex costs."""
    sampled = [window.sample(shared[on], _SAMPLES) for window, on in zip(each, members, strict=True) if on.any()]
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
