"""The result of a low-flow pump's test."""

from pydantic import Field

from languages.notes import Record


class LowFlowSeriesResult(Record):
    """The head line is `line_head_m` − `line_slope`·Q, with Q in l/min. Speed and torque are at the least flow."""

    series: float
    flow_l_min: list[float]
    head_m: list[float]
    line_head_m: float
    line_slope: float
    shutoff_head_m: float
    best_flow_l_min: float
    best_head_m: float
    best_is_extrapolated: bool
    speed_rpm: float
    torque_nm: float
    input_power_w: float


class LowFlowResult(Record):
    series: list[LowFlowSeriesResult]
    alpha: float | None = Field(description="Of M = α·H₀^β, in N·m and m; null without two different series.")
    beta: float | None
