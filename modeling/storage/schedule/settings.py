"""The settings among which a plan chooses: sets of units with their speeds, and where each may run."""

import itertools
from dataclasses import dataclass, replace
from math import prod
from typing import Self

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import Array, Index, Mask, ratio
from modeling.stations.station import Station
from modeling.storage.rules import Rules
from modeling.storage.schedule.speeds import Ranges
from modeling.storage.tables import DutyTable
from modeling.storage.tank import Tank

MAX_SETS = 256
"""The sets of eight unlike units. Like units give fewer: only their number counts."""
_FEW_SETS = 32  # up to this many, every set is kept at full speed
_SPARE_SETS = 4  # for each flow, where a rule on runs or rests may bar the best set
_MOST_FLOWS = 160
_SPEED_DECIMALS = 4
_FLOW_MARGIN = 2e-4


@dataclass(frozen=True, eq=False)
class Settings:
    """`speeds` [share of rated] has a row for each unit and a column for each setting. Like units share a kind.

    The tables have a row for each setting and a column for each of `reserves` [m³]: flow [m³/h], power [kW], where
    every running unit `delivers`, and where each is `safe` within its limits. The `best` settings are not spares.
    """

    speeds: Array
    kinds: Index
    reserves: Array
    flow: Array
    power: Array
    delivers: Mask
    safe: Mask
    best: Mask

    @classmethod
    def of(cls, station: Station, tank: Tank, rules: Rules, flows: int, step_hours: float) -> Self:
        """With VFDs, speeds are found for at least so many `flows`, and for more where a step [h] needs finer ones."""
        kinds = kinds_of(station)
        speeds, best = _chosen(station, tank, rules, kinds, flows, step_hours)
        table = DutyTable.of(station, tank, speeds)
        phase, shape = table.operation.phases[0], table.flow.shape
        delivers = ((phase.flows > 0) == phase.running).all(axis=0).reshape(shape)
        inside, eased = table.inside, ~table.strained
        # A strain that no setting of a unit escapes is reported with the result, and is no reason to leave it idle.
        spared = np.asarray(((speeds > 0) & (inside & eased).any(axis=1)).any(axis=1))
        safe = inside & (eased | (speeds[~spared] > 0).T.any(axis=1, keepdims=True))
        return cls(speeds, kinds, table.reserves, table.flow, table.power, delivers, safe, best)

    def __len__(self) -> int:
        return self.speeds.shape[1]

    def __getitem__(self, kept: Index | Mask) -> Self:
        tables = {name: getattr(self, name)[kept] for name in ("flow", "power", "delivers", "safe", "best")}
        return replace(self, speeds=self.speeds[:, kept], **tables)

    def at(self, table: Array, reserves: Array) -> Array:
        """One of the tables at other reserves [m³]."""
        return np.array([np.interp(reserves, self.reserves, row) for row in table])

    def spans(self, allowed: Mask) -> tuple[Array, Array]:
        """The reserves [m³] at the ends of each setting's longest run of `allowed` points; reversed without one."""
        points = np.arange(len(self.reserves))
        run = points - np.maximum.accumulate(np.where(allowed, -1, points), axis=1)
        last, length = run.argmax(axis=1), run.max(axis=1)
        first = np.minimum(last - length + 1, points[-1])
        return np.where(length > 1, self.reserves[first], np.inf), np.where(length > 1, self.reserves[last], -np.inf)

    def within(self, rules: Rules) -> tuple[Array, Array]:
        """The reserves [m³] between which each setting delivers, and keeps the rules on flow."""
        low, high = self.spans(self.delivers)
        running = self.speeds.any(axis=0)
        for row in np.flatnonzero(running):
            rising = np.maximum.accumulate(self.flow[row, ::-1]), self.reserves[::-1]
            if rules.min_flow_m3h:
                high[row] = min(high[row], np.interp(rules.min_flow_m3h, *rising, left=np.inf, right=-np.inf))
            if rules.max_flow_m3h is not None:
                low[row] = max(low[row], np.interp(rules.max_flow_m3h, *rising, left=np.inf, right=-np.inf))
        return np.where(running | (not rules.never_stop), low, np.inf), high


def kinds_of(station: Station) -> Index:
    """A number for each unit, the same for like units. Raises `InputError` where they give too many sets."""
    nameless = [replace(unit, name="", standby=False) for unit in station.units]
    kinds = np.unique([nameless.index(unit) for unit in nameless], return_inverse=True)[1]
    if (sets := prod((np.bincount(kinds) + 1).tolist())) > MAX_SETS:
        text = message(
            "These units can run in {count} different sets, and a schedule takes up to {limit}: eight unlike units, "
            "or more if some are alike. Name fewer units in the scenario's order.",
            count=sets,
            limit=MAX_SETS,
        )
        raise InputError("order", text)
    return kinds


def _chosen(
    station: Station, tank: Tank, rules: Rules, kinds: Index, flows: int, step_hours: float
) -> tuple[Array, Mask]:
    """The speeds of the settings, and which of them are the best for some flow."""
    counts = np.array(list(itertools.product(*(range(size + 1) for size in np.bincount(kinds)))))
    place_in_kind = np.array([np.count_nonzero(kinds[:unit] == kind) for unit, kind in enumerate(kinds)])
    on = (place_in_kind < counts[:, kinds]).T
    slowest, fastest = (
        np.array([[getattr(unit, end)] for unit in station.units]) for end in ("min_speed", "max_speed")
    )
    driven = bool((fastest > slowest).any())
    if len(counts) <= _FEW_SETS and not driven:
        return on * fastest, np.ones(len(counts), dtype=bool)

    lifts = tank.lift(np.linspace(tank.min_level, tank.max_level, 5))
    sets = np.tile(np.arange(len(counts)), 2 if driven else 1)
    ends = np.hstack([on * fastest, on * slowest])[:, : len(sets)]
    size = on.sum(axis=0)[sets]
    always = (size <= 1) | (size == len(kinds)) | (len(counts) <= _FEW_SETS)
    table = DutyTable.of(station, tank, ends, 3)
    top = max(float(table.flow.max()), 1e-9)
    finest = min(tank.capacity / step_hours / 4, (rules.max_flow_change_m3h or np.inf) / 3)
    spacing = top / np.clip(top / finest, flows, _MOST_FLOWS)
    # The candidates, each with the level that it was found at: 0, 2 or 4 for the ends and the middle of the storage.
    column, level = np.nonzero(table.inside & (table.flow > 0))
    found = [(sets[column], (2 * level - 2) * tank.sign + 2, table.flow[column, level], table.power[column, level])]
    speeds = [ends[:, column]]
    if driven:
        levels, targets = _duty_points(rules, spacing, top)
        ranges = Ranges.of(station, kinds, targets, lifts[levels])
        of_set, point, power, by_kind = ranges.shared_out(counts)
        found.append((of_set, levels[point], targets[point], power))
        speeds.append(on[:, of_set] * np.clip(by_kind.T[kinds].round(_SPEED_DECIMALS), slowest, fastest))
    of_set, level, flow, power = map(np.concatenate, zip(*found, strict=True))
    rank = _ranks(level, np.rint(flow / spacing / np.where(level == 2, 1, 3)), ratio(power, flow))
    if driven:
        at_limit = np.isin(flow, _flow_limits(rules))
        rank[at_limit] = _ranks(level[at_limit], flow[at_limit], power[at_limit])
    kept = rank < np.where(level == 2, _SPARE_SETS if rules.times_units else 1, 1)
    columns = np.hstack([ends[:, always], np.hstack(speeds)[:, kept]])
    best = np.append(np.ones(always.sum()), rank[kept] == 0)
    distinct, same = np.unique(columns, axis=1, return_inverse=True)
    return distinct, np.bincount(same.ravel(), best) > 0


def _flow_limits(rules: Rules) -> list[float]:
    limits = ((rules.min_flow_m3h, 1 + _FLOW_MARGIN), (rules.max_flow_m3h, 1 - _FLOW_MARGIN))
    return [flow * inward for flow, inward in limits if flow]


def _duty_points(rules: Rules, spacing: float, top: float) -> tuple[Index, Array]:
    """Levels, by their number, and flows [m³/h]: all flows at half height, fewer at the ends, and the rules' own."""
    flows = np.arange(spacing, top, spacing)
    points = [(2, flow) for flow in flows] + [(level, flow) for level in (0, 4) for flow in flows[2::3]]
    points += [(level, flow) for level in range(5) for flow in _flow_limits(rules)]
    levels, targets = zip(*points, strict=True)
    return np.array(levels), np.array(targets)


def _ranks(level: Index, band: Array, cost: Array) -> Index:
    """Each candidate's place by cost, among those of its level and band."""
    order = np.lexsort((cost, band, level))
    opens = (np.diff(level[order], prepend=-1) != 0) | (np.diff(band[order], prepend=-1) != 0)
    rank, place = np.empty(len(order), dtype=np.intp), np.arange(len(order))
    rank[order] = place - np.maximum.accumulate(place * opens)
    return rank
