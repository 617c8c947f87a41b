"""Local clock readings as steady time: the hour skipped in spring and repeated in autumn."""

import datetime as dt
import re
from dataclasses import dataclass
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from intake.tables.dates import DAY_S, HOUR_S
from modeling.physics import Mask

Seconds = NDArray[np.int64]

# One zone for each common rule of daylight saving. Only the rule matters, since results use the local clock.
SUMMER_TIME_RULES = (
    "Europe/Berlin",
    "Europe/London",
    "Europe/Helsinki",
    "America/New_York",
    "Australia/Sydney",
    "Pacific/Auckland",
)
_ZONES_IN_HEADERS = {"cet|cest": "Europe/Berlin", "eet|eest": "Europe/Helsinki", "utc|gmt": "UTC"}


@dataclass(frozen=True)
class ClockChange:
    """At `instant`, in UTC seconds, the offset goes from `before` to `after`."""

    instant: int
    before: int
    after: int

    def covers(self, local: Seconds) -> Mask:
        """The readings that the clock skips or shows twice."""
        low, high = sorted((self.before, self.after))
        return (local >= self.instant + low) & (local < self.instant + high)


@dataclass(frozen=True)
class Zone:
    name: str
    first_offset: int
    changes: list[ClockChange]

    def offsets_at(self, utc: Seconds) -> Seconds:
        offsets = np.array([self.first_offset, *(change.after for change in self.changes)])
        return offsets[np.searchsorted([change.instant for change in self.changes], utc, side="right")]

    def offsets_of(self, local: Seconds) -> Seconds:
        """Rows must be in the order written: in the repeated hour, a reading's second appearance is the later one."""
        offsets = np.array([self.first_offset, *(change.after for change in self.changes)])
        ends = [change.instant + max(change.before, change.after) for change in self.changes]
        result = offsets[np.searchsorted(ends, local, side="right")]
        for change in self.changes:
            if change.after < change.before:
                rows = np.flatnonzero(change.covers(local))
                steps = np.diff(local[rows], prepend=local[rows[:1]] - 1)
                # Sorted by a spreadsheet, the two passes through the hour alternate.
                second_pass = np.maximum.accumulate(steps < 0) if (steps < 0).any() else steps == 0
                result[rows[second_pass]] = change.after
        return result

    def skipped(self, local: Seconds) -> Mask:
        result = np.zeros(len(local), bool)
        for change in self.changes:
            if change.after > change.before:
                result |= change.covers(local)
        return result

    def evidence(self, local: Seconds, step: int) -> tuple[int, int]:
        """How many of this zone's clock changes the readings show, and how many they contradict."""
        days = [change.instant // DAY_S + offset for change in self.changes for offset in (-1, 0, 1)]
        local = local[np.isin(local // DAY_S, np.array(days, np.int64))]
        shown = contradicted = 0
        for change in self.changes:
            inside = local[change.covers(local)]
            if change.after < change.before:
                repeats = len(inside) > len(np.unique(inside)) or bool((np.diff(inside) < 0).any())
                shown += repeats
            elif len(inside):
                contradicted += 1
            else:
                start, end = change.instant + change.before, change.instant + change.after
                just_before, just_after = (
                    (local >= start - step) & (local < start),
                    (local >= end) & (local < end + step),
                )
                shown += bool(just_before.any() and just_after.any())
        return shown, contradicted


def zone_over(name: str, seconds: Seconds) -> Zone:
    """The zone with its clock changes during these times."""
    info = ZoneInfo(name)

    def offset(instant: int) -> int:
        moment = dt.datetime(1970, 1, 1, tzinfo=dt.UTC) + dt.timedelta(seconds=instant)
        return int((moment.astimezone(info).utcoffset() or dt.timedelta()).total_seconds())

    week, quarter_hour = 7 * DAY_S, HOUR_S // 4
    start = (int(seconds.min()) // DAY_S - 1) * DAY_S
    changes = []
    for week_start in range(start, int(seconds.max()) + DAY_S, week):
        before, after = offset(week_start), offset(week_start + week)
        if before != after:
            instant = next(at for at in range(week_start, week_start + week + 1, quarter_hour) if offset(at) != before)
            changes.append(ClockChange(instant, before, after))
    return Zone(name, offset(start), changes)


def zone_named_in(header: str) -> str | None:
    """
    >>> [zone_named_in(header) for header in ("HourUTC", "utc_time", "MTU (CET/CEST)", "Time (UTC+1)")]
    ['UTC', 'UTC', 'Europe/Berlin', None]
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", header).lower()
    if re.search(r"(utc|gmt) ?[-+] ?(?!0+(:00)?(?!\d))\d", spaced):
        return None
    found = (zone for names, zone in _ZONES_IN_HEADERS.items() if re.search(rf"(?<![a-z])({names})(?![a-z])", spaced))
    return next(found, None)


def offset_named_in(header: str) -> int | None:
    """The seconds in `Time (UTC+03:00)`. Before a city, an offset only labels a zone that may have summer time."""
    match = re.search(r"(?:utc|gmt) ?([-+]) ?([01]?\d)(?::?([0-5]\d))?\W*$", header.lower().replace("−", "-"))
    return int(f"{match[1]}1") * (int(match[2]) * HOUR_S + int(match[3] or 0) * 60) if match else None


def zone_shown_by(local: Seconds, step: int) -> Zone | None:
    """The rule of daylight saving that explains the readings' skipped and repeated hours, if one does."""
    if step > HOUR_S or (np.diff(local) == step).all():
        return None
    best, most_shown = None, 0
    for name in SUMMER_TIME_RULES:
        zone = zone_over(name, local)
        shown, contradicted = zone.evidence(local, step)
        if shown > most_shown and not contradicted:
            best, most_shown = zone, shown
    return best
