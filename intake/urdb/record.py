"""The bytes of a URDB file into one checked record."""

import json
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from intake.document.errors import problems_of
from intake.document.tariff import MAX_TIERS
from intake.file_kinds import refuse_other_kinds
from modeling.messages import InputError, Problem, join_path, message

MAX_URDB_MB = 8
_LISTED_RECORDS = 20
_PRICED = {"energyratestructure", "demandratestructure", "flatdemandstructure"}

_Rate = Annotated[float, Field(ge=-1e6, le=1e6)]
_Twelve = Field(min_length=12, max_length=12)
_Schedule = Annotated[list[Annotated[list[int], Field(min_length=24, max_length=24, fail_fast=True)]], _Twelve]


class _Part(BaseModel):
    model_config = ConfigDict(extra="allow", allow_inf_nan=False, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, data: Any) -> Any:
        return (
            {key: each for key, each in data.items() if each not in (None, "", [])} if isinstance(data, dict) else data
        )


class Tier(_Part):
    rate: _Rate = 0.0
    adj: _Rate = 0.0
    max: float | None = None
    unit: str = ""

    @property
    def price(self) -> float:
        return round(self.rate + self.adj, 10)


Structure = Annotated[
    list[Annotated[list[Tier], Field(min_length=1, max_length=MAX_TIERS)]], Field(max_length=576, fail_fast=True)
]


class Record(_Part):
    """The fields that bear on a bill, under the database's own names. The others are kept as extras."""

    label: str = ""
    name: str = ""
    utility: str = ""
    country: str = ""
    enddate: Any = None
    energyratestructure: Structure = []
    energyweekdayschedule: _Schedule | None = None
    energyweekendschedule: _Schedule | None = None
    fueladjustmentsmonthly: Annotated[list[_Rate], _Twelve] | None = None
    demandratestructure: Structure = []
    demandweekdayschedule: _Schedule | None = None
    demandweekendschedule: _Schedule | None = None
    demandrateunit: str = ""
    flatdemandstructure: Structure = []
    flatdemandmonths: Annotated[list[int], _Twelve] | None = None
    flatdemandunit: str = ""
    demandunits: str = ""
    demandwindow: float | None = None
    lookbackpercent: Annotated[float, Field(ge=0, le=100)] = 0.0
    lookbackrange: Annotated[int, Field(ge=0)] = 0
    lookbackmonths: Annotated[list[bool], _Twelve] | None = None
    demandratchetpercentage: Annotated[list[Annotated[float, Field(ge=0, le=100)]], _Twelve] | None = None
    fixedchargefirstmeter: float | None = None
    fixedchargeunits: str = "$/month"
    fixedmonthlycharge: float = 0.0

    @property
    def others(self) -> dict[str, Any]:
        return self.model_extra or {}

    @model_validator(mode="after")
    def _periods_exist(self) -> Self:
        for structure, keys in {
            "energyratestructure": ("energyweekdayschedule", "energyweekendschedule"),
            "demandratestructure": ("demandweekdayschedule", "demandweekendschedule"),
            "flatdemandstructure": ("flatdemandmonths",),
        }.items():
            count = len(getattr(self, structure))
            for key in keys if count else ():
                if (schedule := getattr(self, key)) is None and count > 1:
                    raise InputError(key, message("This is required."), "required")
                for month, row in enumerate(schedule or []):
                    if wrong := [each for each in (row if isinstance(row, list) else [row]) if not 0 <= each < count]:
                        text = message(
                            "There is no period {period}: {structure} has periods 0 to {last}.",
                            period=str(wrong[0])[:20],
                            structure=structure,
                            last=count - 1,
                        )
                        raise InputError(join_path(key, month), text)
        return self


def records_in(content: bytes) -> list[dict[str, Any]]:
    """Unchecked. The file is the API's answer, a list of records, or one record."""
    if len(content) > MAX_URDB_MB * 2**20:
        text = message(
            "The file is larger than {limit} MB. Ask OpenEI for one record, by its label.", limit=MAX_URDB_MB
        )
        raise InputError("file", text, "too_large")
    refuse_other_kinds(content, {"urdb"})
    try:
        data = json.loads(content)
    except json.JSONDecodeError as error:
        text = message("The file is not JSON: see line {line}, column {column}.", line=error.lineno, column=error.colno)
        raise InputError("file", text) from None
    except (ValueError, RecursionError):
        data = None
    listed = data.get("items", [data]) if isinstance(data, dict) else data
    found = [each for each in listed if isinstance(each, dict)] if isinstance(listed, list) else []
    if not (records := [each for each in found if _PRICED & each.keys()]):
        text = message("The file holds no URDB record with prices. Ask OpenEI's API for JSON, with detail=full.")
        raise InputError("file", text)
    return records


def labelled(records: list[dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """A record without a label goes by its number in the file."""
    return {str(each.get("label") or number)[:100]: each for number, each in enumerate(records, 1)}


def read_record(content: bytes, label: str | None) -> Record:
    records = labelled(records_in(content))
    if label not in records and (label or len(records) > 1):
        shown = list(records)[:_LISTED_RECORDS]
        names = [f"{each} ({str(records[each].get('name', ''))[:80]})" for each in shown]
        text = message(
            "Choose a record by its label. The file has {count}: {records}.", count=len(records), records=names
        )
        raise InputError("label", text, "ambiguous", shown)
    try:
        return Record.model_validate(records[label or next(iter(records))])
    except ValidationError as error:
        raise in_the_record(problems_of(error)[0]) from None


def in_the_record(problem: Problem) -> InputError:
    text = message("In the record, at {place}: {problem}", place=problem.field, problem=problem.message)
    return InputError("file", text, problem.code)
