"""Which columns of a list tell its series apart, and which only remark on one series."""

import re

import numpy as np
from numpy.typing import NDArray

from intake.tables.clock import Seconds
from intake.tables.columns import has_word
from intake.tables.dates import ABSENT, DAY_S, StampColumn
from intake.tables.day_sheets import joined
from intake.tables.findings import Findings
from intake.tables.labels import Labels
from intake.tables.limits import MAX_COLUMNS
from intake.tables.reshaping.stated_units import has_unit
from intake.tables.reshaping.views import Codes
from intake.tables.table import Collector, Table
from modeling.messages import InputError, message
from modeling.physics import Mask

_TAG_WORDS = (
    r"tag\w*|\w*name|\w*id|item|point|signal|sensor|variable|parameter|channel|metric|series|field|sequence|kanal|"
    r"messstelle|тег|тэг|имя|параметр|сигнал|канал|датчик|переменная|наименование"
)
_VALUE_WORDS = r"\w*value|val|\w*wert|valeur|valor\w?|wartość|waarde|värde|значение"
_REMARK_WORDS = (
    r"\w*day|shift|dst\w*|mode|event|comment\w*|notes?|remarks?|operator|wochentag|schicht|"
    r"день|смена|режим|событие|примечани\w|оператор"
)
_STATE = re.compile(r"(?i)on$|off$|run|start|stop|ein$|aus$|вкл|выкл|откл|пуск|стоп|останов|работ")

UNDATED = -(2**40)
"""The moment of a row with no stamp is this or less."""


def series_of_rows(
    table: Table, stamps: list[int], candidates: list[int], values: list[int], units: list[int], kept: Mask | None
) -> tuple[list[int], Codes]:
    """The candidates that tell series apart, and each row's series; -1 for a row of none, or one that is not kept."""
    labels = {column: Labels() for column in candidates}
    # Stamps are dear to read, and the headers `Tag` and `Value` settle a lone candidate without them.
    is_plain = len(candidates) == 1 and _heads_tags(table, candidates[0], values)
    moments = moments_of(table, [] if is_plain else stamps, labels)
    result = np.full(len(moments), -1, np.int32)
    rows = np.arange(len(moments)) if kept is None else np.flatnonzero(kept)
    keys: list[int] = []
    codes = np.zeros(len(rows), np.int64)
    for column in sorted(labels, key=lambda at: (at in units, not has_word(table.names[at], _TAG_WORDS))):
        if labels[column].is_free_text:
            continue
        own, texts, moment = labels[column].codes()[rows], labels[column].texts, moments[rows]
        is_given = np.array([text not in {"", table.names[column]} for text in texts])[own]
        counts = np.bincount(own[is_given])
        if (counts > 1).sum() < 2 or 2 * is_given.sum() < len(own) or 2 * (counts > 0).sum() > len(own):
            continue
        parted = codes * len(texts) + own
        if (
            is_plain
            or _repeats(moment, codes) - _repeats(moment, parted) > max(1, len(own) // 10)
            or (column in units and len(np.unique(parted)) > len(np.unique(codes)))
            or (not keys and _stamps_tags_in_turn(table, column, texts, values, moment[is_given], own[is_given]))
        ):
            is_given |= bool(keys)
            keys, rows = [*keys, column], rows[is_given]
            codes = _renumbered(parted[is_given])
    result[rows] = codes
    if keys and (int(result.max()) + 1) * len(values) > MAX_COLUMNS:
        text = message("“{name}” holds too many series. Pick one with “where”.", name=table.names[keys[0]])
        raise InputError("where", text, "too_large")
    return keys, result


def main_value(table: Table, values: list[int]) -> int | None:
    """The column that a tag's name means, where a list has row numbers or milliseconds beside its values."""
    filled = [column for column in values if table.sample_of(column)]
    named = [column for column in filled if has_word(table.names[column], _VALUE_WORDS)]
    plain = [column for column in named if table.names[column].casefold() == "value"]
    return next((columns[0] for columns in (named, plain) if len(columns) == 1), None)


def moments_of(table: Table, stamps: list[int], labels: dict[int, Labels]) -> Seconds:
    """Each row's time, in any date order that fits. The labels are collected in the same pass."""
    columns = [
        StampColumn("time", table.first_row, None),
        StampColumn("time_of_day", table.first_row, "day-first", holds_clock=True),
    ]
    collectors: list[tuple[int, Collector]] = [*labels.items(), *zip(stamps, columns, strict=False)]
    table.collect(collectors)
    if not stamps:
        return np.zeros(len(next(iter(labels.values())).codes()), np.int64)
    read = columns[0].stamps(asks=False)
    read = joined(read, columns[1].stamps(), Findings()) if len(stamps) > 1 else read
    moments = read.days.astype(np.int64) * DAY_S + np.maximum(read.seconds, 0)
    return np.where(read.days == ABSENT, UNDATED - np.arange(len(moments)), moments)


def _renumbered(codes: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.searchsorted(np.unique(codes), codes)


def _heads_tags(table: Table, column: int, values: list[int]) -> bool:
    return _names_tags(table.names[column]) and any(has_word(table.names[each], _VALUE_WORDS) for each in values)


def _names_tags(header: str) -> bool:
    return has_word(header, _TAG_WORDS) and not has_word(header, _REMARK_WORDS)


def _repeats(moments: Seconds, codes: NDArray[np.int64]) -> int:
    """How many rows share their stamp with an earlier one of their series."""
    return int((np.diff(np.sort(moments + (codes << 34), kind="stable")) == 0).sum())


def _stamps_tags_in_turn(
    table: Table, column: int, texts: list[str], values: list[int], moments: Seconds, own: Codes
) -> bool:
    """Where no rows share a stamp, tags show by taking turns at uneven steps, or by the headers `Tag` and `Value`."""
    name = table.names[column]
    has_values = any(has_word(table.names[each], _VALUE_WORDS) for each in values)
    if _heads_tags(table, column, values):
        return True
    if has_word(name, _REMARK_WORDS) or all(_STATE.match(text) for text in texts if text):
        return False
    order = np.argsort(moments, kind="stable")
    waits = np.diff(moments[order])
    is_even = np.mean(np.abs(waits - np.median(waits)) <= 0.11 * np.median(waits)) >= 0.9
    take_turns = np.count_nonzero(np.diff(own[order])) > 0.8 * (len(own) - np.bincount(own).max())
    is_bare = not any(has_unit(table.names[each]) for each in values)
    return bool(
        (take_turns and is_bare and has_values) or (not is_even and (take_turns or (_names_tags(name) and is_bare)))
    )
