"""One pump examined: its surface, its efficiency shape, its readings and losses, and any duty."""

import numpy as np

from intake.document.pumps import PumpSpec
from languages.notes import Note
from modeling.physics import WATER_DENSITY_KG_M3
from modeling.pumps.efficiency_shape import fit_efficiency_shape
from modeling.pumps.head_surface import HeadSurface, fit_surface
from modeling.pumps.pump import Pump
from modeling.pumps.readings import REFERENCE_DENSITY, Readings
from modeling.pumps.specific_speed import LossSplit, fit_mechanical_loss, split_losses
from modeling.pumps.zones import zone_of
from study.builders.pumps import BuiltPump
from study.builders.readings import Series, usable_readings
from study.pumps.summary import summarise_pump
from study.result.pump_study import (
    DutyResult,
    LossSplitResult,
    MechanicalLossResult,
    PumpStudy,
    ReadingResult,
    SeriesResult,
    ShapeResult,
    SurfaceResult,
)

_CURVE_SAMPLES = 12
_NEAR_BEST_POINT = 0.15


def study_pump(built: BuiltPump, spec: PumpSpec, density: float) -> PumpStudy:
    pump, sheet = built.pump, built.data_sheet
    tests = usable_readings(built.series)
    together, surface = _curve_and_tests(built), joint_surface(built)
    best_point = _on_rated_curve(sheet, np.array([sheet.curve.best_flow]))
    return PumpStudy(
        pump=summarise_pump(pump, density, built),
        is_estimate=built.is_estimate,
        best_power_kw=pump.shaft_power(pump.reference.best_flow, 1.0, density),
        warnings=[Note.of(warning) for warning in built.warnings],
        loss_split=_split_result(_splits(best_point, built, spec).get(0)),
        mechanical_loss=_mechanical_loss(Readings.joined([best_point, tests]), built, spec),
        surface=SurfaceResult(
            coefficients=list(surface.coefficients),
            fit_error_pct=100 * surface.rms_error,
            total_error_pct=100 * surface.total_error,
        ),
        efficiency_shape=_shape(together[np.isfinite(together.powers)], sheet),
        tests=[_series_result(series, built, spec) for series in built.series],
    )


def joint_surface(built: BuiltPump) -> HeadSurface:
    points = _curve_and_tests(built)
    return fit_surface(points.flows, points.speeds, points.heads)


def _curve_and_tests(built: BuiltPump) -> Readings:
    flows = np.linspace(*built.data_sheet.curve.data_range, _CURVE_SAMPLES)
    return Readings.joined([_on_rated_curve(built.data_sheet, flows), usable_readings(built.series)])


def study_duty(pump: Pump, flow: float, head: float, density: float, surface: HeadSurface | None = None) -> DutyResult:
    speed = float(pump.speed(flow, head))
    rated_flow = float(pump.rated_flow(flow, speed))
    on_curve = rated_flow <= pump.reference.end_flow
    low, high = pump.model.speed_range
    known = on_curve and 0.999 * low <= speed <= 1.001 * high
    return DutyResult(
        flow_m3h=flow,
        head_m=head,
        zone=zone_of(pump, flow, speed) if on_curve else "above-most-flow",
        speed=speed if on_curve else None,
        speed_rpm=pump.rated_speed_rpm * speed if on_curve and pump.rated_speed_rpm else None,
        surface_speed=surface.speed(flow, head) if surface and on_curve and not pump.viscous.applies else None,
        power_kw=pump.shaft_power(flow, speed, density) if known else None,
        efficiency_pct=100 * pump.efficiency(flow, speed) if known else None,
        best_flow_share_pct=100 * rated_flow / pump.reference.best_flow if on_curve else None,
        npshr_m=pump.npshr(flow, speed) if known and pump.curve.npshr is not None else None,
    )


def _on_rated_curve(sheet: Pump, flows: np.ndarray) -> Readings:
    plain = Pump(sheet.name, sheet.curve)
    return Readings(np.ones_like(flows), flows, plain.head(flows), plain.shaft_power(flows, 1.0, REFERENCE_DENSITY))


def _shape(readings: Readings, sheet: Pump) -> ShapeResult:
    # Far from the best point K is small, and says little about the peak.
    loads = readings.flows / readings.speeds / sheet.curve.best_flow
    readings = readings[(loads > 0.2) & (loads < 1.6) | (readings.speeds == 1)]
    speeds = readings.group_speeds()[readings.speed_groups()]
    shape = fit_efficiency_shape(readings.flows * speeds / readings.speeds, speeds, readings.efficiencies)
    return ShapeResult(
        exponent=shape.exponent,
        best_flow_m3h=shape.best_flow,
        speeds=shape.speeds.tolist(),
        best_efficiency_pct=(100 * shape.peaks).tolist(),
        negligible_fall=shape.negligible_fall if len(shape.speeds) > 1 else None,
        fit_error_pct=100 * shape.rms_error,
        total_error_pct=100 * shape.total_error,
    )


def _splits(readings: Readings, built: BuiltPump, spec: PumpSpec) -> dict[int, LossSplit]:
    """By position, for the readings near the best point. It takes shaft power and the speed in rpm."""
    sheet = built.data_sheet
    if sheet.curve.electrical or not sheet.rated_speed_rpm:
        return {}
    loads = built.calibration.applied_to(sheet).rated_flow(readings.flows, readings.speeds) / sheet.curve.best_flow
    efficiencies, rpms = readings.efficiencies, readings.speeds * sheet.rated_speed_rpm
    near = (np.abs(loads - 1) <= _NEAR_BEST_POINT) & (efficiencies > 0) & (efficiencies < 1) & (readings.heads > 0)
    return {
        at: split_losses(spec.construction, readings.flows[at], readings.heads[at], rpms[at], efficiencies[at])
        for at in np.flatnonzero(near).tolist()
    }


def _split_result(split: LossSplit | None) -> LossSplitResult | None:
    if split is None:
        return None
    return LossSplitResult(
        specific_speed=split.specific_speed,
        volumetric_pct=100 * split.volumetric,
        hydraulic_pct=100 * split.hydraulic,
        mechanical_pct=100 * split.mechanical,
    )


def _mechanical_loss(readings: Readings, built: BuiltPump, spec: PumpSpec) -> MechanicalLossResult | None:
    splits = _splits(readings, built, spec)
    near = readings[np.isin(np.arange(len(readings)), list(splits))]
    if len(near.group_speeds()) < 2:
        return None
    shares = 1 - np.array([split.mechanical for split in splits.values()])
    disc, bearings = fit_mechanical_loss(near.speeds, shares * near.powers * WATER_DENSITY_KG_M3 / REFERENCE_DENSITY)
    return MechanicalLossResult(disc_friction_kw=disc, bearings_and_seals_kw=bearings)


def _series_result(series: Series, built: BuiltPump, spec: PumpSpec) -> SeriesResult:
    read = series.as_read
    splits = _splits(read, built, spec) if series.on_water is read else {}
    powers, efficiencies = read.powers * series.density / REFERENCE_DENSITY, 100 * read.efficiencies
    readings = [
        ReadingResult(
            speed=read.speeds[at],
            flow_m3h=read.flows[at],
            head_m=read.heads[at],
            power_kw=powers[at] if np.isfinite(powers[at]) else None,
            efficiency_pct=efficiencies[at] if np.isfinite(efficiencies[at]) else None,
            fault=Note.of(series.faults[at]) if at in series.faults else None,
            loss_split=None if at in series.faults else _split_result(splits.get(at)),
        )
        for at in range(len(read))
    ]
    return SeriesResult(name=series.name, readings=readings)
