"""A record of OpenEI's Utility Rate Database (URDB) into a `tariff` block."""

from collections.abc import Callable
from typing import Any

import numpy as np

from intake.document.base import MAX_NAME_LENGTH
from intake.document.tariff import TariffSpec, UrdbOptions
from intake.urdb.charges import demand_charges, tier_prices
from intake.urdb.omissions import omissions, plain
from intake.urdb.record import Record, in_the_record, read_record
from intake.urdb.schedules import periods_by_hour, windows_of
from modeling.messages import InputError, Problem, message, within

_PAYMENTS_A_MONTH = {"$/month": 1, "$/day": 365 / 12, "$/year": 1 / 12}


def read_urdb(content: bytes, options: UrdbOptions | None = None, added_price: float | None = None) -> TariffSpec:
    """The record's tariff, with what it leaves out under `not_modelled`. `added_price` is added to every kWh."""
    options = options or UrdbOptions()
    record = read_record(content, options.label)
    if not record.energyratestructure and added_price is None:
        raise InputError("price_per_kwh", message("The record has no price of energy. Give one."), "required")
    left_out: list[dict[str, str]] = []
    title = plain(": ".join(filter(None, [record.utility, record.name])), MAX_NAME_LENGTH - 40)
    block = {
        "currency": "USD",
        "source": f"{title} ({plain(f'URDB {record.label}', 36)})".strip(),
        **_energy(record, options.tier, added_price or 0.0),
        "demand_charges": demand_charges(record, options.tier, left_out),
        "fixed_charge_per_month": _fixed_charge(record),
        "not_modelled": [*left_out, *omissions(record, options.tier)],
    }
    try:
        return TariffSpec.parse({key: value for key, value in block.items() if value or key == "price_per_kwh"})
    except InputError as error:
        raise in_the_record(error.problems[0]) from None


def with_record_read(spec: TariffSpec, read_file: Callable[[str], bytes]) -> TariffSpec:
    """The same tariff, with the record that it names under `urdb` written out."""
    if spec.urdb is None:
        return spec
    try:
        with within("urdb"):
            record = read_urdb(read_file(spec.urdb.file), spec.urdb, spec.price_per_kwh).as_data()
    except InputError as error:
        if error.problems[0].field == "urdb.price_per_kwh":
            raise InputError("price_per_kwh", error.problems[0].message, "required") from None
        raise
    own = {key: value for key, value in spec.as_data().items() if key not in ("urdb", "price_per_kwh", "periods")}
    added = own.keys() & record.keys() & {"demand_charges", "fixed_charge_per_month", "not_modelled"}
    return TariffSpec.parse(record | own | {key: record[key] + own[key] for key in sorted(added)})


def _energy(record: Record, tier: int, added_price: float) -> dict[str, Any]:
    """The price that holds longest stands outside the periods."""
    prices = np.zeros((12, 2, 24))
    if record.energyratestructure:
        periods = periods_by_hour(record.energyweekdayschedule, record.energyweekendschedule)
        prices = tier_prices(record.energyratestructure, tier)[periods]
    prices = (prices + np.reshape(record.fueladjustmentsmonthly or 0.0, (-1, 1, 1)) + added_price).round(10)
    distinct, counts = np.unique(prices, return_counts=True)
    base = float(distinct[counts.argmax()])
    others = [price for price in distinct[::-1].tolist() if price != base]
    return {
        "price_per_kwh": base,
        "periods": [window | {"price_per_kwh": price} for price in others for window in windows_of(prices == price)],
    }


def _fixed_charge(record: Record) -> float:
    if record.fixedchargefirstmeter is None:
        return record.fixedmonthlycharge
    if (payments := _PAYMENTS_A_MONTH.get(record.fixedchargeunits.lower())) is None:
        name, known = plain(record.fixedchargeunits, 40), list(_PAYMENTS_A_MONTH)
        text = message("There is no “{name}”. The choices are: {known}.", name=name, known=known)
        raise in_the_record(Problem("fixedchargeunits", text))
    return round(record.fixedchargefirstmeter * payments, 8)
