"""A log without the readings that are no evidence, and what was found in it."""

from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.faults.frozen import frozen_rows
from modeling.logs.faults.groups import HEAD, TOTAL_FLOW, MeterGroup, Tag, column, meter_groups, with_column, witness
from modeling.logs.faults.offsets import NO_POWER, Offset, without_offsets
from modeling.logs.records import StationLog
from modeling.logs.rows import bridged
from modeling.physics import Mask
from modeling.stations.station import Station

_REAL_FLOW = 0.3  # this share of a unit's BEP flow is more than any offset
_REAL_POWER = 0.2  # and so is this share of its power
_MOST_LEFT_OUT = 0.5  # past this share of the log, a flow is rather inferred from the speed than left out


@dataclass(frozen=True, eq=False)
class Screening:
    """`log` is blank where a column was `frozen` or a power meter `dead`, and has no `offsets`.

    In the rows `left_out` the station's flow is unknown, so every column is blank.
    """

    log: StationLog
    frozen: dict[Tag, Mask]
    offsets: list[Offset]
    dead: dict[Tag, Mask]
    left_out: Mask


def screen(station: Station, log: StationLog) -> Screening:
    """Find what cannot be a real reading, by holding each column against those of the same pumps."""
    groups = meter_groups(station, log)
    frozen = frozen_rows(log, groups)
    log, offsets = _blanked(log, frozen), []
    for group in reversed(groups):
        log, found = without_offsets(log, group)
        offsets += found
    dead = {group.power: rows for group in groups if group.power and (rows := _flow_without_power(log, group)).any()}
    log = _blanked(log, dead)
    left_out = np.asarray(np.any([_flow_is_unknown(log, group, frozen) for group in groups], axis=0))
    if left_out.any():
        log = _blanked(log, dict.fromkeys([HEAD, *(tag for group in groups for tag in group.tags)], left_out))
    return Screening(log, frozen, offsets, dead, left_out)


def _blanked(log: StationLog, rows: dict[Tag, Mask]) -> StationLog:
    for tag, blank in rows.items():
        if (values := column(log, tag)) is not None:
            log = with_column(log, tag, np.where(blank, np.nan, values))
    return log


def _flow_without_power(log: StationLog, group: MeterGroup) -> Mask:
    flow, power = witness(log, group, "flow_m3h"), column(log, group.power)
    if flow is None or power is None:
        return np.zeros(len(log.hours), dtype=bool)
    rows = (flow > _REAL_FLOW * group.best_flow) & (power <= NO_POWER * group.best_power)
    # A single row may be a start that the two meters caught at different moments.
    padded = np.pad(rows, 1)
    return np.asarray(rows & (padded[:-2] | padded[2:]))


def _flow_is_unknown(log: StationLog, group: MeterGroup, frozen: dict[Tag, Mask]) -> Mask:
    """Whole gaps in a flow that nothing else makes up for. To keep just their stops would understate the demand."""
    none = np.zeros(len(log.hours), dtype=bool)
    state = group.flow or group.speed
    if state is None:
        return none
    gaps = np.isnan(bridged(column(log, state), log.hours))
    if not gaps.any():
        return none
    if state == TOTAL_FLOW:
        return none if witness(log, replace(group, flow=None), "flow_m3h") is not None else gaps
    speed, power = column(log, group.speed), column(log, group.power if group.whole else None)
    if speed is not None and (log.total_flow_m3h is not None or gaps.mean() > _MOST_LEFT_OUT):
        gaps &= np.isnan(speed)
    working = frozen.get(state, none) | (none if speed is None else speed > _REAL_POWER)
    working |= ~none if power is None else power > _REAL_POWER * group.best_power
    number = np.cumsum(~gaps)
    return np.asarray(gaps & (np.bincount(number, gaps & working)[number] > 0))
