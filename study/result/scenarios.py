"""What each scenario spends and saves. Energy, volume and hours are totals of the period unless named yearly."""

from operator import not_

from pydantic import Field

from languages.notes import Note, Record
from study.result.bill import BillLine
from study.result.inputs import SystemResult
from study.result.storage import StorageResult


class UnitDuty(Record):
    """A running unit. Where it runs for part of the time, flow and power are means over the whole regime."""

    name: str
    flow_m3h: float
    head_m: float
    speed: float
    efficiency_pct: float
    shaft_power_kw: float
    power_kw: float
    running_pct: float = 100.0


class RegimeResult(Record):
    flow_m3h: float = Field(description="The demand.")
    delivered_m3h: float
    hours: float
    head_m: float = Field(description="The head needed at the delivered flow.")
    power_kw: float
    units: list[UnitDuty]


class Losses(Record):
    """The parts add up to the scenario's energy. The last two are left out where they are zero."""

    useful_kwh: float
    control_kwh: float = Field(description="Throttled, bypassed, or spent on friction by pumping faster than needed.")
    pump_kwh: float
    motor_kwh: float
    drive_kwh: float
    transmission_kwh: float = Field(
        0.0, exclude_if=not_, description="In belts, gears, couplings and the motors' cables."
    )
    pipes_kwh: float = Field(0.0, exclude_if=not_, description="In the units' own pipes and check valves.")


class UnitResult(Record):
    name: str
    pump: str = Field(description="The name of an entry of the result's `pumps`.")
    has_drive: bool
    running_hours: float
    starts: int | None = None
    energy_kwh: float
    volume_m3: float
    peak_shaft_power_kw: float
    outside_field_hours: float
    outside_preferred_hours: float
    unstable_hours: float
    dead_headed_hours: float
    overloaded_hours: float
    low_npsh_hours: float
    beyond_data_hours: float
    limited_time_hours: float = 0.0
    saddle_hours: float = 0.0
    unchecked: list[str] = Field(
        default=[], description="Of overloaded, low_npsh and min_flow, those not checked for lack of data."
    )


class MonthResult(Record):
    month: str = Field(description="YYYY-MM; for typical days, MM alone.")
    hours: float
    volume_m3: float
    energy_kwh: float
    cost: float


class FlowBand(Record):
    """A range of demand over which the same units run."""

    from_flow_m3h: float
    to_flow_m3h: float
    units: list[str]
    inside_limits: bool


class DispatchUnit(Record):
    name: str
    from_speed: float
    to_speed: float


class DispatchBand(Record):
    """Go to the next band above `up_flow_m3h`, and back to the one before below `down_flow_m3h`."""

    from_flow_m3h: float
    to_flow_m3h: float
    up_flow_m3h: float | None
    down_flow_m3h: float | None
    units: list[DispatchUnit]
    inside_limits: bool


class CombinationCurve(Record):
    """The specific energy of one set of units; null where it cannot run inside its limits."""

    units: list[str]
    specific_energy_kwh_m3: list[float | None]


class DispatchResult(Record):
    bands: list[DispatchBand]
    hysteresis_kwh: float = Field(description="The energy that following the table costs over the ideal dispatch.")
    flow_m3h: list[float]
    combinations: list[CombinationCurve]


class Sensitivity(Record):
    """A bar of the tornado chart: the saving with one input at each end of its tolerance."""

    input: str
    label: Note
    low_kwh: float
    high_kwh: float


class ScenarioResult(Record):
    name: str
    control: str
    energy_kwh: float
    cost: float = Field(description="Energy, demand charges and the fixed charge.")
    demand_charge_cost: float
    fixed_charge_cost: float = 0.0
    co2_kg: float | None
    peak_power_kw: float
    hours: float
    volume_m3: float = Field(description="Delivered.")
    unmet_volume_m3: float
    unmet_hours: float
    specific_energy_kwh_m3: float | None
    kwh_per_m3_per_100m: float | None
    wire_to_water_pct: float | None
    saving_kwh: float
    saving_pct: float
    saving_cost: float
    saving_range_kwh: tuple[float, float]
    yearly_energy_kwh: float
    yearly_cost: float
    yearly_saving_kwh: float
    yearly_saving_cost: float = Field(description="After upkeep.")
    yearly_saving_range_cost: tuple[float, float]
    yearly_co2_saving_kg: float | None
    investment: float = Field(description="Over the baseline's.")
    payback_years: float | None
    payback_range_years: tuple[float | None, float | None] = Field(description="Shortest, longest; null for never.")
    discounted_payback_years: float | None
    npv: float
    irr_pct: float | None
    cash_flow: list[float] = Field(description="For each year from year 0, undiscounted.")
    discounted_cash_flow: list[float]
    extrapolated: bool = Field(default=False, description="The saving rests on speeds that the log never reached.")
    losses: Losses
    system: SystemResult | None = Field(description="Null where the head is given for each step.")
    units: list[UnitResult]
    regimes: list[RegimeResult]
    months: list[MonthResult] = []
    bill: list[BillLine] = Field(default=[], description="The zones of energy, the demand charges, the fixed charge.")
    storage: StorageResult | None = Field(default=None, description="Under a control of the tank or the well.")
    staging: list[FlowBand] = []
    dispatch: DispatchResult | None = None
    sensitivity: list[Sensitivity] = Field(default=[], description="The input that matters most comes first.")
    measure_next: Note | None = None
    warnings: list[Note] = []

    def as_reached(self) -> "ScenarioResult | None":
        """The scenario as it can be recommended: a schedule with its saving without foresight, or None without one."""
        if self.storage is None or self.storage.schedule is None:
            return self
        if (left := self.storage.schedule.without_foresight) is None:
            return None
        return self.model_copy(update={key: value for key, value in left if key in ScenarioResult.model_fields})
