"""Branch and bound over the sets of units, for all regimes at once."""

import math
from functools import partial

import numpy as np

from modeling.controls import speed, throttle
from modeling.controls.optimal.bounds import Bounds, alike_groups, distinct_sets
from modeling.controls.optimal.sharing import run_sets
from modeling.physics import Array, Index, Mask
from modeling.pumps.pump import LIMIT_TOLERANCE
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station
from modeling.stations.strain import distance_outside, strain

MAX_CANDIDATES = 256  # the most sets that are solved in one regime
_BLOCK = 2**18  # bounds held in memory at once, as regimes times sets
_BATCH = 4096  # pairs of a set and a regime that are worth one call


def max_regimes(station: Station) -> int:
    """How many regimes of a long series to solve: 4096, and down to 512 as the sets of units multiply."""
    sets = math.prod(len(group) + 1 for group in alike_groups(station))
    return int(np.clip(2**25 // sets, 512, 4096))


def solve(station: Station, need: Need) -> tuple[Phase, ...]:
    """Duty points of the set of units, and the speeds, that draw the least electrical power in each regime.

    Every unit keeps inside its limits, clear of overload and of lack of NPSH; where no set can, the nearest runs.
    Source: Klyuchnikova's problem, as reviewed by Voitov and Yalovik, solved here for all regimes at once.
    """
    best = _solved(station, need, guarded=True)
    outside = np.flatnonzero(np.isinf(best.power))
    strained = outside[strain(station, best.phase[outside]) > LIMIT_TOLERANCE]
    if len(strained):
        # Nothing spares the units here, so the limits of flow and speed decide alone.
        best.phase.put(strained, _solved(station, need[strained], guarded=False).phase)
    return (best.phase,)


def _solved(station: Station, need: Need, guarded: bool) -> "_Best":
    best = _Best(station, need, guarded)
    best.offer(np.arange(len(need)), speed.solve(station, need)[0])
    if any(unit.on_drive for unit in station.units):
        whole = arrangement(station)
        able = np.flatnonzero(whole.reaches(whole.full_speeds, need))
        best.offer(able, throttle.solve(station, need[able])[0])
    _search(best)
    _offer_lone_units(best)
    return best


class _Best:
    """The best duties so far. Any inside the limits beat all outside; those rank by how far out, and by power."""

    def __init__(self, station: Station, need: Need, guarded: bool) -> None:
        self.station, self.need, self.guarded = station, need, guarded
        self.phase = Phase.idle(len(station.units), len(need))
        self.power = np.full(len(need), np.inf)
        self._penalised = np.full(len(need), np.inf)

    def take(self, regimes: Index, phase: Phase, power: Array) -> None:
        """Consider duties that are inside the limits wherever their power is finite."""
        better = power < self.power[regimes] * (1 - 1e-7)
        self.phase.put(regimes[better], phase[better])
        self.power[regimes[better]] = power[better]

    def offer(self, regimes: Index, phase: Phase) -> None:
        power, distance = phase.power(self.station), distance_outside(self.station, phase)
        if self.guarded:
            distance = np.maximum(distance, strain(self.station, phase))
        inside = distance <= LIMIT_TOLERANCE
        self.take(regimes, phase, np.where(inside, power, np.inf))
        penalised = power * (1 + 10 * distance)
        nearer = np.isinf(self.power[regimes]) & (penalised < self._penalised[regimes])
        self.phase.put(regimes[nearer], phase[nearer])
        self._penalised[regimes[nearer]] = penalised[nearer]


def _search(best: _Best) -> None:
    station = best.station
    sets = distinct_sets(station)
    ranked, bounds = _ranked_sets(station, sets, best.need, best.guarded)
    regimes, start = np.arange(len(best.need)), 0
    while len(regimes) and start < ranked.shape[1]:
        # Few regimes take many sets in one go, since a call costs more than its arithmetic.
        stop = start + max(1, start // 2, _BATCH // len(regimes))
        hopeful = bounds[regimes, start:stop] < best.power[regimes, None]
        row, rank = np.nonzero(hopeful)
        if len(row):
            tried = regimes[row]
            phase, power = run_sets(station, sets[ranked[tried, start + rank]].T, best.need[tried], best.guarded)
            by_regime_then_power = np.lexsort((power, tried))
            winners = by_regime_then_power[np.diff(tried[by_regime_then_power], prepend=-1) > 0]
            best.take(tried[winners], phase[winners], power[winners])
        regimes, start = regimes[hopeful[:, -1]], stop


def _ranked_sets(station: Station, sets: Mask, need: Need, guarded: bool) -> tuple[Index, Array]:
    """For each regime, the most promising sets and their bounds, the lowest first."""
    bounds = Bounds.of(station, need, guarded)
    kept, rows = min(MAX_CANDIDATES, len(sets)), max(1, _BLOCK // len(sets))
    ranked, lowest = np.empty((len(need), kept), dtype=np.intp), np.empty((len(need), kept))
    for start in range(0, len(need), rows):
        block = slice(start, start + rows)
        values = bounds.for_sets(sets, block)
        chosen = np.argpartition(values, kept - 1, axis=1)[:, :kept]
        values = np.take_along_axis(values, chosen, axis=1)
        order = np.argsort(values, axis=1)
        ranked[block], lowest[block] = (np.take_along_axis(each, order, axis=1) for each in (chosen, values))
    return ranked, lowest


def _offer_lone_units(best: _Best) -> None:
    """A unit on its own may run left of its hump, and is the nearest thing to its limits at the lowest flows."""
    station, need = best.station, best.need
    for position, *_ in alike_groups(station):
        unit = station.units[position]
        alone = arrangement(station, [unit])
        hump = unit.running_pump.moved(unit.running_pump.reference.peak_flow, unit.max_speed)[0]
        level = need.flow < max(hump, unit.recirculation)
        regimes = np.flatnonzero((np.isinf(best.power) | level) & alone.reaches(alone.max_speeds, need))
        throttled = regimes[alone.reaches(alone.full_speeds, need[regimes])]
        for where, run in (
            (regimes, partial(speed.at_common_speed, alone)),
            (throttled, partial(alone.at_flow, alone.full_speeds)),
        ):
            if len(where):
                phase = Phase.idle(len(station.units), len(where))
                phase.put(np.arange(len(where)), run(need[where]), first_unit=position)
                best.offer(where, phase)
