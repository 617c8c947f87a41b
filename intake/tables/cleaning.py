"""A meter's faults: negative values, spikes and stuck readings; and amounts turned into rates."""

import numpy as np

from intake.tables.clock import Seconds
from intake.tables.dates import DAY_S, HOUR_S
from intake.tables.findings import Findings
from intake.tables.series import Series
from intake.tables.steps import Steps, run_totals
from intake.tables.values.totals import reads_as_total, total_as_rates
from modeling.messages import InputError, message
from modeling.physics import Array

_ZERO_DRIFT = 0.05
_SPIKE_RATIO = 5
_ERROR_CODES = (9999, 99_999, 999_999, 32_767, 65_535)
_ENOUGH_ROWS = 12


def usual_high(values: Array) -> float:
    """The level that a meter's positive readings reach, untouched by a few spikes."""
    positive = values[values > 0]
    return float(np.percentile(positive, 95, method="lower")) if len(positive) else 0.0


def without_negatives(values: Array, high: float, name: str, field: str, findings: Findings) -> Array:
    """A negative value that is small beside `high` is a meter's drift around zero; a large one is a fault."""
    negative = values < 0
    if not negative.any():
        return values
    faulty = values < -_ZERO_DRIFT * high
    if faulty.sum() > (values > 0).sum() and 2 * faulty.sum() >= (~np.isnan(values)).sum():
        raise InputError(field, message("Most values of “{name}” are negative. Check the meter's sign.", name=name))
    small, large = int((negative & ~faulty).sum()), int(faulty.sum())
    text = message("“{name}”: small negative values were set to zero: {count}.", name=name, count=small)
    findings.add("negatives", small, text, name)
    text = message("“{name}”: large negative values count as missing: {count}.", name=name, count=large)
    findings.add("negatives", large, text, name)
    return np.where(faulty, np.nan, np.maximum(values, 0))


def without_spikes(values: Array, high: float, name: str, findings: Findings, keep: bool = False) -> Array:
    """A spike stands far above `high` and both its neighbours, or is a logger's code for an error. A storm lasts."""
    rows = np.flatnonzero(values > _SPIKE_RATIO * high) if len(values) >= _ENOUGH_ROWS else np.zeros(0, int)
    padded = np.concatenate([[np.nan], values, [np.nan]])
    alone = values[rows] > _SPIKE_RATIO * np.fmax(padded[rows], padded[rows + 2])
    rows = rows[alone | np.isin(values[rows], _ERROR_CODES)]
    count = len(rows)
    if keep:
        text = message("“{name}”: spikes far above the usual range were kept: {count}.", name=name, count=count)
    else:
        text = message("“{name}”: spikes far above the usual range count as missing: {count}.", name=name, count=count)
        values = padded[1:-1]
        values[rows] = np.nan
    findings.add("spikes", count, text, name)
    return values


def report_stuck(values: Array, durations: Seconds, name: str, findings: Findings) -> None:
    """A reading that does not move for a day may come from a frozen meter, or from a steady pump: it is kept."""
    repeats = np.append(False, (values[1:] == values[:-1]) & (values[1:] > 0))
    is_stuck = (run_totals(repeats, durations) >= DAY_S) & (run_totals(repeats, repeats) >= _ENOUGH_ROWS)
    text = message(
        "“{name}” does not change for a day or more, {stuck_hours} in all. The values were kept; check the meter.",
        name=name,
        stuck_hours=float(durations[repeats][is_stuck].sum() / HOUR_S),
    )
    findings.add("stuck", int(is_stuck.sum()), text, name)


def is_running_total(amounts: Array, name: str) -> bool | None:
    """Whether amounts are a meter's total. None if neither they nor the header tell."""
    return reads_as_total(amounts, name)


def rates_from_total(series: Series, totals: Array, name: str, findings: Findings) -> Array:
    return total_as_rates(series, totals, name, findings)


def rates_from_amounts(amounts: Array, steps: Steps, name: str, findings: Findings) -> Array:
    findings.add("amounts", 1, message("“{name}” was read as the amount in each interval.", name=name))
    return amounts / (steps.durations / HOUR_S)
