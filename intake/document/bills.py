"""The `bills` block."""

import re
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from intake.document.base import Number, Spec, require_distinct
from modeling.messages import InputError, message

MAX_BILLS = 600


def _year_and_month(text: str) -> str:
    if not re.fullmatch(r"[12][0-9]{3}-(0[1-9]|1[0-2])", text):
        raise InputError("", message("Write the year and the month, such as 2024-01."))
    return text


class BillsSpec(Spec):
    """The energy billed for each calendar month, against which the baseline is checked."""

    month: list[Annotated[str, AfterValidator(_year_and_month)]] = Field(min_length=1, max_length=MAX_BILLS)
    energy_kwh: list[Annotated[Number, Field(ge=1e-3, le=1e12)]] = Field(min_length=1, max_length=MAX_BILLS)

    @model_validator(mode="after")
    def _one_bill_a_month(self) -> Self:
        self.require_same_length("month", "energy_kwh")
        require_distinct("month[{}]", self.month)
        return self
