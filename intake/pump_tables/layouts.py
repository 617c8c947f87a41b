"""The three ways in which tables hold pump points, each read into the same traces."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from intake.pump_tables.blocks import Heading, headings
from intake.pump_tables.choice import ColumnSet, column_sets
from intake.pump_tables.digitised import pumps_of_lines
from intake.pump_tables.headers import size_in
from intake.pump_tables.options import ROLES, PumpTableOptions, role_of
from intake.tables.cells import is_text
from intake.tables.columns import has_word, numeric_columns
from intake.tables.limits import check_pumps
from intake.tables.numbers import is_missing, is_number, not_a_number, parse_number
from intake.tables.table import Table, second_table
from intake.tables.units import unit_in, words
from modeling.messages import InputError, message
from modeling.moved import keep_old_names
from modeling.physics import Array, Mask

keep_old_names(__name__)

_PUMP_WORDS = r"pump|model|name|type|impeller|pumpe|насос|марка|модель"
_IMPELLER_WORDS = r"impeller|trim|diameter|dia|d2|ø|laufrad\w*|durchmesser|колес\w+|диаметр"
_SERIES_WORDS = r"replicate|series|run|серия"
_VISCOSITY_WORDS = r"viscosity|вязкость"
_TOTALS = r"totals?|sum|average|mean|итого|всего|среднее"


@dataclass(frozen=True)
class Column:
    header: str
    values: Array


@dataclass(frozen=True)
class Trace:
    """Rows of one pump, as columns by role. `series` is set where each run used another liquid.

    `sources` are the names of the table's columns that were read for it.
    """

    pump: str
    columns: dict[str, Column]
    series: str = ""
    sources: tuple[str, ...] = ()


def layout_of(table: Table) -> str:
    endings = [words(name)[-1:] for name in table.names]
    if len(endings) >= 4 and endings[:4] == [("x",), ("y",)] * 2:
        return "pairs"
    return "long" if _quantity_column(table) is not None else "wide"


def traces_of(table: Table, options: PumpTableOptions) -> list[Trace]:
    return list({"pairs": _pairs, "long": _long, "wide": _wide}[layout_of(table)](table, options))


def _named_column(table: Table, pattern: str) -> int | None:
    return next((at for at, name in enumerate(table.names) if has_word(name, pattern) and not role_of(name)), None)


def _quantity_column(table: Table) -> int | None:
    """A column whose cells name quantities, as in `pump, quantity, flow, value`."""
    for column in range(len(table.names)):
        cells = set(table.sample_of(column))
        if 2 <= len(cells) <= len(ROLES) and all(is_text(cell) and role_of(cell) for cell in cells):
            return column
    return None


def _labels(table: Table, column: int | None, count: int) -> np.ndarray:
    """A column of names, in which a blank repeats the name above."""
    labels, last = [], ""
    for cell in [""] * count if column is None else table.read_cells([column])[0]:
        last = cell[:100] or last
        labels.append(last)
    check_pumps(len(set(labels)))
    return np.array(labels, dtype=object)


def _pairs(table: Table, options: PumpTableOptions) -> Iterator[Trace]:
    """A chart digitiser's export: an X and a Y column for each line, under a name that tells pump and quantity."""
    values = table.read_numbers(range(len(table.names)))
    lines = {x: re.sub(r"^#\d+ ", "", table.names[x][:-1].strip()) for x in range(0, len(table.names) - 1, 2)}
    lines = {x: name for x, name in lines.items() if role_of(name)}
    pumps = pumps_of_lines(lines)
    for x, name in lines.items():
        columns = {"flow": Column(table.names[x], values[x]), role_of(name) or "": Column(name, values[x + 1])}
        yield Trace(pumps[x], columns, sources=tuple(table.names[x : x + 2]))


def _long(table: Table, options: PumpTableOptions) -> Iterator[Trace]:
    numeric = numeric_columns(table)
    flow = next((column for column in numeric if role_of(table.names[column]) == "flow"), None)
    if flow is None or len(numeric) < 2:
        raise InputError(
            "file", message("A table that lists its quantities row by row needs a flow and a value column.")
        )
    others = [column for column in numeric if column != flow]
    value = next((column for column in others if has_word(table.names[column], r"values?|значение")), others[-1])
    flows, values = table.read_numbers([flow, value])
    pumps = _labels(table, _named_column(table, _PUMP_WORDS), len(flows))
    quantities = _labels(table, _quantity_column(table), len(flows))
    for pump, quantity in dict.fromkeys(zip(pumps, quantities, strict=True)):
        rows = (pumps == pump) & (quantities == quantity)
        if role := role_of(quantity):
            columns = {"flow": Column(table.names[flow], flows[rows]), role: Column(quantity, values[rows])}
            yield Trace(pump, columns, sources=(table.names[flow], table.names[value]))


def _wide(table: Table, options: PumpTableOptions) -> Iterator[Trace]:
    sets = column_sets(table, options.columns)
    check_pumps(len(labels := {each.label for each in sets}))
    for each in sets:
        yield from _traces_in(table, each, len(labels) > 1)


def _traces_in(table: Table, chosen: ColumnSet, is_labelled: bool) -> Iterator[Trace]:
    indexes = chosen.columns
    sources = tuple(table.names[column] for column in indexes.values())
    columns = {
        role: Column(table.names[column], values)
        for (role, column), values in zip(indexes.items(), table.read_numbers(list(indexes.values())), strict=True)
    }
    count = len(columns["flow"].values)
    headed = headings(table, list(indexes.values()))
    if "speed" not in columns and (speed := _speeds(table, headed, count)):
        columns["speed"] = speed
    pump_column = _named_column(table, _PUMP_WORDS)
    pumps = (
        _labels(table, pump_column, count) if pump_column is not None else np.full(count, _title_name(table), object)
    )
    impeller = _impeller_column(table, pump_column)
    sizes = _headed_pumps(headed, count) if impeller is None else _labels(table, impeller, count)
    if len(set(sizes)) > 1:
        pumps = np.array([f"{pump} {size}".strip() for pump, size in zip(pumps, sizes, strict=True)], object)
        sources += () if impeller is None else (table.names[impeller],)
    series = _series_of_liquids(table, count)
    labelling = tuple(name for name in table.names if has_word(name, _PUMP_WORDS) and pump_column is not None)[:1]
    if any(series):
        labelling += tuple(name for name in table.names if has_word(name, rf"{_VISCOSITY_WORDS}|{_SERIES_WORDS}"))
    is_point = np.array([not has_word(cell, _TOTALS) if is_text(cell) else True for cell in table.read_cells([0])[0]])
    _refuse_text_among_numbers(table, list(indexes.values()), is_point)
    for pump, run in dict.fromkeys(zip(pumps[is_point], series[is_point], strict=True)):
        rows = (pumps == pump) & (series == run) & is_point
        own = {role: Column(each.header, each.values[rows]) for role, each in columns.items()}
        yield Trace(f"{pump} {chosen.label}".strip() if is_labelled else pump, own, run, sources + labelling)


def _impeller_column(table: Table, pump_column: int | None) -> int | None:
    named = (at for at, name in enumerate(table.names) if has_word(name, _IMPELLER_WORDS) and not role_of(name))
    return next((at for at in named if at != pump_column and table.sample_of(at)), None)


def _headed_pumps(headed: list[Heading], count: int) -> np.ndarray:
    """Each row's heading, if headings among the points name pumps or impellers."""
    labels = np.full(count, "", object)
    for heading in headed:
        text = heading.text
        if not _speed_in(text) and (size_in(text) or has_word(text, rf"{_PUMP_WORDS}|{_IMPELLER_WORDS}")):
            labels[heading.row :] = text
    return labels


def _speeds(table: Table, headed: list[Heading], count: int) -> Column | None:
    """The sheet's speed, and that of each heading from there on."""
    stated = [(0, _speed_of_sheet(table)), *((each.row, _speed_in(each.text)) for each in headed if each.row)]
    known = [(row, speed) for row, speed in stated if speed]
    if not known:
        return None
    values, header = np.full(count, np.nan), known[0][1][1]
    for row, (speed, name) in known:
        if name != header or known[0][0]:
            raise second_table(table.first_row + row - 1, f"{speed:g}, {name}", table.names[0])
        values[row:] = speed
    return Column(header, values)


def _refuse_text_among_numbers(table: Table, columns: list[int], is_point: Mask) -> None:
    """A curve has few points, so one that is mistyped must not drop out unseen."""
    for row, cells in enumerate(zip(*table.read_cells(columns), strict=True)):
        faulty = [at for at, cell in enumerate(cells) if not is_number(cell) and not is_missing(cell)]
        if faulty and is_point[row] and any(map(is_number, cells)):
            raise not_a_number(table.names[columns[faulty[0]]], table.first_row + row, cells[faulty[0]][:50])


def _title_name(table: Table) -> str:
    for row in table.layout.titles:
        cells = [cell for cell in row if cell]
        if len(cells) == 2 and has_word(cells[0], _PUMP_WORDS) and not (unit_in(cells[0]) or _are_alike(*cells)):
            return cells[1][:100]
    return "" if _speed_of_sheet(table) else table.sheet.name


def _are_alike(first: str, second: str) -> bool:
    """As `Pump A` and `Pump B` are, which head two groups of columns."""
    return len(words(first)) > 1 and words(first)[:-1] == words(second)[:-1]


def _speed_of_sheet(table: Table) -> tuple[float, str] | None:
    """A speed and its unit from the sheet's name (`2400 rpm`) or from a title (`Speed [rpm] | 2400`)."""
    titles = [[cell for cell in row if cell] for row in table.layout.titles]
    texts = [f"{cells[1]} {cells[0]}" for cells in titles if len(cells) == 2 and is_number(cells[1])]
    texts = [table.sheet.name, *texts, *(cells[0] for cells in titles if len(cells) == 1)]
    return next(filter(None, map(_speed_in, texts)), None)


def _speed_in(text: str) -> tuple[float, str] | None:
    numbers = re.findall(r"\d+(?:[.,]\d{1,2}\b)?", text)
    unit = unit_in(re.sub(r"(?<=\d)(?=[^\W\d])", " ", text))
    if numbers and unit and unit.kind in {"speed", "frequency"}:
        return parse_number(numbers[-1]) or 0.0, f"speed ({unit.name})"
    return None


def _series_of_liquids(table: Table, count: int) -> np.ndarray:
    """Runs at different viscosities are different curves, so each gets a label of its own."""
    viscosity, series = _named_column(table, _VISCOSITY_WORDS), _named_column(table, _SERIES_WORDS)
    labels = np.full(count, "", object)
    if viscosity is None:
        return labels
    values = table.read_numbers([viscosity])[0]
    known = values > 0
    if not known.any() or values[known].max() < 1.5 * values[known].min():
        return labels
    runs = _labels(table, viscosity if series is None else series, count)
    run_numbers = np.cumsum(np.append(True, runs[1:] != runs[:-1]))
    unit = "".join(re.findall(r"\(([^()]*)\)$", table.names[viscosity]))
    for run in np.unique(run_numbers[known]):
        rows = (run_numbers == run) & known
        labels[rows] = f"{float(f'{np.median(values[rows]):.3g}'):g} {unit}".strip()
    return labels
