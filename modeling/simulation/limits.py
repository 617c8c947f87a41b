"""When each unit runs outside its limits, and how often it starts."""

import numpy as np

from modeling.physics import Array, Mask, ratio
from modeling.simulation.operation import Operation
from modeling.simulation.outcome import Outcome
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Phase
from modeling.stations.station import Station

HARMFUL_LIMITS = ("outside_field", "unstable", "dead_headed", "overloaded", "low_npsh")
LIMITS = (*HARMFUL_LIMITS, "outside_preferred", "beyond_data", "limited_time")


def breaches(operation: Operation) -> dict[str, Array]:
    """For each limit, the share of each regime's time that each unit spends beyond it."""
    pairs = zip(operation.phases, operation.phase_shaft_powers, strict=True)
    found = [_phase_breaches(operation.station, phase, shafts) for phase, shafts in pairs]
    return {limit: operation.mean([each[position] for each in found]) for position, limit in enumerate(LIMITS)}


def _phase_breaches(station: Station, phase: Phase, shafts: Array) -> Mask:
    found = np.zeros((len(LIMITS), *phase.speeds.shape), dtype=bool)
    for row, (unit, on) in enumerate(zip(station.units, phase.running, strict=True)):
        pump, flow, speed = unit.running_pump, phase.flows[row, on], phase.speeds[row, on]
        found[:, row, on] = [
            ~pump.in_field(flow, speed),
            ~pump.is_stable(flow, speed) & (flow > 0),
            flow <= 0,
            shafts[row, on] > (unit.motor.rated_power or np.inf),
            pump.npshr(flow, speed) > (np.inf if station.npsh_available is None else station.npsh_available),
            ~pump.in_preferred_region(flow, speed),
            ~pump.in_data(flow, speed),
            pump.in_limited_time_zone(flow, speed),
        ]
    return found


def inside_limits(operation: Operation) -> Mask:
    """The regimes in which every running unit delivers, between its minimum and its maximum flow."""
    found = breaches(operation)
    return np.asarray(~((found["outside_field"] > 0) | (found["dead_headed"] > 0)).any(axis=0))


def starts(outcome: Outcome) -> list[int | None]:
    """How often each unit starts over the period; None where that cannot be told.

    It takes a time series or, for a unit that cycles, the volume of the storage.
    """
    operation = outcome.operation
    share = operation.running_share
    cycling = (share > 1e-9) & (share < 1 - 1e-9) & (len(operation.phases) > 1)
    counts = _cycles(outcome, cycling)
    result: list[int | None] = []
    for row in range(len(share)):
        known = operation.station.storage_m3 is not None if cycling[row].any() else outcome.demand.starts is not None
        on = (share[row] > 0)[outcome.regimes.of_step]
        changes = np.count_nonzero(on[1:] & ~on[:-1]) if outcome.demand.starts is not None else 0
        result.append(int(changes + round(counts[row])) if known else None)
    return result


def _cycles(outcome: Outcome, cycling: Mask) -> Array:
    """A cycle fills the storage and empties it: share·(1 − share)·ΔQ / V of them an hour."""
    operation = outcome.operation
    if operation.station.storage_m3 is None or not cycling.any():
        return np.zeros(len(cycling))
    below, above = operation.phases
    whole = arrangement(operation.station)
    swing = np.abs(whole.delivered(above) - whole.delivered(below))
    return np.asarray(
        cycling @ (ratio(below.share * above.share * swing, operation.station.storage_m3) * outcome.hours)
    )
