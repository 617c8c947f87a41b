"""The power and the flow that a log lacks, from its amps, its well's level and its run signals."""

from dataclasses import dataclass, replace

import numpy as np

from intake.document import AuditDocument
from intake.document.files import LogSpec
from intake.tables.cleaning import usual_high
from modeling.logs.records import StationLog, UnitLog
from modeling.messages import InputError, Notice, join_path, message
from modeling.physics import Array
from modeling.stations.station import Station, Unit
from modeling.survey.flow import MOST_FLOW_TOLERANCE
from modeling.survey.logged_amps import power_from_amps, shares_run
from modeling.survey.logged_well import LEAST_CYCLES, well_flows
from modeling.survey.reading import FLOW_TOLERANCES
from study.survey.readings import completed_plate

_MUCH = 0.2  # of the running time


@dataclass(frozen=True)
class WorkedOut:
    """The warnings on a power or a flow that was not metered, and the shares by which they may be off."""

    warnings: tuple[Notice, ...] = ()
    power_tolerance: float = 0.0
    flow_tolerance: float = 0.0


def completed_log(document: AuditDocument, station: Station, log: StationLog) -> tuple[StationLog, WorkedOut]:
    """`station` has today's drives. A metered power or flow is never replaced."""
    spec, worked = document.log, WorkedOut()
    assert spec is not None
    on_drives = [unit.name for unit in station.units if unit.on_drive]
    units = {unit.name: unit for unit in station.units}
    for unit in station.units:
        readings = log.units.get(unit.name, UnitLog())
        if readings.current_a is not None and readings.power_kw is None and log.total_power_kw is None:
            log, worked = _with_power(document, unit, log, worked)
    if spec.has_flow:
        # At a fixed speed, the mean speed over a row is the share of it that the unit ran.
        timed = {
            name: replace(each, speed=None if each.running is None else each.running * units[name].fixed_speed)
            for name, each in log.units.items()
            if each.speed is None and each.flow_m3h is None and name not in on_drives
        }
        return replace(log, units={**log.units, **timed}), worked
    if driven := [name for name in on_drives if name in log.units]:
        text = message("The level gives the flow only at a fixed speed, and {units} can be slowed.", units=driven)
        raise InputError("log.total_flow", text, "required")
    return _with_flows(_well_volumes(document, spec, log), log, worked)


def _with_power(
    document: AuditDocument, running: Unit, log: StationLog, worked: WorkedOut
) -> tuple[StationLog, WorkedOut]:
    name = running.name
    readings, field = log.units[name], join_path("log.units", name, "current")
    assert readings.current_a is not None
    if running.on_converter:
        raise InputError(field, message("Behind a drive the amps follow torque and not power. Log the drive's kW."))
    position, unit = next((at, each) for at, each in enumerate(document.station.units) if each.name == name)
    found = completed_plate(unit.motor, None)
    if found.plate is None:
        text = message("The log has the amps of {unit}. Give its motor's rated power, voltage and current.", unit=name)
        raise InputError(join_path("station.units", position, "motor"), found.notes[0].message if found.notes else text)
    cable = running.train.cable if running.train else None
    amps = power_from_amps(found.plate, readings.current_a, log.hours, readings.running, cable)
    if amps.unreadable > _MUCH:
        text = message(
            "For {share_pct} of its running time, {unit} shows amps that a motor rated {rated_current_a} cannot draw. "
            "Check the nameplate and the column's scale, and that the rows are shorter than the runs.",
            share_pct=round(100 * amps.unreadable),
            unit=name,
            rated_current_a=found.plate.current,
        )
        raise InputError(field, text)
    tolerance = float(np.hypot(amps.tolerance, found.tolerance))
    text = message(
        "The power of {unit} is worked out from its amps, for a typical motor at its rated voltage. It may be "
        "{error_pct} off, and so may the wear.",
        unit=name,
        error_pct=round(100 * tolerance),
    )
    notes = [Notice("power_from_amps", text), *(Notice("power_from_amps", each.message) for each in found.notes)]
    if amps.lightly_loaded > _MUCH:
        text = message("{unit} often runs under half load, where amps say little. Log its kW.", unit=name)
        notes.append(Notice("amps_at_low_load", text, decisive=True))
    log = replace(log, units={**log.units, name: replace(readings, power_kw=amps.power)})
    return log, WorkedOut((*worked.warnings, *notes), max(worked.power_tolerance, tolerance))


def _well_volumes(document: AuditDocument, spec: LogSpec, log: StationLog) -> Array:
    assert log.suction_level_m is not None
    if spec.well_area_m2:
        return spec.well_area_m2 * log.suction_level_m
    if (storage := document.station.storage) is None or storage.side != "suction":
        raise InputError("log.well_area_m2", message("With no flow logged, give the wet well's area."), "required")
    well, levels = storage.build(), log.suction_level_m
    # The walls are taken to go on as they end.
    slopes = np.diff(well.volumes) / np.diff(well.levels)
    beyond = slopes[0] * np.minimum(levels - well.levels[0], 0) + slopes[-1] * np.maximum(levels - well.levels[-1], 0)
    return np.asarray(well.volume(levels) + beyond)


def _shares(readings: UnitLog) -> Array:
    if readings.running is not None:
        return readings.running
    values = next(each for each in (readings.current_a, readings.power_kw, readings.speed) if each is not None)
    return shares_run(values, usual_high(values))


def _with_flows(volumes: Array, log: StationLog, worked: WorkedOut) -> tuple[StationLog, WorkedOut]:
    starts = (log.time - log.time[0]) / np.timedelta64(1, "h")
    shares = np.array([_shares(each) for each in log.units.values()])
    found, field = well_flows(starts, log.hours, volumes, shares), "log.suction_level"
    if found.cycles < LEAST_CYCLES:
        text = message(
            "The level gives a flow only from {least} or more runs, each of several rows and between two stops of all "
            "units. This log has {count}.",
            least=LEAST_CYCLES,
            count=found.cycles,
        )
        raise InputError(field, text)
    if (found.flows < 0).any() or not (found.flows > 0).any():
        text = message("The level does not fall while the pumps run. Check that it is the well's, measured upwards.")
        raise InputError(field, text)
    if found.falling_stops > _MUCH:
        text = message(
            "The level often falls while no logged unit runs. Name the amps or the run signal of every unit."
        )
        raise InputError(field, text)
    if found.scatter > MOST_FLOW_TOLERANCE:
        text = message(
            "The flow from the level differs by {scatter_pct} from one run to the next, which is too much to use. Log "
            "at shorter steps, or measure the flow.",
            scatter_pct=round(100 * found.scatter),
        )
        raise InputError(field, text)
    tolerance = float(np.hypot(FLOW_TOLERANCES["drawdown"], found.scatter))
    text = message(
        "The flow is worked out from the well's level in {count} runs, and may be {error_pct} off. An error in the "
        "well's area, or a unit that is not logged, would show as wear.",
        count=found.cycles,
        error_pct=round(100 * tolerance),
    )
    notes = [Notice("flow_from_level", text)]
    running = np.nan_to_num(shares) * log.hours
    if (untimed := float(running[np.isnan(found.flows)].sum())) > 0.01 * running.sum():
        text = message(
            "For {share_pct} of the running time, units ran that were never timed in that combination. The level "
            "gives no flow there.",
            share_pct=round(100 * untimed / running.sum()),
        )
        notes.append(Notice("flow_not_timed", text, decisive=untimed > _MUCH * running.sum()))
    units = {name: replace(log.units[name], flow_m3h=flows) for name, flows in zip(log.units, found.flows, strict=True)}
    log = replace(log, units=units, flow_is_per_run=True)
    return log, replace(worked, warnings=(*worked.warnings, *notes), flow_tolerance=tolerance)
