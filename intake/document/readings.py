"""A pump's `tests` block: readings as people take them."""

from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, model_validator

from intake.document.base import Label, Number, SignedHead, Spec
from intake.document.curves import POINT_COUNT, Flows, Heads
from intake.document.fluid import FluidSpec
from intake.document.motors import DriveSpec, MotorSpec
from modeling.messages import InputError, join_path, message, within

MAX_TEST_SERIES = 20
MAX_READINGS = 2000
SPEED_KEYS = ("speed_rpm", "frequency_hz")
HEAD_KEYS = ("head_m", "pressure_rise_kpa", "outlet_pressure_kpa")
LOAD_KEYS = ("shaft_power_kw", "torque_nm", "electrical_power_kw", "efficiency_pct")
READING_KEYS = (*SPEED_KEYS, "flow_m3h", "inlet_pressure_kpa", *HEAD_KEYS, *LOAD_KEYS)

Speeds = Annotated[list[Annotated[Number, Field(gt=0, le=1e5)]], POINT_COUNT]
Pressures = Annotated[list[Annotated[Number, Field(ge=-102, le=1e5)]], POINT_COUNT]
Loads = Annotated[list[Annotated[Number, Field(ge=0, le=1e7)] | None], POINT_COUNT]
Series = TypeVar("Series", bound=Spec)


def one_or_several(kind: type[Spec]) -> BeforeValidator:
    """Settle which form of `tests` is meant first, so that an error names the field and not both forms."""

    def parse(data: Any) -> Any:
        if not isinstance(data, list):
            return kind.parse(data)
        if len(data) > MAX_TEST_SERIES:
            raise InputError("", message("Too many items. The limit is {max_length}.", max_length=MAX_TEST_SERIES))
        series = []
        for position, block in enumerate(data):
            with within(position):
                series.append(kind.parse(block))
        return series

    return BeforeValidator(parse)


def series_by_path(tests: Series | list[Series] | None) -> list[tuple[str, Series]]:
    if isinstance(tests, list):
        return [(join_path("tests", position), series) for position, series in enumerate(tests)]
    return [("tests", tests)] if tests else []


class ReadingsSpec(Spec):
    """One series of readings; each list has a value for each reading. With no speed given, all are at rated speed.

    Head is given itself, as a pressure rise, or by two gauges. Power may be left out, or null in some readings.
    """

    name: Label = ""
    speed_rpm: Speeds | None = None
    frequency_hz: Speeds | None = None
    flow_m3h: Flows
    head_m: Heads | None = None
    pressure_rise_kpa: Pressures | None = None
    inlet_pressure_kpa: Pressures | None = None
    outlet_pressure_kpa: Pressures | None = None
    inlet_gauge_height_m: SignedHead | None = Field(default=None, description="Above any one level; zero if absent.")
    outlet_gauge_height_m: SignedHead | None = Field(default=None, description="Above the same level; zero if absent.")
    shaft_power_kw: Loads | None = None
    torque_nm: Loads | None = None
    electrical_power_kw: Loads | None = None
    efficiency_pct: Loads | None = None
    motor: MotorSpec | None = Field(
        default=None, description="Turns electrical power into shaft power, or the reverse."
    )
    drive: DriveSpec | None = Field(default=None, description="Given where electrical power was read ahead of a drive.")
    fluid: FluidSpec | None = Field(default=None, description="The liquid during the test; the audit's if absent.")

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.given(*HEAD_KEYS):
            raise InputError("head_m", message("Give the head, the pressure rise, or both gauges' pressures."))
        if len(gauges := self.given("inlet_pressure_kpa", "outlet_pressure_kpa")) == 1 and self.head_m is None:
            missing = "outlet_pressure_kpa" if gauges == ["inlet_pressure_kpa"] else "inlet_pressure_kpa"
            text = message("Give the pressure at both gauges. For a wet well, put 0 at the height of its surface.")
            raise InputError(missing, text, "required")
        if self.drive and not self.motor:
            raise InputError("motor", message("This is required."), "required")
        self.require_same_length("flow_m3h", *READING_KEYS)
        return self
