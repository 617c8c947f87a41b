from dataclasses import replace

import numpy as np

from modeling.controls import speed
from modeling.controls.base import MAX_REGIMES, Control
from modeling.messages import gettext_noop
from modeling.physics import Array, Mask, ratio
from modeling.pumps.pump import LIMIT_TOLERANCE
from modeling.stations.arrangements import arrangement, stages
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station
from modeling.stations.strain import distance_outside, strain

# The best speed is sought on ever finer grids, as shares of the speed range around the best so far.
_SPEED_GRIDS = (np.arange(-5, 6) / 10, np.arange(-3, 4) / 40, np.arange(-3, 4) / 160)
_BEST_SPEED_REGIMES = 800  # each is solved at every speed of the grids
_OUTSIDE = 1e3  # a speed that breaks a limit counts as this many times dearer


def solve(station: Station, need: Need) -> tuple[Phase, ...]:
    """Duty points under on/off control against a wet well or a tank, with no throttling.

    The stage below the demand and the stage above it share the time, so that the mean flow is the demand. Units on a
    VFD run at the station's `run_speed`, or at the speed that takes least energy inside their limits. Where that speed
    cannot keep up, they run without a stop, as fast as the demand needs.
    """
    if station.run_speed is None or not any(unit.on_drive for unit in station.units):
        return _cycled(station, need)[:2]
    if station.run_speed == "best":
        below, above, keeps_up = _cycled(station, need, _best_speeds(station, need))
        steady = speed.solve(station, need)[0]
        regimes = np.flatnonzero(~keeps_up | (_cost(station, steady) < _cost(station, below, above)))
        above.put(regimes, steady[regimes])
    else:
        below, above, keeps_up = _cycled(station, need, np.full(len(need), station.run_speed))
        regimes = np.flatnonzero(~keeps_up)
        if len(regimes):
            all_at_once = replace(station, staging_flows=() if station.in_series else (0.0,) * len(station.units))
            above.put(regimes, speed.solve(all_at_once, need[regimes])[0])
    below.share[regimes] = 0.0
    return below, above


def _cycled(station: Station, need: Need, run_speeds: Array | None = None) -> tuple[Phase, Phase, Mask]:
    """The two phases, and the regimes in which they keep up with the demand."""
    below, above = (Phase.idle(len(station.units), len(need)) for _ in range(2))
    regimes = np.arange(len(need))
    # At one speed a stage meets the same system curve at the same point, whatever the demand.
    alike = need.static_head if run_speeds is None else need.static_head + 1j * run_speeds
    for stage in stages(station):
        if not len(regimes):
            break
        below.put(regimes, above[regimes])
        _, first, same = np.unique(alike[regimes], return_index=True, return_inverse=True)
        speeds = stage.full_speeds
        if run_speeds is not None:
            speeds = np.clip(run_speeds[regimes[first]], stage.min_speeds, stage.max_speeds)
        meeting = stage.on_system(speeds, need[regimes[first]])[same]
        above.put(regimes, meeting)
        regimes = regimes[stage.delivered(meeting) < need.flow[regimes] * (1 - 1e-6)]
    least, most = (arrangement(station).delivered(phase) for phase in (below, above))
    if station.gravity_flow:
        by_gravity = need.gravity_flow()
        stopped = np.flatnonzero(by_gravity > least)
        below.put(stopped, Phase.idle(0, len(stopped)))
        least = np.maximum(least, by_gravity)
    share = np.clip(ratio(need.flow - least, most - least), 0, 1)
    return replace(below, share=1 - share), replace(above, share=share), most >= need.flow * (1 - 1e-6)


def _best_speeds(station: Station, need: Need) -> Array:
    driven = [unit for unit in station.units if unit.on_drive]
    slowest, fastest = min(unit.min_speed for unit in driven), max(unit.max_speed for unit in driven)
    best, regimes = np.full(len(need), (slowest + fastest) / 2), np.arange(len(need))
    for grid in _SPEED_GRIDS:
        tried = np.clip(best + (fastest - slowest) * grid[:, None], slowest, fastest)
        below, above, keeps_up = _cycled(station, need[np.tile(regimes, len(grid))], tried.ravel())
        costs = np.where(keeps_up, _cost(station, below, above), np.inf).reshape(tried.shape)
        best = tried[costs.argmin(axis=0), regimes]
    return best


def _cost(station: Station, *phases: Phase) -> Array:
    """The mean power, made far dearer outside the limits."""
    power = sum(phase.power(station) * phase.share for phase in phases)
    outside = [(distance_outside(station, phase) + strain(station, phase)) * (phase.share > 0) for phase in phases]
    return np.asarray(power * np.where(np.max(outside, axis=0) > LIMIT_TOLERANCE, _OUTSIDE, 1.0))


CYCLE = Control(
    "cycle",
    gettext_noop("On and off"),
    gettext_noop("The units start and stop against a wet well or a tank, unthrottled."),
    solve,
    max_regimes=lambda station: _BEST_SPEED_REGIMES if station.run_speed == "best" else MAX_REGIMES,
)
