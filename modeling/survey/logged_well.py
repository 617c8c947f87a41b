"""Each unit's flow from a wet well's logged level: the drawdown of every cycle."""

from dataclasses import dataclass

import numpy as np

from modeling.physics import Array, Index, ratio

LONGEST_RUN_HOURS = 2.0  # over a longer time between two stops, the inflow is not known
LEAST_CYCLES = 5
_SMOOTHED_CYCLES = 9
_UNKNOWN = -1


@dataclass(frozen=True, eq=False)
class WellFlows:
    """`flows` [m³/h] has a row for each unit, of means over the log's rows; NaN where no drawdown gives it.

    `cycles` is how many runs were timed, and `scatter` the usual share by which one differs from those around it.
    `falling_stops` is the share of the stops in which the well is drawn down, as by a unit that is not logged.
    """

    flows: Array
    cycles: int = 0
    scatter: float = 0.0
    falling_stops: float = 0.0


def well_flows(starts: Array, hours: Array, volumes: Array, shares: Array) -> WellFlows:
    """Q = inflow − dV/dt for each run, where the inflow is dV/dt in the stops before and after it.

    starts and hours of the rows [h]; the well's volume in each [m³]; and for each unit, the share of each row that it
    ran at a fixed speed. Units that run together share their flow as they pump alone. A run that cannot be timed
    takes the flow of the same units' runs around it. Source: the well's balance of volume.
    """
    bits = 2 ** np.arange(len(shares))
    sets = np.where(np.isnan(shares).any(axis=0), _UNKNOWN, bits @ (shares > 0))
    whole = np.where(((shares == 0) | (shares == 1)).all(axis=0), sets, _UNKNOWN)
    spell_sets, times, lengths, rates, falls = _spells(starts, hours, volumes, whole)
    flows, stops = np.where(shares == 0, 0.0, np.nan), spell_sets == 0
    if not stops.any():
        return WellFlows(flows)
    # The time from the end of the stop before each spell to the start of the stop after it.
    ends, begins = (times + lengths / 2)[stops], (times - lengths / 2)[stops]
    between = (np.append(begins, np.inf) - np.append(-np.inf, ends))[np.cumsum(stops)]
    timed = ~stops & (between <= LONGEST_RUN_HOURS)
    pumped = np.interp(times, times[stops], rates[stops]) - rates
    from scipy.ndimage import median_filter  # Slow to import, and needed only for a log of a well.

    totals, misses = {}, []
    for each in np.unique(spell_sets[timed]).tolist():
        own = timed & (spell_sets == each)
        smooth = median_filter(pumped[own], _SMOOTHED_CYCLES, mode="mirror")
        totals[each] = times[own], smooth
        misses.append(np.abs(ratio(pumped[own], smooth) - 1))
    alone = np.array([np.median(totals[bit][1]) if bit in totals else np.nan for bit in bits.tolist()])
    for each, (when, total) in totals.items():
        rows, members = np.flatnonzero(sets == each), (each & bits) > 0
        weights = members * (alone if (alone[members] > 0).all() else 1.0)
        parts = np.nan_to_num(weights) / np.nansum(weights)
        flows[:, rows] = parts[:, None] * shares[:, rows] * np.interp(starts[rows], when, total)
    if not misses:
        return WellFlows(flows)
    falling = falls[stops] > np.median(falls[timed]) / 2
    return WellFlows(flows, int(timed.sum()), float(np.median(np.concatenate(misses))), float(falling.mean()))


def _spells(starts: Array, hours: Array, volumes: Array, sets: Index) -> tuple[Index, Array, Array, Array, Array]:
    """Each unbroken time with one set of units running.

    That set; its middle and length [h]; the volume's mean rise [m³/h], and its deepest fall [m³].
    """
    steps, rises = np.diff(starts), np.diff(volumes)
    usable = (sets[:-1] == sets[1:]) & (sets[1:] != _UNKNOWN) & ~np.isnan(rises) & np.isclose(steps, hours[:-1])
    firsts = usable & ~np.append(False, usable[:-1])
    spell = np.cumsum(firsts)[usable] - 1
    lengths = np.bincount(spell, steps[usable]).astype(float)
    # Each spell is lifted above all before it, so that one running maximum serves them all.
    lifted = np.cumsum(rises[usable]) + spell * (1 + 2 * np.abs(rises[usable]).sum())
    falls = np.zeros(len(lengths))
    np.maximum.at(falls, spell, np.maximum.accumulate(np.maximum(lifted, lifted - rises[usable])) - lifted)
    rates = np.bincount(spell, rises[usable]) / lengths
    return sets[:-1][firsts], starts[:-1][firsts] + lengths / 2, lengths, rates, falls
