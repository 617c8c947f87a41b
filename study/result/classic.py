"""The classic estimates beside the detailed result."""

from pydantic import Field

from languages.notes import Note, Record


class Coefficient(Record):
    key: str = Field(description="Its key in the audit file's `classic` block; the end names its unit.")
    label: Note
    value: float
    overridden: bool = False


class ClassicEstimate(Record):
    """`estimate_kwh` and `detailed_kwh` are the same quantity over the audit's period, by the method and in detail."""

    method: str
    title: Note
    formula: str
    quantity: str = Field(description="saving, energy or friction_energy.")
    scenario: str | None = Field(description="The scenario that it is compared with.")
    estimate_kwh: float | None
    detailed_kwh: float | None
    deviation_pct: float | None
    energy_kwh: float | None = None
    baseline_energy_kwh: float | None = None
    saving_kwh: float | None = None
    cost: float | None = Field(None, description="`estimate_kwh` at the mean price.")
    payback_years: float | None = None
    coefficients: list[Coefficient] = []
    broken_assumptions: list[Note] = []
    notes: list[Note] = []
