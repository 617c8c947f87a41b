"""The rules on each unit's runs, rests and starts, as one small number for each unit.

Like units are not told apart while a plan is searched: a setting says how many of them run, the one that has run
longest stops first, and one that is rested starts. With their numbers kept in rising order (resting, rested, long
running, newly started), the last so many of a kind are always those that run.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, floor

import numpy as np

from modeling.physics import Array, Index, Mask
from modeling.storage.rules import Rules

BARRED = 2.0**40
"""A key of at least this belongs to a switching that a rule forbids."""


@dataclass(frozen=True, eq=False)
class Timers:
    """The least number of steps that a unit runs, rests, and waits from start to start.

    `kinds` has the kind of each unit, and `counts` how many of each kind run under each setting.
    """

    run: int
    rest: int
    spacing: int
    kinds: Index
    counts: Index

    @classmethod
    def of(cls, rules: Rules, step_hours: float, kinds: Index, on: Mask) -> "Timers":
        """The rules in whole steps [h]. `on` has a row for each unit and a column for each setting."""
        most = rules.max_starts_per_hour
        between = 0.0 if most is None else 60 / (floor(most) or most)
        minutes = (rules.min_run_minutes or 0, rules.min_rest_minutes or 0, between)
        run, rest, spacing = (max(ceil(each / 60 / step_hours - 1e-9), 1) for each in minutes)
        counts = np.array([on[kinds == kind].sum(axis=0) for kind in range(kinds.max() + 1)]).T
        return cls(run, rest, spacing if spacing > run + rest else 1, kinds, counts)

    @property
    def longest(self) -> int:
        """For how many steps a switching can bind; 1 where no rule does."""
        return max(self.run, self.rest, self.spacing)

    @cached_property
    def _slots(self) -> tuple[Index, Mask]:
        """The kind of each place in a state, and which places run under each setting."""
        kinds = np.sort(self.kinds)
        behind = np.searchsorted(kinds, kinds, side="right") - np.arange(len(kinds))
        return kinds, behind <= self.counts[:, kinds]

    @cached_property
    def _tables(self) -> tuple[Index, Array]:
        """For each number, the next one and its key: if the unit is off for a step, and if it is on."""
        rested, oldest = max(self.rest, self.spacing - 1) - 1, max(self.run, self.spacing - self.rest)
        number = np.arange(rested + oldest + 1)
        running, age = number > rested, rested + oldest + 1 - number
        waits = np.where(age < oldest, np.maximum(self.rest, self.spacing - age), self.rest)
        off = np.where(running, rested + 1 - waits, np.minimum(number + 1, rested))
        on = np.where(running, np.maximum(number - 1, rested + 1), number[-1])
        barred = np.array([running & (age < self.run), number < rested])
        kinds = self.counts.shape[1]
        following = np.array([off, on])[:, None] + len(number) * np.arange(kinds)[:, None]
        keys = np.random.default_rng(0).integers(2**30, size=following.size)[following] + BARRED * barred[:, None]
        return following.reshape(2, -1), keys.reshape(2, -1)

    @cached_property
    def _masks(self) -> Array:
        on = self._slots[1]
        return np.stack([~on, on], axis=2).reshape(len(on), -1).T.astype(float)

    @property
    def all_rested(self) -> Index:
        """The one state in which a period begins."""
        rested = max(self.rest, self.spacing - 1) - 1
        return (rested + self._slots[0] * (self._tables[0].shape[1] // self.counts.shape[1]))[None]

    def keys(self, states: Index) -> Array:
        """For each state and setting a whole number, which is the same where they lead to the same state."""
        return np.asarray(self._tables[1].T.take(states, axis=0).reshape(len(states), -1) @ self._masks)

    def after(self, states: Index, settings: Index) -> Index:
        """The states one step later, each under its setting."""
        off, on = self._tables[0]
        return np.sort(np.where(self._slots[1].take(settings, axis=0), on.take(states), off.take(states)), axis=1)

    def units_on(self, settings: Index) -> Mask:
        """Which units run in each step of a plan. Of those that may start, the first in the order does."""
        on = np.zeros((len(self.kinds), len(settings)), dtype=bool)
        for kind, counts in enumerate(self.counts[settings].T):
            free_at = dict.fromkeys(np.flatnonzero(self.kinds == kind).tolist(), 0)
            running: list[tuple[int, int]] = []
            for step in np.flatnonzero(np.diff(counts, prepend=0)).tolist():
                while len(running) > counts[step]:
                    unit, since = running.pop(0 if self.longest > 1 else -1)
                    on[unit, since:step], free_at[unit] = True, max(step + self.rest, since + self.spacing)
                while len(running) < counts[step]:
                    _, unit = min((max(time, step), each) for each, time in free_at.items())
                    running.append((unit, step))
                    del free_at[unit]
            for unit, since in running:
                on[unit, since:] = True
        return on
