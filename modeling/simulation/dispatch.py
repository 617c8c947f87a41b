"""Optimal dispatch as a table for a controller, with hysteresis at its switch points."""

from dataclasses import dataclass

import numpy as np

from modeling.controls.optimal.bounds import distinct_sets
from modeling.controls.optimal.sharing import run_sets
from modeling.controls.speed import at_common_speed
from modeling.physics import Array, Index, Mask
from modeling.simulation.bands import runs_of
from modeling.simulation.operation import Operation
from modeling.simulation.outcome import Outcome
from modeling.stations.arrangements import arrangement

HYSTERESIS = 0.03
"""The distance between switching up and switching back, as a share of the table's top flow."""
_ALL_SETS_UP_TO = 7  # with more sets than this, only those that are best at some flow are compared


@dataclass(frozen=True, eq=False)
class Combination:
    """One set of units at every flow of a sweep: its electrical power [kW] and speeds [share of rated].

    The power is infinite where the set cannot deliver. `inside` tells where it keeps inside its limits.
    """

    running: Mask
    power: Array
    speeds: Array
    inside: Mask


@dataclass(frozen=True, eq=False)
class DispatchRow:
    """One band of the table: the set that runs over these steps of the sweep.

    The controller goes to the next row above `up_flow`, and back to the one before below `down_flow` [m³/h]. Each is
    None at its end of the table.
    """

    combination: Combination
    steps: slice
    up_flow: float | None
    down_flow: float | None


@dataclass(frozen=True, eq=False)
class DispatchTable:
    """Which units to run at each of `flows` [m³/h], and the extra energy [kWh] that its hysteresis costs."""

    flows: Array
    rows: list[DispatchRow]
    combinations: list[Combination]
    hysteresis_kwh: float


def dispatch_table(outcome: Outcome, swept: Operation) -> DispatchTable:
    """A controller's table of the units to run at each flow, with hysteresis at the switch points.

    `swept` is the optimal operation at even steps of flow. The hysteresis is costed on the demand of `outcome`.
    """
    flows = swept.need.flow
    width = max(2, round(HYSTERESIS * len(flows)))
    chosen, choice = np.unique(swept.phases[0].running.T, axis=0, return_inverse=True)
    everything = distinct_sets(swept.station)
    others = (
        [each for each in everything if not (each == chosen).all(axis=1).any()]
        if len(everything) <= _ALL_SETS_UP_TO
        else []
    )
    combinations = _combinations(swept, np.array([*chosen, *others]))
    choice = _cheapest_bands(swept, choice.ravel(), combinations, width + 2)
    # Below the least flow that some set gives inside its limits, there is nothing worth switching to.
    least = np.any([each.inside for each in combinations], axis=0).argmax()
    choice[:least] = choice[least]
    runs = runs_of(choice)
    sets = [combinations[choice[run.start]] for run in runs]
    switches = [_switch_steps(*pair, width) for pair in zip(sets, runs, sets[1:], runs[1:], strict=False)]
    ups, downs = [float(flows[up]) for _, up in switches], [float(flows[down]) for down, _ in switches]
    rows = [DispatchRow(*row) for row in zip(sets, runs, [*ups, None], [None, *downs], strict=True)]
    shown = sets if len(everything) > _ALL_SETS_UP_TO else combinations
    return DispatchTable(flows, rows, list(dict.fromkeys(shown)), _hysteresis_energy(outcome, swept, sets, ups, downs))


def _combinations(swept: Operation, sets: Mask) -> list[Combination]:
    station, need, ideal = swept.station, swept.need, swept.phases[0]
    steps = np.arange(len(need))
    solved, powers = run_sets(station, np.repeat(sets, len(need), axis=0).T, need[np.tile(steps, len(sets))])
    found = []
    for position, running in enumerate(sets):
        columns = position * len(need) + steps
        phase, power = solved[columns], powers[columns]
        inside = np.isfinite(power)
        stage = arrangement(station, [unit for unit, on in zip(station.units, running, strict=True) if on])
        forced = np.flatnonzero(~inside & stage.reaches(stage.max_speeds, need))
        if len(forced):
            outside = at_common_speed(stage, need[forced])
            phase.speeds[np.ix_(running, forced)], phase.flows[np.ix_(running, forced)] = outside.speeds, outside.flows
            power[forced] = phase[forced].power(station)
        best = (running == ideal.running.T).all(axis=1)
        found.append(
            Combination(running, np.where(best, swept.power, power), np.where(best, ideal.speeds, phase.speeds), inside)
        )
    return found


def _cheapest_bands(swept: Operation, ideal: Index, combinations: list[Combination], narrowest: int) -> Index:
    """The set for each step that uses least power, given that a band must be wide enough for hysteresis.

    A narrower band remains only where nothing else keeps inside the limits.
    """
    inside, power = (np.array([getattr(each, key) for each in combinations]) for key in ("inside", "power"))
    allowed = inside | (np.arange(len(combinations))[:, None] == ideal)
    narrow_cost = float(swept.power.sum())
    extra = np.where(allowed, np.minimum(power - swept.power, narrow_cost), 1e3 * narrow_cost)
    running = np.hstack([np.zeros((len(extra), 1)), np.cumsum(extra, axis=1)])
    least, last_band = np.zeros(len(ideal) + 1), [(0, 0)]
    for stop in range(1, len(least)):
        # A band has a token cost of its own, so that none is split for nothing.
        band_cost = narrow_cost * np.where(stop - np.arange(stop) < narrowest, 1, 1e-6)
        totals = running[:, [stop]] - running[:, :stop] + least[:stop] + band_cost
        combination, start = divmod(int(totals.argmin()), stop)
        least[stop] = totals[combination, start]
        last_band.append((combination, start))
    choice, stop = np.empty_like(ideal), len(ideal)
    while stop:
        combination, start = last_band[stop]
        choice[start:stop], stop = combination, start
    return choice


def _switch_steps(lower: Combination, below: slice, upper: Combination, above: slice, width: int) -> tuple[int, int]:
    """The steps at which to switch down and up. The overlap lies where both sets keep inside their limits."""
    last = below.stop - 1
    most_up, most_down = (above.stop - above.start) // 2, (below.stop - below.start - 1) // 2
    room_up = _leading(lower.inside[above][:most_up])
    room_down = _leading(upper.inside[below][::-1][:most_down])
    up = min(room_up, max(width // 2, width - room_down))
    down = min(width - up, most_down, _leading(np.isfinite(upper.power[below][::-1])) - 1)
    return last - max(down, 0), last + up


def _leading(flags: Mask) -> int:
    return int(np.cumprod(flags).sum())


def _hysteresis_energy(
    outcome: Outcome, swept: Operation, sets: list[Combination], ups: list[float], downs: list[float]
) -> float:
    """Replay a time series through the table. Without one, each set takes half of the time in an overlap."""
    flow, flows = outcome.operation.need.flow, swept.need.flow
    extra = np.array([np.where(np.isfinite(each.power), each.power - swept.power, 0.0) for each in sets])
    nearest = np.minimum(np.searchsorted(flows, flow), len(flows) - 1)
    low, high = np.searchsorted(ups, flow), np.searchsorted(downs, flow)
    on_low, on_high = (extra[row, nearest] * (outcome.operation.power > 0) for row in (low, high))
    if outcome.demand.starts is None:
        return max(0.0, outcome.total((on_low + on_high) / 2))
    # Inside an overlap the controller keeps the set of the side from which the flow came.
    zone = (low + high).astype(np.int16)[outcome.regimes.of_step]
    entries = np.flatnonzero(np.diff(zone, prepend=-1))
    from_above = np.repeat(np.diff(zone[entries], prepend=-1) < 0, np.diff(entries, append=len(zone)))
    hours_on_high = outcome.regimes.total(outcome.demand.hours * from_above)
    return max(0.0, float(on_high @ hours_on_high + on_low @ (outcome.hours - hours_on_high)))
