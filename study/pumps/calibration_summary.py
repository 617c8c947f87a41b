"""A pump's calibration as the result describes it."""

from languages.notes import Note
from modeling.calibration.choice import PumpCalibration
from modeling.calibration.fits import ModelFit
from modeling.calibration.misfit import Errors, Wear
from modeling.calibration.next_test import Reach
from study.builders.pumps import BuiltPump
from study.builders.readings import usable_readings
from study.result.calibration import CalibrationResult, ErrorsResult, ModelFitResult, NextTestResult, WearResult


def summarise_calibration(built: BuiltPump, reach: Reach | None = None) -> CalibrationResult:
    calibration, rated_rpm = built.calibration, built.data_sheet.rated_speed_rpm
    readings, test = usable_readings(built.series), calibration.next_test(built.data_sheet, reach)
    return CalibrationResult(
        speed_model=calibration.model.as_data(),
        reason=Note.of(calibration.reason),
        wear=_wear(calibration.wear),
        wear_evidence=calibration.wear_evidence,
        wear_finding=Note.of(calibration.wear_finding),
        left_out="speeds" if readings[~readings.at_rated_speed].speed_groups().any() else "points",
        fits=[_fit(fit, calibration) for fit in calibration.fits],
        plausible_models=[model.as_data() for model in calibration.plausible_models or ()],
        next_test=NextTestResult(
            speed=test.speed,
            speed_rpm=rated_rpm and rated_rpm * test.speed,
            flow_m3h=test.flow,
            head_m=test.head,
            reason=Note.of(test.reason),
        ),
    )


def _fit(fit: ModelFit, calibration: PumpCalibration) -> ModelFitResult:
    return ModelFitResult(
        speed_model=fit.model.as_data(),
        wear=_wear(fit.wear) if fit.wear else None,
        fitted=_errors(fit.fitted),
        left_out=_errors(fit.left_out) if fit.left_out else None,
        points_past_curve=fit.past_curve,
        chosen=fit is calibration.chosen,
        plausible=any(model.name == fit.model.name for model in calibration.plausible_models or ()),
    )


def _wear(wear: Wear) -> WearResult:
    return WearResult(head_pct=100 * wear.head, efficiency_pct=100 * wear.efficiency)


def _errors(errors: Errors) -> ErrorsResult:
    return ErrorsResult(
        head_pct=100 * errors.head,
        power_pct=errors.power and 100 * errors.power,
        efficiency_pct=errors.efficiency and 100 * errors.efficiency,
    )
