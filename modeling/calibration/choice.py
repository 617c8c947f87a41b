"""The whole calibration: wear, every model's fit, and the choice among them with its reason."""

from dataclasses import dataclass, replace
from typing import Literal

from modeling.calibration.fits import ModelFit, fit_model
from modeling.calibration.misfit import ANY_WEAR, Misfit, Wear
from modeling.calibration.next_test import UNTESTED_MODELS, NextTest, Reach, rated_speed_test, separating_test
from modeling.calibration.plausible import plausible_models
from modeling.calibration.wear import describe_wear, wear_at_rated_speed
from modeling.messages import Message, message
from modeling.moved import keep_old_names
from modeling.pumps.pump import Pump
from modeling.pumps.readings import Readings
from modeling.speed_models import DEFAULT_SPEED_MODEL, SPEED_MODELS, SpeedModel

_REAL_GAIN_SHARE = 0.35  # a gain on points left out is real if it cuts their χ² by this share
_REAL_GAIN = 1.5  # and also by this amount
_EXACT_ERROR = 0.0005  # a model that misses by a smaller share matches the tests exactly
_SLIGHT = 0.02  # a smaller share of head or efficiency is no sign of wear
POOR_FIT = 0.05  # a miss of more than this share is a poor fit

WearEvidence = Literal["measured", "inferred", "not-seen", "confounded", "untested"]


@dataclass(frozen=True)
class PumpCalibration:
    """What a pump's tests show: its wear, each speed model's fit, and the model chosen.

    `chosen` is one of `fits`; there are none, and no `plausible_models`, without tests away from rated speed.

    Wear is `measured` at rated speed, `inferred` from a shortfall that is the same at all lower speeds, `not-seen`
    in them, or `confounded` with the effect of speed.
    """

    fits: tuple[ModelFit, ...]
    chosen: ModelFit | None
    reason: Message
    wear: Wear
    wear_evidence: WearEvidence
    plausible_models: tuple[SpeedModel, ...] | None

    @property
    def model(self) -> SpeedModel:
        """The chosen speed model, or else the default one."""
        return self.chosen.model if self.chosen else DEFAULT_SPEED_MODEL

    def applied_to(self, pump: Pump) -> Pump:
        """The data sheet's pump with the wear found and the speed model chosen."""
        return replace(self.wear.applied_to(pump), model=self.model)

    def next_test(self, pump: Pump, reach: Reach | None = None) -> NextTest:
        """The test point that would teach the most, within any `reach`. `pump` is as the data sheet gives it."""
        if self.wear_evidence in {"confounded", "inferred"}:
            return rated_speed_test(self.applied_to(pump), reach)
        return separating_test(self.applied_to(pump), self.plausible_models or UNTESTED_MODELS, reach)

    @property
    def wear_finding(self) -> Message:
        """What the tests say about wear, as a sentence for the user."""
        state = describe_wear(self.wear)
        if self.wear_evidence == "measured" and self.wear == Wear():
            return message("At rated speed the pump meets its data sheet, within the error of measurement.")
        return {
            "measured": message("At rated speed the pump gives {state}.", state=state),
            "inferred": message(
                "The tests differ from the data sheet at every speed alike, which points to wear and not to speed: "
                "the pump gives {state}. A test at rated speed would confirm it.",
                state=state,
            ),
            "not-seen": message("No test is at rated speed, but those at other speeds show no sign of wear."),
            "confounded": message("These tests cannot tell wear from the effect of speed. Add a point at rated speed."),
            "untested": message("Without tests, the pump is taken to meet its data sheet."),
        }[self.wear_evidence]


def calibrate_pump(pump: Pump, readings: Readings) -> PumpCalibration:
    """Find a pump's wear from its tests, and the speed model that best foretells points left out of its fit.

    The default model stays unless another is clearly better. `pump` and `readings` are both on water.
    """
    rated, others = readings[readings.at_rated_speed], readings[~readings.at_rated_speed]
    wear = wear_at_rated_speed(pump, rated) if len(rated) else Wear()
    if not len(others):
        reason = message("No test is away from rated speed, so the default model stays.")
        return PumpCalibration((), None, reason, wear, "measured" if len(rated) else "untested", None)
    pump = _spanning(wear.applied_to(pump), others)
    fits = [fit_model(kind, Misfit(pump, others)) for kind in SPEED_MODELS.values()]
    default = next(fit for fit in fits if fit.model == DEFAULT_SPEED_MODEL)
    chosen = _simplest_good(fits, default)
    evidence: WearEvidence = "measured"
    if not len(rated):
        worn = _best_with_wear(pump, others)
        fits.append(worn)
        evidence = _evidence(default, chosen, worn, others)
        if evidence == "inferred" and worn.wear:
            chosen, wear = worn, worn.wear
            pump = wear.applied_to(pump)
    plausible = plausible_models(pump, readings)
    return PumpCalibration(tuple(fits), chosen, _reason(chosen, default, others), wear, evidence, plausible)


def _spanning(pump: Pump, readings: Readings) -> Pump:
    """With speed limits that take in the tests, so that a fitted model holds for both."""
    low = min(pump.limits.min_speed, round(float(readings.speeds.min()), 3))
    high = max(pump.limits.max_speed, round(float(readings.speeds.max()), 3))
    return replace(pump, limits=replace(pump.limits, min_speed=low, max_speed=high))


def _gains(fit: ModelFit, over: ModelFit) -> bool:
    if fit.left_out and fit.error < _EXACT_ERROR:
        return over.error > 3 * _EXACT_ERROR
    return fit.score < min(over.score * (1 - _REAL_GAIN_SHARE), over.score - _REAL_GAIN)


def _simplest_good(fits: list[ModelFit], default: ModelFit) -> ModelFit:
    """Each further unknown has to earn its place with a real gain."""
    chosen = default
    for complexity in sorted({fit.complexity for fit in fits}):
        best = min((fit for fit in fits if fit.complexity == complexity), key=lambda fit: fit.score)
        if best.left_out and _gains(best, chosen):
            chosen = best
    return chosen


def _best_with_wear(pump: Pump, readings: Readings) -> ModelFit:
    """Wear and a model's own unknowns can be fitted together only from four points at three speeds."""
    misfit = Misfit(pump, readings, ANY_WEAR)
    default = fit_model(type(DEFAULT_SPEED_MODEL), misfit)
    if len(readings) < 4 or len(readings.group_speeds()) < 3:
        return default
    return _simplest_good([fit_model(kind, misfit) for kind in SPEED_MODELS.values()], default)


def _evidence(default: ModelFit, unworn: ModelFit, worn: ModelFit, readings: Readings) -> WearEvidence:
    wear = worn.wear or Wear()
    falls_short = min(wear.head, wear.efficiency) < 1 - _SLIGHT
    # A pump may beat its data sheet, but a small surplus is more likely the model's error.
    differs = falls_short or max(wear.head, wear.efficiency) > 1 + POOR_FIT
    several_speeds = len(readings.group_speeds()) > 1
    if differs and several_speeds and _gains(worn, unworn):
        return "inferred"
    if not falls_short or default.error < _SLIGHT or (several_speeds and _gains(unworn, worn)):
        return "not-seen"
    return "confounded"


def _reason(chosen: ModelFit, default: ModelFit, readings: Readings) -> Message:
    error_pct, default_pct = round(100 * chosen.error, 1), round(100 * default.error, 1)
    if chosen is default and len(readings) == 1:
        return message(
            "One test point cannot both fit a model and check it, so the default model stays; it misses that point "
            "by {error_pct}.",
            error_pct=error_pct,
        )
    if chosen is default:
        return message(
            "The default model stays: it misses the tests by {error_pct}, and no other does clearly better on points "
            "left out of its fit.",
            error_pct=error_pct,
        )
    return message(
        "“{model}” misses the points left out of its fit by {error_pct}, against {default_pct} for the default model.",
        model=Message(chosen.model.label),
        error_pct=error_pct,
        default_pct=default_pct,
    )


keep_old_names(__name__)
