"""What the retrofit search found."""

from typing import Any

from pydantic import Field

from intake.result.base import Note, Record


class RetrofitOption(Record):
    """Options come ranked by NPV. Doing nothing is one of them, and has no measures."""

    rank: int
    title: Note
    measures: list[Note]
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
    warnings: list[Note] = []
