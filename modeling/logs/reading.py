"""From a log's flows and frequencies to each unit's duties. Nothing here sees the logged power."""

from dataclasses import replace

import numpy as np

from modeling.logs.duties import Duties, Habits, expected_head
from modeling.logs.inference import infer_flows, infer_speeds, infer_unlogged, share_out
from modeling.logs.part_rows import edges, running_shares, too_slow
from modeling.logs.records import StationLog, UnitLog
from modeling.logs.rows import bridged
from modeling.physics import Array, Mask, Values, ratio
from modeling.stations.station import Station, Unit

_TRICKLE = 0.002  # a flow under this share of the BEP flow is none, even if the pump turns
_METER_NOISE = 0.02  # with no speed logged, a flow under this share is the meter's zero error
_CERTAIN_FLOW = 0.1  # no stopped pump shows this share, whatever its logged speed
_TURNING_SPEED = 0.004  # under this share of rated speed a unit stands still
_FULL_SPEED = 0.97  # without a VFD, a mean under this share shows a start or a stop


def is_logged(log: StationLog, unit: Unit) -> bool:
    """Whether the log tells when the unit runs."""
    readings = log.units.get(unit.name, UnitLog())
    return readings.flow_m3h is not None or readings.speed is not None


def with_usable_gauge(log: StationLog, station: Station, habits: Habits) -> StationLog:
    """Where units start and stop within the rows, a gauge's mean is not their head, and the system curve is better."""
    return replace(log, head_m=None) if habits.control == "cycle" and station.system.resistance else log


def read_duties(station: Station, log: StationLog, habits: Habits) -> Duties:
    """Each unit's running time, flow [m³/h] and speed [share of rated] in each row of the log.

    What is logged comes first; the rest is inferred from the total flow, the head and the curves.
    """
    log = with_usable_gauge(log, station, habits)
    duties = Duties.idle(len(station.units), len(log.hours))
    total = bridged(log.total_flow_m3h, log.hours)
    told = ~np.isnan(total)
    for row, unit in enumerate(station.units):
        if is_logged(log, unit):
            told |= _read_unit(duties, row, station, log, habits)
    duties.observed[:] = duties.running & ~np.isnan(duties.flows + duties.speeds)
    lacking_flow = np.isnan(duties.flows)
    infer_flows(duties, lacking_flow, station, log, total)
    infer_speeds(duties, station, log, total, habits)
    bypassed: Values = 0.0
    unlogged = [row for row, unit in enumerate(station.units) if not is_logged(log, unit)]
    if log.total_flow_m3h is not None:
        bypassed = infer_unlogged(duties, unlogged, station, log, total, habits)
        duties.doubtful[unlogged] = np.isnan(log.total_flow_m3h)
        if not station.in_series:
            share_out(duties, lacking_flow, station, total)
    duties.observed[:] |= lacking_flow & duties.running & (station.in_series | ~np.isnan(total))
    duties.steady[:] &= duties.running & ~duties.doubtful
    if habits.spills:
        bypassed = np.maximum(duties.pumped(station) - total, 0.0)
    duties.flow[:] = np.where(told, duties.pumped(station) - bypassed, np.nan)
    return duties


def _read_unit(duties: Duties, row: int, station: Station, log: StationLog, habits: Habits) -> Mask:
    """Fill in the unit's row, with NaN for a flow or speed still to be inferred. Returns where its flow is logged."""
    unit = station.units[row]
    readings, best = log.units[unit.name], unit.pump.curve.best_flow * unit.fixed_speed
    flow, speed = bridged(readings.flow_m3h, log.hours), bridged(readings.speed, log.hours)
    if not station.in_series:
        speed = np.where((speed <= _TURNING_SPEED) & (flow > _CERTAIN_FLOW * best), np.nan, speed)
    timed = (speed > _TURNING_SPEED) & (habits.idle | ~(flow <= _TRICKLE * best))
    untimed = np.isnan(speed) & (flow > _METER_NOISE * best)
    running = timed | untimed
    part = edges(running) & habits.averaged
    least_head = expected_head(station.system, log, 0.0) * (habits.dips and not station.in_series)
    part |= too_slow(unit.running_pump, np.nan_to_num(flow), speed, least_head, timed)
    by_speed = running_shares(speed, timed & ~part, timed & part, unit.full_speed)
    if not unit.on_drive:
        part = np.where(timed, speed < _FULL_SPEED * unit.fixed_speed, part)
        by_speed = np.where(timed & part, speed / unit.fixed_speed, timed)
    by_flow = running_shares(flow, running & ~part & ~np.isnan(flow), untimed & part, best)
    shares = np.where(untimed, by_flow, by_speed)
    # Flow and frequency are not averaged quite alike, and a sliver of a row must not imply a flow off the curve.
    shares = np.where(part, np.clip(np.fmax(shares, flow / (unit.pump.max_flow * unit.fixed_speed)), 0, 1), shares)

    duties.shares[row] = shares
    duties.flows[row] = ratio(flow, shares)
    duties.speeds[row] = (
        ratio(speed, np.where(untimed, 1.0, by_speed) * running) if unit.on_drive else running * unit.fixed_speed
    )
    duties.steady[row] = ~part
    duties.doubtful[row] = _blank(readings.flow_m3h) & ~(speed <= _TURNING_SPEED)
    if readings.speed is not None:
        duties.doubtful[row] |= untimed | (np.isnan(readings.speed) & ~(flow <= _METER_NOISE * best))
    return ~np.isnan(flow)


def _blank(values: Array | None) -> Mask:
    return np.zeros(1, dtype=bool) if values is None else np.isnan(values)
