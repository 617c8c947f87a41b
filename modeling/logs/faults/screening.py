"""A log without the readings that are no evidence, and what was found in it."""

from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.faults.frozen import frozen_rows
from modeling.logs.faults.groups import HEAD, TOTAL_FLOW, MeterGroup, Tag, column, meter_groups, with_column, witness
from modeling.logs.faults.impossible import (
    REAL_FLOW,
    error_codes,
    flow_without_head,
    flow_without_power,
    power_without_flow,
)
from modeling.logs.faults.offsets import Offset, without_offsets
from modeling.logs.records import StationLog
from modeling.logs.rows import bridged
from modeling.physics import Mask
from modeling.stations.station import Station

_REAL_POWER = 0.2  # this share of a unit's power at its BEP is more than any offset
_MOST_LEFT_OUT = 0.5  # past this share of the log, a flow is rather inferred from the speed than left out


@dataclass(frozen=True, eq=False)
class Screening:
    """`log` is blank where a column was `frozen`, held error `codes` or its meter was `dead`, and has no `offsets`.

    In the rows `left_out` the station's flow is unknown, so every column is blank.
    """

    log: StationLog
    frozen: dict[Tag, Mask]
    offsets: list[Offset]
    dead: dict[Tag, Mask]
    left_out: Mask
    codes: dict[Tag, Mask]


def screen(station: Station, log: StationLog) -> Screening:
    """Find what cannot be a real reading, by holding each column against those of the same pumps."""
    codes = error_codes(log, meter_groups(station, log))
    log = _blanked(log, codes)
    log = _without_silent_power(station, log, only_working=True)
    groups = meter_groups(station, log)
    frozen = frozen_rows(log, groups)
    log, offsets = _blanked(log, frozen), []
    for group in reversed(groups):
        log, found = without_offsets(log, group)
        offsets += found
    log = _without_silent_power(station, log, only_working=False)
    groups = meter_groups(station, log)
    dead = flow_without_head(log, groups)
    for group in groups:
        tests = (group.power, flow_without_power), (group.flow, power_without_flow)
        dead |= {tag: rows for tag, test in tests if tag and (rows := test(log, group)).any()}
    log = _blanked(log, dead)
    left_out = np.asarray(np.any([_flow_is_unknown(log, group, frozen) for group in groups], axis=0))
    if left_out.any():
        log = _blanked(log, dict.fromkeys([HEAD, *(tag for group in groups for tag in group.tags)], left_out))
    return Screening(log, frozen, offsets, dead, left_out, codes)


def _without_silent_power(station: Station, log: StationLog, only_working: bool) -> StationLog:
    """A power that is zero throughout counts as not logged. First it shows that a unit with no real flow stood."""
    units = dict(log.units)
    for unit in station.units:
        if (own := units.get(unit.name)) and own.power_kw is not None and not (own.power_kw > 0).any():
            stands = own.flow_m3h is not None and not (own.flow_m3h > REAL_FLOW * unit.pump.curve.best_flow).any()
            if not (only_working and stands):
                units[unit.name] = replace(own, power_kw=None)
    return replace(log, units=units)


def _blanked(log: StationLog, rows: dict[Tag, Mask]) -> StationLog:
    for tag, blank in rows.items():
        if (values := column(log, tag)) is not None:
            log = with_column(log, tag, np.where(blank, np.nan, values))
    return log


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
