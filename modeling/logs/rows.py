"""Choosing rows of a log, and bridging its blanks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from modeling.logs.records import StationLog, UnitLog
from modeling.messages import InputError, message
from modeling.physics import Array, Index, Mask
from modeling.simulation.calendar import clock_text

TRAINING_SHARE = 2 / 3  # of the metered rows, for fitting, unless the user gives a date
_SAMPLE_BLOCKS = 100  # a long log is fitted on this many evenly spread blocks
_BLOCK_ROWS = 300  # of this many rows each
_CHUNK_ROWS = 2**16  # the most rows that are replayed at once, which bounds the memory
_SHORT_GAP_ROWS = 3  # a run of blanks is bridged up to this many rows
_SHORT_GAP_HOURS = 1.0  # or up to this long, whichever is more
# A column that is blank this often and never zero comes from a logger that writes nothing for a stopped unit.
_BLANK_WHEN_STOPPED_SHARE = 0.2
_RUNNING_POWER = 0.05  # but a unit that draws this share of its highest power is not stopped
_LEAST_STOPS = 3


def take(log: StationLog, rows: Index | slice) -> StationLog:
    """The log with only these rows."""

    def part(values: Array | None) -> Array | None:
        return None if values is None else values[rows]

    return replace(
        log,
        time=log.time[rows],
        hours=log.hours[rows],
        units={name: UnitLog(part(u.flow_m3h), part(u.power_kw), part(u.speed)) for name, u in log.units.items()},
        total_flow_m3h=part(log.total_flow_m3h),
        total_power_kw=part(log.total_power_kw),
        head_m=part(log.head_m),
        suction_level_m=part(log.suction_level_m),
        discharge_level_m=part(log.discharge_level_m),
    )


def sample(log: StationLog, stop: int | None = None) -> StationLog:
    """The rows before `stop`; of very many, evenly spread blocks, so that each row keeps its neighbours."""
    stop = len(log.hours) if stop is None else stop
    if stop <= _SAMPLE_BLOCKS * _BLOCK_ROWS:
        return take(log, slice(stop))
    firsts = np.linspace(0, stop - _BLOCK_ROWS, _SAMPLE_BLOCKS).astype(np.intp)
    return take(log, (firsts[:, None] + np.arange(_BLOCK_ROWS)).ravel())


def chunks(log: StationLog) -> Iterator[StationLog]:
    """The log in pieces of about equal length, small enough to hold many arrays for each unit."""
    rows = len(log.hours)
    edges = np.linspace(0, rows, -(-rows // _CHUNK_ROWS) + 1).astype(int)
    return (take(log, slice(first, last)) for first, last in zip(edges, edges[1:], strict=False))


def training_rows(log: StationLog) -> int:
    """How many rows, from the first, are for fitting."""
    if log.calibrate_until is None:
        powers = [log.total_power_kw, *(unit.power_kw for unit in log.units.values())]
        metered = np.flatnonzero(np.any([~np.isnan(each) for each in powers if each is not None], axis=0))
        return int(metered[round(TRAINING_SHARE * len(metered)) - 1]) + 1 if len(metered) else len(log.hours)
    later = log.time >= log.calibrate_until
    if later[0]:
        text = message(
            "The log starts at {start}, so no rows are left to calibrate on. Choose a later date.",
            start=clock_text(log.time[0]),
        )
        raise InputError("calibrate_until", text)
    return int(later.argmax()) if later.any() else len(later)


def tidied(log: StationLog) -> StationLog:
    """The log without flows and speeds that say nothing, and with zeros where a blank stands for a stopped unit.

    Blanks in a level are filled from the readings on either side.
    """
    units = {
        name: UnitLog(_state(unit.flow_m3h, unit, log), unit.power_kw, _state(unit.speed, unit, log))
        for name, unit in log.units.items()
    }
    below, above = (
        None if each is None else interpolated(each) for each in (log.suction_level_m, log.discharge_level_m)
    )
    return replace(log, units=units, suction_level_m=below, discharge_level_m=above)


def _state(values: Array | None, unit: UnitLog, log: StationLog) -> Array | None:
    if values is None or (blank := np.isnan(values)).all():
        return None
    if blank.mean() <= _BLANK_WHEN_STOPPED_SHARE or np.nanmin(values) <= 0:
        return values
    stopped = blank & ~_in_gaps_up_to(blank, 1)
    power = log.total_power_kw if unit.power_kw is None and len(log.units) == 1 else unit.power_kw
    if power is not None and (power > 0).any():
        stopped &= ~(power > _RUNNING_POWER * np.nanmax(power))
    if np.count_nonzero(np.diff(stopped, prepend=False) & stopped) < _LEAST_STOPS:
        # A blank or two in every unit at once is an outage of the logger.
        states = [each for other in log.units.values() for each in (other.flow_m3h, other.speed, other.power_kw)]
        stopped &= np.any([~np.isnan(each) for each in states if each is not None], axis=0)
    return np.where(stopped, 0.0, values)


def interpolated(values: Array) -> Array:
    """The column with every blank filled from the readings on either side."""
    blank = np.isnan(values)
    if blank.all() or not blank.any():
        return values
    filled = values.copy()
    filled[blank] = np.interp(np.flatnonzero(blank), np.flatnonzero(~blank), values[~blank])
    return filled


def bridged(values: Array | None, hours: Array) -> Array:
    """The column with short runs of blanks filled; all blank for one that is not logged."""
    if values is None:
        return np.full(len(hours), np.nan)
    blank = np.isnan(values)
    if not blank.any():
        return values
    longest = max(_SHORT_GAP_ROWS, _SHORT_GAP_HOURS / float(np.median(hours)))
    return np.where(_in_gaps_up_to(blank, longest), interpolated(values), values)


def _in_gaps_up_to(blank: Mask, longest: float) -> Mask:
    gap = np.cumsum(~blank)
    return np.asarray(blank & (np.bincount(gap, blank)[gap] <= longest))


def level_of(log: StationLog) -> Array:
    """By how much the levels lower the static head in each row [m]; zero where none is logged."""
    level = np.zeros(len(log.hours)) if log.suction_level_m is None else log.suction_level_m
    return level if log.discharge_level_m is None else level - log.discharge_level_m
