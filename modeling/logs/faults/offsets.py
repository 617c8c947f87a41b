"""Meters that read above zero while the pumps stand."""

from dataclasses import dataclass

import numpy as np

from modeling.logs.faults.groups import MeterGroup, Tag, column, with_column, witness
from modeling.logs.records import StationLog
from modeling.logs.robust import MIN_ROWS, relative_spread
from modeling.physics import Array, Mask

NO_POWER = 0.01  # under this share of a unit's power at its BEP, nothing turns
NO_FLOW = 0.005  # as a share of the BEP flow
_NO_SPEED = 0.004  # as a share of rated speed
_MOST_OFFSET = {"flow": 0.3, "power": 0.2, "speed": 0.2}  # no meter is further off, as a share of a unit's reading
_LEAST_OFFSET = 0.004  # a smaller share is not worth a word
_STANDBY_POWER = 0.1  # a floor under this share of a unit's power may be all offset
_IDLE_FLOW = 0.12  # beside running units, none is kept running under this share of its BEP flow
_CLEARLY = 0.7  # one reading of an offset is preferred where it cuts the power's misfit to this share


@dataclass(frozen=True, eq=False)
class Offset:
    """A column reads `value`, in its own unit, in the `rows` in which the pumps stand.

    `while_running` is whether the power shows the same offset in the other rows; None where it cannot tell.
    `share` is the offset over the usual reading in those rows.
    """

    tag: Tag
    value: float
    rows: Mask
    share: float
    while_running: bool | None


def without_offsets(log: StationLog, group: MeterGroup) -> tuple[StationLog, list[Offset]]:
    """The log with zeros wherever the group's pumps stand, and the offsets that were taken out."""
    stopped, offsets = _stopped(log, group), []
    tags = [tag for tag in group.tags if group.whole or tag != group.power]
    for tag in tags:
        values = column(log, tag)
        assert values is not None
        rows = stopped & ~np.isnan(values)
        if rows.sum() < MIN_ROWS or (value := float(values[rows].mean())) < _LEAST_OFFSET * group.size(tag):
            continue
        # A blank stays one: with only its stops filled in, a gap would pass for a time of little work.
        zeroed = np.where(rows, 0.0, values)
        log = with_column(log, tag, zeroed)
        less = lowered(log, tag, value)
        as_read, as_lowered = group.misfit(log, ~stopped), group.misfit(less, ~stopped)
        everywhere = None
        if (
            as_read is not None
            and as_lowered is not None
            and min(as_read, as_lowered) < _CLEARLY * max(as_read, as_lowered)
        ):
            everywhere = as_lowered < as_read
        usual = float(np.median(zeroed[zeroed > 0])) if (zeroed > 0).any() else np.inf
        offsets.append(Offset(tag, value, rows & (values > 0), value / usual, everywhere))
        log = less if everywhere else log
    return log, offsets


def lowered(log: StationLog, tag: Tag, offset: float) -> StationLog:
    """The log with an offset taken off every reading of a column."""
    values = column(log, tag)
    return log if values is None else with_column(log, tag, np.maximum(values - offset, 0.0))


def _stopped(log: StationLog, group: MeterGroup) -> Mask:
    """One meter shows nothing, and the others no more than an offset. A frequency may be just a set-point."""
    unread = np.full(len(log.hours), np.nan)
    flow, power, speed = (
        unread if values is None else values
        for values in (witness(log, group, "flow_m3h"), witness(log, group, "power_kw"), column(log, group.speed))
    )
    flow = flow / max(group.best_flow, float(np.quantile(np.nan_to_num(flow), 0.98)))
    power = power / group.best_power
    little_flow, slow = ~(flow > _MOST_OFFSET["flow"]), ~(speed > _MOST_OFFSET["speed"])
    little_power = ~(power > _MOST_OFFSET["power"]) | (not group.whole)
    no_power = (power <= NO_POWER) | _at_floor(flow, power, little_flow & slow)
    stopped = no_power & little_flow & (slow | ~np.isnan(flow))
    stopped |= ((flow <= NO_FLOW) | (speed <= _NO_SPEED)) & little_flow & little_power & slow
    # While other units run, or the power is not read, only the flow meter's own floor tells.
    stopped |= _like(flow, stopped) & slow & (np.isnan(power) | (not group.whole))
    if not group.whole or group.power is None:
        stopped |= _idle_beside_others(log, group, flow) & slow
    return np.asarray(stopped)


def _idle_beside_others(log: StationLog, group: MeterGroup, flow: Array) -> Mask:
    """With no power of its own to tell: a level trickle, far below the unit's real flows, while others pump."""
    names, low = {unit.name for unit in group.units}, flow < _IDLE_FLOW
    others = [each.flow_m3h for name, each in log.units.items() if name not in names and each.flow_m3h is not None]
    if not others or low.sum() < 4 * MIN_ROWS:
        return np.zeros(len(flow), dtype=bool)
    is_level = np.median(flow[low]) > NO_FLOW and relative_spread(flow[low]) < 1.5
    stands_apart = (~low & (flow < _MOST_OFFSET["flow"])).sum() < 0.1 * low.sum()
    others_pump = np.median(np.nansum(others, axis=0)[low]) > _MOST_OFFSET["flow"] * group.best_flow
    return np.asarray(low & (is_level and stands_apart and others_pump))


def _like(flow: Array, stopped: Mask) -> Mask:
    known = flow[stopped & ~np.isnan(flow)]
    return flow <= (1.1 * np.quantile(known, 0.99) if len(known) >= MIN_ROWS else -np.inf)


def _at_floor(flow: Array, power: Array, possible: Mask) -> Mask:
    """Where every meter has an offset: a floor of power that has nothing to do with the flow beside it.

    Slow running and short runs are low too, but there the power rises with the flow.
    """
    low = possible & (power < _STANDBY_POWER) & ~np.isnan(flow)
    none, busy = np.zeros(len(power), dtype=bool), (power > _MOST_OFFSET["power"]) & (flow > 0)
    if low.sum() < 4 * MIN_ROWS or not busy.any():
        return none
    low &= power <= 2 * np.median(power[low])
    if np.ptp(flow[low]) and np.ptp(power[low]):
        sides = [np.sign(each[low] - np.median(each[low])) for each in (flow, power)]
        if sides[0] @ sides[1] > 0.4 * np.linalg.norm(sides[0]) * np.linalg.norm(sides[1]):
            return none
    if relative_spread(flow[low]) < 0.2:
        # A steady trickle of short runs takes about the usual energy for its volume.
        usual = np.median(flow[busy] / power[busy]) * np.median(power[low])
        if 0.6 * usual < np.median(flow[low]) < 1.6 * usual:
            return none
    return np.asarray(low)
