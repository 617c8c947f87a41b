"""What the retrofit search found."""

from typing import Any

from pydantic import Field

from languages.notes import Note, Record
from study.result.scenarios import Sensitivity


class RetrofitOption(Record):
    """Options come ranked by NPV. Doing nothing is one of them, and has no measures."""

    rank: int
    title: Note
    measures: list[Note] = Field(description="The code of each is its kind, such as drive, trim or restaging.")
    scenario: dict[str, Any] = Field(description="The option as an entry of the audit file's `scenarios`.")
    investment: float
    energy_kwh: float
    unmet_volume_m3: float
    saving_kwh: float
    saving_range_kwh: tuple[float, float]
    yearly_saving_kwh: float
    yearly_saving_cost: float
    yearly_co2_saving_kg: float | None = None
    payback_years: float | None
    payback_range_years: tuple[float | None, float | None]
    npv: float
    irr_pct: float | None
    yearly_saving_range_cost: tuple[float, float] | None = None
    discounted_payback_years: float | None = None
    cash_flow: list[float] = []
    discounted_cash_flow: list[float] = []
    extrapolated: bool = False
    sensitivity: list[Sensitivity] = []
    measure_next: Note | None = None
    warnings: list[Note] = []
