"""A pump's block into its curve on water at rated speed."""

import numpy as np
from numpy.polynomial import Polynomial

from intake.document.curves import CoefficientsSpec, CurveSpec, NameplateSpec
from intake.document.pumps import FluidSpec, PumpSpec
from modeling.messages import InputError, Message, message, within
from modeling.physics import Array, hydraulic_power
from modeling.pumps.curve import Curve
from modeling.pumps.curve_fitting import fit_curve
from modeling.pumps.efficiency_shape import TYPICAL_EXPONENT, shaped_efficiency
from modeling.pumps.formula_curves import (
    curve_from_formulas,
    curve_from_nameplate,
    efficiency_from_power,
    run_out_flow,
    typical_shutoff_ratio,
)
from modeling.pumps.point_fits import Points
from modeling.pumps.readings import REFERENCE_DENSITY, Readings
from modeling.pumps.specific_speed import estimate_best_efficiency
from modeling.survey.achievable import average_efficiency
from study.builders.fluid import data_sheet_density
from study.builders.readings import build_series, usable_readings

_USUAL_SPEEDS_RPM = (2900.0, 1450.0, 980.0, 735.0, 490.0)
_USUAL_SPECIFIC_SPEED = 130.0
_LEAST_TEST_POINTS = 4


def build_curve(spec: PumpSpec, fluid: FluidSpec) -> tuple[Curve, list[Message]]:
    """The curve, and what had to be assumed for it."""
    density = data_sheet_density(spec.curve, fluid)
    with within(spec.source):
        if spec.curve:
            return curve_of_points(spec.curve, spec.fit, density), []
        if spec.coefficients:
            return curve_of_coefficients(spec.coefficients, density), []
        if spec.nameplate:
            return curve_of_nameplate(spec.nameplate, spec, density)
    if any((series.fluid or fluid).viscosity_cst for series in spec.series):
        text = message("Tests on a viscous liquid cannot stand in for the water curve. Give the curve's points.")
        raise InputError("curve", text, "required")
    return curve_of_tests(usable_readings(build_series(spec, fluid, None)), spec.fit)


def curve_of_points(spec: CurveSpec, method: str, density: float) -> Curve:
    return spec.build(method, density)


def curve_of_coefficients(spec: CoefficientsSpec, density: float) -> Curve:
    if spec.shaft_power_kw:
        efficiency = efficiency_from_power(spec.head_m, spec.shaft_power_kw, density)
        return curve_from_formulas(spec.head_m, efficiency, "shaft_power_kw")
    if spec.efficiency_pct:
        return curve_from_formulas(spec.head_m, Polynomial(spec.efficiency_pct) / 100, "efficiency_pct")
    assert spec.best_flow_m3h and spec.best_efficiency_pct
    if spec.best_flow_m3h >= (end := run_out_flow(spec.head_m)):
        text = message("The best flow must be below {flow_m3h}, where the head runs out.", flow_m3h=end)
        raise InputError("best_flow_m3h", text)
    shape = shaped_efficiency(
        spec.best_flow_m3h, spec.best_efficiency_pct / 100, spec.shape_exponent or TYPICAL_EXPONENT
    )
    return curve_from_formulas(spec.head_m, shape, "best_efficiency_pct")


def rated_speed(pump: PumpSpec, flow: float, head: float) -> float:
    """As given, or else the speed that is usual for a pump with this duty."""
    return pump.rated_speed_rpm or min(
        _USUAL_SPEEDS_RPM,
        key=lambda rpm: abs(pump.construction.specific_speed(flow, head, rpm) - _USUAL_SPECIFIC_SPEED),
    )


def curve_of_nameplate(plate: NameplateSpec, pump: PumpSpec, density: float) -> tuple[Curve, list[Message]]:
    """The curve, and what had to be estimated for it."""
    construction, duty, estimates = pump.construction, (plate.flow_m3h, plate.head_m), []
    speed_rpm = rated_speed(pump, *duty)
    specific_speed = float(construction.specific_speed(*duty, speed_rpm))
    efficiency = _stated_efficiency(plate, density)
    if not pump.rated_speed_rpm and not (efficiency and plate.shutoff_head_m):
        text = message("No rated speed is given; {speed_rpm}, usual for this duty, is assumed.", speed_rpm=speed_rpm)
        estimates.append(text)
    if efficiency is None and pump.type:
        efficiency = average_efficiency(pump.type, *duty, speed_rpm, pump.stages)
        text = message(
            "The best efficiency, {efficiency_pct}, is that of an average pump of this type and duty.",
            efficiency_pct=float(round(100 * efficiency)),
        )
        estimates.append(text)
    if efficiency is None:
        efficiency = estimate_best_efficiency(construction, *duty, speed_rpm)
        text = message(
            "The best efficiency, {efficiency_pct}, is estimated from the specific speed of {specific_speed}.",
            efficiency_pct=float(round(100 * efficiency)),
            specific_speed=round(specific_speed),
        )
        estimates.append(text)
    shutoff_head = plate.shutoff_head_m or plate.head_m * typical_shutoff_ratio(specific_speed)
    if not plate.shutoff_head_m:
        estimates.append(message("The head at zero flow, {head_m}, is a typical value.", head_m=shutoff_head))
    return curve_from_nameplate(*duty, efficiency, shutoff_head), estimates


def _stated_efficiency(plate: NameplateSpec, density: float) -> float | None:
    if not plate.shaft_power_kw:
        return plate.efficiency_pct and plate.efficiency_pct / 100
    efficiency = float(hydraulic_power(plate.flow_m3h, plate.head_m, density)) / plate.shaft_power_kw
    if not 0.02 < efficiency < 1:
        text = message(
            "{power_kw} at {flow_m3h} implies an efficiency of {efficiency_pct}. Check the power, head and flow units.",
            power_kw=plate.shaft_power_kw,
            flow_m3h=plate.flow_m3h,
            efficiency_pct=100 * efficiency,
        )
        raise InputError("shaft_power_kw", text)
    return efficiency


def curve_of_tests(readings: Readings, method: str) -> tuple[Curve, list[Message]]:
    """From the fastest series if that has enough points, or else from all, moved to rated speed by similarity."""
    readings = readings[np.isfinite(readings.powers)]
    if len(readings) < _LEAST_TEST_POINTS:
        text = message(
            "Without a curve, the tests need at least {least} possible readings with power, from low flow to high.",
            least=_LEAST_TEST_POINTS,
        )
        raise InputError("tests", text)
    groups = readings.speed_groups()
    fastest = readings[groups == groups.max()]
    used = fastest if len(fastest) >= _LEAST_TEST_POINTS else readings
    flows, same_flow = np.unique(used.flows / used.speeds, return_inverse=True)

    def points(key: str, values: Array) -> Points:
        return Points.of(key, flows, np.bincount(same_flow, values) / np.bincount(same_flow))

    heads, powers = (
        points("head_m", used.heads / used.speeds**2),
        points("shaft_power_kw", used.powers / used.speeds**3),
    )
    try:
        curve = fit_curve(heads, powers, method, REFERENCE_DENSITY)
    except InputError as error:
        # A position among the merged points would name the wrong reading.
        raise InputError("tests", error.problems[0].message) from None
    return curve, [message("The curve is fitted to test readings, {count} of them.", count=len(used))]
