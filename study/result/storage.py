"""What a scenario did with the station's tank or well."""

from typing import Any

from pydantic import Field

from languages.notes import Note, Record
from study.result.course import CourseResult
from study.result.schedule import ScheduleResult


class SavingSplit(Record):
    """The parts add up to the scenario's `saving_cost`."""

    cheaper_hours_cost: float
    less_head_cost: float
    better_efficiency_cost: float
    demand_charge_cost: float
    less_volume_cost: float = Field(description="From pumping less, as when a tank no longer overflows.")


class StretchesResult(Record):
    """A column for each figure, and a place in it for each stretch of constant speeds. Flow and power are means."""

    start: list[str] = Field(description="Local time, to the second.")
    minutes: list[float]
    level_m: list[float] = Field(description="At its start.")
    flow_m3h: list[float]
    power_kw: list[float]
    price_per_kwh: list[float] = Field(description="The mean over its energy; over its time, if nothing runs.")
    setting: list[int] = Field(description="Its place in `speeds`.")
    speeds: list[list[float]] = Field(
        description="For each setting, the speeds of the scenario's `units`; 0 if stopped."
    )


class StorageResult(Record):
    lowest_level_m: float
    highest_level_m: float
    end_level_m: float
    overflow_m3: float
    mean_level_m: float
    stored_m3: float = Field(description="The volume at the end, less that at the start.")
    end_volume_cost: float = Field(description="What the saving is charged for ending worse off than the baseline.")
    rules: dict[str, float | bool] = Field(description="The operator's rules that were given.")
    rules_note: Note | None = Field(description="The same in words, to stand beside the saving.")
    saving_split: SavingSplit | None = Field(description="Null for the baseline.")
    settings: dict[str, Any] | None = Field(
        description="Of `best-levels`: a `level` scenario, as the audit file takes it, that runs just as this one does."
    )
    schedule_share_pct: float | None = Field(
        default=None, description="Of `best-levels`: its share of the saving of the scenario `schedule_name`."
    )
    schedule_name: str | None = None
    schedule: ScheduleResult | None = Field(default=None, description="Of `schedule`.")
    stretches: StretchesResult
    course: CourseResult | None = None
