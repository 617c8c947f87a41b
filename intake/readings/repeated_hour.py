"""Which pass through the hour that repeats in autumn a batch without UTC offsets belongs to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from intake.readings.rows import Keys, Rows
from intake.tables.clock import Seconds
from modeling.messages import InputError, Message, message
from modeling.physics import Array, Mask


def by_tag(chosen: Keys, local: Seconds, columns: Sequence[Array | None]) -> list[Keys]:
    """The chosen rows, in groups if they give a time once for each column, which is no step back of the clock."""
    given = np.column_stack([~np.isnan(values[chosen]) for values in columns if values is not None])
    kinds, kind_of = np.unique(given, axis=0, return_inverse=True)
    groups = [chosen[kind_of.ravel() == at] for at in range(len(kinds))]
    times = [local[group] for group, kind in zip(groups, kinds, strict=True) if kind.any()]
    if len(times) > 1 and kinds.sum(axis=0).max() == 1 and np.isin(times[0], times[1]).any():
        return groups
    return [chosen]


@dataclass(frozen=True)
class RepeatedHour:
    """Its first pass has the keys from `start`, and its second those from `start + length`.

    `stored` holds the rows of both passes and of the hour after. Without a time zone, the hour is certain to repeat
    only once a second pass is stored: it is merely one that repeats under a common rule.
    """

    start: int
    length: int
    stored: Rows
    has_zone: bool

    def second_pass(self, batch: Rows, comes_from_before: bool, goes_on_after: bool) -> tuple[Mask, Message | None]:
        """`batch` has the keys of the first pass, in the order sent. The message says what was taken, if in doubt."""
        steps = np.diff(batch.keys, prepend=batch.keys[0] - 1)
        if (steps <= 0).any():
            # Sorted by time, the two passes alternate.
            return np.maximum.accumulate(steps < 0) if (steps < 0).any() else steps == 0, None
        if comes_from_before != goes_on_after and self._is_certain:
            return np.full(len(batch), goes_on_after), None
        is_second, note = self._by_stored_rows(batch, comes_from_before)
        return np.full(len(batch), is_second), note

    def _by_stored_rows(self, batch: Rows, comes_from_before: bool) -> tuple[bool, Message | None]:
        stamp = batch.lines[0][:16].replace("T", " ")
        second = message(
            "The hour of {stamp} comes twice in autumn, and these readings were stored as its second pass.", stamp=stamp
        )
        (agrees, differs), (agrees_later, differs_later) = self._compared(batch, 0), self._compared(batch, self.length)
        newest = int(self.stored.keys[-1]) if len(self.stored) else self.start - 1
        is_over = newest >= self.start + 2 * self.length
        can_repeat = not comes_from_before and (self._is_certain or not is_over)
        if agrees_later and not differs_later:
            return True, None
        if agrees and not differs:
            # A stopped pump reads the same in both passes, so only the clock's step back tells of the second.
            steps_back = batch.keys[-1] < newest < batch.keys[-1] + self.length
            if can_repeat and self._is_certain and steps_back and self._is_flat(batch):
                return True, second
            text = message(
                "The hour of {stamp} comes twice in autumn. These readings equal those of its first pass, and were "
                "taken as sent again. If they are of the second pass, send them with their UTC offset.",
                stamp=stamp,
            )
            return False, text if self.has_zone and can_repeat else None
        if differs and differs_later and is_over:
            text = message(
                "The hour of {stamp} is stored twice. To correct a reading in it, give its UTC offset. That needs a "
                "time zone in the block.",
                stamp=stamp,
            )
            raise InputError("time", text, "ambiguous")
        if differs:
            return (True, second) if can_repeat else (False, None)
        if self._has_other_columns_at(int(batch.keys[0])):
            return False, None
        passes = self.stored.between(int(batch.keys[0]) + 1, self.start + 2 * self.length - 1)
        steps_back = len(passes) > 0 and not differs_later
        return (True, second) if can_repeat and self._is_certain and steps_back else (False, None)

    @property
    def _is_certain(self) -> bool:
        return self.has_zone or len(self.stored.between(self.start + self.length, self.start + 2 * self.length - 1)) > 0

    def _has_other_columns_at(self, key: int) -> bool:
        """Whether another sender has begun that row, which then waits for these values."""
        return any(any(line.split(",")[1:]) for line in self.stored.between(key, key).lines)

    def _compared(self, batch: Rows, shift: int) -> tuple[bool, bool]:
        """Whether any of the batch's values equals the stored one, and whether any differs from it."""
        known = dict(zip(self.stored.keys.tolist(), self.stored.lines, strict=True))
        equal = [
            given == kept
            for key, line in zip((batch.keys + shift).tolist(), batch.lines, strict=True)
            for given, kept in zip(line.split(",")[1:], known.get(key, "").split(",")[1:], strict=False)
            if given and kept
        ]
        return any(equal), not all(equal)

    def _is_flat(self, batch: Rows) -> bool:
        """Whether the batch begins with the newest stored values."""
        return self._compared(replace(batch[:1], keys=self.stored.keys[-1:]), 0) == (True, False)
