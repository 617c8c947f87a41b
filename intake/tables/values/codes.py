"""Numbers that a logger writes for an error, such as −9999 and 65535."""

import numpy as np

from intake.tables.findings import Findings
from modeling.messages import message
from modeling.physics import Array

_NINES = [10**digits - rest for digits in range(4, 10) for rest in (1, 0.1, 0.01)]
_REGISTERS = [2**bits - rest for bits in (15, 16, 31, 32) for rest in (0, 1)]
_CODES = np.array([*_NINES, *_REGISTERS]).round(2)
# These are also everyday readings and prices, so they have to stand further apart.
_WEAK_CODES = np.array([999, 999.9, 999.99, 999.25, 3276.7, 3276.8, 6553.5, 327.67, 327.68, 655.35, 8888])
_APART = {"reading": (1.2, 5.0), "price": (3.0, 100.0)}
_REACH, _WEAK_REACH = 0.95, 0.67
# A flow that takes only a few values, one for each pump, may have any number among them.
_FEW_LEVELS = 10


def without_codes(values: Array, name: str, findings: Findings, is_price: bool = False) -> Array:
    """Such a number is a code where the real values do not come near it, however many rows it fills."""
    sizes = np.abs(values)
    suspect = _among(sizes)
    if not suspect.any():
        return values
    real = np.flatnonzero(~suspect & ~np.isnan(values))
    others, result, found = values[real], values.copy(), []
    for code in np.unique(values[suspect]):
        is_weak = abs(code) in _WEAK_CODES
        apart = _APART["price" if is_price else "reading"][is_weak]
        rows, shares = np.flatnonzero(values == code), others / code
        near = (shares > 1 / apart) & (shares < apart)
        is_beyond = not (shares > 1).any()
        if is_weak and (not is_beyond or not others.any() or (is_price and abs(code) < 100 * np.abs(others).max())):
            continue
        if not is_beyond and is_price:
            continue
        if len(real):
            after = np.searchsorted(real, rows)
            beside = np.clip([after - 1, after], 0, len(real) - 1)
            approached = near[beside].any(axis=0)
            if not is_beyond and len(rows) == 1:
                # A rising flow may pass through the number once, but does not dip to it.
                approached |= (shares[beside] < 1).any(axis=0)
            # No real flow is the same round number in many rows and above all others.
            reach = (_WEAK_REACH if len(np.unique(others)) > _FEW_LEVELS else 0) if is_weak else _REACH
            saturated = is_beyond and not is_price and len(rows) > 2 and shares.max() < reach
            rows = rows if saturated else rows[~approached & (near.mean() <= 0.01)]
        result[rows] = np.nan
        found += [f"{code:.12g}"] * bool(len(rows))
    count = int(np.isnan(result).sum() - np.isnan(values).sum())
    text = message(
        "“{name}”: readings of {codes} are a logger's error codes and count as missing: {count}.",
        name=name,
        codes=found,
        count=count,
    )
    findings.add_share("spikes", count, len(values), text, name)
    return result


def _among(sizes: Array) -> np.ndarray:
    codes = np.sort(np.concatenate([_CODES, _WEAK_CODES]))
    return codes[np.minimum(np.searchsorted(codes, sizes), len(codes) - 1)] == sizes
