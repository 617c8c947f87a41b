"""What the time between rows means: readings that were lost, a value that held, or a stop."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from intake.tables.dates import DAY_S, HOUR_S
from intake.tables.findings import Findings
from intake.tables.series import Series, usual_step
from intake.tables.steps import LONGEST_FILLED_GAP_S, Steps
from modeling.messages import InputError, message
from modeling.physics import Array

_STOPPED = 0.01
_MOSTLY_FILLED = 0.9


def with_gaps_settled(
    series: Series, steps: Steps, given: str | None, stopping: Sequence[bool], findings: Findings
) -> tuple[Series, Steps]:
    """`stopping` says which columns are zero while the pumps stand. Gaps that are to be filled stay as they are."""
    if given == "zero":
        waits = steps.durations + steps.gaps
        gaps = np.where(waits > 1.5 * steps.usual, waits - steps.usual, 0)
        gaps[-1] = 0
        steps = Steps(steps.usual, waits - gaps, gaps)
    if not steps.gaps.any():
        return series, steps
    meaning = given or _meaning(
        series, steps, [each for each, stops in zip(series.values, stopping, strict=True) if stops]
    )
    rows, hours = np.flatnonzero(steps.gaps), float(steps.gaps.sum() / HOUR_S)
    if meaning == "hold":
        text = message("Where there is no row, the last value holds: {gap_hours} in all.", gap_hours=hours)
        findings.add("held", len(rows), text)
        return series, Steps(steps.usual, steps.durations + steps.gaps, np.zeros_like(steps.gaps))
    if meaning != "zero":
        return series, steps
    text = message("Where there is no row, the value is zero: {gap_hours} in all.", gap_hours=hours)
    findings.add("stopped", len(rows), text)
    values = [
        np.insert(each, rows + 1, 0 if stops or not any(stopping) else each[rows])
        for each, stops in zip(series.values, stopping, strict=True)
    ]
    steady = np.insert(series.steady, rows + 1, series.steady[rows] + steps.durations[rows])
    series = replace(series, steady=steady, offsets=np.insert(series.offsets, rows + 1, series.offsets[rows]))
    durations = np.insert(steps.durations, rows + 1, steps.gaps[rows])
    return replace(series, values=values), Steps(steps.usual, durations, np.zeros_like(durations))


def ask_about_blanks(series: Series, values: Array) -> None:
    """Empty cells raise the same question as missing rows. A column that is merely written less often does not."""
    known = np.flatnonzero(~np.isnan(values))
    if not 2 < len(known) < _MOSTLY_FILLED * len(values):
        return
    written, usual = replace(series, values=[values]).take(known), usual_step(series.steady)
    waits = np.append(np.diff(written.steady), usual)
    own = usual_step(written.steady)
    if own > usual and np.mean(np.abs(waits - own) <= 0.11 * own) > 0.8:
        return
    gaps = np.where(np.append(np.diff(known) > 1, False), np.maximum(waits - usual, 0), 0)
    _meaning(written, Steps(usual, waits - gaps, gaps), written.values)


def _meaning(series: Series, steps: Steps, running: list[Array]) -> str:
    """Outages are few, or short, and come at any moment. Gaps that come with the pumps' stops are something else."""
    rows = np.flatnonzero((steps.gaps >= 2 * steps.usual) & (steps.gaps <= LONGEST_FILLED_GAP_S))
    if not len(rows):
        return "fill"
    share = steps.gaps[rows].sum() / (steps.gaps[rows].sum() + steps.durations.sum())
    stopped = np.zeros(len(steps.gaps), bool)
    if running:
        stopped = np.logical_and.reduce([~(each > _STOPPED * np.fmax.reduce(each)) for each in running])
        stopped &= np.logical_or.reduce([~np.isnan(each) for each in running])
    has_lasting_stops = (stopped[2:] & stopped[1:-1] & stopped[:-2]).any()
    if has_lasting_stops:
        return "fill"
    if stopped[rows].all() and (len(rows) > 1 or share > 0.25):
        return "hold"
    repeats = np.logical_and.reduce([each[1:] == each[:-1] for each in series.values]).mean()
    is_uneven = np.mean(steps.durations + steps.gaps == steps.usual) < 0.6
    is_scattered = len(rows) < 0.5 * np.count_nonzero(steps.gaps) and not is_uneven
    hours = np.bincount((series.steady + series.offsets)[rows] % DAY_S // HOUR_S, minlength=24)
    recurs = len(rows) > 2 and (hours + np.roll(hours, 1)).max() >= max(3, 0.4 * len(rows)) and share > 0.05
    is_few_outages = len(rows) < 5 and np.median(steps.gaps[rows]) > DAY_S
    is_much = (len(rows) > 2 and share > 0.2 and not is_few_outages) or (len(rows) > 1 and share > 0.45)
    on_change = repeats < 0.02 and len(rows) > 1 and ((is_uneven and share > 0.1) or stopped[rows].sum() > 1)
    if not (on_change or (running and not is_scattered and (recurs or is_much))):
        return "fill"
    text = message(
        "There are no readings for {share_pct} of the period, as when they are written only on a change or only while "
        "the pump runs. Say what the gaps mean: lost readings (fill), the last value (hold), or a stop (zero).",
        share_pct=float(100 * share),
    )
    raise InputError("gaps", text, "ambiguous", ["fill", "hold", "zero"])
