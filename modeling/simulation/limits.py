"""When each unit runs outside its limits, and how often it starts."""

import numpy as np

from modeling.physics import Array, Mask, ratio
from modeling.pumps.pump import LIMIT_TOLERANCE
from modeling.simulation.operation import Operation
from modeling.simulation.outcome import Outcome
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Phase
from modeling.stations.station import Station, Unit
from modeling.stations.strain import motor_loads, npsh_shares

HARMFUL_LIMITS = ("outside_field", "unstable", "dead_headed", "overloaded", "low_npsh", "saddle")
STRAIN_LIMITS = ("overloaded", "low_npsh")
LIMITS = (*HARMFUL_LIMITS, "outside_preferred", "beyond_data", "limited_time")


def breaches(operation: Operation) -> dict[str, Array]:
    """For each limit, the share of each regime's time that each unit spends beyond it."""
    pairs = zip(operation.phases, operation.phase_shaft_powers, strict=True)
    found = [_phase_breaches(operation, phase, shafts) for phase, shafts in pairs]
    return {limit: operation.mean([each[position] for each in found]) for position, limit in enumerate(LIMITS)}


def _phase_breaches(operation: Operation, phase: Phase, shafts: Array) -> Mask:
    station, found = operation.station, np.zeros((len(LIMITS), *phase.speeds.shape), dtype=bool)
    loads, npsh = motor_loads(station, phase, shafts), npsh_shares(station, phase, operation.suction_rise)
    for row, (unit, on) in enumerate(zip(station.units, phase.running, strict=True)):
        pump, flow, speed = unit.running_pump, phase.flows[row, on], phase.speeds[row, on]
        found[:, row, on] = [
            ~pump.in_field(flow, speed),
            ~pump.is_stable(flow, speed) & (flow > 0),
            (flow <= 0) & (not unit.recirculation),
            loads[row, on] > 1 + LIMIT_TOLERANCE,
            npsh[row, on] > 1 + LIMIT_TOLERANCE,
            pump.on_saddle(flow, speed),
            ~pump.in_preferred_region(flow, speed),
            ~pump.in_data(flow, speed),
            pump.in_limited_time_zone(flow, speed),
        ]
    return found


def unchecked_limits(station: Station, unit: Unit) -> list[str]:
    """Which of `overloaded`, `low_npsh` and `min_flow` cannot be checked for this unit, for lack of data."""
    known = {
        "overloaded": unit.motor.rated_power,
        "low_npsh": station.npsh_available is not None and unit.pump.curve.npshr is not None,
        "min_flow": unit.pump.min_flow,
    }
    return [limit for limit, is_known in known.items() if not is_known]


def failed_starts(outcome: Outcome) -> dict[str, tuple[float, float]]:
    """The units that cannot open their check valve: each one's shut-off head, and the head that it starts against [m].

    In parallel that is the system's head at the flow of the units ahead of it. In series the shut-off heads add up.
    """
    asked = (outcome.hours > 0) & (outcome.regimes.demand.flow_m3h > 0)
    return failed_starts_in(outcome.operation, asked, outcome.falls_short, outcome.demand.head_m is not None)


def failed_starts_in(
    operation: Operation, asked: Mask, falls_short: Mask | bool, heads_given: bool
) -> dict[str, tuple[float, float]]:
    """As `failed_starts`, in the regimes that are `asked` for. With `heads_given`, no system curve is known."""
    station, phase = operation.station, operation.phases[-1]
    wanted = (phase.running | falls_short) & asked
    if not wanted.any():
        return {}
    shut_off = np.array([_shut_off_heads(station, *each) for each in zip(station.units, phase.speeds, strict=True)])
    ahead = 0.0 if station.in_series else _flows_before_starts(operation, asked)
    against = operation.need.head_at(ahead) * np.ones(wanted.shape)
    if heads_given:
        # The static head is not known, only that it is no more than the lowest head given.
        against = np.minimum(against, operation.need.head[asked].min())
    gives = np.broadcast_to((shut_off * wanted).sum(axis=0) if station.in_series else shut_off, wanted.shape)
    lacking = (against - gives * (1 + LIMIT_TOLERANCE)) * wanted
    return {
        unit.name: (float(gives[row, worst]), float(against[row, worst]))
        for row, (unit, worst) in enumerate(zip(station.units, lacking.argmax(axis=1), strict=True))
        if lacking[row, worst] > 0
    }


def _shut_off_heads(station: Station, unit: Unit, speeds: Array) -> Array:
    """A drive speeds up until the valve opens, unless it is set to one speed."""
    is_set = unit.on_drive and isinstance(station.run_speed, float | int)
    fastest = np.where(is_set & (speeds > 0), speeds, unit.max_speed)
    return np.asarray(unit.running_pump.head(np.zeros(len(speeds)), fastest))


def _flows_before_starts(operation: Operation, asked: Mask) -> Array:
    """What the units ahead of each give just before it starts: the most that is ever pumped without it."""
    flows = operation.phases[-1].flows
    ahead = np.cumsum(flows, axis=0) - flows
    without = np.max([each.flows.sum(axis=0) * (~each.running & asked) for each in operation.phases], axis=(0, 2))
    return np.asarray(np.maximum(ahead, np.minimum(without[:, None], flows.sum(axis=0)) * (ahead > 0)))


def inside_limits(operation: Operation) -> Mask:
    """The regimes in which every running unit delivers, between its minimum and its maximum flow."""
    found = breaches(operation)
    return np.asarray(~((found["outside_field"] > 0) | (found["dead_headed"] > 0)).any(axis=0))


def starts(outcome: Outcome) -> list[int | None]:
    """How often each unit starts over the period; None where that cannot be told.

    It takes a time series or, for a unit that cycles, the volume of the storage.
    """
    if (counted := outcome.counted_starts()) is not None:
        return list(counted)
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
    least = np.maximum(whole.delivered(below), operation.need.gravity_flow() * operation.station.gravity_flow)
    swing = np.abs(whole.delivered(above) - least)
    return np.asarray(
        cycling @ (ratio(below.share * above.share * swing, operation.station.storage_m3) * outcome.hours)
    )
