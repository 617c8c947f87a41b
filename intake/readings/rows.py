"""Rows of readings as lines of CSV, each with a key that puts it in order of time."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from intake.tables.clock import Seconds
from modeling.physics import Array, Mask

Keys = NDArray[np.int64]

_KEY = np.dtype("<i8")
_COMPRESSION = 5


@dataclass(frozen=True)
class Rows:
    """A line is a stamp and a cell for each column, with no end of line. Equal numbers are always written alike."""

    keys: Keys
    lines: list[str]

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, chosen: slice | Mask | NDArray[np.intp]) -> "Rows":
        if isinstance(chosen, slice):
            return Rows(self.keys[chosen], self.lines[chosen])
        return Rows(self.keys[chosen], [self.lines[at] for at in np.arange(len(self))[chosen].tolist()])

    @classmethod
    def written(cls, keys: Keys, local: Seconds, offsets: NDArray | None, columns: Sequence[Array | None]) -> Self:
        """A column that is None is left blank, as NaN is."""
        stamps = np.datetime_as_string(local.astype("M8[s]")).tolist()
        if offsets is not None:
            texts = {offset: _offset_text(offset) for offset in np.unique(offsets).tolist()}
            stamps = [stamp + texts[offset] for stamp, offset in zip(stamps, offsets.tolist(), strict=True)]
        cells = [[""] * len(keys) if values is None else _cells(values) for values in columns]
        return cls(keys, list(map(",".join, zip(stamps, *cells, strict=True))))

    @classmethod
    def joined(cls, parts: Iterable["Rows"]) -> Self:
        parts = list(parts)
        keys = np.concatenate([np.empty(0, np.int64), *(part.keys for part in parts)])
        return cls(keys, [line for part in parts for line in part.lines])

    @classmethod
    def unpacked(cls, packed: bytes | memoryview, count: int) -> Self:
        data = zlib.decompress(packed)
        return cls(np.frombuffer(data, _KEY, count).cumsum(), data[count * _KEY.itemsize :].decode().splitlines())

    def packed(self) -> bytes:
        """The steps between the keys, then the text. Stored data have this form, so it must stay readable."""
        return zlib.compress(np.diff(self.keys, prepend=0).astype(_KEY).tobytes() + self.text(), _COMPRESSION)

    def text(self) -> bytes:
        return "\n".join([*self.lines, ""]).encode()

    @property
    def size(self) -> int:
        """Of the text, in bytes."""
        return sum(map(len, self.lines)) + len(self)

    def between(self, low: int, high: int) -> "Rows":
        return self[int(np.searchsorted(self.keys, low)) : int(np.searchsorted(self.keys, high, "right"))]

    def pieces(self, size: int) -> Iterator["Rows"]:
        """Of about this many bytes each."""
        step = max(1, size * len(self) // max(self.size, 1))
        return (self[start : start + step] for start in range(0, len(self), step))

    def one_for_each_key(self) -> "Rows":
        """In order of time. Rows of one key are joined as if they had been sent one after the other."""
        return Rows.joined([]).merged(self)[0]

    def first_contradiction(self) -> str | None:
        """The stamp of the first row that gives a cell another value than an earlier row of its key did."""
        lines: dict[int, str] = {}
        for key, line in zip(self.keys.tolist(), self.lines, strict=True):
            if (known := lines.setdefault(key, line)) != line:
                lines[key] = _written_over(known, line)
                if _written_over(lines[key], known) != lines[key]:
                    return line.partition(",")[0]
        return None

    def merged(self, new: "Rows") -> tuple["Rows", Keys]:
        """With the new rows added and their cells written over known ones; and the keys at which that changed a row."""
        lines, touched = dict(zip(self.keys.tolist(), self.lines, strict=True)), []
        for key, line in zip(new.keys.tolist(), new.lines, strict=True):
            known = lines.get(key)
            if known is not None and known != line:
                line = _written_over(known, line)
            if line != known:
                lines[key] = line
                touched.append(key)
        keys = sorted(lines)
        return Rows(np.array(keys, np.int64), [lines[key] for key in keys]), np.array(touched, np.int64)


def text_in(packed: bytes | memoryview, count: int) -> bytes:
    """As `Rows.unpacked(packed, count).text()`, with no work for each row."""
    return zlib.decompress(packed)[count * _KEY.itemsize :]


def _written_over(known: str, line: str) -> str:
    (stamp, *old), (_, *given) = known.split(","), line.split(",")
    return ",".join([stamp, *(cell or kept for cell, kept in zip(given, old, strict=True))])


def _cells(values: Array) -> list[str]:
    # A meter repeats its values, and writing a number costs far more than looking it up.
    distinct, which = np.unique(values + 0.0, return_inverse=True)
    texts = np.array(list(map(repr, distinct.tolist())), object)
    texts[np.isnan(distinct)] = ""
    return texts[which].tolist()


def _offset_text(seconds: int) -> str:
    return f"{'-' if seconds < 0 else '+'}{abs(seconds) // 3600:02}:{abs(seconds) // 60 % 60:02}"
