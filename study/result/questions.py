"""What has to be found out before anything can be recommended."""

from pydantic import Field

from languages.notes import Note, Record


class AnswerResult(Record):
    """The figures of the measure at stake under one answer, and what would then be recommended."""

    answer: Note
    yearly_saving_kwh: float
    yearly_saving_cost: float = Field(description="After upkeep.")
    investment: float
    payback_years: float | None
    npv: float
    decision: Note
    scenario: str | None = Field(default=None, description="The scenario that this answer would recommend.")
    retrofit_rank: int | None = Field(default=None, description="The option that this answer would recommend.")


class OpenQuestion(Record):
    input: str = Field(description="Such as motor, staging, friction, valve, price, meter or bills.")
    label: Note
    question: Note = Field(description="What to find out.")
    measure: Note | None = Field(default=None, description="The name of the measure at stake.")
    scenario: str | None = Field(default=None, description="The measure at stake, if it is a scenario.")
    retrofit_rank: int | None = Field(default=None, description="The measure at stake, if it is a retrofit option.")
    answers: list[AnswerResult] = Field(default=[], description="The first is what the audit's own figures rest on.")
