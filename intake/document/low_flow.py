"""The readings of a low-flow pump that a DC motor drives."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from intake.document.base import Number, Spec
from intake.document.curves import POINT_COUNT
from modeling.messages import InputError, message
from modeling.physics import GRAVITY, WATER_DENSITY_KG_M3
from modeling.pumps.low_flow import DcMotor

MAX_LOW_FLOW_SERIES = 20
Column = Annotated[list[Annotated[Number, Field(ge=0, le=1e6)]], POINT_COUNT]
Constant = Annotated[Number, Field(ge=1e-3, le=1e9)]


class DcMotorSpec(Spec):
    """n = a·U − b·I + c in rpm, and M = (b·I − c)/d in N·m. The defaults are those of Protopopov's motor."""

    rpm_per_volt: Constant = DcMotor.rpm_per_volt
    rpm_per_amp: Constant = DcMotor.rpm_per_amp
    offset_rpm: Annotated[Number, Field(ge=-1e6, le=1e6)] = DcMotor.offset_rpm
    rpm_per_nm: Constant = DcMotor.rpm_per_nm


class LowFlowSpec(Spec):
    """Each list has a value for each reading. Readings with the same `series` share a supply setting."""

    series: Column
    voltage_v: Column
    current_a: Column
    pressure_kpa: Column
    flow_l_min: Column
    kpa_per_m: Annotated[Number, Field(ge=3, le=30)] = Field(
        round(WATER_DENSITY_KG_M3 * GRAVITY / 1000, 3), description="The pressure of one metre of the liquid."
    )
    motor: DcMotorSpec = DcMotorSpec()

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        self.require_same_length("series", "voltage_v", "current_a", "pressure_kpa", "flow_l_min")
        if len(set(self.series)) > MAX_LOW_FLOW_SERIES:
            text = message(
                "There are more than {limit} series. Give all readings at one supply setting the same number.",
                limit=MAX_LOW_FLOW_SERIES,
            )
            raise InputError("series", text)
        return self
