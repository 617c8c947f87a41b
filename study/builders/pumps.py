"""The document's `pumps` and `fluid` into modeling's pumps."""

from dataclasses import dataclass, replace

import numpy as np

from intake.document.pumps import FluidSpec, LimitsSpec, PumpSpec
from intake.document.speed_models import AUTO
from modeling.calibration.choice import PumpCalibration, calibrate_pump
from modeling.calibration.misfit import Wear
from modeling.messages import InputError, Notice, message, within
from modeling.pumps.curve import Curve
from modeling.pumps.pump import DEFAULT_MIN_SPEED, Limits, Pump
from modeling.speed_models import SpeedModel
from modeling.speed_models.base import LOWEST_SPEED
from study.builders.curves import build_curve
from study.builders.fluid import data_sheet_density, fluid_density, viscous_correction
from study.builders.power_lists import PowerLists, compare_lists
from study.builders.readings import Series, build_series, usable_readings
from study.pumps import notices

__all__ = ["BuiltPump", "build_pump", "data_sheet_density", "fluid_density"]


@dataclass(frozen=True)
class BuiltPump:
    """`pump` is what an audit runs; `data_sheet` is the same pump on water, before its tests changed anything.

    `notes` say how the pump was understood; `warnings` go to the top of the audit. `wear` is what the tests have
    put into `pump`, and `unworn` is `pump` without it.
    """

    pump: Pump
    data_sheet: Pump
    series: list[Series]
    calibration: PumpCalibration
    notes: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()
    is_estimate: bool = False
    motor_efficiency: float | None = None
    """Of the data sheet's motor, where its lists tell it."""
    wear: Wear = Wear()
    unworn: Pump | None = None

    @property
    def plausible_models(self) -> tuple[SpeedModel, ...] | None:
        """Those that the tests have not ruled out, or None where no test is away from rated speed."""
        return self.calibration.plausible_models


def build_data_sheet(name: str, spec: PumpSpec, fluid: FluidSpec) -> tuple[Pump, list[Notice]]:
    """The pump on water with its named speed model, and notes on how its curve was made. Nothing is calibrated."""
    spec, lists = _with_one_list(name, spec, fluid)
    curve, assumptions = build_curve(spec, fluid)
    with within("limits"):
        pump = Pump(name, curve, limits=_limits(spec.limits, curve), rated_speed_rpm=spec.rated_speed_rpm)
    if spec.speed_model and spec.speed_model.name != AUTO:
        pump = replace(pump, model=spec.speed_model.build())
    return pump, [*(Notice("curve_assumed", text) for text in assumptions), *lists.notices]


def _with_one_list(name: str, spec: PumpSpec, fluid: FluidSpec, has_motor: bool = True) -> tuple[PumpSpec, PowerLists]:
    if spec.curve is None:
        return spec, PowerLists("")
    with within("curve"):
        lists = compare_lists(name, spec.curve, spec.fit, data_sheet_density(spec.curve, fluid), has_motor)
    return spec.model_copy(update={"curve": spec.curve.only(lists.key)}), lists


def build_pump(name: str, spec: PumpSpec, fluid: FluidSpec, has_motor: bool = True) -> BuiltPump:
    """`has_motor` is whether some unit of this pump has its motor given."""
    spec, lists = _with_one_list(name, spec, fluid, has_motor or bool(spec.series))
    data_sheet, notes = build_data_sheet(name, spec, fluid)
    series = build_series(spec, fluid, data_sheet.curve)
    readings = usable_readings(series)
    calibration = calibrate_pump(data_sheet, readings)
    auto = bool(spec.speed_model and spec.speed_model.name == AUTO)
    on_water = calibration.applied_to(data_sheet) if auto else data_sheet
    viscous = viscous_correction(spec, data_sheet.curve, fluid)
    pump, wear = on_water.on_liquid(viscous), calibration.wear if auto else Wear()
    unworn = pump if wear == Wear() else replace(data_sheet, model=on_water.model).on_liquid(viscous)
    notes += [
        *notices.reading_notes(spec),
        *notices.calibration_notes(calibration, auto),
        *notices.liquid_notes(pump),
    ]
    warnings = (
        *lists.notices,
        *notices.estimate_warnings(name, spec),
        *notices.fault_warnings(name, series),
        *notices.calibration_warnings(on_water, readings, calibration, auto),
        *notices.liquid_warnings(pump),
        *notices.range_warnings(pump),
    )
    built = BuiltPump(pump, data_sheet, series, calibration, tuple(notes), warnings, bool(spec.nameplate))
    return replace(built, motor_efficiency=lists.motor_efficiency, wear=wear, unworn=unworn)


def _limits(spec: LimitsSpec, curve: Curve) -> Limits:
    def on_parabola(steepness: float | None) -> float | None:
        if steepness is None:
            return None
        excess = np.maximum.accumulate(steepness * curve.flows**2 - curve.heads)
        return float(np.interp(0, excess, curve.flows))

    min_flow = spec.min_flow_m3h or on_parabola(spec.min_flow_parabola) or 0.0
    max_flow = spec.max_flow_m3h or on_parabola(spec.max_flow_parabola)
    if min_flow >= min(max_flow or curve.usual_max_flow, curve.end_flow):
        key = "min_flow_parabola" if spec.min_flow_parabola else "min_flow_m3h"
        raise InputError(key, message("The least flow must be below the most flow."))
    max_speed = spec.max_speed or 1.0
    min_speed = min(DEFAULT_MIN_SPEED, max_speed) if spec.min_speed is None else max(spec.min_speed, LOWEST_SPEED)
    return Limits(min_flow, max_flow, min_speed, max_speed, tuple(spec.limited_time_head_m or ()))
