"""A counter that moves in jumps although the flow is steady. Spreading a jump keeps the total."""

import numpy as np

from intake.tables.clock import Seconds
from intake.tables.dates import DAY_S, HOUR_S
from intake.tables.findings import Findings
from intake.tables.steps import run_totals
from modeling.messages import message
from modeling.physics import Array, Index, Mask

_ENOUGH_MOVES = 8
_COUNTS_IN_A_SPAN = 10
_STOP_WAITS = 6
_CATCH_UP = 2.5


def evened_out(amounts: Array, seconds: Seconds, name: str, findings: Findings) -> Array:
    """`amounts` passed between the readings at `seconds`."""
    moves, waits = np.flatnonzero(amounts > 0), np.diff(seconds)
    if len(moves) < _ENOUGH_MOVES:
        return amounts
    if (ends := _coarse_spans(amounts, seconds, moves)) is not None:
        text = message("“{name}” counts in coarse steps, which were spread over the time between them.", name=name)
        findings.add("coarse_steps", len(moves), text, name)
        return _spread(amounts, waits, ends)
    still, rates = amounts == 0, amounts / waits
    follows = np.append(False, still[:-1])
    ordinary = rates[(amounts > 0) & ~follows]
    if 2 * len(ordinary) > len(moves):
        late = follows & (rates > _CATCH_UP * np.percentile(ordinary, 95))
        following = np.minimum.accumulate(np.where(still, len(still) - 1, np.arange(len(still)))[::-1])[::-1]
        stalled = still & late[following]
        text = message(
            "“{name}” stood still and then caught up. The amount was spread over those {still_hours}.",
            name=name,
            still_hours=float(waits[stalled].sum() / HOUR_S),
        )
        findings.add_share("caught_up", int(stalled.sum()), len(amounts), text, name)
        if stalled.any():
            amounts, still = _spread(amounts, waits, ~stalled), still & ~stalled
    long = waits[still][run_totals(still, waits) >= DAY_S]
    text = message(
        "“{name}” stands still for a day or more, {still_hours} in all. Check that nothing ran then.",
        name=name,
        still_hours=float(long.sum() / HOUR_S),
    )
    findings.add_share("stuck", len(long), len(amounts), text, name)
    return amounts


def _coarse_spans(amounts: Array, seconds: Seconds, moves: Index) -> Mask | None:
    """The steps that close a span of even flow; None if the counter is fine enough as it is."""
    rises, apart = amounts[moves], np.diff(moves)
    count = 10.0 ** np.round(np.log10(rises.min()))
    is_counted = np.allclose(rises / count, np.round(rises / count), atol=1e-4) and np.median(rises) <= 5.001 * count
    step, usual = np.median(np.diff(seconds)), int(np.median(apart))
    changes = np.abs(np.diff(np.nan_to_num(amounts)))[np.minimum(moves, len(amounts) - 2)]
    jitters = is_counted and step < HOUR_S and np.isclose(changes, count).mean() > 0.25
    is_slow = usual > 1 and is_counted and usual * step <= 6 * HOUR_S and (apart > 1).mean() > 0.6
    is_polled = usual > 1 and usual * step <= HOUR_S and (apart == usual).mean() > 0.8
    if not (jitters or is_slow or is_polled):
        return None
    ends = np.zeros(len(amounts), bool)
    spans = np.cumsum(np.round(rises / count)) // _COUNTS_IN_A_SPAN if jitters else np.arange(len(moves))
    ends[moves[np.diff(spans, prepend=-1) > 0]] = True
    # A much longer wait is a stop, and stays one.
    stops = np.flatnonzero(apart > _STOP_WAITS * usual)
    ends[moves[stops]] = ends[moves[stops + 1] - usual] = ends[moves[-1]] = True
    if moves[0] > _STOP_WAITS * usual:
        ends[moves[0] - usual] = True
    return ends


def _spread(amounts: Array, waits: Seconds, ends: Mask) -> Array:
    unknown = np.isnan(amounts)
    span = np.cumsum(np.append(False, (ends | unknown)[:-1]) | unknown)
    return waits * (np.bincount(span, amounts) / np.maximum(np.bincount(span, waits), 1))[span]
