"""What a SCADA system sends."""

import datetime as dt
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from intake.document.base import Name, Number, Spec
from intake.tables.dates import FIRST_YEAR, LAST_YEAR
from modeling.messages import InputError, message

MAX_BATCH_ROWS = 50_000

_Measured = Annotated[Number, Field(ge=-1e15, le=1e15)]


def _signal_as_number(value: object) -> object:
    return float(value) if isinstance(value, bool) else value


Reading = Annotated[
    _Measured | None, BeforeValidator(_signal_as_number, json_schema_input_type=_Measured | bool | None)
]


class Batch(Spec):
    """Readings in columns, named as in the stored table. Each has a number, true, false or null for each time."""

    time: list[dt.datetime] = Field(min_length=1, max_length=MAX_BATCH_ROWS, fail_fast=True)
    columns: dict[Name, Annotated[list[Reading], Field(fail_fast=True)]] = Field(min_length=1, max_length=100)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for name, values in self.columns.items():
            if len(values) != len(self.time):
                text = message("Give one value for each of the {count} times.", count=len(self.time))
                raise InputError(f"columns.{name}", text)
        if len({time.tzinfo is None for time in self.time}) > 1:
            raise InputError("time", message("Give a UTC offset with every time, or with none."))
        for at, time in enumerate(self.time):
            if not FIRST_YEAR < time.year < LAST_YEAR:
                raise InputError(f"time[{at}]", message("The year is out of range."))
        return self
