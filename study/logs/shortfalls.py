"""The units ranked by what their shortfall from the data sheet costs."""

from dataclasses import replace

import numpy as np

from languages.notes import Note
from modeling.economics.billing import Billing
from modeling.logs.coverage import held_speeds
from modeling.logs.reading import is_logged
from modeling.messages import Notice, message
from study.logs.log_study import LogStudy
from study.result.logs import UnitCalibration


def rank_units(log: LogStudy, billing: Billing) -> list[UnitCalibration]:
    """The costliest first, and those with no data last.

    The excess is what an overhaul of that unit alone would save under the station's own control.
    """
    logged, calibration = log.outcome, log.calibration
    station, year = logged.operation.station, billing.demand.year_factor
    priced_hours = logged.regimes.total(billing.prices * billing.demand.hours)
    speeds, ranked = held_speeds(logged), []
    for row, unit in enumerate(station.units):
        known, head = calibration.calibrated[row], calibration.heads.factors[row]
        hours = logged.total(logged.operation.running_share[row])
        lowest, highest = speeds.get(unit.name, (None, None))
        as_new = replace(station, units=(replace(unit, wear_factor=1.0, head_factor=1.0),))
        excess = logged.operation.power - log.as_logged.outcome(as_new).operation.power
        note = _note(log, row, hours)
        ranked.append(
            UnitCalibration(
                name=unit.name,
                steady_rows=int(calibration.steady_rows[row]),
                running_hours=hours,
                wear_factor=unit.wear_factor if known else None,
                shortfall_pct=100 * (1 - unit.wear_factor * unit.head_factor) if known else None,
                excess_power_pct=100 * (calibration.power_ratios[row] - 1) if known else None,
                head_factor=None if np.isnan(head) else head,
                yearly_excess_kwh=year * logged.total(excess) if known else None,
                yearly_excess_cost=year * float(excess @ priced_hours) if known else None,
                min_speed=lowest,
                max_speed=highest,
                note=Note.of(note) if note else None,
            )
        )
    return sorted(ranked, key=lambda each: (each.wear_factor is None, -(each.yearly_excess_cost or 0.0)))


def _note(log: LogStudy, row: int, running_hours: float) -> Notice | None:
    if log.calibration.calibrated[row]:
        if log.judged.as_logged.station.units[row].wear_factor != log.as_logged.station.units[row].wear_factor:
            text = message("It is calibrated on the later rows for the audit, and left uncalibrated in the validation.")
            return Notice("calibrated_late", text)
        if is_logged(log.readings, log.station.units[row]):
            return None
        text = message("The log does not show this unit apart, so it shares one factor with the others like it.")
        return Notice("shared_factor", text)
    if running_hours:
        text = message(
            "Too little steady running with its power logged to calibrate it. As logged, it counts as an average "
            "unit of its kind; in other scenarios, as the worst."
        )
        return Notice("few_rows", text)
    return Notice("never_ran", message("It never runs in the log. Scenarios count it as the worst unit of its kind."))
