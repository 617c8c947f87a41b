"""The document's `uncertainty` block, and what tests and a log add to it, into modeling's tolerances."""

import math
from collections.abc import Sequence

from intake.document.speed_models import AUTO
from intake.document.station import UnitSpec
from intake.document.uncertainty import UncertaintySpec
from intake.log_study import LogStudy
from intake.pump_builder import BuiltPump
from intake.readings_builder import usable_readings
from intake.study import Study
from modeling.calibration.misfit import POWER_MEASUREMENT_ERROR, Wear
from modeling.efficiency_shape import EFFICIENCY_MEASUREMENT_ERROR, HEAD_MEASUREMENT_ERROR
from modeling.uncertainty import PumpTolerance, Tolerances, untested_models

NAMEPLATE_TOLERANCE = 0.08
_LEAST_CALIBRATION_ERROR = 0.01
_UNCHECKED_CALIBRATION_ERROR = 0.03
# A reading at another speed says less about the rated curve, since the speed model stands between them.
_SLOWED_READING_WEIGHT = 0.25


def build_tolerances(study: Study) -> Tolerances:
    spec = study.document.uncertainty
    pumps = {name: _pump_tolerance(study, name, spec) for name in study.builder.pumps}
    given = Tolerances(pumps, spec.static_head_pct / 100, spec.flow_pct / 100, seed=spec.seed)
    return _pinned_by_log(given, study.log, study.document.station.units) if study.log else given


def _pinned_by_log(given: Tolerances, log: LogStudy, units: Sequence[UnitSpec]) -> Tolerances:
    """A log fixes flow, head and power where the units ran. Its meters and the fit to them are left in doubt."""
    calibrated = {unit.pump for unit in units if unit.name not in log.uncalibrated}
    pumps = {
        name: PumpTolerance(0.0, POWER_MEASUREMENT_ERROR, pump.models) if name in calibrated else pump
        for name, pump in given.pumps.items()
    }
    calibration = (
        max(abs(log.agreement.nmbe), _LEAST_CALIBRATION_ERROR) if log.agreement else _UNCHECKED_CALIBRATION_ERROR
    )
    return Tolerances(pumps, given.static_head if log.throttled else 0.0, 0.0, calibration, given.seed)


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
