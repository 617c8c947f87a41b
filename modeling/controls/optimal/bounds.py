"""A lower bound on the power of every set of units in every regime.

For any price λ ≥ 0 on what the units add, a set's power is at least λ·total + Σ min(power − λ·part) over its units.
The minima belong to single units, so one matrix product bounds all the sets.
"""

import itertools
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from modeling.controls.optimal.windows import ParallelWindow, Window, windows
from modeling.physics import Array, Mask, ratio
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Need
from modeling.stations.station import Station, Unit

Singles = NDArray[np.float32]
# The values of λ that are tried, as multiples of the thriftiest unit's power per part.
_PRICES = np.concatenate([[0, 0.15, 0.3], np.geomspace(0.45, 2.0, 14), [2.7, 4.5]])[:, None]
_UNABLE = 1e12  # stands for infinity, which a matrix product would turn into NaN


def alike_groups(station: Station) -> list[list[int]]:
    """The positions of the units, grouped where they differ in name alone."""
    groups: dict[Unit, list[int]] = {}
    for position, unit in enumerate(station.units):
        groups.setdefault(replace(unit, name="", standby=False), []).append(position)
    return list(groups.values())


def distinct_sets(station: Station) -> Mask:
    """Every set of units, one to a row. Of units that are alike, the first in order run."""
    groups = alike_groups(station)
    counts = np.array(list(itertools.product(*(range(len(group) + 1) for group in groups))))[1:]
    sets = np.zeros((len(counts), len(station.units)), dtype=bool)
    for group, count in zip(groups, counts.T, strict=True):
        sets[:, group] = count[:, None] > np.arange(len(group))
    return sets


@dataclass(frozen=True, eq=False)
class Bounds:
    """Lower bounds on the electrical power [kW] of any set of units, in each regime.

    `margins[price, regime, unit]` is min(power − λ·part), and `offsets[price, regime]` is λ·total.
    """

    margins: Singles
    offsets: Singles
    least: Singles
    most: Singles
    total: Array

    @classmethod
    def of(cls, station: Station, need: Need, guarded: bool = True) -> Self:
        """The bounds for this station's units in these regimes; `guarded` as for `windows`."""
        shared, total = arrangement(station).split(need.flow, need.head)
        options = [_options(window, shared) for window in windows(station, guarded)]
        # Prices are multiples of the units' own power per part, which makes one grid serve every station.
        thriftiest = [
            np.where(able & (parts > 0), ratio(powers, parts).clip(0), np.inf).min(axis=0)
            for parts, powers, able in options
        ]
        typical = np.min(thriftiest, axis=0)
        prices = (_PRICES * np.where(np.isfinite(typical), typical, 0.0)).astype(np.float32)
        margins, least, most = [], [], []
        for parts, powers, able in options:
            costs, sizes = np.where(able, powers, _UNABLE).astype(np.float32), parts.astype(np.float32)
            margins.append([(costs - price * sizes).min(axis=0) for price in prices])
            least.append(np.where(able, sizes, _UNABLE).min(axis=0) * (not station.in_series))
            most.append(np.where(able, sizes, 0).max(axis=0))
        return cls(
            np.stack(margins, axis=2),
            (prices * total).astype(np.float32),
            np.transpose(least).astype(np.float32),
            np.transpose(most).astype(np.float32),
            total,
        )

    def for_sets(self, sets: Mask, regimes: slice) -> Singles:
        """The least power [kW] that each set could draw; infinite where it cannot give the flow.

        `sets` has a set in each row. The result has a row for each regime and a column for each set.
        """
        weights = sets.T.astype(np.float32)
        total = self.total[regimes, None].astype(np.float32)
        bound = np.zeros((len(total), len(sets)), dtype=np.float32)
        for margins, offsets in zip(self.margins[:, regimes], self.offsets[:, regimes], strict=True):
            priced = margins @ weights
            priced += offsets[:, None]
            np.maximum(bound, priced, out=bound)
        unable = (self.most[regimes] @ weights < total * 0.9999) | (self.least[regimes] @ weights > total * 1.0001)
        bound[unable | (bound > _UNABLE / 2)] = np.inf
        return bound


def _options(window: Window, shared: Array) -> tuple[Array, Array, Mask]:
    """Parts that the unit could add, one to a row, their powers, and whether each is open to it in the regime."""
    lowest, highest = window.shared_range
    parts, powers = window.sample(np.clip(shared, lowest, highest), 11)
    if not window.is_fixed:
        # Between two samples a convex cost sags below their chord by an eighth of its second difference.
        powers -= np.pad(np.diff(powers, 2, axis=0).clip(0), [(1, 1), (0, 0)], "edge") / 8
    able = np.broadcast_to(shared <= highest * (1 + 1e-6), parts.shape)
    if not isinstance(window, ParallelWindow):
        return parts, powers, able & (shared >= lowest * (1 - 1e-6))
    flows, heads, throttled = (
        np.broadcast_to(each[:, None], (len(each), len(shared))) for each in window.throttled_points
    )
    return np.vstack([parts, flows]), np.vstack([powers, throttled]), np.vstack([able, heads >= shared])
