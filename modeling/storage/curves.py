"""Flow and power against the reserve, for every setting of speeds that a run has asked for."""

from dataclasses import dataclass

import numpy as np

from modeling.physics import Array, Index
from modeling.stations.station import Station
from modeling.storage.tables import LEVELS, DutyTable
from modeling.storage.tank import Tank

_STRAIGHT = 1e-4  # a point that lies within this share of the line between its neighbours is left out
_STRIDES = (4, 2)
_SETTINGS_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class Points:
    """The points of all curves in a row, by setting and then by reserve [m³], with flow [m³/h] and power [kW].

    `outside` is 1 where a unit is outside its range of flow, overloaded or short of NPSH, and 0 elsewhere.
    """

    setting: Index
    reserves: Array
    flow: Array
    power: Array
    outside: Array

    def below(self, setting: Index, reserves: Array) -> Index:
        """The point at which the straight part that holds each reserve [m³] begins, on the curve of its setting."""
        span = 2 * self.reserves.max()
        found = np.searchsorted(self.setting * span + self.reserves, setting * span + reserves, side="right") - 1
        return np.minimum(found, np.searchsorted(self.setting, setting, side="right") - 2)


class Curves:
    """Settings are numbered as they are first asked for. Number zero has every unit stopped.

    A `thinned` curve keeps only the points that it needs, so that a walk has fewer events.
    """

    def __init__(self, station: Station, tank: Tank, thinned: bool = False) -> None:
        self.station, self.tank, self._thinned = station, tank, thinned
        self.lines: list[tuple[list[float], list[float], list[float]]] = []
        """For each setting: its reserves [m³], its flows [m³/h] at them, and the slopes between them."""
        self._numbers: dict[tuple[float, ...], int] = {}
        self._rows: list[Array] = []
        self._points: Points | None = None
        self.setting((0.0,) * len(station.units))

    def setting(self, speeds: tuple[float, ...]) -> int:
        """The number of the setting with these speeds [share of rated], one for each unit."""
        known = self._numbers.get(speeds)
        return self.settings_of(np.array(speeds)[:, None])[0] if known is None else known

    def settings_of(self, speeds: Array) -> list[int]:
        """The number of each column of `speeds` [share of rated]."""
        keys = list(map(tuple, speeds.T.tolist()))
        new = [key for key in dict.fromkeys(keys) if key not in self._numbers]
        for first in range(0, len(new), _SETTINGS_AT_ONCE):
            batch = new[first : first + _SETTINGS_AT_ONCE]
            table = DutyTable.of(self.station, self.tank, np.array(batch).T)
            for key, *rows in zip(batch, table.flow, table.power, ~table.inside | table.strained, strict=True):
                self._add(key, np.array([table.reserves, *rows]))
        return [self._numbers[key] for key in keys]

    def _add(self, speeds: tuple[float, ...], rows: Array) -> None:
        strides = (LEVELS - 1,) if not any(speeds) else _STRIDES if self._thinned else ()
        rows = next((rows[:, ::each] for each in strides if _is_straight(rows, each)), rows)
        self._numbers[speeds], self._points = len(self.lines), None
        self._rows.append(rows)
        self.lines.append((rows[0].tolist(), rows[1].tolist(), (np.diff(rows[1]) / np.diff(rows[0])).tolist()))

    @property
    def speeds(self) -> Array:
        """The speeds [share of rated], with a row for each unit and a column for each setting."""
        return np.array(list(self._numbers)).T

    @property
    def points(self) -> Points:
        """Every setting's points."""
        if self._points is None:
            setting = np.repeat(np.arange(len(self._rows)), [rows.shape[1] for rows in self._rows])
            self._points = Points(setting, *np.hstack(self._rows))
        return self._points


def _is_straight(rows: Array, stride: int) -> bool:
    misses = (np.abs(np.interp(rows[0], rows[0, ::stride], row[::stride]) - row) for row in rows[1:])
    return all((miss <= _STRAIGHT * row).all() for miss, row in zip(misses, rows[1:], strict=True))
