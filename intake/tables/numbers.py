"""Numbers as people write them: either decimal mark, thousands set apart, and words for a missing value."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from intake.tables.byte_cells import cells_at
from intake.tables.shapes import group_by_shape, plain, shape_of
from intake.tables.units import Unit, any_unit
from modeling.messages import InputError, message

DECIMAL_MARKS = {"point": ".", "comma": ","}
_LARGEST = 1e18
_MOST_TEXTS, _TEXTS_OF_A_SHAPE = 500, 8
_MISSING = frozenset(
    ["", "-", "--", "---", "?", "na", "n/a", "n/e", "#n/a", "nan", "null", "none", "н/д", "#н/д", "нет", "нет данных"]
)
_AMOUNT = re.compile(r"([-+]?\d(?:[\d.,' ]*\d)?) ?([^\d\s.,].*)")
# A number with a word or two, unlike a historian's `[-11059] No Good Data` or `1.#QNAN`.
_NUMBER_IN_TEXT = re.compile(rb"\s*(?:[^\s0\[]{1,4} ?)?[-+]?0[0.,' ]*(?![0.,]*#)[^\s]{0,12}(?: [^\s]{1,6})?\s*")
_NUMBER = re.compile(
    rb"""\s*(?:'|="|")?(?:(?:\$|\xe2\x82\xac|\xc2\xa3)\ ?)?(?P<bracket>\()?(?P<sign>[-+]?)
    (?P<whole>0{1,3}(?P<group>[ ',.])000(?:(?P=group)000)*|0*)
    (?:(?P<mark>[.,])(?P<fraction>0*))?(?P<exponent>[eE][-+]?0{1,3})?
    (?(bracket)\)|(?P<late_minus>-)?)\s*(?:%|\xe2\x82\xac|")?\s*""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class _NumberShape:
    """`mark` is the decimal mark that the shape shows. A `doubtful` one, as in 1,234, may set thousands apart."""

    positions: list[int]
    point_at: int | None
    mark: str
    doubtful: bool
    negated: bool


@lru_cache(maxsize=4096)
def _number_shape(shape: bytes) -> _NumberShape | None:
    match = _NUMBER.fullmatch(shape)
    if not match or not (match["whole"] or match["fraction"]) or (match["mark"] and match["mark"] == match["group"]):
        return None
    span = range(match.start("sign"), max(match.end(part) for part in ("whole", "fraction", "exponent")))
    positions = [at for at in span if shape[at] in b"0+-eE"]
    group = (match["group"] or b"").decode().strip(" '")
    negated = bool(match["bracket"] or match["late_minus"])
    if match["mark"]:
        point_at, mark, doubtful = match.start("mark"), match["mark"].decode(), False
    elif group and match["whole"].count(match["group"]) == 1:
        point_at, mark, doubtful = match.start("group"), group, not match["exponent"]
    else:
        return _NumberShape(positions, None, {",": ".", ".": ",", "": ""}[group], False, negated)
    return _NumberShape(sorted([*positions, point_at]), point_at, mark, doubtful, negated)


def is_number(cell: str) -> bool:
    return _number_shape(shape_of(cell)) is not None


def split_amount(cell: str) -> tuple[str, str] | None:
    """
    >>> split_amount("320,8 m³/h"), split_amount("12kW"), split_amount("12 pumps")
    (('320,8', 'm³/h'), ('12', 'kW'), None)
    """
    match = _AMOUNT.fullmatch(plain(cell[:80]).strip())
    return (match[1], match[2]) if match and is_number(match[1]) and any_unit(match[2]) else None


def is_missing(cell: str) -> bool:
    return shape_of(cell).decode(errors="replace").strip().casefold() in _MISSING


def not_a_number(column: str, row: int, cell: str) -> InputError:
    text = message(
        "“{cell}” in row {row} of “{name}” is not a number. A unit belongs in the header.",
        cell=cell,
        row=row,
        name=column,
    )
    return InputError("file", text)


class NumberColumn:
    """Collects a column piece by piece. What `1,234` means is settled at the end, by the other cells."""

    def __init__(self, name: str = "", first_row: int = 1, takes_units: bool = False) -> None:
        self.name = name
        self.units: list[tuple[Unit, NDArray[np.intp]]] = []
        self.texts: dict[str, list[NDArray[np.intp]]] = {}
        self._takes_units, self._first_row = takes_units, first_row
        self.marks_seen: set[str] = set()
        self.has_whole_numbers = False
        self._next_row = first_row
        self._unreadable_example = (0, "")
        self._pieces: list[NDArray[np.float64]] = []
        self._doubtful: list[tuple[str, NDArray[np.float64], NDArray[np.intp]]] = []
        self._doubtful_example = (0, "")
        self._unreadable: list[NDArray[np.bool_]] = []

    def add(self, cells: Sequence[str]) -> "NumberColumn":
        values, unreadable = np.full(len(cells), np.nan), np.zeros(len(cells), bool)
        if self._takes_units:
            cells = self._without_units(cells)
        for group in group_by_shape(cells):
            shape = _number_shape(group.shape)
            if shape is None:
                unreadable[group.rows] = not is_missing(cells[group.rows[0]])
                if group.shape:
                    self._keep_texts(cells, group.rows)
                if _NUMBER_IN_TEXT.fullmatch(group.shape) and not self.has_numbers_in_text:
                    self._unreadable_example = (self._next_row + int(group.rows[0]), cells[group.rows[0]][:50])
                continue
            values[group.rows] = group.floats(shape.positions, shape.point_at) * (-1 if shape.negated else 1)
            self.has_whole_numbers |= not shape.mark and bool(values[group.rows].any())
            doubtful = group.rows[np.abs(values[group.rows]) >= 1] if shape.doubtful else group.rows[:0]
            if shape.mark and len(doubtful) < len(group.rows):
                self.marks_seen.add(shape.mark)
            if len(doubtful):
                if not self._doubtful:
                    self._doubtful_example = (self._next_row + int(doubtful[0]), cells[doubtful[0]].strip())
                self._doubtful.append((shape.mark, values, doubtful))
        unreadable |= np.abs(values) > _LARGEST
        values[unreadable] = np.nan
        self._pieces.append(values)
        self._unreadable.append(unreadable)
        self._next_row += len(cells)
        return self

    def _keep_texts(self, cells: Sequence[str], rows: NDArray[np.intp]) -> None:
        """Where each word stands, for those who can tell a run signal or a second header."""
        found = defaultdict(list)
        for row, cell in zip(rows.tolist(), cells_at(cells, rows), strict=True):
            found[cell].append(row)
        for text, own in islice(found.items(), _TEXTS_OF_A_SHAPE):
            if text in self.texts or len(self.texts) < _MOST_TEXTS:
                self.texts.setdefault(text, []).append(np.array(own) + self._next_row - self._first_row)

    def _without_units(self, cells: Sequence[str]) -> list[str]:
        cells = list(cells)
        for group in list(group_by_shape(cells)):
            if not (amount := split_amount(cells[group.rows[0]])) or not (unit := any_unit(amount[1])):
                continue
            self.units.append((unit, group.rows + self._next_row - self._first_row))
            for row in group.rows.tolist():
                cells[row] = cells[row].strip()[: len(amount[0])]
        return cells

    @property
    def doubtful_marks(self) -> set[str]:
        return {mark for mark, _, _ in self._doubtful}

    def unreadable(self) -> NDArray[np.bool_]:
        """Where a cell holds something that is neither a number nor a sign for a missing one."""
        return np.concatenate(self._unreadable or [np.zeros(0, bool)])

    @property
    def has_numbers_in_text(self) -> bool:
        """As in `12 kW`, unlike a logger's `Bad` or `Off`."""
        return bool(self._unreadable_example[0])

    def refusal(self) -> InputError:
        return not_a_number(self.name, *self._unreadable_example)

    def values(self, decimal_mark: str | None = None, marks_nearby: Iterable[str] = ()) -> NDArray[np.float64]:
        """The numbers, NaN where there is none. `marks_nearby` decide where the column's own cells do not."""
        marks = {DECIMAL_MARKS[decimal_mark]} if decimal_mark else self.marks_seen or set(marks_nearby)
        if self._doubtful and len(marks) != 1:
            row, cell = self._doubtful_example
            text = message(
                "“{cell}” in row {row} can be a decimal fraction or thousands. Say which decimal mark is used.",
                cell=cell,
                row=row,
            )
            raise InputError("decimal_mark", text, "ambiguous", list(DECIMAL_MARKS))
        while self._doubtful:
            mark, values, rows = self._doubtful.pop()
            if mark not in marks:
                values[rows] = np.round(values[rows] * 1000)
        return np.concatenate(self._pieces or [np.zeros(0)])


def parse_number(cell: str, decimal_mark: str | None = None) -> float | None:
    """One cell as a number, or None if it holds none.

    >>> parse_number("1 234,5"), parse_number("1,234.5"), parse_number("1,234", "comma"), parse_number("-")
    (1234.5, 1234.5, 1.234, None)
    """
    value = float(NumberColumn().add([cell]).values(decimal_mark)[0])
    return None if math.isnan(value) else value
