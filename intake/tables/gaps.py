"""Make a series whole: fill its blanks and short gaps, and leave out what is too long to fill."""

from dataclasses import dataclass, replace

import numpy as np

from intake.quality import DataQuality
from intake.tables.dates import HOUR_S
from intake.tables.findings import Findings
from intake.tables.series import Series
from intake.tables.steps import LONGEST_FILLED_GAP_S, Steps, filled, run_totals, with_missing_rows
from modeling.messages import InputError, message
from modeling.physics import Array, Times


@dataclass(frozen=True)
class WholeSeries:
    starts: Times
    starts_utc: Times | None
    hours: Array
    values: list[Array]
    quality: DataQuality


def make_whole(series: Series, steps: Steps, columns: dict[str, str], file: str, findings: Findings) -> WholeSeries:
    """`columns` gives each column's name by its field. The first column decides which rows are kept."""
    for (field, name), values in zip(columns.items(), series.values, strict=True):
        if np.isnan(values).all():
            raise InputError(field, message("The column “{name}” holds no numbers.", name=name))
    period = int(steps.durations.sum() + steps.gaps.sum())
    recorded = int(steps.durations[~np.isnan(series.values[0])].sum())
    series, durations, is_new = with_missing_rows(series, steps)
    missing = np.isnan(series.values[0])
    too_long = run_totals(missing, durations) > max(LONGEST_FILLED_GAP_S, 2 * steps.usual)
    if too_long.any():
        kept = np.delete(np.arange(len(missing)), np.flatnonzero(missing)[too_long])
        series, durations, is_new = series.take(kept), durations[kept], is_new[kept]
    _report(series, is_new, list(columns.values()), period - int(durations.sum()), findings)
    series = replace(series, values=[filled(series, values, durations) for values in series.values])
    starts, hours = series.local, durations / HOUR_S
    quality = findings.summary(file, starts, hours, steps.usual, recorded / period)
    return WholeSeries(starts, series.steady.view("M8[s]") if series.is_utc else None, hours, series.values, quality)


def _report(series: Series, is_new: np.ndarray, names: list[str], left_out_s: int, findings: Findings) -> None:
    how = message(
        "by a straight line across gaps of up to 3 hours, and otherwise with the mean of that hour on nearby days"
    )
    for name, values in zip(names, series.values, strict=True):
        count = int((np.isnan(values) & ~is_new).sum())
        text = message("“{name}”: {count} blank readings were filled, {how}.", name=name, count=count, how=how)
        findings.add("blanks", count, text, name)
    count = int(is_new.sum())
    findings.add("gaps", count, message("{count} missing rows were filled, {how}.", count=count, how=how))
    text = message(
        "Gaps of over 14 days were left out of the period, {gap_hours} in all.", gap_hours=left_out_s / HOUR_S
    )
    findings.add("long_gaps", round(left_out_s / HOUR_S), text)
