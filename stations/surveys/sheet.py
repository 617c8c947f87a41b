"""What a survey stores: numbers as they were read. Any number is kept, since it is judged only when it is used."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Self
from uuid import UUID

from pydantic import Field, create_model, model_validator

from intake.document.base import Name, Number, Spec, Text, require_distinct
from intake.document.station import MAX_UNITS
from stations.surveys.fields import MEASURES, MOTOR, OF_READING, OF_UNIT, Entry, usual_units

MAX_SURVEY_READINGS = 20
UNIT_ID = "[a-z][a-z0-9]{0,15}"
_BOUNDED = Field(strict=True, ge=-(10**12), le=10**12)
_Whole = Annotated[int, _BOUNDED]
_Read = Annotated[float, _BOUNDED]
_UnitId: Any = Annotated[str, Field(pattern=f"^{UNIT_ID}$")] | None


def _one_of(choices: Iterable[Any]) -> Any:
    return Literal[tuple(choices)]


def _fields(entries: Mapping[str, Entry]) -> dict[str, Any]:
    def field(entry: Entry) -> tuple[Any, Any]:
        kind: Any = _one_of(entry.choices) if entry.choices else _Whole if entry.whole else _Read
        unit = f"`read_in.{entry.measure}`" if entry.measure else entry.symbol
        return kind | None, Field(None, description=f"{entry.label}, in {unit}." if unit else f"{entry.label}.")

    return {key: field(entry) for key, entry in entries.items()}


_MEASURE_FIELDS: dict[str, Any] = {
    name: (_one_of(measure.units), next(iter(measure.units))) for name, measure in MEASURES.items()
}
ReadIn: Any = create_model("SheetMeasures", __base__=Spec, **_MEASURE_FIELDS)
SheetReading: Any = create_model("SheetReading", __base__=Spec, **_fields(OF_READING))
SheetUnit: Any = create_model(
    "SheetUnit",
    __base__=Spec,
    id=(_UnitId, Field(None, description="Given by the server if absent.")),
    name=(Name, Field(description="Joins it to the station's unit of that name.")),
    notes=(Text, ""),
    pump=(UUID | None, Field(None, description="A stored pump, in place of the nameplate.")),
    read_in=(ReadIn, Field(ReadIn(), description="The units of this unit's numbers.")),
    readings=(list[SheetReading], Field([], max_length=MAX_SURVEY_READINGS)),
    **_fields(OF_UNIT),
)


class SurveySheet(Spec):
    """A survey's pump units, and the price that turns their waste into money."""

    price_per_kwh: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    currency: Annotated[str, Field(max_length=12, pattern=r"^[^\x00-\x1f]*$")] = ""
    units: list[SheetUnit] = Field(default=[], max_length=MAX_UNITS)

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        units: list[Any] = self.units
        require_distinct("units[{}].name", [unit.name for unit in units])
        require_distinct("units[{}].id", [unit.id or str(position) for position, unit in enumerate(units)])
        return self


def unit_from_station(block: Mapping[str, Any], system: str) -> dict[str, Any]:
    """A sheet's unit with what the station's unit has already, in that system of units."""
    read_in, motor = usual_units(system), block.get("motor", {})
    unit = {"name": block["name"], "pump": str(block["pump"].pk), "read_in": read_in}
    for entry in MOTOR:
        if value := motor.get(entry.path.removeprefix("motor.")):
            unit[entry.key] = round(value / entry.unit_in(read_in)[1], 6) if entry.measure else value
    return unit | {"running_hours": block.get("running_hours")}
