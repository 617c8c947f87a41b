"""The document's `tariff` into modeling's."""

from collections.abc import Callable
from datetime import date

from intake.document import AuditDocument
from intake.document.tariff import DemandChargeSpec, TariffSpec
from intake.price_file import load_price_file
from intake.quality import DataQuality
from intake.urdb import with_record_read
from modeling.economics.charges import DemandCharge, Ratchet
from modeling.economics.tariff import PricePeriod, Tariff
from modeling.economics.windows import Holidays, Window
from modeling.messages import within
from modeling.simulation.calendar import ALL_MONTHS


def with_tariff_read(document: AuditDocument, read_file: Callable[[str], bytes]) -> AuditDocument:
    """The document with the URDB record that it names written out."""
    if document.tariff.urdb is None:
        return document
    with within("tariff"):
        return document.model_copy(update={"tariff": with_record_read(document.tariff, read_file)})


def build_tariff(
    spec: TariffSpec, read_file: Callable[[str], bytes], is_dated: bool = True
) -> tuple[Tariff, list[DataQuality]]:
    """Typical days are not dated: their year repeats, and has each holiday on its day and month."""
    spec, series, qualities = with_record_read(spec, read_file), None, []
    if spec.prices:
        with within("prices"):
            series, quality = load_price_file(spec.prices, read_file(spec.prices.file), spec.currency)
        qualities.append(quality)
    tariff = Tariff(
        spec.price_per_kwh or 0.0,
        tuple(
            PricePeriod(each.from_hour, each.to_hour, each.price_per_kwh, each.season, each.name)
            for each in spec.periods
        ),
        series,
        spec.demand_charge_per_kw_month,
        spec.co2_kg_per_kwh,
        tuple(map(build_charge, spec.demand_charges)),
        spec.fixed_charge_per_month,
        _holidays(spec.holidays, is_dated),
        spec.period_repeats or not is_dated,
    )
    return tariff, qualities


def build_charge(spec: DemandChargeSpec) -> DemandCharge:
    price, ratchet = spec.price_per_kw_month, None
    if spec.ratchet_pct:
        set_in = tuple(spec.ratchet_set_in or ALL_MONTHS)
        ratchet = Ratchet(spec.ratchet_pct / 100, spec.ratchet_months or Ratchet.months, set_in)
    windows = tuple(Window(each.from_hour, each.to_hour, each.season) for each in spec.windows)
    prices = tuple(price) if isinstance(price, list) else price
    return DemandCharge(prices, windows, spec.basis, ratchet, spec.interval_minutes, spec.name)


def _holidays(days: list[str], is_dated: bool) -> Holidays:
    dates = sorted(date.fromisoformat(day) for day in days if day.count("-") == 2)
    yearly = [(int(day[:2]), int(day[3:])) for day in days if day.count("-") == 1]
    if is_dated:
        return Holidays(tuple(dates), tuple(yearly))
    # Feasts that move would pile up if those of several years were laid over one.
    latest = [(day.month, day.day) for day in dates if (dates[-1] - day).days < 365]
    return Holidays((), (*yearly, *latest))
