"""A low-flow pump's readings into their result."""

import numpy as np

from intake.document.low_flow import LowFlowSpec
from modeling.pumps.low_flow import DcMotor, LowFlowSeries, analyse_series, fit_torque_law
from study.result.low_flow import LowFlowResult, LowFlowSeriesResult


def study_low_flow(spec: LowFlowSpec) -> LowFlowResult:
    columns = np.array([spec.series, spec.voltage_v, spec.current_a, spec.pressure_kpa, spec.flow_l_min]).round(9)
    settings, voltages, currents, pressures, flows = columns
    motor = DcMotor(**spec.motor.model_dump())
    series = analyse_series(settings, voltages, currents, pressures / spec.kpa_per_m, flows, motor)
    law = fit_torque_law(*np.transpose([(each.shutoff_head, each.torque_nm) for each in series]))
    return LowFlowResult(
        series=list(map(_series_result, series)), alpha=law.alpha if law else None, beta=law.beta if law else None
    )


def _series_result(series: LowFlowSeries) -> LowFlowSeriesResult:
    return LowFlowSeriesResult(
        series=series.setting,
        flow_l_min=series.flows.tolist(),
        head_m=series.heads.tolist(),
        line_head_m=series.intercept,
        line_slope=series.slope,
        shutoff_head_m=series.shutoff_head,
        best_flow_l_min=series.best_flow,
        best_head_m=series.best_head,
        best_is_extrapolated=bool(series.best_is_extrapolated),
        speed_rpm=series.speed_rpm,
        torque_nm=series.torque_nm,
        input_power_w=series.input_power_w,
    )
