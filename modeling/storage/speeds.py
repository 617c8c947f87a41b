"""The speed at which a set of units takes least energy for each m³, at each level."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from modeling.physics import Array, ratio
from modeling.stations.station import Station
from modeling.storage.rules import Rules
from modeling.storage.tables import DutyTable
from modeling.storage.tank import Tank

BEST = -1.0
"""Stands among speeds for one that is still to be found."""
_LEVELS = 17
_SPEED_STEP = 0.005


def best_speeds(station: Station, tank: Tank, speeds: tuple[float, ...], rules: Rules) -> tuple[Array, Array]:
    """Rising reserves [m³], and for each a column of speeds [share of rated] with the units marked `BEST` filled in.

    Those units share one speed, as far as their limits allow. It keeps every unit inside its range of flow, its motor's
    power and its NPSH, and the station within the rules on flow; where no speed does, it breaks the fewest of these.
    """
    free = np.array(speeds)[:, None] == BEST
    slowest, fastest = (
        np.array([[getattr(unit, end)] for unit in station.units]) for end in ("min_speed", "max_speed")
    )
    steps = np.arange(np.ceil(fastest[free].max() / _SPEED_STEP), np.floor(slowest[free].min() / _SPEED_STEP) - 1, -1)
    tried = np.where(free, np.clip((steps * _SPEED_STEP).round(6), slowest, fastest), np.array(speeds)[:, None])
    table = DutyTable.of(station, tank, tried, _LEVELS)
    flow = table.flow
    against_rules = (flow < (rules.min_flow_m3h or 0)) | (flow > (rules.max_flow_m3h or np.inf))
    faults = 8 * (flow <= 0) + 2 * against_rules + 1 * ~table.inside + 1 * table.strained
    # A speed is kept until the level has reached the next one of the table.
    faults = sliding_window_view(np.pad(faults, ((0, 0), (1, 1)), "edge"), 3, axis=1).max(axis=2)
    energy = np.where(faults == faults.min(axis=0), ratio(table.power, flow), np.inf)
    return table.reserves, tried[:, energy.argmin(axis=0)]
