"""The `tariff` block."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from intake.document.base import Label, Money, Number, Price, Spec
from intake.document.demand import SeasonSpec
from intake.document.files import PriceFile
from modeling.messages import InputError, message

HourOfDay = Annotated[Number, Field(ge=0, le=24, multiple_of=0.25)]


class PricePeriodSpec(SeasonSpec):
    """Runs over midnight where `to_hour` is the smaller. Of periods that overlap, the first holds."""

    from_hour: HourOfDay
    to_hour: HourOfDay
    price_per_kwh: Price


class TariffSpec(Spec):
    currency: Annotated[Label, Field(max_length=12)] = ""
    price_per_kwh: Price | None = Field(None, description="Holds outside `periods`; is added to `prices`.")
    periods: list[PricePeriodSpec] = Field([], max_length=48)
    prices: PriceFile | None = Field(None, description="A table of hourly prices.")
    demand_charge_per_kw_month: Money = 0.0
    co2_kg_per_kwh: Annotated[Number, Field(ge=0, le=5)] | None = None

    @model_validator(mode="after")
    def _priced(self) -> Self:
        if not self.given("price_per_kwh", "prices"):
            raise InputError("price_per_kwh", message("This is required."), "required")
        if self.prices and self.periods:
            self.require_one_of("periods", "prices")
        return self
