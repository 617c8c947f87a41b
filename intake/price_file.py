"""A table of electricity prices against time. Negative prices and price spikes are real, and are kept."""

from intake.document.files import PriceFile
from intake.quality import DataQuality
from intake.tables.columns import PRICE, pick_column, pick_unit
from intake.tables.findings import Findings
from intake.tables.gaps import make_whole
from intake.tables.series import read_series
from intake.tables.steps import starting_at_stamps, steps_of
from intake.tables.timed_table import open_timed_table, reading_columns
from modeling.economics.tariff import PriceSeries


def load_price_file(spec: PriceFile, content: bytes) -> tuple[PriceSeries, DataQuality]:
    table = open_timed_table(content, spec, spec.price)
    column = pick_column(table, spec.price, "price", PRICE, reading_columns(table, spec))
    unit = pick_unit(table.names[column], spec.price_unit, "price_unit", PRICE)
    findings = Findings()
    series = starting_at_stamps(read_series(table, spec, [column], findings), spec.stamp_at)
    whole = make_whole(series, steps_of(series, findings), {"price": table.names[column]}, spec.file, findings)
    return PriceSeries(whole.starts, whole.hours, whole.values[0] * unit.scale, whole.starts_utc), whole.quality
