"""Flows and speeds that a log lacks, from those that it has. Each function completes the duties in place."""

from dataclasses import replace

import numpy as np

from modeling.controls import CONTROLS
from modeling.logs.duties import Duties, Habits, expected_head
from modeling.logs.records import StationLog, UnitLog
from modeling.logs.rows import level_of
from modeling.physics import Array, Mask, Values, ratio
from modeling.roots import balance
from modeling.simulation.demand import Demand
from modeling.simulation.steady import simulate
from modeling.stations.arrangements import arrangement
from modeling.stations.duty import Need
from modeling.stations.station import Station, Unit

_NEARLY_WHOLE_ROW = 0.95  # a unit that seems to cycle for more than this share of a row ran throughout
_ROUNDS = 10  # rounds in which head and flow are settled against each other
_STEP = 0.3  # the share of the change in flow that each round takes
_NOISE_OF_TOTAL = 0.02  # a total flow under this share of a unit's BEP flow is the meter's zero error
_NOISE_OF_GAUGE = 0.03  # a gauge may read this share above the units' curves
_NOISE_OF_REMAINDER = 0.3  # a remainder under this share of its BEP flow or head is the meters' disagreement


def infer_flows(duties: Duties, lacking: Mask, station: Station, log: StationLog, total: Array) -> None:
    """Fill in the flows [m³/h] of units whose speed alone is logged: from the head, or in series from the total."""
    if not lacking.any():
        return
    duties.flows[lacking] = 0.0
    if station.in_series:
        flows = np.where(np.isnan(total), duties.flows.max(axis=0), ratio(total, duties.shares.max(axis=0)))
        np.copyto(duties.flows, flows, where=lacking)
        return
    # The head depends on the flows that it gives, so each round takes only a part of the change.
    flow = np.fmax(duties.pumped(station), total)
    for _ in range(_ROUNDS if np.isnan(total[lacking.any(axis=0)]).any() else 1):
        flows = _flows_at(station, duties.speeds, expected_head(station.system, log, flow))
        np.copyto(duties.flows, flows, where=lacking)
        flow = np.where(np.isnan(total), flow + _STEP * (duties.pumped(station) - flow), flow)


def _flows_at(station: Station, speeds: Array, head: Array) -> Array:
    return arrangement(station).parts(np.where(speeds > 0, speeds, 1.0), head)


def share_out(duties: Duties, lacking: Mask, station: Station, total: Array) -> None:
    """Split the total flow [m³/h] among units in parallel whose speed alone is logged, along their curves."""
    remainder = np.maximum(total - (duties.shares * duties.flows * ~lacking).sum(axis=0), 0.0)
    units, rows = np.flatnonzero(lacking.any(axis=1)), np.flatnonzero(lacking.any(axis=0) & ~np.isnan(remainder))
    if not len(rows):
        return
    cells = np.ix_(units, rows)
    sharing = replace(station, units=tuple(station.units[row] for row in units))
    speeds, shares = duties.speeds[cells], (duties.shares * lacking)[cells]
    top = 1.01 * max(unit.pump.curve.peak_head for unit in sharing.units) * speeds.max() ** 2
    _, means = balance(lambda head: shares * _flows_at(sharing, speeds, head), top, 0.0, remainder[rows])
    flows = ratio(means * ratio(remainder[rows], means.sum(axis=0)), shares)
    duties.flows[cells] = np.where(lacking[cells], flows, duties.flows[cells])


def infer_speeds(duties: Duties, station: Station, log: StationLog, total: Array, habits: Habits) -> None:
    """Fill in the speeds [share of rated] of VFD units whose flow alone is logged, and the running time of cycling
    ones.
    """
    lacking = np.isnan(duties.speeds)
    flow = np.fmax(duties.pumped(station), total)
    head = expected_head(station.system, log, flow)
    np.copyto(duties.speeds, [[unit.fixed_speed] for unit in station.units], where=lacking)
    if station.in_series and lacking.any():
        head = ratio(head - (duties.heads(station) * ~lacking).sum(axis=0), lacking.sum(axis=0))
    for row, (unit, rows) in enumerate(zip(station.units, lacking, strict=True)):
        untimed = log.units.get(unit.name, UnitLog()).speed is None
        if habits.control == "speed" or not untimed:
            speeds = unit.running_pump.speed(duties.flows[row, rows], head[rows])
            duties.speeds[row, rows] = np.clip(speeds, unit.min_speed, unit.max_speed)
        elif habits.control == "cycle" and not station.in_series:
            _cycle(duties, row, station, log, flow)


def _cycle(duties: Duties, row: int, station: Station, log: StationLog, flow: Array) -> None:
    """Unthrottled, a unit gives the flow of its curve, and a lower mean shows that it stood for part of the row."""
    unit, system = station.units[row], station.system
    alone = arrangement(station, [unit])
    static_head = np.array([system.static_head_m - level_of(log).mean()])
    meeting = alone.on_system(
        alone.full_speeds, Need(np.ones(1), static_head, system.resistance, system.exponent, system.bend)
    )
    full = unit.running_pump.flow(expected_head(system, log, np.maximum(flow, meeting.flows[0, 0])), unit.fixed_speed)
    shares = ratio(duties.shares[row] * duties.flows[row], full)
    part = (shares > 0) & (shares < _NEARLY_WHOLE_ROW)
    duties.shares[row, part], duties.flows[row, part] = shares[part], full[part]
    duties.observed[row, part] = False


def infer_unlogged(
    duties: Duties, unlogged: list[int], station: Station, log: StationLog, total: Array, habits: Habits
) -> Values:
    """Fill in the units with no readings: they do what the logged ones leave of the total, under the log's control.

    Returns the flow [m³/h] that this sends through a bypass.
    """
    rows_by_name = {station.units[row].name: row for row in unlogged}
    rows = [rows_by_name[unit.name] for unit in station.operated(order=habits.order).units if unit.name in rows_by_name]
    if not rows:
        return 0.0
    rest = replace(station, units=tuple(_staged_at(station.units[row], habits.staging) for row in rows))
    demand = _remainder(duties, station, rest, log, np.nan_to_num(total), alone=len(unlogged) == len(station.units))
    if habits.control == "throttle" and log.head_m is not None and demand.head_m is not None:
        # A gauge ahead of the valve shows all that the units give, and its noise must not start one more.
        demand = replace(demand, head_m=(1 - _NOISE_OF_GAUGE) * demand.head_m)
    outcome = simulate(rest, CONTROLS[habits.control], demand)
    operation = outcome.operation
    shares = operation.running_share
    # A flow that the data sheets cannot give was delivered all the same.
    stretch = ratio(demand.flow_m3h, outcome.by_step(operation.need.flow))
    steps = outcome.regimes.of_step
    duties.shares[rows] = shares[:, steps] * (stretch > 0)
    duties.flows[rows] = ratio(operation.unit_flow, shares)[:, steps] * stretch
    duties.speeds[rows] = ratio(operation.mean([phase.speeds for phase in operation.phases]), shares)[:, steps]
    duties.steady[rows] = True
    if habits.control == "throttle" and log.head_m is not None:
        # One unit alone at full speed has all the flow, so the gauge can be held against its curve.
        duties.observed[rows] = duties.running[rows] & (duties.running.sum(axis=0) == 1)
    if station.in_series or habits.control != "bypass":
        return 0.0
    return np.maximum(outcome.by_step(operation.unit_flow.sum(axis=0)) * stretch - demand.flow_m3h, 0.0)


def _staged_at(unit: Unit, share: float) -> Unit:
    limits = replace(unit.pump.limits, max_flow=share * unit.pump.max_flow)
    return replace(unit, pump=replace(unit.pump, limits=limits))


def _remainder(duties: Duties, station: Station, rest: Station, log: StationLog, total: Array, alone: bool) -> Demand:
    curve = min((unit.pump.curve for unit in rest.units), key=lambda each: each.best_flow)
    head = expected_head(station.system, log, total)
    if alone:
        flow = total * (total > _NOISE_OF_TOTAL * curve.best_flow)
        if log.head_m is None:
            return Demand(flow, log.hours, head_offset_m=-level_of(log), starts=log.time)
    elif station.in_series:
        head = head - (duties.heads(station) * duties.shares).sum(axis=0)
        flow = total * (total > _NOISE_OF_TOTAL * curve.best_flow)
        flow *= head > _NOISE_OF_REMAINDER * curve.head(curve.best_flow)
    else:
        flow = total - duties.pumped(station)
        flow *= flow > _NOISE_OF_REMAINDER * curve.best_flow
    return Demand(flow, log.hours, np.maximum(head, 0.0), starts=log.time)
