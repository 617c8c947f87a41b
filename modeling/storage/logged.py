"""What a log of the pumped flow and the level says of the storage: its draw or inflow, and where it ended."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from modeling.physics import Array
from modeling.simulation.demand import Demand
from modeling.storage.steps import require_series
from modeling.storage.tank import Tank

# A row that is followed by a gap of more than this share of its length has no level at its end.
_GAP_ROWS = 0.5


@dataclass(frozen=True, eq=False)
class LoggedStorage:
    """`levels` [m] are those at the start of each step of `demand`, the draw or inflow, and at last at the end.

    `tank` starts at the first of them. `gained_m3` is what was pumped beyond the demand, and `backflow_m3` what the
    balance of single rows showed as flowing the wrong way.
    """

    tank: Tank
    levels: Array
    demand: Demand
    gained_m3: float
    backflow_m3: float

    @classmethod
    def of(cls, tank: Tank, pumped: Demand, levels: Array) -> Self:
        """From the pumped flow of each row and the level [m] at its start: demand = pumped − gain in reserve.

        A gauge's noise can make a row's demand negative. The running total is therefore fitted by the nearest one that
        never falls, which evens that out with the neighbours and keeps the volume.
        """
        from scipy.optimize import isotonic_regression  # Slow to import, and needed only with a log.

        demand = Demand(pumped.flow_m3h, pumped.hours, starts=pumped.starts, starts_utc=pumped.starts_utc)
        apart = np.diff(require_series(demand)) / np.timedelta64(1, "h") - demand.hours[:-1]
        gains = np.append(tank.sign * np.diff(_volumes(tank, levels)) * (apart <= _GAP_ROWS * demand.hours[:-1]), 0.0)
        passed = np.append(0.0, np.cumsum(demand.flow_m3h * demand.hours - gains))
        rising = np.clip(isotonic_regression(passed).x, 0.0, max(passed[-1], 0.0))
        rising[0], rising[-1] = 0.0, max(passed[-1], 0.0)
        return cls(
            replace(tank, start_level=float(np.clip(levels[0], tank.min_level, tank.max_level))),
            np.append(levels, levels[-1]),
            replace(demand, flow_m3h=np.diff(rising) / demand.hours),
            demand.volume_m3 - float(rising[-1]),
            float(np.maximum(-np.diff(passed), 0.0).sum()),
        )

    def hours_outside(self, margin: float) -> float:
        """The time [h] for which the level is beyond the storage's, by more than this share of their range."""
        tank, levels = self.tank, self.levels[:-1]
        beyond = np.maximum(tank.min_level - levels, levels - tank.max_level)
        return float(self.demand.hours @ (beyond > margin * (tank.max_level - tank.min_level)))


def _volumes(tank: Tank, levels: Array) -> Array:
    """Beyond the tank's table its walls go on as they end."""
    areas = np.diff(tank.volumes) / np.diff(tank.levels)
    below, above = np.minimum(levels - tank.levels[0], 0.0), np.maximum(levels - tank.levels[-1], 0.0)
    return np.asarray(tank.volume(levels) + areas[0] * below + areas[-1] * above)
