"""A record's demand charges, as those of an audit file."""

from collections.abc import Iterator
from typing import Any, get_args

import numpy as np

from intake.document.tariff import MAX_RATCHET_MONTHS, IntervalMinutes
from intake.urdb.omissions import omission
from intake.urdb.record import Record, Structure
from intake.urdb.schedules import periods_by_hour, windows_of
from modeling.physics import KW_PER_HP, Array

_DAYS_IN_MONTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

Omissions = list[dict[str, str]]


def tier_prices(structure: Structure, tier: int) -> Array:
    """Each period's price in this tier, counted from 1, or in its last."""
    return np.array([tiers[min(tier, len(tiers)) - 1].price for tiers in structure])


def demand_charges(record: Record, tier: int, left_out: Omissions) -> list[dict[str, Any]]:
    charges = [*_flat(record, tier, left_out), *_by_period(record, tier, left_out)]
    if charges and record.demandwindow in get_args(IntervalMinutes):
        return [each | {"interval_minutes": int(record.demandwindow or 0)} for each in charges]
    if charges and record.demandwindow:
        left_out.append(omission("demand-interval", f"demandwindow = {record.demandwindow:g}"))
    return charges


def _flat(record: Record, tier: int, left_out: Omissions) -> Iterator[dict[str, Any]]:
    prices = np.zeros(12)
    if record.flatdemandstructure:
        prices = tier_prices(record.flatdemandstructure, tier)[record.flatdemandmonths or [0] * 12]
    ratchet = _ratchet(record, bool(prices.any()), left_out)
    if prices.any():
        yield _priced(prices, record.flatdemandunit or record.demandunits, left_out) | ratchet


def _by_period(record: Record, tier: int, left_out: Omissions) -> Iterator[dict[str, Any]]:
    periods = periods_by_hour(record.demandweekdayschedule, record.demandweekendschedule)
    for period, price in enumerate(tier_prices(record.demandratestructure, tier)):
        if price and (windows := windows_of(periods == period)):
            priced = _priced(np.full(12, price), record.demandrateunit or record.demandunits, left_out)
            yield priced | windows[0] | ({"more_hours": windows[1:]} if windows[1:] else {})


def _priced(prices: Array, unit: str, left_out: Omissions) -> dict[str, Any]:
    words = unit.lower().split()
    if words not in ([], ["kw"]) and (note := omission("demand-unit", unit)) not in left_out:
        left_out.append(note)
    monthly = prices / (KW_PER_HP if "hp" in words else 1) * (_DAYS_IN_MONTHS if "daily" in words else 1)
    listed = monthly.round(8).tolist()
    return {"price_per_kw_month": listed if len(set(listed)) > 1 else listed[0]}


def _ratchet(record: Record, has_flat_charge: bool, left_out: Omissions) -> dict[str, Any]:
    """It belongs to the charge on the month's peak, as NREL's REopt reads it."""
    older = set(record.demandratchetpercentage or [0.0])
    share = record.lookbackpercent or max(older)
    if not share:
        return {}
    if (
        not has_flat_charge
        or record.lookbackrange > MAX_RATCHET_MONTHS
        or not (record.lookbackpercent or len(older) == 1)
    ):
        given = record.model_dump(include={"lookbackpercent", "lookbackrange", "demandratchetpercentage"})
        left_out.append(omission("ratchet", "; ".join(f"{key} = {value}" for key, value in given.items() if value)))
        return {}
    set_in = [month for month, counts in enumerate(record.lookbackmonths or [], 1) if counts]
    if not (record.lookbackrange or set_in):
        left_out.append(omission("ratchet-length", ""))
    # The field is a fraction, but a share above 1 can only be in percent.
    ratchet = {
        "ratchet_pct": share if share > 1 else round(100 * share, 8),
        "ratchet_months": record.lookbackrange or 11,
    }
    return ratchet | ({"ratchet_set_in": set_in} if 0 < len(set_in) < 12 else {})
