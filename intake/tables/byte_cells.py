"""A column's cells as places in the bytes of their lines, so that millions of them need not become strings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from intake.tables.limits import check_columns

LONGEST_CELL = 80
_WORD = 8
_LINE_END = ord("\n")
_FIRST_BYTES = np.array([256**count - 1 for count in range(_WORD + 1)], "<u8")


@dataclass(frozen=True, eq=False)
class ByteCells(Sequence[str]):
    """Each cell lies in the UTF-8 `text` between two separators, at `before` and `after`."""

    text: NDArray[np.uint8]
    before: NDArray[np.intp]
    after: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.after)

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice | np.ndarray):
            return ByteCells(self.text, self.before[row], self.after[row])
        return self.text[self.before[row] + 1 : self.after[row]].tobytes().decode()

    def __iter__(self) -> Iterator[str]:
        sizes = self.after - self.before
        ends = np.cumsum(sizes)
        lines = self.text[np.arange(sizes.sum()) + np.repeat(self.after + 1 - ends, sizes)]
        lines[ends - 1] = _LINE_END
        return iter(lines.tobytes().decode().split("\n")[:-1])

    def padded(self) -> NDArray[np.uint8] | None:
        """A row of bytes for each cell, filled up with zeros to whole words of eight. None if a cell is long."""
        starts = self.before + 1
        lengths = self.after - starts
        if (longest := int(lengths.max(initial=1))) > LONGEST_CELL:
            return None
        width = -(-longest // _WORD) * _WORD
        windows: NDArray[np.void] = np.ndarray(len(self.text) - width + 1, f"V{width}", self.text.data, strides=(1,))
        words = windows[starts].view("<u8").reshape(len(starts), width // _WORD)
        for at in range(int(lengths.min(initial=width)) // _WORD, width // _WORD):
            words[:, at] &= _FIRST_BYTES[np.clip(lengths - at * _WORD, 0, _WORD)]
        return words.view(np.uint8)


def even_columns(lines: str, separator: str) -> list[Sequence[str]] | None:
    """The columns of lines that have no quotes. None if the lines differ in their number of cells."""
    if "\0" in lines:
        return None
    # The spaces let a window of the longest cell's width start anywhere in the lines.
    ending = "\n" * (not lines.endswith("\n")) + " " * LONGEST_CELL
    text = np.frombuffer(f"\n{lines}{ending}".encode(errors="replace"), np.uint8)
    is_line_end = text == _LINE_END
    bounds = np.flatnonzero(is_line_end | (text == ord(separator)))
    width, rest = divmod(len(bounds) - 1, int(np.count_nonzero(is_line_end)) - 1)
    if rest or not is_line_end[bounds[::width]].all():
        return None
    check_columns(width)
    return [ByteCells(text, bounds[column:-1:width], bounds[column + 1 :: width]) for column in range(width)]


def cells_at(cells: Sequence[str], rows: NDArray[np.intp]) -> Sequence[str]:
    return cells[rows] if isinstance(cells, ByteCells) else [cells[row] for row in rows.tolist()]


def kinds_of(padded: NDArray[np.uint8]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Number the different rows as they first appear: where each kind does, and each row's kind."""
    kinds, count = np.zeros(len(padded), np.intp), 1
    for word in padded.view("<u8").T:
        if (word != word[0]).any():
            own, own_count = _ranks(word)
            kinds, count = _ranks(kinds * own_count + own) if count > 1 else (own, own_count)
    firsts = np.full(count, len(kinds))
    np.minimum.at(firsts, kinds, np.arange(len(kinds)))
    return np.sort(firsts), firsts.argsort().argsort()[kinds]


def _ranks(numbers: NDArray) -> tuple[NDArray[np.intp], int]:
    ordered = np.sort(numbers)
    different = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    return np.searchsorted(different, numbers), len(different)
