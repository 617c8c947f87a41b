"""Readings that these pumps cannot have given: a logger's own codes, and zeros from a meter that dropped out."""

import numpy as np

from modeling.logs.faults.groups import HEAD, MeterGroup, Tag, column, witness
from modeling.logs.faults.offsets import NO_FLOW, NO_POWER
from modeling.logs.records import StationLog
from modeling.physics import Array, Mask

REAL_FLOW = 0.3  # this share of a unit's BEP flow is more than any offset
_BEYOND_REACH = 2.2  # no unit gives this many times the flow of its BEP, or draws this many times the power
_ABOVE_REAL = 1.3  # a code is this many times the highest of the readings that vary
_ABOVE_SHUT_OFF = 1.15  # a unit that draws this many times its power at shut-off delivers something
_WORKING = 0.1  # under this share of its power at the BEP, a unit may be standing
_STEADY, _LEAP = 0.05, 0.25  # changes from one row to the next, as shares
_NO_HEAD = 0.02  # as a share of the usual head
_FEW = 0.05  # a sound power meter leaps in a smaller share of the rows
_MOST_SHARE = 0.5  # what fills more of the rows is no stray reading, but a wrong unit or curve


def error_codes(log: StationLog, groups: list[MeterGroup]) -> dict[Tag, Mask]:
    """Values that come back exactly, and lie beyond both the pumps' reach and the other readings."""
    found = {}
    for kind in ("flow", "power"):
        shares: dict[Tag, Array] = {}
        # The station's group comes first, so a total is held against all the units.
        for group in groups:
            if (read := column(log, tag := getattr(group, kind))) is not None:
                shares.setdefault(tag, read / _reach(group, tag))
        real = sum(np.count_nonzero((each > _WORKING) & (each <= _BEYOND_REACH)) for each in shares.values())
        for tag, each in shares.items():
            values, counts = np.unique(each[each > _BEYOND_REACH], return_counts=True)
            top = max(values[counts == 1], default=0.0)
            rows = np.isin(each, values[(counts > 1) & (values > _ABOVE_REAL * top)])
            if 0 < rows.sum() < real:
                found[tag] = rows
    return found


def _reach(group: MeterGroup, tag: Tag) -> float:
    """What the column reads with all the group's units at their BEP."""
    flows = [unit.pump.curve.best_flow for unit in group.units]
    if tag == group.flow:
        return sum(flows)
    return sum(float(unit.power(flow, 1.0, group.density)) for unit, flow in zip(group.units, flows, strict=True))


def flow_without_power(log: StationLog, group: MeterGroup) -> Mask:
    """The rows in which the power meter is dead."""
    flow, power = witness(log, group, "flow_m3h"), column(log, group.power)
    if flow is None or power is None:
        return np.zeros(len(log.hours), dtype=bool)
    return _lasting((flow > REAL_FLOW * group.best_flow) & (power <= NO_POWER * group.best_power))


def power_without_flow(log: StationLog, group: MeterGroup) -> Mask:
    """The rows in which the flow meter is dead. A pump that runs against a shut valve draws less."""
    flow, power, speed = column(log, group.flow), witness(log, group, "power_kw"), column(log, group.speed)
    if flow is None or power is None or not group.whole or _is_erratic(power, flow, REAL_FLOW * group.best_flow):
        return np.zeros(len(log.hours), dtype=bool)
    rows = np.flatnonzero((flow <= NO_FLOW * group.best_flow) & (power > REAL_FLOW * group.best_power))
    speeds = np.ones(len(rows)) if speed is None else np.where(speed[rows] > REAL_FLOW, speed[rows], 1.0)
    shut_off = np.max([unit.power(0 * speeds, speeds, group.density) for unit in group.units], axis=0)
    dead = np.zeros(len(flow), dtype=bool)
    dead[rows] = power[rows] > _ABOVE_SHUT_OFF * shut_off
    return _lasting(dead)


def _is_erratic(power: Array, flow: Array, real_flow: float) -> bool:
    """A power that leaps about under a steady flow is no witness against the flow meter."""
    steady = (flow[1:] > real_flow) & (np.abs(np.diff(flow)) < _STEADY * flow[1:])
    leaps = np.abs(np.diff(power)) > _LEAP * np.fmax(power[1:], power[:-1])
    return bool((steady & leaps).sum() > _FEW * steady.sum())


def flow_without_head(log: StationLog, groups: list[MeterGroup]) -> dict[Tag, Mask]:
    """The rows in which the gauge is dead. Where water runs by itself, no power is drawn."""
    if log.head_m is None:
        return {}
    pumping = np.zeros(len(log.hours), dtype=bool)
    for group in groups:
        if (flow := column(log, group.flow)) is not None:
            power = column(log, group.power)
            working = np.ones(len(flow), dtype=bool) if power is None else ~(power < _WORKING * group.best_power)
            pumping |= (flow > REAL_FLOW * group.best_flow) & working
    heads = log.head_m[pumping & (log.head_m > 0)]
    if not len(heads):
        return {}
    rows = pumping & (log.head_m <= _NO_HEAD * np.median(heads))
    return {HEAD: rows} if 0 < rows.sum() < _MOST_SHARE * pumping.sum() else {}


def _lasting(rows: Mask) -> Mask:
    """A single row may be a start that two meters caught at different moments."""
    padded = np.pad(rows, 1)
    return np.asarray(rows & (padded[:-2] | padded[2:]))
