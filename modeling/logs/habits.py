"""Settling what a log does not say about itself, by the reading of it that best explains the power.

Only the rows for fitting are passed in.
"""

from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.capacity import Capacity
from modeling.logs.duties import Duties, Habits
from modeling.logs.meters import power_ratios, station_meter, typical
from modeling.logs.reading import is_logged, read_duties
from modeling.logs.records import StationLog, UnitLog
from modeling.logs.rows import level_of
from modeling.station import Station

# A less usual reading has to cut the error to this share of the usual one's.
_CLEAR_GAIN, _ANY_GAIN = 0.9, 0.999
_FRICTION_STEPS = 6
_FRICTION_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Interpretation:
    station: Station
    habits: Habits
    duties: Duties
    error: float


def interpret(station: Station, log: StationLog) -> Interpretation:
    """The station comes back with friction added, where the power shows some that its system lacks."""
    controls = _possible_controls(station, log)
    usual = _tried(station, log, Habits(controls[0]))
    best = usual
    for control in controls:
        trial = usual if control == controls[0] else _tried(station, log, Habits(control))
        if len(controls) > 1 and control in {"speed", "cycle"}:
            trial = _better(trial, _with_friction(trial, log), _CLEAR_GAIN)
        best = trial if control == controls[0] else _better(best, trial, _CLEAR_GAIN)
    if any(is_logged(log, unit) for unit in station.units):
        best = _better(best, _tried(best.station, log, replace(best.habits, averaged=False)), _ANY_GAIN)
        best = _better(best, _tried(best.station, log, replace(best.habits, idle=True)), _ANY_GAIN)
    return best


def _possible_controls(station: Station, log: StationLog) -> list[str]:
    """The most usual comes first. Where every unit's speed is logged, the control makes no difference."""
    untimed = [
        unit
        for unit in station.units
        if log.units.get(unit.name, UnitLog()).speed is None
        and (is_logged(log, unit) or log.total_flow_m3h is not None)
    ]
    controls = ["speed"] if any(unit.on_drive for unit in untimed) or not untimed else []
    if untimed:
        controls += ["throttle", "cycle"]
    if not any(is_logged(log, unit) for unit in station.units) and not station.in_series:
        controls.append("bypass")
    return controls


def _tried(station: Station, log: StationLog, habits: Habits) -> Interpretation:
    duties = read_duties(station, log, habits)
    powers = duties.powers(station)
    ratios, counts = power_ratios(station, log, duties, powers)
    meter = station_meter(station, log, duties)
    errors = np.abs((typical(ratios, station, counts) * meter.units) @ powers - meter.readings)
    return Interpretation(station, habits, duties, np.inf if np.isnan(errors).all() else float(np.nanmean(errors)))


def _better(usual: Interpretation, other: Interpretation, gain: float) -> Interpretation:
    return other if other.error < gain * usual.error else usual


def _with_friction(plain: Interpretation, log: StationLog) -> Interpretation:
    """Try frictions up to the most that still lets the station give the log's top flow, ever more closely."""
    station, system = plain.station, plain.station.system
    top_flow = float(np.quantile(np.nan_to_num(plain.duties.flow), 0.99))
    if system.resistance or log.head_m is not None or top_flow <= 0:
        return plain
    top_head = Capacity.of(station).head(np.ones(len(station.units), dtype=bool), top_flow)
    low, high = 0.0, (top_head - system.static_head_m + level_of(log).max()) / top_flow**system.exponent
    best = plain
    for _ in range(_FRICTION_ROUNDS if high > 0 else 0):
        for resistance in np.linspace(low, high, _FRICTION_STEPS + 1)[1:]:
            rough = replace(station, system=replace(system, resistance=float(resistance)))
            best = _better(best, _tried(rough, log, plain.habits), 1.0)
        step, found = (high - low) / _FRICTION_STEPS, best.station.system.resistance
        low, high = max(found - step, 0.0), min(found + step, high)
    return best
