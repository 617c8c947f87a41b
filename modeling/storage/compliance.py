"""Whether a run of level control keeps the operator's rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import floor, inf

import numpy as np

from modeling.physics import Array, Index, Mask
from modeling.simulation.demand import Demand
from modeling.storage.curves import Curves
from modeling.storage.rules import Rules
from modeling.storage.steps import require_series
from modeling.storage.walk import Run, walk

_MOMENT = 1e-6  # [h]
_SAME_FLOW = 1e-4
_SAME_LEVEL = 1e-3  # [m]


@dataclass(frozen=True)
class Breach:
    """A rule by its name, how often it is broken, and when first [h from the start].

    `extent` is by how much, as a sum of shares: it falls to zero as a run comes nearer to keeping the rule.
    """

    rule: str
    count: int
    first: float
    extent: float


def breaches(run: Run, rules: Rules) -> list[Breach]:
    """Each rule that the run breaks. A change of flow is the jump when a unit starts, stops or changes its speed."""
    found: dict[str, list[tuple[Array, Array]]] = {}
    for rule, times, excess in (*_of_units(run, rules), *_of_flows(run, rules), *_of_days(run, rules)):
        if (excess > 0).any():
            found.setdefault(rule, []).append((times[excess > 0], excess[excess > 0]))
    joined = {rule: np.hstack(parts) for rule, parts in found.items()}
    return [Breach(rule, len(times), times.min(), excess.sum()) for rule, (times, excess) in joined.items()]


def _of_units(run: Run, rules: Rules) -> Iterator[tuple[str, Array, Array]]:
    if not rules.times_units:
        return
    stretches = run.stretches
    for on in (stretches.speeds > 0)[:, stretches.settings]:
        edges = stretches.begins[np.diff(on, prepend=False)]
        starts, lengths = edges[::2], np.diff(edges) + _MOMENT
        if rules.min_run_minutes:
            yield "min_run_minutes", edges[1::2], 1 - lengths[::2] * 60 / rules.min_run_minutes
        if rules.min_rest_minutes:
            yield "min_rest_minutes", starts[1:], 1 - lengths[1::2] * 60 / rules.min_rest_minutes
        if most := rules.max_starts_per_hour:
            count, window = max(floor(most), 1), max(1.0, 1 / most)
            yield "max_starts_per_hour", starts[count:], 1 - (starts[count:] - starts[:-count] + _MOMENT) / window


def _of_flows(run: Run, rules: Rules) -> Iterator[tuple[str, Array, Array]]:
    if not (rules.never_stop or rules.min_flow_m3h or rules.max_flow_m3h or rules.max_flow_change_m3h):
        return
    first, (before, after) = run.first_pieces, run.at_ends(run.curves.points.flow)
    times, running = run.times[first], run.setting[first] > 0
    if rules.never_stop:
        yield "never_stop", times, np.add.reduceat(run.hours, first) * ~running
    if rules.min_flow_m3h:
        least = np.minimum.reduceat(np.minimum(before, after), first)
        yield "min_flow_m3h", times, (1 - _SAME_FLOW - least / rules.min_flow_m3h) * running
    if rules.max_flow_m3h:
        most = np.maximum.reduceat(np.maximum(before, after), first)
        yield "max_flow_m3h", times, most / rules.max_flow_m3h - 1 - _SAME_FLOW
    if rules.max_flow_change_m3h:
        jumps = np.abs(before[first[1:]] - after[first[1:] - 1])
        yield "max_flow_change_m3h", times[1:], jumps / rules.max_flow_change_m3h - 1 - _SAME_FLOW


def _of_days(run: Run, rules: Rules) -> Iterator[tuple[str, Array, Array]]:
    if (level := rules.daily_level_m) is None:
        return
    tank, (first, misses) = run.curves.tank, _daily_misses(run, level)
    due = _days_due(run.curves, run.demand, level)
    yield "daily_level_m", run.times[first], (misses - _SAME_LEVEL) * due / (tank.max_level - tank.min_level)


def _daily_misses(run: Run, level: float) -> tuple[Index, Array]:
    """Each calendar day's first piece, and by how much [m] its level stays above the one to reach."""
    day = require_series(run.demand).astype("datetime64[D]").astype(np.intp)[run.step]
    first = np.flatnonzero(np.diff(np.maximum.accumulate(day), prepend=day[0] - 1))
    levels = run.curves.tank.level(run.reserves)
    return first, np.minimum.reduceat(np.minimum(levels[:-1], levels[1:]), first) - level


@lru_cache(maxsize=2)
def _days_due(curves: Curves, demand: Demand, level: float) -> Mask:
    """The whole days on which the level can be reached: by a well's units flat out, or by a tank's all stopped."""
    tank, units = curves.tank, curves.station.units
    if tank.side == "suction":
        flat_out = curves.setting(tuple(unit.max_speed for unit in units))
        run = walk(curves, demand, lambda time, reserve: (flat_out, -inf, inf, inf))
        first, misses = _daily_misses(run, level)
        possible = misses <= 0
    else:
        run = walk(curves, demand, lambda time, reserve: (0, -inf, inf, inf))
        first, _ = _daily_misses(run, level)
        drawn = np.add.reduceat(demand.flow_m3h[run.step] * run.hours, first)
        possible = (np.cumsum(drawn) >= tank.start_reserve - tank.reserve(level)) & (drawn > 0)
    return np.asarray(possible & (np.add.reduceat(run.hours, first) > 22.5))
