"""The way from a wide table's columns to rates on one set of rows, shared by demand, logs and prices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from intake.document.files import TableOptions
from intake.tables.aligning import Part, aligned
from intake.tables.cleaning import rates_from_amounts
from intake.tables.columns import FLOW
from intake.tables.findings import Findings
from intake.tables.missing_rows import ask_about_blanks, with_gaps_settled
from intake.tables.series import Series, read_parts
from intake.tables.steps import Steps, starting_at_stamps, steps_of, with_last_change
from intake.tables.table import Table
from intake.tables.units import Unit
from intake.tables.values.codes import without_codes
from intake.tables.values.totals import is_at_rest, moves_one_way, names_a_total, reads_as_total, total_as_rates
from modeling.messages import InputError, message
from modeling.physics import Array

_AMOUNTS = {"volume", "energy"}
_METERED = {"flow", "mass_flow", "power", *_AMOUNTS}
_STOPPING = {"frequency", "speed", "share", "current", "signal", *_METERED}


@dataclass(frozen=True)
class Channel:
    """A column that a block names at the path `field`. `volume_is` says what its amounts are, if that is known.

    `unit_field` is where to ask for a unit that only the header gave, if the values contradict it.
    """

    field: str
    column: int
    name: str
    unit: Unit
    volume_is: str | None = None
    keeps_codes: bool = False
    unit_field: str | None = None


def read_channels(
    table: Table, options: TableOptions, channels: Sequence[Channel], findings: Findings, is_log: bool = False
) -> tuple[Part, set[str]]:
    """Each channel's values in its unit, amounts as hourly rates; and the fields that were running totals.

    The first channel sets the rows. In a log, the flow or power with the most rows does.
    """
    by_column = {channel.column: channel for channel in channels}
    table = replace(table, signals=frozenset(each.column for each in channels if each.unit.kind == "signal"))
    stopping = {column for column, channel in by_column.items() if channel.unit.kind in _STOPPING - _AMOUNTS}
    parts, order, totals, leads = [], [], set(), []
    counted_over = []
    for rows, series, stamp_at in read_parts(table, options, list(by_column), findings, stopping):
        columns, tail_s = rows.columns, rows.tail_s
        del rows  # Its arrays are as long as the file.
        own = [by_column[column] for column in columns]
        # A log's blanks stay blank, and a cell with an error in it is known to be a lost reading.
        is_faulty = any(each.code in {"unreadable", "bad_quality"} for each in findings.found)
        if not (is_log or options.gaps or is_faulty) and own[0].column in stopping:
            ask_about_blanks(series, series.values[0])
        for at, channel in enumerate(own):
            if not channel.keeps_codes:
                series.values[at] = without_codes(
                    series.values[at], channel.name, findings, channel.unit.kind == "price"
                )
        counts = [
            _is_total(channel, series, values, is_log) for channel, values in zip(own, series.values, strict=True)
        ]
        # The counter of a standby unit never moves, so those of the other units tell what it is.
        counted = {channel.unit.kind for channel, is_total in zip(own, counts, strict=True) if is_total}
        counts = [
            is_total or (channel.unit.kind in counted and is_at_rest(values))
            for channel, values, is_total in zip(own, series.values, counts, strict=True)
        ]
        for channel, read, is_total in zip(own, series.values, counts, strict=True):
            if not is_total and channel.unit.kind in _STOPPING and moves_one_way(read, series.steady):
                _doubt_rate(channel, findings)
        totals |= {column for column, is_total in zip(columns, counts, strict=True) if is_total}
        counted_over += [series.steady[[0, -1]]] * any(counts)
        stops = any(channel.unit.kind in _STOPPING for channel in own)
        leads.append(len(series.steady) * stops if is_log else channels[0].column in columns)
        # A gauge with rows of its own has no say in what the station did.
        gaps = options.gaps if stops or leads[-1] else "hold" if options.gaps == "hold" else "fill"
        if counts[0] and not is_log and stops:
            parts.append(_between_readings(series, own[0].name, findings))
        else:
            parts.append(_rates(series, stamp_at, own, counts, gaps, tail_s, findings))
        order += columns
    series, steps = aligned(parts, parts[int(np.argmax(leads))])
    if is_log and totals and all(each.column in totals for each in channels if each.unit.kind in _METERED):
        series, steps = _between(series, steps, int(np.min(counted_over)), int(np.max(counted_over)))
    if len(parts) > 1:
        findings.add("aligned", 1, message("Columns with different time stamps were averaged over the same rows."))
    values = [series.values[order.index(channel.column)] for channel in channels]
    return (replace(series, values=values), steps), {each.field for each in channels if each.column in totals}


def _is_total(channel: Channel, series: Series, amounts: Array, is_log: bool) -> bool:
    if channel.unit.kind not in _AMOUNTS:
        return False
    answer = reads_as_total(amounts, channel.name, series.steady + series.offsets)
    # A log may hold both kinds, so its one key settles only the columns that do not tell.
    if channel.volume_is and (answer is None or not is_log):
        return channel.volume_is == "cumulative"
    if answer is None:
        text = message(
            "“{name}” can be each interval's volume or a meter's running total. Say which.", name=channel.name
        )
        raise InputError("volume_is", text, "ambiguous", ["interval", "cumulative"])
    return answer


def _doubt_rate(channel: Channel, findings: Findings) -> None:
    if channel.volume_is == "interval" and channel.unit.kind in _AMOUNTS:
        return
    text = message(
        "“{name}” moves only one way, as a meter's running total does, but its unit is taken as {unit} for each row. "
        "A total needs a unit of volume or energy, and has to count upwards.",
        name=channel.name,
        unit=channel.unit.name,
    )
    if channel.unit_field and channel.unit.kind not in _AMOUNTS and names_a_total(channel.name):
        raise InputError(channel.unit_field, text, "ambiguous", FLOW.unit_names)
    findings.add("one_way", 1, text, channel.name, decisive=True)


def _between_readings(series: Series, name: str, findings: Findings) -> Part:
    """A meter's total knows what flowed during a gap, and its last reading closes the period."""
    series.values[0] = total_as_rates(series, series.values[0], name, findings)
    waits = np.diff(series.steady)
    return series.take(slice(-1)), replace(steps_of(series, Findings()), durations=waits, gaps=np.zeros_like(waits))


def _between(series: Series, steps: Steps, first: int, last: int) -> Part:
    """Counters say nothing of the time before their first reading or after their last."""
    middles = series.steady + steps.durations / 2
    kept = slice(*np.searchsorted(middles, [first, last]))
    if kept.start == kept.stop:
        return series, steps
    return series.take(kept), Steps(steps.usual, steps.durations[kept], np.append(steps.gaps[kept][:-1], 0))


def _rates(
    written: Series,
    stamp_at: str,
    channels: list[Channel],
    counts: list[bool],
    gaps: str | None,
    tail_s: int,
    findings: Findings,
) -> Part:
    series = starting_at_stamps(written, stamp_at)
    steps = steps_of(series, findings)
    if stamp_at == "start" and gaps != "zero" and not any(channel.unit.kind in _AMOUNTS for channel in channels):
        steps = with_last_change(steps, tail_s, gaps == "hold")
    stopping = [channel.unit.kind in _STOPPING for channel in channels]
    for at, (channel, is_total) in enumerate(zip(channels, counts, strict=True)):
        if is_total:
            # A total is read at its stamp, whichever end of the interval that is.
            rates = np.roll(total_as_rates(written, series.values[at], channel.name, findings), stamp_at == "end")
            if gaps == "zero":
                rates *= (steps.durations + steps.gaps) / steps.durations
            series.values[at] = rates
        elif channel.unit.kind in _AMOUNTS:
            is_stop = (steps.durations > 1.5 * steps.usual) & (gaps == "zero")
            own = replace(steps, durations=np.where(is_stop, steps.usual, steps.durations))
            series.values[at] = rates_from_amounts(series.values[at], own, channel.name, findings)
    return with_gaps_settled(series, steps, gaps or ("hold" if all(counts) else None), stopping, findings)
