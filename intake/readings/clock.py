"""How a table of readings tells the time: the key of each row, and the rows that a span of time holds."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from intake.readings.repeated_hour import RepeatedHour, by_tag
from intake.readings.rows import Keys, Rows
from intake.tables.clock import SUMMER_TIME_RULES, ClockChange, Seconds, zone_over
from intake.tables.dates import DAY_S, FIRST_YEAR, HOUR_S, LAST_YEAR
from modeling.messages import InputError, Message, message
from modeling.physics import Array, Mask

StoredRows = Callable[[int, int], Rows]
"""The stored rows between two keys, both included."""

NO_KEY_BEYOND = 2**40
_YEAR_S = 366 * DAY_S
_STAMP_LENGTH = len("2025-01-31T13:00:00")


def local_keys(local: Seconds, second_pass: Mask | bool = False) -> Keys:
    """Keys for times without offsets. Every hour has room for a second pass."""
    return local + (local // HOUR_S + second_pass) * HOUR_S


def second_passes(local: Seconds) -> Mask:
    """Of rows in their true order, those that come after the clock has gone back, to the end of that hour."""
    hours = local // HOUR_S
    goes_back = np.diff(local, prepend=local[:1] - 1) <= 0
    return np.maximum.accumulate(np.where(goes_back, hours, hours.min() - 1)) == hours


def seconds_of(times: Sequence[dt.datetime]) -> tuple[Seconds, Seconds | None]:
    """What the clock read, and its offsets if they are given."""
    local = np.array([time.replace(tzinfo=None) for time in times], "M8[s]").astype(np.int64)
    if times[0].tzinfo is None:
        return local, None
    return local, np.array([(time.utcoffset() or dt.timedelta()).total_seconds() for time in times], np.int64)


@dataclass(frozen=True)
class Clock:
    """With `is_utc`, stamps carry offsets and a key is the time in UTC. Otherwise the keys are `local_keys`.

    `steady_offset` is that of a logger which stays on standard time all year.
    """

    is_utc: bool
    zone: str | None = None
    steady_offset: int | None = None

    def placed(
        self, times: Sequence[dt.datetime], columns: Sequence[Array | None], stored: StoredRows
    ) -> tuple[Rows, list[Message]]:
        """A batch's rows in order of time, and notes on what had to be decided."""
        local, offsets = seconds_of(times)
        if (offsets is not None) != self.is_utc and not (self.is_utc and self.zone):
            raise _offsets_differ("time")
        if offsets is not None or self.steady_offset is not None:
            keys = local - (self.steady_offset or 0 if offsets is None else offsets)
            return _one_for_each_time(self._rows(keys, local, columns), [])
        notes = []
        if self.zone and self.is_utc:
            zone = zone_over(self.zone, local)
            ends = [change.instant + max(change.before, change.after) for change in zone.changes]
            in_force = np.array([zone.first_offset, *(change.after for change in zone.changes)])
            keys = local - in_force[np.searchsorted(ends, local, side="right")]
            if (skipped := zone.skipped(local)).any():
                text = message(
                    "The clock of {zone} skips {stamp}, so that time was taken as an hour later. If the logger keeps "
                    "standard time, send UTC offsets.",
                    zone=self.zone,
                    stamp=f"{times[int(skipped.argmax())]:%Y-%m-%d %H:%M}",
                )
                notes.append(text)
        else:
            keys = local_keys(local)
        rows, keys = self._rows(keys, local, columns), keys.copy()
        for change, inside in self._repeated_hours(local):
            begins, length = change.instant + change.after, change.before - change.after
            start = int(keys[inside[0]] - local[inside[0]]) + begins
            hour = RepeatedHour(start, length, stored(start, start + 2 * length + DAY_S), self.is_utc)
            before = bool(((local >= begins - HOUR_S) & (local < begins)).any())
            after = bool(((local >= begins + length) & (local < begins + length + HOUR_S)).any())
            for tag in by_tag(inside, local, columns):
                is_second, note = hour.second_pass(rows[tag], before, after)
                keys[tag[is_second]] += length
                notes += [note] if note and note not in notes else []
        if (keys != rows.keys).any():
            rows = self._rows(keys, local, columns)
        return _one_for_each_time(rows, notes)

    def strays(self, rows: Rows, first: int, last: int) -> list[Message]:
        """A note on rows far from the stored keys, as a logger sends whose clock was reset."""
        year = _YEAR_S if self.is_utc else 2 * _YEAR_S
        keys = np.union1d(rows.keys[(rows.keys < first) | (rows.keys > last)], [first, last])
        gaps = np.flatnonzero((np.diff(keys) > year) & ((keys[1:] <= first) | (keys[:-1] >= last)))
        if not len(gaps):
            return []
        key = int(keys[gaps[0] + (keys[gaps[0]] >= last)])
        text = message(
            "The row of {stamp} is over a year away from the others. If the sender's clock was wrong, delete it.",
            stamp=rows.between(key, key).lines[0].partition(",")[0],
        )
        return [text]

    def _rows(self, keys: Keys, local: Seconds, columns: Sequence[Array | None]) -> Rows:
        if not self.is_utc:
            return Rows.written(keys, local, None, columns)
        offsets = zone_over(self.zone, keys).offsets_at(keys) if self.zone else local - keys
        return Rows.written(keys, keys + offsets, offsets, columns)

    def _repeated_hours(self, local: Seconds) -> Iterator[tuple[ClockChange, Keys]]:
        """Each hour that may repeat, and the batch's rows in it, from the oldest on."""
        steps = np.diff(local)
        newest_first = (steps < 0).sum() > (steps > 0).sum() and ((steps < 0).sum() > 1 or steps.min() < -HOUR_S)
        zones = [zone_over(name, local) for name in ([self.zone] if self.zone and self.is_utc else SUMMER_TIME_RULES)]
        by_hour = {
            each.instant + each.after: each for zone in zones for each in zone.changes if each.after < each.before
        }
        for change in by_hour.values():
            if len(inside := np.flatnonzero(change.covers(local))):
                yield change, inside[::-1] if newest_first else inside

    def local_times(self, rows: Rows) -> Seconds:
        if self.is_utc and self.zone:
            return rows.keys + zone_over(self.zone, rows.keys).offsets_at(rows.keys)
        return np.array([line[:_STAMP_LENGTH] for line in rows.lines], "M8[s]").astype(np.int64)

    def span(self, start: dt.datetime | None, end: dt.datetime | None) -> "Span":
        """Both ends are included. A time without an offset is read on the station's clock."""
        span = Span(self)
        for field, time in (("start", start), ("end", end)):
            if time is None:
                continue
            if not FIRST_YEAR - 1 <= time.year <= LAST_YEAR + 1:
                raise InputError(field, message("The year is out of range."))
            local, offsets = seconds_of([time])
            if offsets is not None and not self.is_utc:
                raise _offsets_differ(field)
            key = local - (0 if offsets is None else offsets) if self.is_utc else local_keys(local)
            span = replace(span, **{field: Bound(int(key[0]), int(local[0]) if offsets is None else None)})  # type: ignore[arg-type]
        if start and end and (start.tzinfo is None) == (end.tzinfo is None) and start > end:
            raise InputError("end", message("The end must not be before the start."))
        return span


@dataclass(frozen=True)
class Bound:
    """An end of a span. If it is a `local` time, `key` is only near it."""

    key: int
    local: int | None = None

    @property
    def doubt(self) -> int:
        return 0 if self.local is None else DAY_S


@dataclass(frozen=True)
class Span:
    clock: Clock
    start: Bound = Bound(-NO_KEY_BEYOND)
    end: Bound = Bound(NO_KEY_BEYOND)

    @property
    def widest(self) -> tuple[int, int]:
        """No row outside these keys is in the span."""
        return self.start.key - self.start.doubt, self.end.key + self.end.doubt

    def surely_holds(self, first: int, last: int) -> bool:
        return self.start.key + self.start.doubt <= first and last <= self.end.key - self.end.doubt

    def holds(self, rows: Rows) -> Mask:
        local, start, end = self.clock.local_times(rows), self.start, self.end
        is_late_enough = rows.keys >= start.key if start.local is None else local >= start.local
        return is_late_enough & (rows.keys <= end.key if end.local is None else local <= end.local)


def _one_for_each_time(rows: Rows, notes: list[Message]) -> tuple[Rows, list[Message]]:
    if stamp := rows.first_contradiction():
        text = message(
            "The batch has different values for {stamp}, and the last was kept. Times count in whole seconds.",
            stamp=stamp,
        )
        notes = [*notes, text]
    return rows.one_for_each_key(), notes


def _offsets_differ(field: str) -> InputError:
    return InputError(
        field, message("Either these times or the stored ones lack UTC offsets. Set a time zone in the block.")
    )
