"""What the reader has to know about how the log was read, and how far to trust it."""

from collections.abc import Iterator

import numpy as np

from intake.document import AuditDocument
from intake.document.scenarios import AS_LOGGED
from modeling.controls import CONTROLS
from modeling.logs.agreement import ACCEPTED_CV_RMSE, ACCEPTED_NMBE
from modeling.logs.flow_scale import flow_slip
from modeling.logs.reading import is_logged
from modeling.logs.records import UnitLog
from modeling.messages import Message, Notice, message
from modeling.simulation.calendar import clock_text
from study.logs.alternatives import UNSTEADY_HEAD, beyond_wear
from study.logs.findings import column_name
from study.logs.head_notices import head_warnings, system_assumption
from study.logs.log_study import LogStudy

_OTHER_VOLUME = 0.03
_IDLE_ENERGY, _MUCH_IDLE_ENERGY = 0.02, 0.1  # shares of the metered energy


def validation_notes(log: LogStudy) -> Iterator[Notice]:
    until = clock_text(log.readings.time[log.training_rows])
    if log.readings.calibrate_until is None:
        text = message(
            "With no end of calibration given, the first two thirds of the log were fitted, and the rows from "
            "{until} on judge the fit.",
            until=until,
        )
        yield Notice("split_chosen", text)
    else:
        yield Notice("split", message("The rows before {until} were fitted, and the rest judge the fit.", until=until))
    if not log.replay.metered.all():
        ran = log.as_logged.ran
        if names := _names(log, ran & ~log.replay.metered):
            text = message("The power of {units} is not logged, so the comparison leaves it out.", units=names)
            yield Notice("unmetered_units", text)
    yield _shortfall_causes()


def _shortfall_causes() -> Notice:
    text = message(
        "A shortfall from the data sheet may be wear, drive losses or meter error: these cannot be told apart from "
        "the log alone. Test a unit before you overhaul it."
    )
    return Notice("shortfall_causes", text)


def log_warnings(log: LogStudy, document: AuditDocument) -> Iterator[Notice]:
    yield from log.worked_out.warnings
    yield from _flow_unit_warning(log, document)
    yield from _agreement_warnings(log)
    yield from _reading_warnings(log)
    yield from _idle_energy(log)
    yield from head_warnings(log, document)
    if (scatter := log.calibration.heads.scatter) > UNSTEADY_HEAD:
        text = message(
            "The head that the units' curves give at the logged duties wanders by {scatter_pct}. Clogging, air, a "
            "valve or a flow meter may be the cause. A saving from preferring one unit to another may not last.",
            scatter_pct=round(100 * scatter),
        )
        yield Notice("unsteady_head", text, decisive=True)
    if names := _names(log, beyond_wear(log.calibration)):
        text = message(
            "The power of {units} is further from the data sheet than wear explains. Check the columns and their "
            "units, the pump's curve, the motor and the rated frequency.",
            units=names,
        )
        yield Notice("implausible_calibration", text, decisive=True)
    if document.scenarios[0].control != AS_LOGGED:
        text = message("The baseline is not the logged running, so the savings are not against what the meter showed.")
        yield Notice("baseline_not_logged", text)


def _flow_unit_warning(log: LogStudy, document: AuditDocument) -> Iterator[Notice]:
    spec = document.log
    if spec and spec.has_flow and log.calibrate and (slip := flow_slip(log.calibration, log.readings, log.calibrate)):
        best, *others = (
            message("multiplied by {factor}", factor=each)
            if each > 1
            else message("divided by {factor}", factor=1 / each)
            for each in slip.factors
        )
        text = message(
            "The flow in {columns} does not suit the pumps' curves and the other readings, but it would if it were "
            "{corrected}. Check its unit: l/s, m³/h and gpm are easily mixed up. Until then, rely on no figure here.",
            columns=[message("“{name}”", name=column_name(spec, tag)) for tag in slip.tags],
            corrected=message("{first} or {second}", first=best, second=others[0]) if others else best,
        )
        yield Notice("flow_unit", text, decisive=True)


def _agreement_warnings(log: LogStudy) -> Iterator[Notice]:
    if (found := log.agreement) is None:
        text = message(
            "No metered running is left after the calibration, so the model is unchecked. End the calibration earlier."
        )
        yield Notice("not_validated", text, decisive=True)
        yield _shortfall_causes()
    elif not found.is_acceptable:
        text = message(
            "The model does not follow the meter: its bias is {bias_pct} and its scatter {scatter_pct}, where "
            "{accepted_bias_pct} and {accepted_scatter_pct} are the usual limits. Look at the chart of model against "
            "meter for a change in the station or a faulty meter.",
            bias_pct=100 * found.nmbe,
            scatter_pct=100 * found.cv_rmse,
            accepted_bias_pct=100 * ACCEPTED_NMBE,
            accepted_scatter_pct=100 * ACCEPTED_CV_RMSE,
        )
        yield Notice("poor_agreement", text, decisive=True)


def _idle_energy(log: LogStudy) -> Iterator[Notice]:
    metered = np.nan_to_num(log.replay.metered_kw) * log.readings.hours
    idle = float(metered[log.replay.predicted_kw == 0].sum())
    if idle > _IDLE_ENERGY * metered.sum():
        text = message(
            "The meter shows {energy_kwh}, or {share_pct} of its total, in rows with no flow, and the audit leaves "
            "that out. A pump may run against a shut valve, or other loads may be on the meter. Stopping such a pump "
            "would save it.",
            energy_kwh=idle,
            share_pct=round(100 * idle / metered.sum()),
        )
        yield Notice("energy_without_flow", text, decisive=bool(idle > _MUCH_IDLE_ENERGY * metered.sum()))


def _reading_warnings(log: LogStudy) -> Iterator[Notice]:
    readings, told = log.readings, log.replay.told
    if not told.all():
        text = message("Rows with no flow reading were left out: {hours}.", hours=float(readings.hours[~told].sum()))
        yield Notice("rows_left_out", text)
    if readings.total_flow_m3h is None:
        powered = [readings.units.get(unit.name, UnitLog()).power_kw is not None for unit in log.station.units]
        if names := _names(log, np.array(powered) & [not is_logged(readings, unit) for unit in log.station.units]):
            text = message(
                "The log has the power of {units} but no flow or frequency, so that work is missing from the audit. "
                "Name its flow, or the station's total flow.",
                units=names,
            )
            yield Notice("work_missing", text, decisive=True)
        return
    ran = log.as_logged.ran
    if names := _names(log, ran & [not is_logged(readings, unit) for unit in log.station.units]):
        text = message(
            "The log does not show when {units} ran, so that is inferred from the totals. A saving from other staging "
            "rests on this guess: log each unit's flow or frequency to confirm it.",
            units=names,
        )
        yield Notice("running_inferred", text, decisive=len(names) > 1)
    total, demand = readings.total_flow_m3h[told], log.as_logged.demand
    volume = float(np.nan_to_num(total) @ demand.hours)
    pumped = float(demand.flow_m3h @ (demand.hours * ~np.isnan(total)))
    if abs(pumped - volume) > _OTHER_VOLUME * volume:
        text = message(
            "The units account for {pumped_m3}, and the station's flow meter shows {metered_m3}. The audit uses the "
            "former. Check both meters, and that the pumps can lift the static head.",
            pumped_m3=pumped,
            metered_m3=volume,
        )
        yield Notice("flows_disagree", text)


def log_assumptions(log: LogStudy, document: AuditDocument) -> Iterator[Notice]:
    calibration, readings = log.calibration, log.readings
    yield system_assumption(log, document)
    ran = log.as_logged.ran
    untimed = [readings.units.get(unit.name, UnitLog()).speed is None for unit in log.station.units]
    if names := _names(log, ran & untimed):
        text = message(
            "The log has no speed for {units}. Of the usual ways to run them, “{control}” explains the power best.",
            units=names,
            control=Message(CONTROLS[calibration.habits.control].label),
        )
        yield Notice("control_inferred", text)
    listed = {name for scenario in document.scenarios if scenario.control == AS_LOGGED for name in scenario.drives}
    if names := [name for name in log.as_logged.drives if name not in listed]:
        yield Notice("drives_found", message("By the log, {units} already run on drives.", units=names))
    if calibration.habits.spills:
        text = message(
            "The units' meters show more flow than the station's, so the rest is taken to return through a bypass. "
            "If there is none, check the meters: the savings rest on this."
        )
        yield Notice("bypass_found", text)
    if log.replay.doubtful_hours:
        text = message(
            "For {hours}, a missing flow or speed was filled in from the rows beside it or from the curves, or else "
            "the unit counts as stopped. Those readings neither fit nor judge the model.",
            hours=log.replay.doubtful_hours,
        )
        yield Notice("readings_filled", text)
    text = message("Every scenario delivers the logged flow in each row. None shifts pumping in time by using storage.")
    if log.follows_inflow:
        text = message(
            "The station runs on and off, so the other scenarios deliver its mean flow from one start to the next. "
            "The wet well or tank that it has today must stay in use."
        )
    yield Notice("logged_flow", text)


def _names(log: LogStudy, chosen: np.ndarray) -> list[str]:
    return [unit.name for unit, each in zip(log.station.units, chosen, strict=True) if each]
