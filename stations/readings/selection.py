"""The stored readings in a span of time."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from intake.readings.clock import Bound, Span
from intake.readings.rows import Rows
from stations.models import Chunk, Readings
from stations.models.source import Source
from stations.readings.starting import clock_of


@dataclass(frozen=True)
class Selection:
    table: Readings
    span: Span

    @classmethod
    def of(
        cls,
        source: Source,
        table: Readings,
        start: dt.datetime | None = None,
        end: dt.datetime | None = None,
        row: int | None = None,
    ) -> Self:
        """`row` is one row's key, which also tells apart the two passes through the autumn hour."""
        clock = clock_of(source, table)
        return cls(table, clock.span(start, end) if row is None else Span(clock, Bound(row), Bound(row)))

    @cached_property
    def parts(self) -> list[tuple[Chunk, Chunk, Rows | None]]:
        """Each chunk that has rows in the span, those rows as a chunk, and its other rows if there can be any."""
        parts: list[tuple[Chunk, Chunk, Rows | None]] = []
        for chunk in self.table.chunks_between(*self.span.widest):
            if self.span.surely_holds(chunk.first, chunk.last):
                parts.append((chunk, chunk, None))
            elif (inside := self.span.holds(chunk.rows)).any():
                parts.append((chunk, Chunk.of(chunk.rows[inside]), chunk.rows[~inside]))
        return parts

    @property
    def count(self) -> int:
        return sum(inside.count for _, inside, _ in self.parts)

    @property
    def period(self) -> str:
        """The first stamp and the last."""
        lines = self.parts[0][1].rows.lines[0], self.parts[-1][1].rows.lines[-1]
        return " – ".join(dict.fromkeys(line.partition(",")[0].replace("T", " ") for line in lines))

    def csv(self) -> bytes:
        return self.table.csv(inside for _, inside, _ in self.parts)

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, newest_first: slice) -> list[tuple[int, str]]:
        """Keys and lines for a page of them. Only that page's chunks are unpacked."""
        start, stop, _ = newest_first.indices(self.count)
        found: list[tuple[int, str]] = []
        for _, inside, _ in reversed(self.parts):
            if stop > 0 and start < inside.count:
                rows = inside.rows[::-1][max(start, 0) : stop]
                found += zip(rows.keys.tolist(), rows.lines, strict=True)
            start, stop = start - inside.count, stop - inside.count
        return found
