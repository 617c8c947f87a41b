"""The document's `pumps` and `fluid` into modeling's pumps."""

from dataclasses import dataclass

from intake.document.pumps import CurveSpec, FluidSpec, LimitsSpec, PumpSpec
from modeling.curve import Curve
from modeling.curve_fitting import fit_curve
from modeling.messages import InputError, Notice, message, within
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.point_fits import Points
from modeling.pump import DEFAULT_MIN_SPEED, Limits, Pump
from modeling.speed_models import DEFAULT_SPEED_MODEL, SpeedModel


@dataclass(frozen=True)
class BuiltPump:
    """`plausible_models` are those that the pump's tests have not ruled out, or None where it has no tests.

    `notes` say how the pump was understood; `warnings` go to the top of the audit.
    """

    pump: Pump
    plausible_models: tuple[SpeedModel, ...] | None = None
    notes: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()


def fluid_density(fluid: FluidSpec) -> float:
    return fluid.density_kg_m3 or WATER_DENSITY_KG_M3


def data_sheet_density(curve: CurveSpec | None, fluid: FluidSpec) -> float:
    """The density that a curve's powers hold for. Cold water is taken as 998.2 or 1000, whichever the audit uses."""
    return (curve and curve.density_kg_m3) or min(max(fluid_density(fluid), WATER_DENSITY_KG_M3), 1000.0)


def build_pump(name: str, spec: PumpSpec, fluid: FluidSpec) -> BuiltPump:
    with within("curve"):
        curve = _fitted_curve(spec.curve, spec.fit, data_sheet_density(spec.curve, fluid))
    model = spec.speed_model.build() if spec.speed_model else DEFAULT_SPEED_MODEL
    pump = Pump(name, curve, model, _limits(spec.limits), spec.rated_speed_rpm)
    if pump.limits.min_flow >= pump.max_flow:
        raise InputError("limits.min_flow_m3h", message("The least flow must be below the most flow."))
    return BuiltPump(pump, warnings=_range_warnings(pump))


def _fitted_curve(spec: CurveSpec, method: str, density: float) -> Curve:
    def points(key: str) -> Points:
        return Points.of(key, getattr(spec, spec.flow_key(key)), getattr(spec, key))

    return fit_curve(
        points("head_m"), points(spec.power_key), method, density, spec.npshr_m and points("npshr_m") or None
    )


def _limits(spec: LimitsSpec) -> Limits:
    max_speed = spec.max_speed or 1.0
    min_speed = spec.min_speed or min(DEFAULT_MIN_SPEED, max_speed)
    return Limits(spec.min_flow_m3h or 0.0, spec.max_flow_m3h, min_speed, max_speed)


def _range_warnings(pump: Pump) -> tuple[Notice, ...]:
    if (pump.min_speed, pump.max_speed) == (pump.limits.min_speed, pump.limits.max_speed):
        return ()
    text = message(
        "The speed model of “{pump}” holds only from {low_pct} to {high_pct} of rated speed, so drives stay in that range.",
        pump=pump.name,
        low_pct=100 * pump.min_speed,
        high_pct=100 * pump.max_speed,
    )
    return (Notice("speed_model_range", text),)
