"""What a scenario says of its storage: the levels at which units start and stop, and the operator's rules."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator, model_validator

from intake.document.base import Flag, Name, Number, PositiveFlow, Price, RelativeSpeed, SignedHead, Spec
from intake.document.demand import SeasonSpec
from intake.document.station import MAX_UNITS
from intake.document.tariff import HourOfDay
from modeling.messages import InputError, message
from modeling.storage.levels import Period, Switch
from modeling.storage.rules import Rules

MAX_LEVEL_PERIODS = 48


def _share_or_best(value: object, parse: ValidatorFunctionWrapHandler) -> object:
    try:
        return parse(value)
    except ValidationError:
        raise InputError("", message("Give a share of rated speed, such as 0.8, or “best”.")) from None


RunSpeed = Annotated[RelativeSpeed | Literal["best"], WrapValidator(_share_or_best)]
Minutes = Annotated[Number, Field(ge=0, le=10_080)]


class SwitchSpec(Spec):
    start_m: SignedHead
    stop_m: SignedHead
    run_speed: RunSpeed | None = Field(None, description="On a drive; the scenario's if absent.")


Levels = Annotated[dict[Name, SwitchSpec], Field(max_length=MAX_UNITS)]


def build_switches(levels: Mapping[str, SwitchSpec]) -> dict[str, Switch]:
    return {name: Switch(each.start_m, each.stop_m, each.run_speed) for name, each in levels.items()}


class LevelPeriodSpec(SeasonSpec):
    """Other levels for some hours, or for a band of prices. Of periods that overlap, the first holds."""

    from_hour: HourOfDay = 0.0
    to_hour: HourOfDay = 24.0
    from_price_per_kwh: Price | None = Field(None, description="The period holds at this price and above.")
    to_price_per_kwh: Price | None = Field(None, description="The period holds below this price.")
    levels: Levels = Field(description="A unit that is left out does not run in the period.")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        low, high = self.from_price_per_kwh, self.to_price_per_kwh
        if low is not None and high is not None and high <= low:
            raise InputError("to_price_per_kwh", message("The band must end at a higher price than it begins."))
        return self

    @property
    def period(self) -> Period:
        return Period(self.from_hour, self.to_hour, self.season, self.from_price_per_kwh, self.to_price_per_kwh)


class RulesSpec(Spec):
    """The operator's rules. None binds unless it is given."""

    step_minutes: Annotated[Number, Field(ge=1, le=1440)] | None = Field(
        None, description="How often a schedule may change."
    )
    min_run_minutes: Minutes | None = None
    min_rest_minutes: Minutes | None = None
    max_starts_per_hour: Annotated[Number, Field(ge=0.01, le=120)] | None = Field(None, description="Of each unit.")
    min_flow_m3h: PositiveFlow | None = Field(None, description="Of the station, while any unit runs.")
    never_stop: Flag = Field(False, description="Some unit always runs.")
    max_flow_m3h: PositiveFlow | None = None
    max_flow_change_m3h: PositiveFlow | None = Field(None, description="From one step to the next.")
    daily_level_m: SignedHead | None = Field(None, description="A level to reach once a day, where the demand allows.")

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.min_flow_m3h and self.max_flow_m3h and self.max_flow_m3h < self.min_flow_m3h:
            text = message("The highest flow must not be below the lowest, {flow_m3h}.", flow_m3h=self.min_flow_m3h)
            raise InputError("max_flow_m3h", text)
        return self

    def build(self) -> Rules:
        return Rules(**self.model_dump())
