"""A tank or a wet well: its volume at each level, and what the level does to the static head."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from modeling.physics import Array, Values

Side = Literal["discharge", "suction"]
_SLIVER = 1e-6  # of the mean area


@dataclass(frozen=True)
class Tank:
    """Storage of any shape: `volumes` [m³] at rising `levels` [m], straight between them.

    On the discharge side the station fills it and the demand is drawn from it. On the suction side the station empties
    it and the demand is its inflow. One that is filled `over_the_top` leaves the head alone.

    Both sides are worked in one quantity, the reserve [m³]: how much demand can pass before the storage fails. That is
    the water above `min_level` in a tank, and the room below `max_level` in a well. Pumping adds to the reserve and the
    demand takes from it. It lies between zero and `capacity`, and the head never falls as it grows.
    """

    side: Side
    levels: tuple[float, ...]
    volumes: tuple[float, ...]
    min_level: float
    max_level: float
    start_level: float
    over_the_top: bool = False

    @classmethod
    def upright(
        cls, side: Side, area: float, min_level: float, max_level: float, start_level: float, over_the_top: bool = False
    ) -> Self:
        """Storage with upright walls. area [m²], levels [m].

        >>> float(Tank.upright("suction", 12, 0.5, 3.5, 1).start_reserve)
        30.0
        """
        levels = (min_level, max_level)
        return cls(side, levels, (area * min_level, area * max_level), min_level, max_level, start_level, over_the_top)

    @classmethod
    def shaped(
        cls,
        side: Side,
        levels: Sequence[float],
        volumes: Sequence[float],
        min_level: float,
        max_level: float,
        start_level: float,
        over_the_top: bool = False,
    ) -> Self:
        """Storage from a table of volumes [m³] at rising levels [m]. Where the volume stands still, it gets a sliver,
        so that each volume has one level.
        """
        rises = np.maximum(np.diff(volumes), _SLIVER * np.ptp(volumes) / np.ptp(levels) * np.diff(levels))
        rising = volumes[0] + np.append(0.0, np.cumsum(rises))
        return cls(side, tuple(levels), tuple(rising.tolist()), min_level, max_level, start_level, over_the_top)

    def enlarged(self, volume: float) -> Self:
        """With an upright cell beside it that holds this volume [m³] between the same lowest and highest level."""
        area = volume / (self.max_level - self.min_level)
        volumes = (
            each + area * (level - self.levels[0]) for level, each in zip(self.levels, self.volumes, strict=True)
        )
        return replace(self, volumes=tuple(volumes))

    @cached_property
    def _table(self) -> Array:
        return np.array([self.levels, self.volumes], dtype=float)

    @property
    def sign(self) -> int:
        """1 where pumping raises the level, and −1 where it lowers it."""
        return 1 if self.side == "discharge" else -1

    def volume(self, level: Values) -> Values:
        """The volume [m³] at a level [m]."""
        return np.interp(level, self._table[0], self._table[1])

    @cached_property
    def _spent_volume(self) -> float:
        return float(self.volume(self.min_level if self.side == "discharge" else self.max_level))

    @cached_property
    def capacity(self) -> float:
        """The volume [m³] between the lowest and the highest level."""
        return float(self.volume(self.max_level) - self.volume(self.min_level))

    @cached_property
    def start_reserve(self) -> float:
        """The reserve [m³] at the start of the period."""
        return float(self.reserve(self.start_level))

    def reserve(self, level: Values) -> Values:
        """The reserve [m³] at a level [m] between the lowest and the highest."""
        return self.sign * (self.volume(level) - self._spent_volume) + 0.0

    def level(self, reserve: Values) -> Values:
        """The level [m] at a reserve [m³]."""
        return np.interp(self._spent_volume + self.sign * reserve, self._table[1], self._table[0])

    def submergence(self, level: Values) -> Values:
        """What a level [m] adds to the NPSH available [m], which is given at a well's lowest level."""
        return np.subtract(level, self.min_level) * float(self.side == "suction")

    def lift(self, level: Values) -> Values:
        """What a level [m] adds to the static head [m], which is given at level zero."""
        return np.multiply(level, 0.0 if self.over_the_top else float(self.sign))
