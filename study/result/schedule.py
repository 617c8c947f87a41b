"""What a schedule rests on, and what is left of it without foresight."""

from pydantic import Field

from languages.notes import Record


class WithoutForesight(Record):
    """The period with each day planned from the days before and at day-ahead prices, the levels still held.

    A figure that a scenario has too is meant as it is there. The ranges are the scenario's, moved to this saving.
    """

    energy_kwh: float
    cost: float
    saving_kwh: float
    saving_pct: float
    saving_cost: float
    saving_range_kwh: tuple[float, float]
    yearly_saving_kwh: float
    yearly_saving_cost: float
    yearly_saving_range_cost: tuple[float, float]
    yearly_co2_saving_kg: float | None
    payback_years: float | None
    payback_range_years: tuple[float | None, float | None]
    discounted_payback_years: float | None
    npv: float
    irr_pct: float | None
    cash_flow: list[float]
    discounted_cash_flow: list[float]
    share_pct: float | None = Field(description="Of the schedule's saving in cost; null where that saves nothing.")
    lowest_level_m: float
    highest_level_m: float
    end_level_m: float
    spare_pct: float = Field(description="The share of the storage that is kept back against a wrong forecast.")
    rule_overrides: int = Field(
        description="The steps in which a rule gave way to the levels, and the further days without the daily level."
    )


class ScheduleResult(Record):
    step_minutes: float = Field(description="As given in the rules, or else as chosen.")
    without_foresight: WithoutForesight | None = Field(description="Null where the levels could not be held so.")
