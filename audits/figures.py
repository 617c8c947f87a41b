"""The few numbers of a result that lists show, kept beside it so that no list has to load whole results."""

from pydantic import Field

from languages.notes import Note, Record
from reporting.headline import recommended
from study.result import AuditResult
from study.result.scenarios import ScenarioResult


class KeyFigures(Record):
    """The baseline's use of energy, and what the recommended measure saves.

    Where the advice is to change nothing, it saves nothing. Where there are `open_questions`, the saving is not known.
    """

    currency: str
    yearly_energy_kwh: float
    kwh_per_m3_per_100m: float | None
    scenario: str | None = Field(default=None, description="The recommended scenario.")
    retrofit: Note | None = Field(default=None, description="The recommended option of a retrofit search.")
    yearly_saving_kwh: float | None = 0.0
    yearly_saving_cost: float | None = 0.0
    saving_pct: float | None = 0.0
    investment: float = 0.0
    payback_years: float | None = None
    open_questions: list[Note] = Field(default=[], description="What holds back the recommendation.")
    possible_saving_kwh: tuple[float, float] | None = Field(
        default=None, description="The least and the most that is saved a year under the answers to those questions."
    )

    @property
    def ranked_saving_kwh(self) -> float | None:
        """A station with an open question ranks by what is at stake, so that it is not passed over."""
        return self.possible_saving_kwh[1] if self.possible_saving_kwh else self.yearly_saving_kwh


def key_figures(result: AuditResult) -> KeyFigures:
    baseline = result.scenarios[0]
    figures = KeyFigures(
        currency=result.currency,
        yearly_energy_kwh=baseline.yearly_energy_kwh,
        kwh_per_m3_per_100m=baseline.kwh_per_m3_per_100m,
    )
    if questions := result.recommendation.questions:
        possible = [answer.yearly_saving_kwh for each in questions for answer in each.answers]
        unknown = dict.fromkeys(("yearly_saving_kwh", "yearly_saving_cost", "saving_pct"))
        span = (min(possible), max(possible)) if possible else None
        labels = [each.label for each in questions]
        return figures.model_copy(update=unknown | {"open_questions": labels, "possible_saving_kwh": span})
    measure = recommended(result)
    if measure is None:
        return figures
    title = {"scenario": measure.name} if isinstance(measure, ScenarioResult) else {"retrofit": measure.title}
    savings = measure.model_dump(include={"yearly_saving_kwh", "yearly_saving_cost", "investment", "payback_years"})
    share = 100 * measure.saving_kwh / baseline.energy_kwh if baseline.energy_kwh else 0.0
    return figures.model_copy(update=title | savings | {"saving_pct": share})
