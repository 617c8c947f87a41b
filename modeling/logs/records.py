"""What a station logged, row by row. Every array has one value for each row, and NaN where the reading is missing."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Readings = NDArray[np.float64]


@dataclass(frozen=True)
class UnitLog:
    """One unit's readings; None for a quantity that is not logged. `speed` is relative to the rated speed.

    `current_a` and `running`, the share of the row that the unit ran, only serve to work out those three.
    """

    flow_m3h: Readings | None = None
    power_kw: Readings | None = None
    speed: Readings | None = None
    current_a: Readings | None = None
    running: Readings | None = None


@dataclass(frozen=True)
class StationLog:
    """Rows in the order of time. `time` is each row's start on the local clock, and `hours` is how long it lasts.

    `head_m` is the head across the pumps, as logged or from the pressures. `suction_level_m` lowers the static head,
    and `discharge_level_m` raises it.
    Rows before `calibrate_until` are for fitting, and the rest for judging the fit. A flow that is a mean
    over whole runs, `flow_is_per_run`, does not follow the level within one.
    """

    time: NDArray[np.datetime64]
    hours: Readings
    units: Mapping[str, UnitLog] = field(default_factory=dict)
    total_flow_m3h: Readings | None = None
    total_power_kw: Readings | None = None
    head_m: Readings | None = None
    suction_level_m: Readings | None = None
    calibrate_until: np.datetime64 | None = None
    discharge_level_m: Readings | None = None
    flow_is_per_run: bool = False
