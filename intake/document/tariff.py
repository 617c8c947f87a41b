"""The `tariff` block."""

import re
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError, model_validator

from intake.document.base import Flag, Label, Money, Name, Number, Price, Spec
from intake.document.demand import SeasonSpec
from intake.document.errors import problems_of
from intake.document.files import PriceFile
from modeling.messages import InputError, message

MAX_PERIODS = 300
MAX_CHARGES = 48
MAX_WINDOWS = 150
MAX_HOLIDAYS = 1000
MAX_RATCHET_MONTHS = 60
MAX_TIERS = 20
MAX_DETAIL_LENGTH = 600

HourOfDay = Annotated[Number, Field(ge=0, le=24, multiple_of=0.25)]
Month = Annotated[int, Field(strict=True, ge=1, le=12)]
IntervalMinutes = Literal[5, 10, 15, 30, 60]
OmissionKind = Literal[
    "energy-tiers",
    "demand-tiers",
    "minimum-bill",
    "reactive-power",
    "coincident-peak",
    "demand-unit",
    "demand-interval",
    "ratchet",
    "ratchet-length",
    "currency",
    "expired",
    "eligibility",
    "other-terms",
    "unknown-fields",
]
_MonthlyPrices = Annotated[list[Money], Field(min_length=12, max_length=12)]
_ONE_PRICE: TypeAdapter[Any] = TypeAdapter(Money)
_TWELVE_PRICES: TypeAdapter[Any] = TypeAdapter(_MonthlyPrices)


def _one_or_twelve(value: Any) -> Any:
    """Checked apart, so that an error speaks of the one form that was given."""
    try:
        return (_TWELVE_PRICES if isinstance(value, list) else _ONE_PRICE).validate_python(value)
    except ValidationError as error:
        raise InputError.of(problems_of(error)) from None


def _holiday(value: Any) -> str:
    text = value.isoformat() if isinstance(value, date) else str(value)
    try:
        if re.fullmatch(r"(\d{4}-)?\d\d-\d\d", text):
            date.fromisoformat(f"2000-{text}"[-10:])
            return text
    except ValueError:
        pass
    cause = message(
        "“{value}” is not a date. Write 2025-12-25 for one day, or 12-25 for that day of every year.", value=text[:40]
    )
    raise InputError("", cause)


class PricePeriodSpec(SeasonSpec):
    """Runs over midnight where `to_hour` is the smaller. Of periods that overlap, the first holds."""

    from_hour: HourOfDay
    to_hour: HourOfDay
    price_per_kwh: Price
    name: Label = Field(default="", description="Periods with the same name and price are one zone of the bill.")


class WindowSpec(SeasonSpec):
    """Runs over midnight where `to_hour` is the smaller."""

    from_hour: HourOfDay = 0.0
    to_hour: HourOfDay = 24.0


class DemandChargeSpec(WindowSpec):
    """A price on the power within some hours. Charges add up."""

    name: Label = ""
    price_per_kw_month: Annotated[Money | _MonthlyPrices, BeforeValidator(_one_or_twelve)] = Field(
        description="One price, or twelve from January."
    )
    basis: Literal["monthly-peak", "mean-daily-peak", "mean-load"] = "monthly-peak"
    more_hours: list[WindowSpec] = Field(
        default=[], max_length=MAX_WINDOWS, description="One peak is taken over them all."
    )
    interval_minutes: IntervalMinutes | None = Field(default=None, description="15 unless given; 60 for daily peaks.")
    ratchet_pct: Annotated[Number, Field(ge=0, le=100)] | None = None
    ratchet_months: Annotated[int, Field(strict=True, ge=1, le=MAX_RATCHET_MONTHS)] | None = Field(
        default=None, description="11 unless given."
    )
    ratchet_set_in: Annotated[list[Month], Field(min_length=1, max_length=12)] | None = Field(
        default=None, description="The months whose peaks the ratchet remembers; all unless given."
    )

    @property
    def windows(self) -> list[WindowSpec]:
        return [self, *self.more_hours]

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if self.ratchet_pct is None and self.given("ratchet_months", "ratchet_set_in"):
            raise InputError("ratchet_pct", message("Give the share of the earlier peak that the ratchet bills."))
        if self.ratchet_pct and self.ratchet_pct <= 1:
            text = message(
                "A ratchet of {given_pct} looks like a fraction. If {meant_pct} was meant, enter it in percent.",
                given_pct=self.ratchet_pct,
                meant_pct=100 * self.ratchet_pct,
            )
            raise InputError("ratchet_pct", text)
        if self.basis == "mean-load" and self.interval_minutes:
            raise InputError("interval_minutes", message("A mean load has no demand interval. Leave this out."))
        return self


class OmissionSpec(Spec):
    """A term of the real tariff that the bill leaves out or simplifies. The report names it."""

    kind: OmissionKind
    detail: Annotated[str, Field(max_length=MAX_DETAIL_LENGTH, pattern=r"^[^\x00-\x1f]*$")] = ""


class UrdbOptions(Spec):
    label: Label | None = Field(default=None, description="The record to take, where the file holds several.")
    tier: Annotated[int, Field(strict=True, ge=1, le=MAX_TIERS)] = Field(
        default=1, description="Where a price has tiers, the one that prices everything; the last if there are fewer."
    )


class UrdbFile(UrdbOptions):
    """A record of OpenEI's Utility Rate Database, as JSON."""

    file: Name


class TariffSpec(Spec):
    currency: Annotated[Label, Field(max_length=12)] = ""
    price_per_kwh: Price | None = Field(
        default=None, description="Holds outside `periods`; is added to `prices` or `urdb`."
    )
    periods: list[PricePeriodSpec] = Field(default=[], max_length=MAX_PERIODS)
    prices: PriceFile | None = Field(default=None, description="A table of hourly prices.")
    demand_charge_per_kw_month: Money = 0.0
    co2_kg_per_kwh: Annotated[Number, Field(ge=0, le=5)] | None = None
    demand_charges: list[DemandChargeSpec] = Field(default=[], max_length=MAX_CHARGES)
    fixed_charge_per_month: Money = 0.0
    holidays: list[Annotated[str, BeforeValidator(_holiday)]] = Field(
        default=[], max_length=MAX_HOLIDAYS, description="Billed as weekends: YYYY-MM-DD, or MM-DD for every year."
    )
    period_repeats: Flag = Field(False, description="For a ratchet, the year before the demand was like its first.")
    urdb: UrdbFile | None = Field(
        default=None, description="The prices and charges given beside it add to the record's."
    )
    source: Label = Field(default="", description="Where the tariff comes from, for the report.")
    not_modelled: list[OmissionSpec] = Field(default=[], max_length=40)

    @property
    def all_charges(self) -> list[DemandChargeSpec]:
        """With `demand_charge_per_kw_month` as the first."""
        simple = self.demand_charge_per_kw_month
        return [*([DemandChargeSpec(price_per_kw_month=simple)] if simple else []), *self.demand_charges]

    @property
    def zones(self) -> list[list[int]]:
        """The places of the periods that share a name and a price."""
        places: dict[tuple[str, float], list[int]] = {}
        for place, period in enumerate(self.periods):
            places.setdefault((period.name, period.price_per_kwh), []).append(place)
        return list(places.values())

    @model_validator(mode="before")
    @classmethod
    def _in_dollars(cls, data: Any) -> Any:
        return {"currency": "USD"} | data if isinstance(data, dict) and data.get("urdb") else data

    @model_validator(mode="after")
    def _priced(self) -> Self:
        if not self.given("price_per_kwh", "prices", "urdb"):
            raise InputError("price_per_kwh", message("This is required."), "required")
        if len(kinds := [key for key in ("periods", "prices", "urdb") if getattr(self, key)]) > 1:
            raise InputError(kinds[1], message("Give exactly one of: {keys}.", keys=kinds))
        if sum(len(charge.windows) for charge in self.demand_charges) > MAX_WINDOWS:
            text = message("The demand charges have over {limit} spans of hours in all.", limit=MAX_WINDOWS)
            raise InputError("demand_charges", text, "too_large")
        return self
