"""A table of electricity prices against time. Negative prices and price spikes are real, and are kept."""

from intake.document.files import PriceFile
from intake.quality import DataQuality
from intake.tables.channels import Channel, read_channels
from intake.tables.columns import PRICE, column_unit, has_word, pick_column, rival_columns
from intake.tables.currencies import currencies_in
from intake.tables.findings import Findings
from intake.tables.gaps import make_whole
from intake.tables.table import Table
from intake.tables.timed_table import open_timed_table, reading_columns, report_choice
from intake.tables.units import unit_in
from modeling.economics.tariff import PriceSeries
from modeling.messages import message

_CURRENCY_WORDS = r"currency|währung|devise|moneda|valuta|waluta|валюта"


def load_price_file(spec: PriceFile, content: bytes, currency: str = "") -> tuple[PriceSeries, DataQuality]:
    """Prices per kWh. `currency` is the tariff's: it chooses among columns, and is held against the file's."""
    table = open_timed_table(content, spec, spec.price)
    findings, among, wanted = Findings(), reading_columns(table, spec), currencies_in(currency)
    column = pick_column(table, spec.price, "price", PRICE, price_columns(table, among, currency))
    name = table.names[column]
    if spec.price is None:
        report_choice(table, column, among, findings)
    if wanted and (found := price_currencies(table, column)) and not found & wanted:
        text = message(
            "The prices in “{name}” are in {found}, but the tariff is in {currency}. They were not converted.",
            name=name,
            found="$" if len(found) > 1 and "USD" in found else "/".join(sorted(found)),
            currency=currency,
        )
        findings.add("other_currency", 1, text, name, decisive=True)
    unit = column_unit(table, column, spec.price_unit, "price_unit", PRICE)
    (series, steps), _ = read_channels(table, spec, [Channel("price", column, name, unit)], findings)
    whole = make_whole(series, steps, {"price": name}, spec.file, findings)
    return PriceSeries(whole.starts, whole.hours, whole.values[0] * unit.scale, whole.starts_utc), whole.quality


def price_columns(table: Table, among: list[int], currency: str) -> list[int]:
    """The columns that could be the price; of several currencies, those in the tariff's."""
    priced = [column for column in among if not _is_energy(table.names[column])]
    rivals, wanted = rival_columns(table, PRICE, priced or among), currencies_in(currency)
    if not any(price_currencies(table, column) & wanted for column in rivals):
        return rivals
    return [column for column in rivals if not (own := price_currencies(table, column)) or own & wanted]


def _is_energy(header: str) -> bool:
    """As the traded `Volume (MWh)` beside a price."""
    unit = unit_in(header)
    return bool(unit and unit.kind == "energy") and not (
        "/" in header or " per " in header or PRICE.is_named_in(header) or currencies_in(header)
    )


def price_currencies(table: Table, column: int) -> set[str]:
    """The currencies that a column's header, or else a column of currencies, can mean."""
    written = table.written or table
    named = (written.sample_of(at) for at, name in enumerate(written.names) if has_word(name, _CURRENCY_WORDS))
    return currencies_in(table.names[column]) or currencies_in(" ".join(set(next(named, []))))
