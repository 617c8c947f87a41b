"""The document's `uncertainty` block, and what tests and a log add to it, into modeling's tolerances."""

import math
from dataclasses import replace

import numpy as np

from intake.document.speed_models import AUTO
from intake.document.uncertainty import UncertaintySpec
from modeling.calibration.misfit import POWER_MEASUREMENT_ERROR, Wear
from modeling.logs.reading import is_logged
from modeling.physics import Array
from modeling.pumps.efficiency_shape import EFFICIENCY_MEASUREMENT_ERROR, HEAD_MEASUREMENT_ERROR
from modeling.speed_models import SpeedModel
from modeling.stations.station import Station, Unit
from modeling.uncertainty import ModelChoice, PumpTolerance, Tolerances, milder_models, untested_models, with_models
from modeling.uncertainty.inputs import state_of
from study.builders.pumps import BuiltPump
from study.builders.readings import usable_readings
from study.logs.log_study import LogStudy
from study.study import Study

NAMEPLATE_TOLERANCE = 0.08
_LEAST_CALIBRATION_ERROR = 0.01
_UNCHECKED_CALIBRATION_ERROR = 0.03
# From totals alone, a wrong guess at the running units and the friction can match the meter as well as the right one.
_INFERRED_CALIBRATION_ERROR = 0.1
# A curve may be high at one duty and low at another, and those duties lie about a third of its power apart.
_SHAPE_PER_TOLERANCE = 3
_MOST_ABOVE_DATA_SHEET = 1.05
# A reading at another speed says less about the rated curve, since the speed model stands between them.
_SLOWED_READING_WEIGHT = 0.25


def build_tolerances(study: Study) -> Tolerances:
    spec = study.document.uncertainty
    pumps = {name: _with_shape(_pump_tolerance(study, name, spec)) for name in study.builder.pumps}
    given = Tolerances(pumps, spec.static_head_pct / 100, spec.flow_pct / 100, seed=spec.seed)
    return _pinned_by_log(given, study, study.log) if study.log else _pinned_by_surveys(given, study)


def _pinned_by_surveys(given: Tolerances, study: Study) -> Tolerances:
    """A unit's power is known as well as it was read, and a pump's head once that of all its units was."""
    surveys, pumps, surveyed = study.builder.surveys, dict(given.pumps), {}
    for each in surveys.values():
        pump, wear = each.spec.pump, each.condition.wear
        # A reading that is poorer than the data sheet, and agrees with it, changes nothing.
        if wear and (wear.value != 1 or wear.tolerance < pumps[pump].efficiency):
            # One tested point does not tell the shape of a curve that was estimated.
            shape = NAMEPLATE_TOLERANCE / 2 if study.builder.pumps[pump].is_estimate else 0.0
            surveyed[state_of(pump, each.unit)] = math.hypot(wear.tolerance, shape)
    for pump in {each.spec.pump for each in surveys.values()}:
        units = [surveys.get(unit.name) for unit in study.document.station.units if unit.pump == pump]
        heads = [each.condition.head.tolerance for each in units if each and each.condition.head]
        if len(heads) == len(units) and not study.builder.pumps[pump].is_estimate:
            pumps[pump] = replace(pumps[pump], head=min(pumps[pump].head, max(heads)))
    return replace(given, pumps=pumps, surveyed=surveyed)


def _pinned_by_log(given: Tolerances, study: Study, log: LogStudy) -> Tolerances:
    """A log fixes flow, head and power where the units ran, and its meters' errors cancel while the units stay.

    A new or overhauled pump is its data sheet held against those meters, so it has the errors of both.
    """
    keys = {unit.name: unit.pump for unit in study.document.station.units if unit.name not in log.uncalibrated}
    # An error of the power or of the flow passes into the calibrated efficiency.
    error = math.hypot(max(POWER_MEASUREMENT_ERROR, log.worked_out.power_tolerance), log.worked_out.flow_tolerance)
    metered = {state_of(keys[unit.name], unit): error for unit in log.station.units if unit.name in keys}
    pumps = {}
    for name, pump in given.pumps.items():
        against_meters = math.hypot(pump.efficiency, given.flow, POWER_MEASUREMENT_ERROR)
        pumps[name] = (
            replace(
                pump,
                head=0.0,
                efficiency=math.hypot(against_meters, pump.head),
                models=_models_left(study, log, name, pump.models),
            )
            if name in keys.values()
            else replace(pump, efficiency=against_meters)
        )
    static_head = given.static_head if log.throttled else 0.0
    return replace(given, pumps=pumps, static_head=static_head, flow=0.0, calibration=_misfit(log), surveyed=metered)


def _misfit(log: LogStudy) -> float:
    error = max(abs(log.agreement.nmbe), _LEAST_CALIBRATION_ERROR) if log.agreement else _UNCHECKED_CALIBRATION_ERROR
    is_inferred = not any(is_logged(log.readings, unit) for unit in log.station.units)
    return max(error, _INFERRED_CALIBRATION_ERROR) if is_inferred else error


def recalibrated(study: Study, log: LogStudy, choice: ModelChoice) -> Station:
    """The station under other speed models, calibrated to the same log."""
    varied = with_models(log.station, [unit.pump for unit in study.document.station.units], choice)
    return log.as_logged.anchored(varied, log.station)


def _models_left(study: Study, log: LogStudy, pump: str, models: tuple[SpeedModel, ...]) -> tuple[SpeedModel, ...]:
    """The log rules out a model that could match it only with a unit clearly better than its data sheet."""
    rows = [row for row, unit in enumerate(study.document.station.units) if unit.pump == pump]

    def ratings(station: Station) -> Array:
        return np.array([_rating(station.units[row]) for row in rows])

    most = _MOST_ABOVE_DATA_SHEET * np.maximum(ratings(log.station), ratings(_unworn(study.builder.station())))
    untested = study.builder.pumps[pump].plausible_models is None
    tried = (*models, *(milder_models(models) if untested else ()))
    return tuple(model for model in tried if (ratings(recalibrated(study, log, {pump: model})) <= most).all())


def _unworn(station: Station) -> Station:
    return replace(station, units=tuple(replace(unit, wear_factor=1.0) for unit in station.units))


def _rating(unit: Unit) -> tuple[float, float]:
    return unit.pump.curve.peak_head, unit.pump.curve.best_efficiency * unit.wear_factor


def _with_shape(pump: PumpTolerance) -> PumpTolerance:
    return replace(pump, shape=_SHAPE_PER_TOLERANCE * min(pump.head, pump.efficiency))


def _pump_tolerance(study: Study, name: str, spec: UncertaintySpec) -> PumpTolerance:
    built, given = study.builder.pumps[name], study.document.pumps[name]
    models = built.plausible_models or untested_models(given.stages)
    floor = NAMEPLATE_TOLERANCE if built.is_estimate else 0.0
    head, efficiency = (max(percent / 100, floor) for percent in (spec.head_pct, spec.efficiency_pct))
    wear = built.calibration.wear
    if wear != Wear() and not (given.speed_model and given.speed_model.name == AUTO):
        return PumpTolerance(max(head, abs(wear.head - 1)), max(efficiency, abs(wear.efficiency - 1)), models)
    # One tested point does not tell the shape of a curve that was estimated.
    if not built.is_estimate and (count := _readings_of_curve(built)):
        # A gauge's bias stays however many readings there are; their scatter averages out.
        share = math.sqrt(1 + 1 / count)
        head, efficiency = (
            min(head, HEAD_MEASUREMENT_ERROR * share),
            min(efficiency, EFFICIENCY_MEASUREMENT_ERROR * share),
        )
    return PumpTolerance(head, efficiency, models)


def _readings_of_curve(built: BuiltPump) -> float:
    """How many readings at rated speed the tests are worth."""
    if built.calibration.wear_evidence in {"untested", "confounded"}:
        return 0.0
    rated = usable_readings(built.series).at_rated_speed
    return float(rated.sum() + _SLOWED_READING_WEIGHT * (~rated).sum())
