"""A list of `time, tag, value` as a column for each tag."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from intake.document.files import TableOptions
from intake.tables.cells import is_text
from intake.tables.columns import has_word
from intake.tables.labels import Labels, labels_to_pick, rows_where
from intake.tables.layout import Rows, distinct_names
from intake.tables.limits import MAX_COLUMNS
from intake.tables.reshaping.stated_units import has_unit, is_unit_column
from intake.tables.table import Origin, Table
from intake.tables.text import TextSheet
from intake.tables.time_columns import date_columns, mostly, time_columns, value_columns
from intake.tables.values.marks import quality_columns
from modeling.messages import InputError, message
from modeling.physics import Mask

_TAG_WORDS = (
    r"tag\w*|\w*name|\w*id|item|point|signal|sensor|variable|parameter|channel|metric|series|field|sequence|kanal|"
    r"messstelle|тег|тэг|имя|параметр|сигнал|канал|датчик|переменная|наименование"
)
_NUMBERED_WORDS = r"(?:tag|pt|var|point|sensor|meter|node|value)?(?:id|index)|tag|channel|sequence|pump|тег|канал|насос"
_VALUE_WORDS = r"\w*value|val|\w*wert|valeur|valor\w?|wartość|waarde|värde|значение"
_CALENDAR_WORDS = r"\w*day|shift|\w*zone|dst\w*|день|смена|wochentag|schicht"
_SAMPLED_ROWS = 40

Codes = NDArray[np.int32]


class _Moments:
    """Collects stamps as hashes, which tell the rows that share one. An empty cell repeats the one above."""

    def __init__(self) -> None:
        self._pieces: list[NDArray[np.int64]] = []

    def add(self, cells: list[str]) -> None:
        self._pieces.append(np.fromiter(map(hash, cells), np.int64, len(cells)))

    def hashes(self) -> NDArray[np.int64]:
        hashes = np.concatenate(self._pieces)
        return hashes[np.maximum.accumulate(np.where(hashes != hash(""), np.arange(len(hashes)), 0))]


def split_by_labels(table: Table, options: TableOptions) -> Table:
    stamps = [column for column in time_columns(table, options) if column is not None]
    values = value_columns(table, stamps)
    numbered = [column for column in values if _is_numbering(table, column)]
    values = [column for column in values if column not in numbered]
    skipped = {*stamps, *values, *quality_columns(table), *date_columns(table)}
    texts = [at for at in range(len(table.names)) if at not in skipped and any(map(is_text, table.sample_of(at)))]
    units = [column for column in texts if is_unit_column(table, column)]
    candidates = [column for column in (*texts, *numbered) if not _is_constant(table, column)]
    if not values:
        return table
    if not (candidates or options.where):
        return _with_sole_labels(table, values, texts, units)
    labels, moments = {column: Labels() for column in candidates}, {column: _Moments() for column in stamps}
    table.collect([*labels.items(), *moments.items()])
    moment = sum(each.hashes() * (2 * at + 1) for at, each in enumerate(moments.values()))
    assert isinstance(moment, np.ndarray)
    kept = rows_where(table, options.where) if options.where else np.ones(len(moment), bool)
    keys, codes = _keys(table, labels, moment, kept, values, units)
    if keys:
        return _split(table, stamps, values, keys, units, codes)
    if options.where:
        count = int(kept.sum())
        picked = [f"{name} = {value}" for name, value in options.where.items()]
        note = message("Only the rows with {picked} were read: {count}.", picked=picked, count=count)
        origins = tuple(Origin(column, label=0) for column in range(len(table.names)))
        sample, notes = _first_rows(table, codes)[0], (*table.notes, note)
        table = replace(table, sample=sample, written=table, origins=origins, labels=codes, notes=notes)
    return _with_sole_labels(table, values, texts, units)


def where_choices(table: Table) -> list[tuple[str, str]]:
    """The headers and values that a form offers for `where`."""
    written, dates = table.written or table, date_columns(table.written or table)
    values = value_columns(written, dates)
    columns = [
        at
        for at in range(len(written.names))
        if _is_numbering(written, at) or (at not in {*values, *dates} and mostly(written.sample_of(at), is_text))
    ]
    return labels_to_pick(written, [column for column in columns if not _is_constant(written, column)])


def _is_numbering(table: Table, column: int) -> bool:
    name, cells = table.names[column], table.sample_of(column)
    is_plain = bool(cells) and all(cell.strip().isdigit() for cell in cells) and 2 * len(set(cells)) <= len(cells)
    return is_plain and bool(re.fullmatch(rf"(\w+ )?({_NUMBERED_WORDS})( no| id)?", name.casefold().replace("_", " ")))


def _is_constant(table: Table, column: int) -> bool:
    """Spares a pass over a text file that has the same currency or area on every line."""
    cells = set(table.sample_of(column))
    if len(cells) != 1 or not isinstance(table.sheet, TextSheet):
        return False
    return table.sheet.ends_cell_on_every_line(cells.pop(), table.layout.first_data)


def _repeats(moment: NDArray[np.int64], codes: NDArray) -> int:
    return int((np.diff(np.sort(moment + codes)) == 0).sum())


def _keys(
    table: Table, labels: dict[int, Labels], moment: NDArray[np.int64], kept: Mask, values: list[int], units: list[int]
) -> tuple[list[int], Codes]:
    """The columns that tell series apart, and each row's series; -1 for a row of none.

    Such a column parts rows that share a stamp. Where tags are stamped one by one, the headers have to tell.
    """
    is_bare = not any(has_unit(table.names[column]) for column in values)
    has_values = any(has_word(table.names[column], _VALUE_WORDS) for column in values)
    keys: list[int] = []
    codes, moment, rows = np.zeros(int(kept.sum()), np.int64), moment[kept], np.flatnonzero(kept)
    for column in sorted(labels, key=lambda at: (at in units, not has_word(table.names[at], _TAG_WORDS))):
        if labels[column].is_free_text:
            continue
        own, name = labels[column].codes()[rows], table.names[column]
        is_given = np.array([text not in {"", name} for text in labels[column].texts])[own]
        counts = np.bincount(own[is_given])
        if (counts > 1).sum() < 2 or 2 * is_given.sum() < len(own) or 2 * (counts > 0).sum() > len(own):
            continue
        parted = np.unique(codes * len(labels[column].texts) + own, return_inverse=True)[1]
        turns = (np.diff(own) != 0).mean()
        is_tag = has_word(name, _TAG_WORDS) and (has_values or is_bare or turns > 0.3)
        alternates = is_bare and has_values and turns > 0.3 and not has_word(name, _CALENDAR_WORDS)
        shares = _repeats(moment, codes) - _repeats(moment, parted) > max(1, len(own) // 10)
        if shares or (not keys and (is_tag or alternates)) or (column in units and parted.max() > codes.max()):
            is_given |= bool(keys)
            keys, codes, moment, rows = [*keys, column], parted[is_given], moment[is_given], rows[is_given]
    result = np.full(len(kept), -1, np.int32)
    result[rows] = np.unique(codes, return_inverse=True)[1]
    if (int(result.max()) + 1) * len(values) > MAX_COLUMNS:
        text = message("“{name}” holds too many series. Pick one with “where”.", name=table.names[keys[0]])
        raise InputError("where", text, "too_large")
    return keys, result


def _first_rows(table: Table, codes: Codes) -> list[Rows]:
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


def _unit_column(column: int, values: list[int], units: list[int]) -> int | None:
    return column + 1 if column + 1 in units else units[0] if len(units) == 1 and len(values) == 1 else None


def _split(
    table: Table, stamps: list[int], values: list[int], keys: list[int], units: list[int], codes: Codes
) -> Table:
    names, origins = [table.names[column] for column in stamps], [Origin(column) for column in stamps]
    samples = _first_rows(table, codes)
    by_stamp: dict[tuple[str, ...], dict[int, str]] = {}
    for label, rows in enumerate(samples):
        tag = " ".join(rows[0][key].strip() for key in keys if key not in units)
        for column in values:
            header, unit = table.names[column], _unit_column(column, values, units)
            is_plain = len(values) == 1 and tag and not has_unit(header)
            stated = f" ({rows[0][unit].strip()})" if unit is not None and rows[0][unit].strip() else ""
            for row in rows:
                by_stamp.setdefault(tuple(row[at] for at in stamps), {})[len(names)] = row[column]
            names.append((tag if is_plain else f"{tag} {header}".strip()) + stated)
            origins.append(Origin(column, label=label))
    sample = [[*at, *(cells.get(each, "") for each in range(len(at), len(names)))] for at, cells in by_stamp.items()]
    note = message(
        "The rows were sorted into {count} series by {names}.",
        count=len(samples),
        names=[table.names[key] for key in keys],
    )
    layout, notes = replace(table.layout, names=distinct_names(names)), (*table.notes, note)
    return replace(
        table, layout=layout, sample=sample, written=table, origins=tuple(origins), labels=codes, notes=notes
    )


def _with_sole_labels(table: Table, values: list[int], texts: list[int], units: list[int]) -> Table:
    """A list of one tag keeps its headers. The tag names the values too, and a column of units gives theirs."""
    sole = {at: cells.pop().strip() for at in texts if len(cells := set(table.sample_of(at))) == 1}
    tags = [text for at, text in sole.items() if at not in units] if len(values) == 1 else []
    names = list(table.names)
    for column in values:
        stated = [sole.get(_unit_column(column, values, units) or -1, ""), *filter(has_unit, tags)]
        if not has_unit(names[column]) and (unit := next(filter(None, stated), None)):
            names[column] += f" ({unit})"
    return replace(table, layout=replace(table.layout, names=names), aliases=dict.fromkeys(tags, values[0]))
