"""Series that take turns in a table's rows, seen side by side."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from intake.tables.layout import Rows, distinct_names
from intake.tables.table import Origin, Table
from modeling.messages import Message

Codes = NDArray[np.int32]
"""For each row, the number of its series; below zero for a row of none."""

_SAMPLED_ROWS = 40


def first_rows(table: Table, codes: Codes) -> list[Rows]:
    """The first rows of each series."""
    order = np.argsort(codes, kind="stable")
    bounds = np.searchsorted(codes[order], np.arange(codes.max() + 2))
    wanted = np.sort(np.concatenate([each[:_SAMPLED_ROWS] for each in np.split(order, bounds)[1:]]))
    samples: list[Rows] = [[] for _ in bounds[1:]]
    start = 0
    for piece in table.sheet.pieces(table.layout.first_data):
        for row in wanted[(wanted >= start) & (wanted < start + len(piece[0]))]:
            samples[codes[row]].append([cells[row - start] for cells in piece] + [""] * (len(table.names) - len(piece)))
        if (start := start + len(piece[0])) > wanted[-1]:
            break
    return samples


def side_by_side(
    table: Table, stamps: list[int], names: dict[tuple[int, int], str], codes: Codes, samples: list[Rows], note: Message
) -> Table:
    """`names` gives the columns after the stamps, each by its series and by the column in which it is written."""
    by_stamp: dict[tuple[str, ...], dict[tuple[int, int], str]] = {}
    for label, column in names:
        for row in samples[label]:
            by_stamp.setdefault(tuple(row[at] for at in stamps), {})[label, column] = row[column]
    return replace(
        table,
        layout=replace(table.layout, names=distinct_names([*(table.names[at] for at in stamps), *names.values()])),
        sample=[[*at, *(cells.get(each, "") for each in names)] for at, cells in by_stamp.items()],
        written=table,
        origins=(*map(Origin, stamps), *(Origin(column, label=label) for label, column in names)),
        labels=codes,
        notes=(*table.notes, note),
    )
