"""The heads at which a set of units can give just the needed flow."""

from collections.abc import Sequence

import numpy as np

from modeling.controls.optimal.windows import ParallelWindow, Window
from modeling.physics import Array, Mask
from modeling.roots import balance
from modeling.stations.duty import Need

_SLACK = 1e-7  # a limit may be passed by this share, for rounding
_SECTIONS = 6  # heads tried at once in each pass of the search for the highest


def part_limits(each: Sequence[Window], members: Mask, shared: Array, most: bool) -> Array:
    """The most or the least that each member can add: flow [m³/h] in parallel, head [m] in series.

    `members` has a row for each unit and a column for each regime. Units outside the set get zero.
    """
    parts = np.zeros(members.shape)
    for row, (window, on) in enumerate(zip(each, members, strict=True)):
        if on.any():
            parts[row, on] = window.most(shared[on]) if most else window.least(shared[on])
    return parts


def _shared_range(each: Sequence[Window], members: Mask) -> tuple[Array, Array]:
    ranges = np.array([window.shared_range for window in each])
    return np.where(members, ranges[:, :1], 0.0).max(axis=0), np.where(members, ranges[:, 1:], np.inf).min(axis=0)


def lowest_head(each: Sequence[Window], members: Mask, need: Need) -> tuple[Array, Mask]:
    """The lowest head [m], from the needed one up, that keeps every member inside its limits; and whether any does."""
    lowest, highest = _shared_range(each, members)
    if not isinstance(each[0], ParallelWindow):
        possible = (need.flow >= lowest * (1 - _SLACK)) & (need.flow <= highest * (1 + _SLACK))
        possible &= part_limits(each, members, need.flow, most=True).sum(axis=0) >= need.head * (1 - _SLACK)
        return np.maximum(need.head, part_limits(each, members, need.flow, most=False).sum(axis=0)), possible
    head = np.maximum(need.head, lowest)
    possible = head <= highest * (1 + _SLACK)
    too_much = part_limits(each, members, head, most=False).sum(axis=0) > need.flow * (1 + _SLACK)
    too_little = part_limits(each, members, head, most=True).sum(axis=0) < need.flow * (1 - _SLACK)
    for most, off in ((False, too_much), (True, too_little)):
        regimes = np.flatnonzero(possible & off)
        if len(regimes):
            arrays = members[:, regimes], head[regimes], highest[regimes], need.flow[regimes]
            head[regimes], possible[regimes] = _raised_header(each, *arrays, most)
    return head, possible


def highest_head(each: Sequence[Window], members: Mask, flow: Array, lowest: Array) -> Array:
    """The highest head [m] at which each set gives `flow` [m³/h] inside its limits, given its `lowest` [m]."""
    if not isinstance(each[0], ParallelWindow):
        return np.asarray(part_limits(each, members, flow, most=True).sum(axis=0))

    low, high, sets = lowest, np.maximum(_shared_range(each, members)[1], lowest), np.arange(len(flow))
    tried, flows = np.tile(members, _SECTIONS), np.tile(flow, _SECTIONS)
    # Many heads in each of a few passes, since a pass costs more than its arithmetic.
    for _ in range(4):
        heads = np.linspace(low, high, _SECTIONS + 1)
        least, most = (part_limits(each, tried, heads[1:].ravel(), most).sum(axis=0) for most in (False, True))
        possible = (least <= flows * (1 + _SLACK)) & (most >= flows * (1 - _SLACK))
        last = np.cumprod(possible.reshape(_SECTIONS, -1), axis=0).sum(axis=0)
        low, high = heads[last, sets], heads[np.minimum(last + 1, _SECTIONS), sets]
    return np.asarray(low)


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
        met = sign * part_limits(each, members[:, open_], trial[open_], most).sum(axis=0) >= sign * flow[open_]
        enough[open_[met]] = trial[open_[met]]
    found = np.isfinite(enough)
    if found.any():
        chosen = members[:, found]
        head[found], _ = balance(
            lambda trial: sign * part_limits(each, chosen, trial, most), head[found], enough[found], sign * flow[found]
        )
        # The top of a saddle makes the flow jump past the demand; such a set has no steady state.
        miss = np.abs(part_limits(each, chosen, head[found], most).sum(axis=0) - flow[found])
        found[found] = miss < 5e-3 * np.array([window.pump.max_flow for window in each]) @ chosen
    return head, found
