"""The few numbers of a result that lists show, kept beside it so that no list has to load whole results."""

from pydantic import Field

from languages.notes import Note, Record
from reporting.headline import recommended
from study.result import AuditResult
from study.result.scenarios import ScenarioResult


class KeyFigures(Record):
    """The baseline's use of energy, and what the recommended measure saves. With no such measure, it saves nothing."""

    currency: str
    yearly_energy_kwh: float
    kwh_per_m3_per_100m: float | None
    scenario: str | None = Field(default=None, description="The recommended scenario.")
    retrofit: Note | None = Field(default=None, description="The recommended option of a retrofit search.")
    yearly_saving_kwh: float = 0.0
    yearly_saving_cost: float = 0.0
    saving_pct: float = 0.0
    investment: float = 0.0
    payback_years: float | None = None


def key_figures(result: AuditResult) -> KeyFigures:
    baseline = result.scenarios[0]
    figures = KeyFigures(
        currency=result.currency,
        yearly_energy_kwh=baseline.yearly_energy_kwh,
        kwh_per_m3_per_100m=baseline.kwh_per_m3_per_100m,
    )
    measure = recommended(result)
    if measure is None:
        return figures
    title = {"scenario": measure.name} if isinstance(measure, ScenarioResult) else {"retrofit": measure.title}
    savings = measure.model_dump(include={"yearly_saving_kwh", "yearly_saving_cost", "investment", "payback_years"})
    share = 100 * measure.saving_kwh / baseline.energy_kwh if baseline.energy_kwh else 0.0
    return figures.model_copy(update=title | savings | {"saving_pct": share})
