"""What a storage control decides: which units run, how fast, and from when."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from modeling.physics import Array, Index


@dataclass(frozen=True, eq=False)
class Stretches:
    """A period cut into stretches of constant speeds. Each lasts until the next begins, and the last until the end.

    `begins` [h] count from the start of the period, rising from zero. A setting is a column of `speeds` [share of
    rated], which has a row for each unit and zero for one that is stopped. `settings` gives each stretch's column.
    """

    begins: Array
    settings: Index
    speeds: Array

    @classmethod
    def of(cls, begins: Array, settings: Index, speeds: Array) -> Self:
        """Stretches from steps that begin at `begins` [h]: like neighbours are joined, and unused settings dropped."""
        lasting = np.diff(begins, append=np.inf) > 0
        used, position = np.unique(settings[lasting], return_inverse=True)
        distinct, same = np.unique(speeds[:, used], axis=1, return_inverse=True)
        chosen = same.ravel()[position]
        changes = np.diff(chosen, prepend=-1) != 0
        return cls(begins[lasting][changes], chosen[changes], distinct)

    def __len__(self) -> int:
        return len(self.begins)

    def starts(self) -> Index:
        """How often each unit starts. One that runs in the first stretch has started then."""
        on = (self.speeds > 0)[:, self.settings]
        return np.asarray(np.count_nonzero(on[:, 1:] & ~on[:, :-1], axis=1) + on[:, 0])
