"""What the `fluid` block means for a pump."""

from intake.document.fluid import FluidSpec
from intake.document.pumps import CurveSpec, PumpSpec
from modeling.messages import InputError, message
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.pumps.curve import Curve
from modeling.pumps.viscosity import ViscousCorrection
from modeling.pumps.water import water_density


def fluid_density(fluid: FluidSpec) -> float:
    if fluid.water_temperature_c is not None:
        return water_density(fluid.water_temperature_c)
    return fluid.density_kg_m3 or WATER_DENSITY_KG_M3


def data_sheet_density(curve: CurveSpec | None, fluid: FluidSpec) -> float:
    """The density that a curve's powers hold for. Cold water is taken as 998.2 or 1000, whichever the audit uses."""
    return (curve and curve.density_kg_m3) or min(max(fluid_density(fluid), WATER_DENSITY_KG_M3), 1000.0)


def viscous_correction(pump: PumpSpec, water_curve: Curve, fluid: FluidSpec) -> ViscousCorrection:
    if not fluid.viscosity_cst:
        return ViscousCorrection()
    if not pump.rated_speed_rpm:
        text = message("The correction for viscosity needs the pump's rated speed.")
        raise InputError("rated_speed_rpm", text, "required")
    stage_head = float(water_curve.head(water_curve.best_flow)) / pump.stages
    return ViscousCorrection.of(fluid.viscosity_cst, water_curve.best_flow, stage_head, pump.rated_speed_rpm)
