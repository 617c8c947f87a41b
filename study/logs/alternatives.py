"""The other calibrations that a log allows, with what each assumes."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from modeling.logs.calibration import Calibrate, StationCalibration, refitted, with_heads
from modeling.logs.faults.offsets import Offset, lowered
from modeling.logs.heads import HeadFit
from modeling.logs.records import StationLog
from modeling.logs.rows import sample, take
from modeling.messages import InputError, Message, message
from modeling.physics import Mask
from modeling.simulation.calendar import clock_text

_PARTS = 3  # the units are calibrated again on each of this many parts of the log
_DRIFT = 0.015  # a factor that differs by less than this share has not drifted
UNSTEADY_HEAD = 0.06  # heads that scatter by more than this share wander
_PLAUSIBLE_WEAR = (0.7, 1.08)
_NOTICEABLE_OFFSET = 0.01  # as a share of the usual reading
UNGAUGED_LOSS = 0.97  # a lower head factor with no gauge is worth a question


@dataclass(frozen=True, eq=False)
class Reading:
    """`answer` is what this reading takes to be so, and `assumed` what the audit does. `log` has corrected rows."""

    input: str
    label: Message
    question: Message
    answer: Message
    calibration: StationCalibration
    assumed: Message | None = None
    log: StationLog | None = None


def drifted(calibration: StationCalibration, log: StationLog) -> Iterator[Reading]:
    """The units as they were in each part of the log, where that differs from the audit's calibration.

    Where heads wander, the unit that looks best may only have been caught at its best, so all may be alike.
    """
    label, question = message("Drift during the log"), message("Why do the units change during the log?")
    fit, counts = calibration.heads, calibration.steady_rows
    if fit.scatter > UNSTEADY_HEAD and (known := ~np.isnan(fit.factors)).sum() > 1:
        alike = np.where(known, np.average(fit.factors[known], weights=counts[known] + 1), np.nan)
        answer = message("No unit keeps its lead in head over the others.")
        yield Reading("drift", label, question, answer, with_heads(calibration, replace(fit, factors=alike)))
    edges = np.linspace(0, len(log.hours), _PARTS + 1).astype(int)
    for first, last in zip(edges, edges[1:], strict=False):
        if last == first:
            continue
        other = refitted(calibration, sample(take(log, slice(first, last))), calibration.calibrated)
        changes = [other.power_ratios / calibration.power_ratios, other.heads.factors / calibration.heads.factors]
        if (np.abs(np.array(changes) - 1) > _DRIFT).any():
            answer = message(
                "The units stay as they were from {start} to {end}.",
                start=clock_text(log.time[first]),
                end=clock_text(log.time[last - 1]),
            )
            yield Reading("drift", label, question, answer, other)


def unseen_units(calibration: StationCalibration) -> Iterator[Reading]:
    """A unit that the log could not calibrate counts as the worst of its kind. It may be as good as its data sheet."""
    units = zip(calibration.cautious.units, calibration.assumed.units, calibration.calibrated, strict=True)
    hopeful = {
        unit.name: replace(unit, wear_factor=given.wear_factor, head_factor=given.head_factor)
        for unit, given, is_seen in units
        if not is_seen and unit.wear_factor * unit.head_factor < (1 - _DRIFT) * given.wear_factor * given.head_factor
    }
    if hopeful:
        station = calibration.cautious
        station = replace(station, units=tuple(hopeful.get(unit.name, unit) for unit in station.units))
        yield Reading(
            "unseen_units",
            message("Units that the log does not show"),
            message("How worn are {units}? Log a few days of their running.", units=list(hopeful)),
            message("They are not worn like the others."),
            replace(calibration, cautious=station),
            message("They are as worn as the worst of the others."),
        )


def beyond_wear(calibration: StationCalibration) -> Mask:
    """The units whose power is further from their data sheets than wear explains."""
    low, high = _PLAUSIBLE_WEAR
    return calibration.calibrated & [not low <= unit.wear_factor <= high for unit in calibration.likely.units]


def meter_out_of_scale(calibration: StationCalibration) -> Iterator[Reading]:
    """A wrong ratio of a current transformer looks like wear, but no overhaul saves it."""
    if (odd := beyond_wear(calibration)).any():
        units = calibration.assumed.units
        wear = np.where(odd, [unit.wear_factor for unit in units], calibration.wear)  # type: ignore[arg-type]
        yield Reading(
            "meter_scale",
            message("Scale of the power meter"),
            message(
                "Does the log show the true power of {units}? Check it with a portable meter.",
                units=[unit.name for unit, each in zip(units, odd, strict=True) if each],
            ),
            message("The meter is off, and the units draw what their data sheets say."),
            with_heads(replace(calibration, wear=wear), calibration.heads),
            message("The logged power is right."),
        )


def offsets_persist(offsets: Sequence[Offset], log: StationLog, calibrate: Calibrate) -> Iterator[Reading]:
    """A meter that reads above zero at rest may read as much too high while the pump runs."""
    if unsettled := [each for each in offsets if each.while_running is None and each.share > _NOTICEABLE_OFFSET]:
        for each in unsettled:
            log = lowered(log, each.tag, each.value)
        with suppress(InputError):
            yield Reading(
                "meter_offset",
                message("Offset of a meter"),
                message("Is the meter's offset there while the pump runs too? Check it with a portable meter."),
                message("It is, and every reading is too high by as much."),
                calibrate(log),
                message("It is there only while the pump stands."),
                log,
            )


def other_heads(calibration: StationCalibration, top_flow: float) -> Iterator[Reading]:
    """The other ends of what the needed head may be."""
    fit = calibration.heads
    for other in fit.others:
        name, label, question = _open_question(fit, other)
        answer, assumed = _assumption(fit, other, top_flow), _assumption(other, fit, top_flow)
        yield Reading(name, label, question, answer, with_heads(calibration, other), assumed)


def head_lost_in_pumps(calibration: StationCalibration) -> Iterator[Reading]:
    """With no gauge, missing head is laid to the pipes, or does not show at all. The pumps may have lost it."""
    fit, worn = calibration.heads, calibration.heads.if_worn
    if worn and (worn.factors < UNGAUGED_LOSS).any():
        yield Reading(
            "lost_head",
            message("Head that the pumps have lost"),
            message(
                "Do the pumps still give the head of their curves? One duty point with no gauge cannot show that: "
                "read the pressures at a pump's flanges."
            ),
            message(
                "They have lost {share_pct} of it, and an overhaul restores it.",
                share_pct=round(100 * (1 - float(np.nanmean(worn.factors)))),
            ),
            with_heads(calibration, replace(worn, gauged=True)),
            message("They do, and the system needs all of it."),
        )
    elif not fit.gauged and (fit.factors < UNGAUGED_LOSS).any():
        yield Reading(
            "lost_head",
            message("Where the missing head is lost"),
            message("Is the missing head lost in the pumps or in their pipes? Read the pressures at a pump's flanges."),
            message("The pumps have lost it, and an overhaul restores it."),
            with_heads(calibration, replace(fit, gauged=True)),
            message("It is lost in the pipes, and an overhaul leaves it."),
        )


def _open_question(fit: HeadFit, other: HeadFit) -> tuple[str, Message, Message]:
    if fit.behind_valve != other.behind_valve:
        question = message("Is there a throttled valve between the pumps and the gauge?")
        return "valve", message("Side of the valve that the gauge is on"), question
    if fit.throttled or other.throttled:
        question = message(
            "How much of the pumps' head does a valve take? Read the pressure behind the valve, and give it as a "
            "point of the system curve."
        )
        return "valve", message("Valve or friction"), question
    question = message("How much of the head is static? Survey the levels, and give the static head.")
    return "friction", message("Lift or friction"), question


def _assumption(fit: HeadFit, other: HeadFit, flow: float) -> Message:
    if other.behind_valve:
        return message("The gauge is behind a valve, which takes the rest of the pumps' head.")
    values = {"static_head_m": other.system.static_head_m, "head_m": float(other.system.head(flow)), "flow_m3h": flow}
    if other.throttled:
        return message(
            "The system needs {static_head_m} at no flow and {head_m} at {flow_m3h}, and a valve takes the rest.",
            **values,
        )
    if fit.behind_valve:
        return message("There is no valve ahead of the gauge, and the pumps have lost that head.")
    return message(
        "No valve throttles, and the system needs {static_head_m} at no flow and {head_m} at {flow_m3h}.", **values
    )
