"""A tariff's zones and charges as rows, in the order of a bill's lines."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from intake.document.tariff import TariffSpec
from languages.dates import date_text, month_name
from languages.locale import Locale
from languages.tariffs import basis_text, hours_text, months_text, omission_message
from modeling.economics.windows import Window
from modeling.messages import message
from modeling.physics import Array
from reporting.tables import Column, Table
from study.builders.tariff import build_charge

_PRICE_DIGITS = 7


@dataclass(frozen=True)
class Term:
    """`price` is in `unit`, and is text where it is not one number."""

    name: str
    when: str
    price: float | str
    unit: str
    basis: str = ""


def terms(tariff: TariffSpec, locale: Locale) -> Iterator[Term]:
    _, currency = locale.gettext, tariff.currency or "¤"
    per_kwh = f"{currency}/{locale.symbol('kwh')}"
    for number, places in enumerate(tariff.zones, 1):
        periods = [tariff.periods[place] for place in places]
        name = periods[0].name or locale.render(message("Energy, zone {number}", number=number))
        yield Term(name, hours_text(periods, locale), periods[0].price_per_kwh, per_kwh)
    base = tariff.price_per_kwh or 0.0
    if tariff.prices:
        hourly = _("hourly") + (f" + {_price(base, locale)}" if base else "")
        yield Term(_("Energy"), _("at all times"), hourly, per_kwh)
    elif not tariff.periods:
        yield Term(_("Energy"), _("at all times"), base, per_kwh)
    elif not _coverage(tariff).all():
        yield Term(_("Energy, other times"), _("at all other times"), base, per_kwh)
    specs = tariff.all_charges
    for number, spec in enumerate(specs, 1):
        charge, price = build_charge(spec), spec.price_per_kw_month
        usual = locale.render(message("Demand charge {number}", number=number)) if specs[1:] else _("Demand charge")
        yield Term(
            spec.name or usual,
            _("at all times") if charge.timetable.all() else hours_text(spec.windows, locale),
            _monthly_prices(price, locale) if isinstance(price, list) else price,
            locale.render(message("{currency}/kW a month", currency=currency)),
            basis_text(charge, locale),
        )
    if fixed := tariff.fixed_charge_per_month:
        yield Term(_("Fixed charge"), "", fixed, locale.render(message("{currency} a month", currency=currency)))


def terms_table(tariff: TariffSpec, locale: Locale, as_numbers: bool = False) -> Table:
    """`as_numbers` keeps the prices apart from their units, for a spreadsheet."""
    _, listed = locale.gettext, list(terms(tariff, locale))
    columns = [Column(_("Line of the bill")), Column(_("When it holds")), Column(_("Charged on"))]
    overlap = (_coverage(tariff) > 1).any()
    caption = _("Where zones overlap, the period that is listed first in the tariff holds.") if overlap else ""
    if as_numbers:
        columns += [Column(_("Price"), "", digits=_PRICE_DIGITS + 2, counted=True), Column(_("Priced in"))]
        rows = [[each.name, each.when, each.basis, each.price, each.unit] for each in listed]
    else:
        columns.append(Column(_("Price")))
        rows = [[each.name, each.when, each.basis, f"{_price(each.price, locale)} {each.unit}"] for each in listed]
    return Table(_("Zones and charges"), columns, rows, caption)


def tariff_facts(tariff: TariffSpec, locale: Locale) -> Iterator[tuple[str, str]]:
    _ = locale.gettext
    if tariff.source:
        yield _("Source of the tariff"), tariff.source
    if tariff.holidays:
        yield _("Holidays, billed as weekends"), ", ".join(_holiday(day, locale) for day in tariff.holidays)
    if tariff.period_repeats:
        yield _("Peaks before the period"), _("The year before had the same peaks")


def omission_texts(tariff: TariffSpec, locale: Locale) -> list[str]:
    return [locale.render(omission_message(each.kind, each.detail)) for each in tariff.not_modelled]


def _coverage(tariff: TariffSpec) -> Array:
    """How many periods hold in each slot of the timetable."""
    return np.asarray(
        np.sum([Window(each.from_hour, each.to_hour, each.season).timetable for each in tariff.periods], axis=0)
    )


def _price(price: float | str, locale: Locale) -> str:
    if isinstance(price, str):
        return price
    return locale.number(price, decimals=len(f"{float(f'{price:.{_PRICE_DIGITS}g}'):.7f}".rstrip("0").split(".")[1]))


def _monthly_prices(prices: list[float], locale: Locale) -> str:
    months = {price: [month for month, each in enumerate(prices, 1) if each == price] for price in prices}
    return "; ".join(f"{months_text(months[price], locale)}: {_price(price, locale)}" for price in months)


def _holiday(day: str, locale: Locale) -> str:
    return date_text(day, locale) if day.count("-") == 2 else f"{int(day[3:])} {month_name(int(day[:2]), locale)}"
