"""Where each setting takes the reserve in one step, and the energy that it draws, while the level moves."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from modeling.physics import Array
from modeling.storage.schedule.settings import Settings
from modeling.storage.tank import Tank

SMOOTH_CELLS = 128
"""Between so many points a move is as good as straight. A finer grid has a multiple of this many cells."""
_MAX_BANDS = 8
_STEEPEST = 0.25  # the most that one Runge–Kutta step may hold of the reserve's time constant
_MAX_PARTS = 12
# From the values at −1, 0 and 1 to the coefficients of 1, x and x².
_PARABOLA = np.array([[0, -0.5, 0.5], [1, 0, -1], [0, 0.5, 0.5]])


@dataclass(frozen=True, eq=False)
class Grid:
    """Rising `reserves` [m³] from zero to the capacity, at even steps of level."""

    reserves: Array

    @classmethod
    def of(cls, tank: Tank, cells: int) -> "Grid":
        """The storage in so many cells."""
        return cls(tank.reserve(np.linspace(tank.min_level, tank.max_level, cells + 1)[:: tank.sign]))

    def __len__(self) -> int:
        return len(self.reserves)

    @cached_property
    def _per_m3(self) -> float | None:
        widths = np.diff(self.reserves)
        return float(1 / widths.mean()) if np.ptp(widths) < 1e-9 * widths.mean() else None

    @cached_property
    def _places(self) -> Array:
        return np.arange(len(self), dtype=float)

    def place(self, reserves: Array) -> Array:
        """Reserves [m³] inside the storage as places on the grid, from zero to the number of cells."""
        return np.interp(reserves, self.reserves, self._places) if self._per_m3 is None else reserves * self._per_m3


@dataclass(frozen=True, eq=False)
class Moves:
    """dr/dt = flow(r) − demand, integrated over a step from each reserve r of the grid, under each setting.

    The answer is nearly straight in the demand, so it is kept as a parabola for each of a few bands between `least`
    and `most` demand [m³/h]. `hours` [h] is the usual step.
    """

    settings: Settings
    grid: Grid
    least: float
    most: float
    hours: float
    _known: dict[tuple[int, float], Array] = field(default_factory=dict, repr=False)
    _straight: dict[tuple[int, float], Array] = field(default_factory=dict, repr=False)

    @cached_property
    def _bands(self) -> tuple[int, float]:
        span = max(self.most - self.least, 1e-6)
        count = int(min(np.ceil(span * self.hours / 4 / np.diff(self.settings.reserves).min()), _MAX_BANDS))
        return count, span / count

    def locate(self, demand: Array) -> tuple[list[int], Array]:
        """The band of each demand [m³/h], and 1, x and x² of its place x in that band."""
        count, width = self._bands
        along = (demand - self.least) / width
        band = np.clip(along.astype(np.intp), 0, count - 1)
        x = 2 * (along - band) - 1
        return band.tolist(), np.stack([np.ones(len(x)), x, x * x], axis=1)

    def from_grid(self, demand: Array, hours: Array) -> Array:
        """The reserve [m³] at the end of these steps, and their energy [kWh], each by step, setting and start."""
        bands, powers = self.locate(demand)
        keys = list(zip(bands, hours.tolist(), strict=True))
        found = np.empty((2, len(keys), len(self.settings) * len(self.grid)))
        for key in set(keys):
            steps = [step for step, each in enumerate(keys) if each == key]
            found[:, steps] = powers[steps] @ self._parabolas(key)
        return found.reshape(2, len(keys), len(self.settings), -1)

    def lines(self, band: int, hours: float) -> Array:
        """For each point of the grid, the straight lines in r that hold up to the next, as rows of three coefficients.

        The rows run over the line's constant and its slope, then the end reserve and the energy, then the settings.
        """
        key = band, hours
        if key not in self._straight:
            values = self._parabolas(key).reshape(2, 3, len(self.settings), -1).transpose(3, 0, 2, 1)
            reserves = self.grid.reserves[:, None, None, None]
            slopes = np.diff(values, axis=0) / np.diff(reserves, axis=0)
            slopes = np.concatenate([slopes, slopes[-1:]])
            self._straight[key] = np.stack([values - slopes * reserves, slopes], axis=1).reshape(len(values), -1, 3)
        return self._straight[key]

    def _parabolas(self, key: tuple[int, float]) -> Array:
        if key not in self._known:
            band, hours = key
            demand = self.least + self._bands[1] * (band + np.array([0, 0.5, 1]))
            fine = self.grid.reserves
            coarse = fine[:: max((len(fine) - 1) // SMOOTH_CELLS, 1)]
            found = self._integrated(coarse, demand[:, None, None], hours)
            cell, share = np.divmod(np.interp(fine, coarse, np.arange(len(coarse))), 1)
            below, above = (found.take(cell.astype(np.intp) + side, axis=3, mode="clip") for side in (0, 1))
            self._known[key] = _PARABOLA.T @ (below + share * (above - below)).reshape(2, 3, -1)
        return self._known[key]

    def _integrated(self, reserves: Array, demand: Array, hours: float) -> Array:
        table, nodes = self.settings, self.settings.reserves
        slopes = np.diff([table.flow, table.power]) / np.diff(nodes)
        # A cliff in the flow, where a pump stops delivering, would make the steps unstable.
        slopes[0] = np.maximum(slopes[0], -2 * _MAX_PARTS / hours)
        constants = np.array([table.flow, table.power])[..., :-1] - slopes * nodes[:-1]
        lines = np.concatenate([constants, slopes]).reshape(4, -1)
        rows = (len(nodes) - 1) * np.arange(len(table))[:, None]
        parts = int(np.clip(np.ceil(-slopes[0].min() * hours / _STEEPEST), 2, _MAX_PARTS))

        def rates(reserve: Array) -> Array:
            # Past its ends the table goes on straight, which keeps the answer smooth in the demand.
            line = lines.take(rows + np.searchsorted(nodes[1:-1], reserve), axis=1)
            found = line[:2] + line[2:] * reserve
            found[0] -= demand
            return np.asarray(found)

        state, part = np.zeros((2, 3, len(table), len(reserves))), hours / parts
        state[0] = reserves
        for _ in range(parts):
            first = rates(state[0])
            second = rates(state[0] + part / 2 * first[0])
            third = rates(state[0] + part / 2 * second[0])
            state += part / 6 * (first + 2 * (second + third) + rates(state[0] + part * third[0]))
        return state
