"""Tables that stand one under another and cover the same times, as when each tag is exported in turn."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from intake.document.files import TableOptions
from intake.tables.cells import is_value
from intake.tables.layout import Rows, find_layout
from intake.tables.limits import check_columns
from intake.tables.reshaping.stated_units import has_unit
from intake.tables.reshaping.tags import UNDATED, moments_of
from intake.tables.reshaping.views import first_rows, side_by_side
from intake.tables.table import BETWEEN_TABLES, Table, second_table
from intake.tables.text import TextSheet
from intake.tables.time_columns import signal_columns, time_columns, value_columns
from intake.tables.units import any_unit
from intake.tables.values.marks import quality_columns
from intake.tables.workbook import WorkbookSheet
from modeling.messages import message

_HEADING_ROWS, _SAMPLED_ROWS, _MOST_BLOCKS = 30, 10, 1000
_NO_NAME = re.compile(r"(?i)\d[./-]\d\d?[./-]\d|\d:\d\d|^(page|seite|стр\w*)\W*\d|^(total|summe|итого|всего)\b")


@dataclass(frozen=True)
class _Block:
    """`table` has the block's own header and first rows. `start` is its first row among the sheet's rows of data."""

    table: Table
    start: int


def unstacked(table: Table, options: TableOptions) -> Table | None:
    """Pages that follow each other in time are one table, and so are blocks that nothing tells apart."""
    stamps = [column for column in time_columns(table, options) if column is not None]
    word = table.names[stamps[0]].split()[0]
    if not (isinstance(table.sheet, TextSheet | WorkbookSheet) and table.sheet.repeats(word)):
        return None
    moments = moments_of(replace(table, layout=replace(table.layout, header_width=0)), stamps, {})
    is_dated = moments > UNDATED
    runs = np.flatnonzero(np.diff(is_dated, prepend=False, append=False)).reshape(-1, 2)
    if not 1 < len(runs) <= _MOST_BLOCKS or not _overlap([moments[start:end] for start, end in runs]):
        return None
    blocks = _blocks(table, runs.tolist(), stamps[0], word)
    keys = [(tag, *block.table.names) for tag, block in zip(_tags(blocks), blocks, strict=True)]
    series = {key: blocks[keys.index(key)] for key in keys}
    if len(series) < 2 or any(_outgrows_header(block.table) for block in blocks):
        return None
    labels = np.array([list(series).index(key) for key in keys], np.int32)
    starts = [block.start for block in blocks]
    codes = np.where(is_dated, np.repeat(labels, np.diff([*starts, len(moments)])), -1).astype(np.int32)
    for end, start in zip(runs[:-1, 1], runs[1:, 0], strict=True):
        if start in starts:
            codes[end:start] = BETWEEN_TABLES
    names, aliases = _names(table, stamps, [(key[0], block) for key, block in series.items()])
    written = _as_written(table, blocks)
    note = message("Tables that stand one under another were read side by side: {count}.", count=len(series))
    return replace(side_by_side(written, stamps, names, codes, first_rows(written, codes), note), aliases=aliases)


def _overlap(runs: list[np.ndarray]) -> bool:
    """Whether a run of rows lies mostly within the times of another."""
    firsts, lasts = np.array([(run.min(), run.max()) for run in runs]).T
    shared = np.minimum.outer(lasts, lasts) - np.maximum.outer(firsts, firsts)
    np.fill_diagonal(shared, 0)
    return bool((2 * shared > lasts - firsts).any())


def _blocks(table: Table, runs: list[list[int]], time: int, word: str) -> list[_Block]:
    """A block starts where the header of the stamps comes again."""
    around = [
        (max(before, start - _HEADING_ROWS), start, min(end, start + _SAMPLED_ROWS))
        for (_, before), (start, end) in zip(runs, runs[1:], strict=False)
    ]
    wanted = {at for first, _, last in around for at in range(first, last)}
    rows = {at: row for at, row in enumerate(table.sheet.rows(), -table.layout.first_data) if at in wanted}
    blocks = [_Block(replace(table, sample=table.sample[: runs[0][1]]), 0)]
    for first, start, last in around:
        lines = [rows[at] for at in range(first, last)]
        headers = [at for at, row in enumerate(lines[: start - first]) if word in "".join(row[time : time + 1])]
        found = (find_layout(lines, at + 1) for at in reversed(headers))
        if layout := next((each for each in found if each and each.names[time] == table.names[time]), None):
            blocks.append(_Block(replace(table, layout=layout, sample=lines[start - first :]), start))
    return blocks


def _outgrows_header(table: Table) -> bool:
    """As when a decimal comma splits each number, for which the sheet as a whole is refused."""
    return table.sheet.separator in {",", " "} and any(map(is_value, table.sample_of(table.layout.header_width)))


def _title_lines(titles: Rows) -> list[str]:
    """What each line says, less a label such as `Tag:`. Lines with figures or dates name nothing."""
    lines = [[cell for cell in row if cell] for row in titles if not any(map(is_value, row))]
    texts = [": ".join(cells) for cells in lines if cells]
    return [re.split(r"[:=]+ ", text, maxsplit=1)[-1].lstrip("# ") for text in texts if not _NO_NAME.search(text)]


def _tags(blocks: list[_Block]) -> list[str]:
    """The lines in which the titles differ. A page with no title goes on with the one before it."""
    titles = [_title_lines(block.table.layout.titles) for block in blocks]
    # The first block stands under the whole file's title too.
    count = max(map(len, titles[1:]), default=0)
    titles[0] = titles[0][-count:] if count else []
    common = set.intersection(*[set(lines) for lines in titles if lines] or [set()])
    tags: list[str] = []
    for at, (block, lines) in enumerate(zip(blocks, titles, strict=True)):
        goes_on = at and not lines and block.table.names == blocks[at - 1].table.names
        units = [f"({line})" for line in lines if any_unit(line) and not any(map(has_unit, block.table.names))]
        own = [line for line in lines if line not in common and not any_unit(line)]
        tags.append(tags[-1] if goes_on else " ".join([*own, *units]))
    return tags


def _names(
    table: Table, stamps: list[int], series: list[tuple[str, _Block]]
) -> tuple[dict[tuple[int, int], str], dict[str, int]]:
    """Each column's name by its series and its place; and the headers and tags that name one column alone."""
    names: dict[tuple[int, int], str] = {}
    shorter: list[tuple[str, int]] = []
    marks = quality_columns(series[0][1].table)
    for label, (tag, block) in enumerate(series):
        headers = block.table.names
        values = sorted({*value_columns(block.table, stamps), *signal_columns(block.table)})
        if odd := set(quality_columns(block.table)) ^ {at for at in marks if at < len(headers)}:
            raise second_table(table.first_row + block.start - 1, headers[min(odd)], table.names[: min(odd) + 1][-1])
        for column in values:
            place = len(stamps) + len(names)
            shorter += [(headers[column], place), (tag, place)]
            is_plain = len(values) == 1 and has_unit(tag) and not has_unit(headers[column])
            names[label, column] = tag if is_plain else f"{tag} {headers[column]}".strip()
        check_columns(len(names))
    counts = Counter(name for name, _ in shorter)
    return names, {name: place for name, place in shorter if name and counts[name] == 1}


def _as_written(table: Table, blocks: list[_Block]) -> Table:
    """The whole sheet, as wide as its widest block. A column of values whose header changes is known by its number."""
    first, marks = blocks[0].table, quality_columns(blocks[0].table)
    names = []
    for at in range(max(len(block.table.names) for block in blocks)):
        headers = {"".join(block.table.names[at : at + 1]) for block in blocks}
        names.append(first.names[at] if len(headers) == 1 or at in marks else f"#{at + 1}")
    width = max(block.table.layout.header_width for block in blocks)
    return replace(first, layout=replace(table.layout, names=names, header_width=width))
