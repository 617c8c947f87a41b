"""How far running units are from overload, from cavitation and from the ends of their range of flow."""

import numpy as np

from modeling.physics import Array, Values, ratio
from modeling.stations.duty import Phase
from modeling.stations.station import Station


def motor_loads(station: Station, phase: Phase, shafts: Array) -> Array:
    """Each unit's motor load [share of rated] at these shaft powers [kW]; zero where the rated power is unknown."""
    return np.array([unit.motor_load(*duty) for unit, *duty in zip(station.units, shafts, phase.speeds, strict=True)])


def npsh_shares(station: Station, phase: Phase, suction_rise: Values = 0.0) -> Array:
    """Each unit's NPSH required over that available; zero where either is unknown.

    In series a unit also has the head of the units ahead of it in the order. `suction_rise` [m] adds to the NPSH.
    """
    required = np.zeros(phase.speeds.shape)
    if station.npsh_available is None:
        return required
    for row, (unit, on) in enumerate(zip(station.units, phase.running, strict=True)):
        required[row, on] = unit.running_pump.npshr(phase.flows[row, on], phase.speeds[row, on])
    boost = np.cumsum(phase.heads, axis=0) - phase.heads if station.in_series else 0.0
    return np.asarray(required / np.maximum(station.npsh_available + suction_rise + boost, 1e-9))


def strain(station: Station, phase: Phase, suction_rise: Values = 0.0) -> Array:
    """In each regime, the share by which the worst unit is overloaded or short of NPSH; zero where none is."""
    worst = npsh_shares(station, phase, suction_rise)
    if any(unit.motor.rated_power for unit in station.units):
        worst = np.maximum(worst, motor_loads(station, phase, phase.shaft_powers(station)))
    return np.asarray(np.maximum(worst.max(axis=0) - 1, 0.0))


def distance_outside(station: Station, phase: Phase) -> Array:
    """In each regime, the share by which the worst unit is outside its range of flow; zero where none is."""
    pumps = [unit.running_pump for unit in station.units]
    limits = np.array([[pump.min_flow, pump.max_flow, pump.reference.unstable_below] for pump in pumps])
    least, most, hump = limits.T[..., None]
    in_parallel = (phase.running.sum(axis=0) > 1) & (not station.in_series)
    flows = phase.rated_flows(station)
    least = np.maximum(np.maximum(least, hump * in_parallel), 1e-9 * most)
    return np.asarray((np.maximum(1 - ratio(flows, least), flows / most - 1) * phase.running).max(axis=0).clip(0))
