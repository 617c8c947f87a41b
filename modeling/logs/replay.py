"""The whole log on the calibrated units: their power, and the head that any other scenario has to give.

That head is what the calibrated units gave in each row, less what a valve took. So whatever the model gets wrong in a
row, it gets wrong alike in every scenario, and the error shows neither as a saving nor as unmet demand.
"""

from dataclasses import dataclass, replace

import numpy as np

from modeling.controls.base import MAX_REGIMES
from modeling.logs.as_logged import AsLogged
from modeling.logs.calibration import StationCalibration
from modeling.logs.capacity import Capacity
from modeling.logs.cells import Cells
from modeling.logs.duties import Duties, expected_head
from modeling.logs.heads import VARYING_SPEED, HeadFit
from modeling.logs.meters import station_meter
from modeling.logs.reading import read_duties, with_usable_gauge
from modeling.logs.records import StationLog
from modeling.logs.rows import chunks, level_of
from modeling.physics import Array, Mask
from modeling.simulation.demand import Demand

# Keeps a set of units that just managed a row from failing it by rounding.
_CAPACITY_MARGIN = 2e-4


@dataclass(frozen=True, eq=False)
class Replay:
    """A log run on the calibrated units: metered, predicted and data-sheet power [kW], and the demand it implies.

    The powers have a value for each row of the log, and cover the units that are `metered`.

    `metered_kw` is NaN where a row cannot be compared. Rows that are not `told`, having no flow reading at all, are
    left out of the demand.
    """

    as_logged: AsLogged
    told: Mask
    metered: Mask
    metered_kw: Array
    predicted_kw: Array
    data_sheet_kw: Array
    doubtful_hours: float


def replay(calibration: StationCalibration, log: StationLog) -> Replay:
    """Run the whole log on the calibrated units, for their power and the head that other scenarios must give."""
    station, capacity = calibration.likely, Capacity.of(calibration.cautious)
    cells = Cells(station, merge=len(log.hours) > MAX_REGIMES)
    columns, doubtful_hours = [], 0.0
    for chunk in chunks(log):
        duties = read_duties(calibration.assumed, chunk, calibration.habits)
        meter, heads = station_meter(station, chunk, duties), duties.heads(station)
        told, flow = ~np.isnan(duties.flow), np.nan_to_num(duties.flow)
        needed = _needed_head(calibration, chunk, duties, duties.given_head(station, heads))
        needed = np.minimum(needed, capacity.heads(duties.running, flow) * (1 - _CAPACITY_MARGIN))
        offset = np.where(flow > 0, needed - station.system.head(flow), -level_of(chunk))
        cells.add(duties, heads, needed, chunk.hours * told)
        powers = (meter.units @ duties.powers(each) for each in (station, calibration.assumed))
        columns.append((duties.flow, offset, meter.readings, *powers))
        doubtful_hours += float(chunk.hours @ (duties.doubtful.any(axis=0) & told))
    flow, offset, metered, predicted, data_sheet = map(np.concatenate, zip(*columns, strict=True))
    told = ~np.isnan(flow)
    demand = Demand(flow[told], log.hours[told], head_offset_m=offset[told], starts=log.time[told])
    as_logged = _with_control(cells.as_logged(demand, told), calibration.heads)
    return Replay(as_logged, told, meter.units, metered, predicted, data_sheet, doubtful_hours)


def _with_control(as_logged: AsLogged, fit: HeadFit) -> AsLogged:
    """Mark what would take up more head: a drive, shorter running, or else a valve."""
    regulating = as_logged.phase.speeds > fit.regulating_speeds[:, None]
    regulated = regulating.any(axis=0)
    has_drive_at_work = np.isfinite(fit.regulating_speeds)[:, None]
    if not fit.on_and_off:
        # A steady demand keeps a drive at one speed, which it would lower.
        speeds, top = as_logged.phase.speeds, [[unit.full_speed * unit.on_drive] for unit in as_logged.station.units]
        has_drive_at_work |= ((speeds > 0) & (speeds < np.array(top) - VARYING_SPEED)).any(axis=1, keepdims=True)
    slows = regulating if fit.throttled else np.broadcast_to(has_drive_at_work, regulating.shape)
    # Beside a drive, a unit that gives more relieves the others, which is worth about as much as stopping sooner.
    return replace(as_logged, slows=slows, shortens=~slows & (regulated | fit.on_and_off))


def _needed_head(calibration: StationCalibration, log: StationLog, duties: Duties, given: Array) -> Array:
    """The head [m] that the pumps gave, or less where a valve took some or the duties are only inferred."""
    fit, flow = calibration.heads, np.nan_to_num(duties.flow)
    # Pumping for part of a row meets more friction than its mean flow needs.
    unthrottled = given - (fit.system.head(duties.flow_while_pumping(calibration.likely)) - fit.system.head(flow))
    gauge = log if fit.behind_valve or not fit.throttled else replace(log, head_m=None)
    gauge = with_usable_gauge(gauge, calibration.assumed, calibration.habits)
    inferred = (duties.running & ~duties.observed & ~duties.doubtful).any(axis=0)
    limited = (fit.throttled | inferred) & ~fit.regulated(duties)
    return np.where(limited, np.minimum(given, expected_head(fit.system, gauge, flow)), unthrottled).clip(min=0)
