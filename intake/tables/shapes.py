"""Group cells by their shape, the text with every digit as 0.

Millions of cells have a handful of shapes. Each shape is understood once, and its digits are then cut from all its
cells at once.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from intake.tables.byte_cells import LONGEST_CELL, ByteCells, kinds_of
from modeling.messages import InputError, message

_EXACT_DIGITS = 15
_MAX_SHAPES = 1000
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"0" * 9)
# Full-width digits and the many kinds of space, minus and apostrophe, each as its plain character.
_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u202f\u2009\u2007\u3000\n\t", " ")
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff\x1a\0", "")
    | {"’": "'"}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
)


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def shape_of(text: str) -> bytes:
    return _short_shape(text[:LONGEST_CELL])


@lru_cache(maxsize=8192)
def _short_shape(text: str) -> bytes:
    return plain(text).encode(errors="replace").translate(_DIGITS_TO_ZERO)


@dataclass(frozen=True)
class ShapeGroup:
    """The cells at `rows` all have this shape; `characters` holds one of them in each row."""

    shape: bytes
    rows: NDArray[np.intp]
    characters: NDArray[np.uint8]

    def integers(self, span: tuple[int, int]) -> NDArray[np.int64]:
        return self._digits(range(*span))

    def _digits(self, positions: Iterable[int]) -> NDArray[np.int64]:
        result = np.zeros(len(self.rows), np.int64)
        for position in positions:
            result *= 10
            result += self.characters[:, position] - ord("0")
        return result

    def floats(self, positions: list[int], point_at: int | None = None) -> NDArray[np.float64]:
        """The characters at `positions` as a number, with a decimal point in place of the one at `point_at`."""
        digits = [at for at in positions if at != point_at]
        if len(digits) <= _EXACT_DIGITS and all(self.shape[at] == ord("0") for at in digits):
            # Both numbers are exact as floats, so their quotient is rounded as the text would be.
            return self._digits(digits) / 10.0 ** sum(point_at is not None and at > point_at for at in digits)
        kept = np.ascontiguousarray(self.characters[:, positions])
        if point_at is not None:
            kept[:, positions.index(point_at)] = ord(".")
        with np.errstate(over="ignore"):
            return kept.view(f"S{len(positions)}").ravel().astype(np.float64)


def group_by_shape(cells: Sequence[str]) -> Iterator[ShapeGroup]:
    if not cells:
        return iter(())
    padded = cells.padded() if isinstance(cells, ByteCells) else None
    if padded is None or padded.max() > 127 or (padded == ord("\t")).any() or (padded == 0x1A).any():
        return _groups_of_strings(list(cells))
    return _groups_of_bytes(padded)


def _groups_of_bytes(padded: NDArray[np.uint8]) -> Iterator[ShapeGroup]:
    digits = padded - np.uint8(ord("0"))
    shapes = padded - digits * (digits < 10)
    firsts, kinds = kinds_of(shapes)
    for first, rows in zip(firsts, _rows_of_each(kinds, len(firsts)), strict=True):
        characters = padded.take(rows, axis=0) if len(firsts) > 1 else padded
        yield ShapeGroup(shapes[first].tobytes().rstrip(b"\0"), rows, characters)


def _rows_of_each(kinds: NDArray[np.intp], count: int) -> list[NDArray[np.intp]]:
    if count > _MAX_SHAPES:
        raise InputError("file", message("A column that should hold numbers or dates holds free text."))
    if count == 1:
        return [np.arange(len(kinds))]
    return np.split(np.argsort(kinds.astype(np.uint16), kind="stable"), np.cumsum(np.bincount(kinds))[:-1])


def _groups_of_strings(cells: list[str]) -> Iterator[ShapeGroup]:
    joined = "\n".join(cells)
    if not joined.isascii() or joined.count("\n") >= len(cells) or "\t" in joined or "\x1a" in joined:
        joined = "\n".join(map(plain, cells))
    text = joined.encode(errors="replace") + b"\n"
    all_shapes = text.translate(_DIGITS_TO_ZERO)
    first = all_shapes.partition(b"\n")[0]
    if len(first) <= LONGEST_CELL and all_shapes.count(first + b"\n") * (len(first) + 1) == len(text):
        yield ShapeGroup(first, np.arange(len(cells)), np.frombuffer(text, np.uint8).reshape(len(cells), -1))
        return
    shapes = all_shapes.split(b"\n")[:-1]
    codes = {shape: code for code, shape in enumerate(dict.fromkeys(shapes))}
    code_of_row = np.fromiter(map(codes.__getitem__, shapes), np.intp, len(shapes))
    lengths = np.array([len(shape) + 1 for shape in codes])[code_of_row]
    starts = np.cumsum(lengths) - lengths
    characters = np.frombuffer(text, np.uint8)
    for shape, rows in zip(codes, _rows_of_each(code_of_row, len(codes)), strict=True):
        kept = shape[:LONGEST_CELL]
        yield ShapeGroup(kept, rows, characters[starts[rows, None] + np.arange(len(kept))])
