"""A column of time stamps as seconds on the clock that wrote them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from intake.tables.byte_cells import cells_at
from intake.tables.date_shapes import DateShape, date_shape
from intake.tables.numbers import NumberColumn, is_number
from intake.tables.shapes import ShapeGroup, group_by_shape
from modeling.messages import InputError, message

HOUR_S, DAY_S = 3600, 86_400
DATE_ORDERS = ("day-first", "month-first", "year-first")
ABSENT = np.iinfo(np.int32).min
_MOST_PERIODS, _LAST_HHMM = 300, 2400
_EXCEL_DAY_OF_1970 = 25_569
FIRST_YEAR, LAST_YEAR = 1950, 2100
_MONTH_STARTS = np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="M8[M]").astype("M8[D]").astype(np.int32)

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Stamps:
    """For each row: days since 1970, seconds into the day, and the written UTC offset. ABSENT where not given.

    `at_start` is set where the stamps are known to open their intervals, whatever the header says.
    With `is_numbered`, each hour in `seconds` stands for one of the day's periods, which may be shorter.
    """

    days: NDArray[np.int32]
    seconds: NDArray[np.int32]
    offsets: NDArray[np.int32]
    at_start: bool = False
    is_numbered: bool = False


def _days(year: Integers, month: Integers, day: Integers) -> Integers:
    """Days since 1970, or ABSENT for a date that does not exist."""
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (day >= 1)
    index = np.where(valid, (year - FIRST_YEAR) * 12 + month - 1, 0)
    days = _MONTH_STARTS[index] + day - 1
    return np.where(valid & (days < _MONTH_STARTS[index + 1]), days, ABSENT)


def date_order_in(header: str) -> str | None:
    """The order that a header spells out, as in `Date (DD/MM/YYYY)`."""
    patterns = (r"(dd|дд)[-/.](mm|мм)[-/.][yг]", r"(mm|мм)[-/.](dd|дд)[-/.][yг]", r"[yг][-/.](mm|мм)[-/.](dd|дд)")
    found = (order for order, pattern in zip(DATE_ORDERS, patterns, strict=True) if re.search(pattern, header.lower()))
    return next(found, None)


class StampColumn:
    """Collects a column piece by piece, in every date order, and drops each order that meets an impossible date."""

    def __init__(self, field: str, first_row: int, order: str | None, holds_clock: bool = False) -> None:
        self._field, self._next_row, self._holds_clock = field, first_row, holds_clock
        self._days: dict[str, list[NDArray[np.int32]]] = {each: [] for each in ([order] if order else DATE_ORDERS)}
        self._seconds: list[NDArray[np.int32]] = []
        self._offsets: list[NDArray[np.int32]] = []
        self._doubtful_example: tuple[int, str] | None = None
        self._dotted = self._counts_hours = self._has_ranges = False

    def add(self, cells: Sequence[str]) -> None:
        days = {order: np.full(len(cells), ABSENT, np.int32) for order in self._days}
        seconds, offsets = np.full((2, len(cells)), ABSENT, np.int32)
        for group in group_by_shape(cells):
            shape = date_shape(group.shape)
            numeric = is_number(cells[group.rows[0]])
            if numeric and (shape is None or "day" not in shape.spans):
                self._add_numbers(cells, group.rows, days, seconds, offsets)
            elif shape is not None:
                if "year" in shape.spans:
                    self._add_dates(cells, group, shape, days)
                if "hour" in shape.spans:
                    seconds[group.rows] = self._clock(cells, group, shape)
                    self._counts_hours |= shape.counts_hours
                    self._has_ranges |= shape.is_hour_range
                if shape.zone_hours is not None:
                    written = (
                        _field(group, shape, "offset_hours") * HOUR_S + _field(group, shape, "offset_minutes") * 60
                    )
                    offsets[group.rows] = shape.zone_hours * HOUR_S + shape.offset_sign * written
        for order, pieces in self._days.items():
            pieces.append(days[order])
        self._seconds.append(seconds)
        self._offsets.append(offsets)
        self._next_row += len(cells)

    def _impossible(self, cells: Sequence[str], at: int) -> InputError:
        text = message("“{cell}” in row {row} is not a valid date or time.", cell=cells[at], row=self._next_row + at)
        return InputError(self._field, text)

    def _add_dates(self, cells: Sequence[str], group: ShapeGroup, shape: DateShape, days: dict[str, NDArray]) -> None:
        year = _field(group, shape, "year")
        if "first" in shape.spans:
            first, second = _field(group, shape, "first"), _field(group, shape, "second_field")
            fields = {"day-first": (year, second, first), "month-first": (year, first, second)}
            fields["year-first"] = (first, second, year)
            self._dotted = shape.dotted
            readings = {order: _days(*fields[order]) for order in self._days}
        else:
            month = _field(group, shape, "month", default=shape.named_month or 1)
            readings = dict.fromkeys(self._days, _days(year, month, _field(group, shape, "day", default=1)))
        failures = {order: np.flatnonzero(read == ABSENT) for order, read in readings.items()}
        if all(len(rows) for rows in failures.values()):
            raise self._impossible(cells, int(group.rows[max(rows[0] for rows in failures.values())]))
        for order, read in readings.items():
            if len(failures[order]):
                del self._days[order]
            days[order][group.rows] = read
        if self._doubtful_example or "first" not in shape.spans:
            return
        if (differs := np.ptp([readings[order] for order in self._days], axis=0) > 0).any():
            at = int(group.rows[differs.argmax()])
            self._doubtful_example = (self._next_row + at, cells[at])

    def _clock(self, cells: Sequence[str], group: ShapeGroup, shape: DateShape) -> Integers:
        hour, minute, second = (_field(group, shape, name) for name in ("hour", "minute", "second"))
        if shape.half_of_day:
            hour = np.where(hour <= 12, hour % 12 + (12 if shape.half_of_day == "p" else 0), hour)
        if shape.is_hour_range:
            hour = np.where(hour == 24, 0, hour)
        seconds = hour * HOUR_S + minute * 60 + second
        impossible = (seconds > DAY_S) | (minute > 59) | (second > 60)
        if impossible.any():
            raise self._impossible(cells, int(group.rows[impossible.argmax()]))
        if "fraction" in shape.spans:
            tenths = shape.spans["fraction"][0] + 1
            seconds += group.integers((tenths, tenths + 1)) >= 5
        return seconds

    def _add_numbers(
        self, cells: Sequence[str], rows: NDArray[np.intp], days: dict[str, NDArray], seconds: NDArray, offsets: NDArray
    ) -> None:
        """Excel's days since 1900 and Unix time; in a column for the time of day, hours or a fraction of the day."""
        numbers = NumberColumn().add(cells_at(cells, rows)).values("comma" if "," in cells[rows[0]] else "point")
        if self._holds_clock:
            self._counts_hours = True
            known = (numbers >= 0) & (numbers <= _LAST_HHMM)
            seconds[rows[known]] = np.round(numbers * np.where(numbers < 1, DAY_S, HOUR_S))[known]
            return
        numbers = np.where(numbers > 1e11, numbers / 1000, numbers)
        unix, excel = (numbers > 3e8) & (numbers < 4e9), (numbers > 29_000) & (numbers < 73_000)
        instants = np.where(unix, numbers, (numbers - _EXCEL_DAY_OF_1970) * DAY_S)
        # Five decimals of a day, as a spreadsheet often shows, are good to a second only.
        minutes = np.round(instants / 60) * 60
        instants = np.where(excel & (np.abs(instants - minutes) < 0.9), minutes, np.round(instants))[unix | excel]
        for order in self._days:
            days[order][rows[unix | excel]] = instants // DAY_S
        seconds[rows[unix | excel]] = instants % DAY_S
        offsets[rows[unix]] = 0

    def stamps(self, asks: bool = True) -> Stamps:
        """Without `asks`, any date order that fits will do."""
        readings = {order: np.concatenate(pieces) for order, pieces in self._days.items()}
        seconds = np.concatenate(self._seconds)
        if self._counts_hours and (late := seconds > _MOST_PERIODS * HOUR_S).any():
            # No day has so many periods: these are times with no colon, such as 1330.
            hours, minutes = np.divmod(seconds // HOUR_S, 100)
            self._counts_hours = bool(((seconds != ABSENT) & (minutes > 59)).any() or 4 * late.sum() < len(late))
            if self._counts_hours:
                seconds[late] = ABSENT
            else:
                seconds = np.where(seconds == ABSENT, seconds, hours * HOUR_S + minutes * 60)
        from_one = bool(self._counts_hours and (seconds == DAY_S).any() and not (seconds == 0).any())
        if from_one:
            # Of hours numbered 1 to 24, the first starts at midnight.
            seconds[seconds != ABSENT] -= HOUR_S
        days = self._settle(readings) if asks else next(iter(readings.values()))
        return Stamps(days, seconds, np.concatenate(self._offsets), from_one or self._has_ranges, self._counts_hours)

    def _settle(self, readings: dict[str, NDArray[np.int32]]) -> NDArray[np.int32]:
        """A rare order (year first; month first with dots) is in question only if it packs the dates closer."""
        if self._doubtful_example is None or len(readings) == 1:
            return next(iter(readings.values()))
        spans = {order: int(np.ptp(days[days != ABSENT])) for order, days in readings.items()}
        rare = {"year-first", "month-first"} if self._dotted else {"year-first"}
        usual_span = min((span for order, span in spans.items() if order not in rare), default=np.inf)
        orders = [order for order in readings if order not in rare or spans[order] < usual_span]
        if all(np.array_equal(readings[orders[0]], readings[order]) for order in orders):
            return readings[orders[0]]
        row, cell = self._doubtful_example
        text = message(
            "The date order is ambiguous: “{cell}” in row {row} can be read day first or month first. Say which.",
            cell=cell,
            row=row,
        )
        raise InputError("date_order", text, "ambiguous", orders)


def _field(group: ShapeGroup, shape: DateShape, name: str, default: int = 0) -> Integers:
    return group.integers(shape.spans[name]) if name in shape.spans else np.full(len(group.rows), default)
