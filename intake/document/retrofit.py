"""The `retrofit` block: what each measure costs. A measure without a price is not tried."""

from typing import Annotated

from pydantic import Field

from intake.document.base import Money, Name, Number, PositiveHead, Spec
from intake.document.station import MAX_UNITS, Efficiency, MotorSpec


class EquipmentPriceSpec(Spec):
    """The installed price for one unit: a fixed part, and a part for each kW of its motor."""

    fixed: Money = 0.0
    per_kw: Money = 0.0


class TrimSpec(EquipmentPriceSpec):
    min_diameter_pct: Annotated[Number, Field(ge=70, le=97.5)] = Field(
        80.0, description="The smallest impeller that the maker allows, as a share of the full one."
    )


class NewMotorSpec(EquipmentPriceSpec):
    efficiency_pct: Efficiency


class SetpointSpec(Spec):
    head_reduction_m: PositiveHead = Field(description="How far the needed head may be lowered.")
    price: Money = 0.0


class CandidatePumpSpec(Spec):
    pump: Name = Field(description="A key of `pumps`.")
    price: Money
    motor: MotorSpec | None = Field(None, description="Comes with the pump; if absent, the unit keeps its own.")


class RetrofitSpec(Spec):
    drive: EquipmentPriceSpec | None = None
    trim: TrimSpec | None = None
    overhaul: EquipmentPriceSpec | None = None
    motor: NewMotorSpec | None = None
    setpoint: SetpointSpec | None = None
    pumps: list[CandidatePumpSpec] = Field([], max_length=MAX_UNITS)
    restaging_price: Money = 0.0
    budget: Annotated[Number, Field(gt=0, le=1e15)] | None = None
