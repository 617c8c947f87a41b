"""All that the workbench finds out about one pump."""

from pydantic import Field

from languages.notes import Note, Record
from modeling.pumps.zones import ZONE_LABELS
from study.result.inputs import PumpResult


class LossSplitResult(Record):
    specific_speed: float
    volumetric_pct: float
    hydraulic_pct: float
    mechanical_pct: float


class ReadingResult(Record):
    """A reading as worked out, on the liquid of its test. Power is electrical only where the pump's curve is."""

    speed: float
    flow_m3h: float
    head_m: float
    power_kw: float | None
    efficiency_pct: float | None
    fault: Note | None = Field(description="Why the reading is impossible; it is then left out of every fit.")
    loss_split: LossSplitResult | None = Field(description="Only near the best point, on a thin liquid.")


class SeriesResult(Record):
    name: str
    readings: list[ReadingResult]


class SurfaceResult(Record):
    """H = Σ aᵢ·Qⁱ·x^(2−i) on water, fitted to the rated curve and the tests together."""

    coefficients: list[float]
    fit_error_pct: float
    total_error_pct: float = Field(description="With the error of measurement.")


class ShapeResult(Record):
    """η = K(Q / (best flow · x)) · η_max(x), on water."""

    exponent: float
    best_flow_m3h: float
    speeds: list[float]
    best_efficiency_pct: list[float]
    negligible_fall: bool | None = Field(description="Null without efficiencies at two speeds.")
    fit_error_pct: float
    total_error_pct: float


class MechanicalLossResult(Record):
    """The two parts at rated speed, on water; they go as x³ and as x."""

    disc_friction_kw: float
    bearings_and_seals_kw: float


class PumpStudy(Record):
    pump: PumpResult
    is_estimate: bool
    best_power_kw: float
    warnings: list[Note]
    loss_split: LossSplitResult | None = Field(description="At the rated curve's best point on water.")
    mechanical_loss: MechanicalLossResult | None
    surface: SurfaceResult
    efficiency_shape: ShapeResult
    tests: list[SeriesResult]


class DutyResult(Record):
    """Power and efficiency are null where the duty is off the curve, or outside the speed model's range."""

    flow_m3h: float
    head_m: float
    zone: str = Field(json_schema_extra={"enum": list(ZONE_LABELS)})
    speed: float | None
    speed_rpm: float | None
    surface_speed: float | None = Field(description="By the joint head surface in place of the speed model; on water.")
    power_kw: float | None = Field(description="At the shaft; the motor's input where the pump's curve is electrical.")
    efficiency_pct: float | None
    best_flow_share_pct: float | None
    npshr_m: float | None
