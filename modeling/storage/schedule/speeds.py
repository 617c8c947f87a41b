"""The speeds that are worth trying: for each set of units and each flow, those that share the work best."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.physics import Array, Index, Mask, ratio
from modeling.simulation.demand import Demand
from modeling.simulation.regimes import need_of
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Phase
from modeling.stations.station import Station
from modeling.stations.strain import strain

_SPEEDS = 81
_POINTS = 17
_EXCHANGES = 14


@dataclass(frozen=True, eq=False)
class Ranges:
    """What one unit of each kind can do at each of some duty points of the station, within its limits.

    A unit's part is its flow [m³/h] in parallel and its head [m] in series, and the parts must add up to `total`. From
    `low` to `high` in even steps, `speed` [share of rated] and `power` [kW] go by kind, duty point and step.
    """

    total: Array
    usable: Mask
    low: Array
    high: Array
    speed: Array
    power: Array

    @classmethod
    def of(cls, station: Station, kinds: Index, flows: Array, lifts: Array) -> Self:
        """At these flows [m³/h] on the system curve, to which `lifts` [m] add."""
        need = need_of(Demand(flows, np.ones(len(flows)), head_offset_m=lifts), station.system)
        shared, total = arrangement(station).split(need.flow, need.head)
        leaders = np.unique(kinds, return_index=True)[1]
        usable, low, high, speed, power = map(
            np.array, zip(*(_range(station, u, shared) for u in leaders), strict=True)
        )
        return cls(total, usable, low, high, speed, power)

    def shared_out(self, counts: Index) -> tuple[Index, Index, Array, Array]:
        """Each set (a row of `counts` by kind) and duty point that go together, with the power [kW] and the speeds.

        The units begin equally far up their ranges. Then work passes from the one whose last m³ costs most to the one
        whose next costs least, in ever smaller amounts.
        """
        least, most = counts @ self.low, counts @ self.high
        possible = (counts @ ~self.usable == 0) & (least <= self.total) & (self.total <= most) & (most > least)
        sets, points = np.nonzero(possible)
        count, width = counts[sets], (self.high - self.low).T[points]
        along = ((self.total[points] - least[possible]) / (most - least)[possible])[:, None] * np.ones(count.shape)
        room, each = count * width, np.arange(len(sets))
        amount = np.where(room > 0, room, np.inf).min(axis=1, keepdims=True) / 2
        for _ in range(_EXCHANGES * int(((room > 0).sum(axis=1) > 1).any())):
            shift, now = ratio(amount, room), self._read(self.power, points, along)
            added, saved = (count * (self._read(self.power, points, along + by) - now) for by in (shift, -shift))
            taker = np.where((room > 0) & (along + shift <= 1), added, np.inf)
            giver = np.where((room > 0) & (along >= shift), saved, np.inf)
            up = taker.argmin(axis=1)
            giver[each, up] = np.inf
            down = giver.argmin(axis=1)
            pays = taker[each, up] + giver[each, down] < 0
            along[each, up] += pays * shift[each, up]
            along[each, down] -= pays * shift[each, down]
            amount[~pays] /= 2
        power = (count * self._read(self.power, points, along)).sum(axis=1)
        return sets, points, power, self._read(self.speed, points, along)

    @staticmethod
    def _read(table: Array, points: Index, along: Array) -> Array:
        place = np.clip(along, 0, 1 - 1e-12) * (_POINTS - 1)
        cell, kinds = place.astype(np.intp), np.arange(len(table))
        below, above = (table[kinds, points[:, None], cell + side] for side in (0, 1))
        return np.asarray(below + (place - cell) * (above - below))


def _range(station: Station, position: int, shared: Array) -> tuple[Mask, Array, Array, Array, Array]:
    unit = station.units[position]
    speeds, alone = np.linspace(unit.min_speed, unit.max_speed, _SPEEDS), arrangement(station, [unit])
    tried, at = np.tile(speeds, len(shared)), np.repeat(shared, _SPEEDS)
    part = alone.parts(tried[None], at)[0]
    flow, head = alone.join(at, part)
    phase = Phase.idle(len(station.units), len(tried))
    phase.speeds[position], phase.flows[position], phase.heads[position] = tried, flow, head
    # A unit that is strained at every speed is still worth a range, for a station that has no better.
    inside = (unit.running_pump.in_field(flow, tried) & (part > 0)).reshape(-1, _SPEEDS)
    safe = inside & (strain(station, phase) <= 0).reshape(-1, _SPEEDS)
    good = safe if safe.any() else inside
    parts, powers = part.reshape(good.shape), phase.power(station).reshape(good.shape)
    low, high = np.zeros((2, len(shared)))
    speed, power = np.zeros((2, len(shared), _POINTS))
    for point in np.flatnonzero(good.any(axis=1)):
        kept = good[point]
        low[point], high[point] = parts[point, kept][[0, -1]]
        even = np.linspace(low[point], high[point], _POINTS)
        speed[point], power[point] = (np.interp(even, parts[point, kept], y[kept]) for y in (speeds, powers[point]))
    return good.any(axis=1), low, high, speed, power
