"""The columns that say whose reading a row is, and the rows that `where` picks."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from itertools import count

import numpy as np
from numpy.typing import NDArray

from intake.document.base import MAX_NAME_LENGTH
from intake.tables.byte_cells import ByteCells, kinds_of
from intake.tables.table import Table
from modeling.messages import InputError, message
from modeling.physics import Mask

ANY = "*"
"""In `where`: every row, as one series, whatever this column says."""
_MAX_LABELS = 20_000


class Labels:
    """Collects a column of few different texts as a number for each row. With too many, it gives up."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self._pieces: list[NDArray[np.int32]] = []

    def add(self, cells: Sequence[str]) -> None:
        if self.is_free_text:
            return
        if isinstance(cells, ByteCells) and (padded := cells.padded()) is not None:
            firsts, kinds = kinds_of(padded)
            self._pieces.append(self._numbered(cells[firsts])[kinds])
        else:
            self._pieces.append(self._numbered(cells))

    def _numbered(self, cells: Sequence[str]) -> NDArray[np.int32]:
        return np.fromiter(map(self._numbers.__getitem__, cells), np.int32, len(cells))

    @property
    def is_free_text(self) -> bool:
        return len(self._numbers) > _MAX_LABELS

    @property
    def texts(self) -> list[str]:
        return [_tidy(text) for text in self._numbers]

    def codes(self) -> NDArray[np.int32]:
        """Each row's place in `texts`. Texts that differ in spacing alone share the first one's."""
        first: dict[str, int] = {}
        same = np.array([first.setdefault(text, at) for at, text in enumerate(self.texts)], np.int32)
        return same[np.concatenate(self._pieces or [np.zeros(0, np.int32)])]


def _tidy(label: str) -> str:
    return " ".join(unicodedata.normalize("NFC", label).replace("\0", "").split())


def rows_where(table: Table, where: Mapping[str, str]) -> Mask:
    columns = {name: (table.column(name, "where"), Labels()) for name in where}
    table.collect(list(columns.values()))
    kept = []
    for name, (_, labels) in columns.items():
        wanted = _tidy(where[name]).casefold()
        fitting = [at for at, text in enumerate(labels.texts) if text.casefold() == wanted]
        if not fitting or labels.is_free_text:
            nearest = get_close_matches(where[name], list(filter(None, labels.texts))[:1000], n=10, cutoff=0)
            text = message(
                "Rows cannot be picked by “{value}” in “{name}”. The nearest values are: {nearest}.",
                value=where[name],
                name=name,
                nearest=[each[:60] for each in nearest],
            )
            raise InputError("where", text, "unknown", nearest)
        kept.append(np.isin(labels.codes(), fitting))
    result = np.logical_and.reduce(kept)
    if not result.any():
        raise InputError("where", message("No row has all these values at once."))
    return result


def labels_to_pick(table: Table, columns: Sequence[int]) -> list[tuple[str, str]]:
    """Each header and value by which `where` could pick rows, in those of the columns that vary."""
    collected = {column: Labels() for column in columns}
    if collected:
        table.collect(list(collected.items()))
    pairs = []
    for column, labels in collected.items():
        texts, counts = labels.texts, np.bincount(labels.codes())
        fitting = [texts[at] for at in np.flatnonzero(counts > 1) if 0 < len(texts[at]) <= MAX_NAME_LENGTH]
        if not labels.is_free_text and (counts > 0).sum() > 1:
            pairs += [(table.names[column], text) for text in (*sorted(fitting), ANY) if fitting]
    return pairs[:_MAX_LABELS]
