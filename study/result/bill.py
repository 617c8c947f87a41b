"""A scenario's bill, line by line."""

from typing import Literal

from pydantic import Field

from languages.notes import Record


class BillLine(Record):
    """A zone of the price of energy, a demand charge or the fixed charge. The lines add up to the scenario's `cost`."""

    kind: Literal["energy", "demand", "fixed"]
    name: str = ""
    periods: list[int] = Field(default=[], description="A zone's places in the tariff's `periods`; none for the rest.")
    energy_kwh: float | None = None
    billed_kw: float | None = Field(default=None, description="The mean over the months that pay the charge.")
    cost: float
