"""A price of electricity that is likely in cents, per MWh, or in another currency."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from modeling.economics.billing import Billing
from modeling.economics.tariff import Tariff
from modeling.messages import Notice, message
from study.checks.base import Answer, Doubt
from study.checks.plausible.currencies import USUAL_EURO_PER_KWH, per_euro
from study.study import Study

# In euros per kWh. A market's price can stay near zero for weeks, and a period may be free or a critical peak.
_LOWEST, _HIGHEST = 0.004, 1.2
_LOWEST_IN_A_FILE, _HIGHEST_IN_A_PERIOD = 0.0005, 2.5
_SLIPS = (1e-3, 1e-2, 1e2, 1e3)


def doubts(study: Study) -> Iterator[Doubt]:
    spec = study.document.tariff
    if (rate := per_euro(spec.currency)) is None or (tariff := study.billing.tariff) is None:
        return
    if (found := _in_periods(tariff, rate) or _on_average(study, tariff, rate)) is None:
        return
    given, likely, repriced = found
    text = message(
        "A price of {price} {currency} per kWh is not plausible. Check that it is not in hundredths, per MWh or in "
        "another currency: every sum of money rests on it.",
        price=given,
        currency=spec.currency,
    )
    stated, corrected = (
        message("The price is {price} {currency} per kWh", price=each, currency=spec.currency)
        for each in (given, likely)
    )
    yield Doubt(
        "price",
        message("Price of electricity"),
        message("Check the price per kWh against a bill."),
        stated,
        [Answer(corrected, replace(study, billing=Billing.of(repriced, study.demand)))],
        in_range=False,
        warning=Notice("implausible_price", text, decisive=True),
    )


def _in_periods(tariff: Tariff, rate: float) -> tuple[float, float, Tariff] | None:
    """The highest price of a time-of-use tariff, its likely value, and the tariff with all such put right."""
    highest = max([tariff.price_per_kwh, *(each.price_per_kwh for each in tariff.periods)])
    if not tariff.periods or highest <= _HIGHEST_IN_A_PERIOD * rate:
        return None

    def corrected(price: float) -> float:
        return _likely(price, rate) if price > _HIGHEST * rate else price

    return highest, corrected(highest), tariff.repriced(corrected)


def _on_average(study: Study, tariff: Tariff, rate: float) -> tuple[float, float, Tariff] | None:
    prices, from_file = study.billing.prices, study.document.tariff.prices is not None
    mean = float(np.average(np.abs(prices) if from_file else prices, weights=study.demand.hours))
    if (_LOWEST_IN_A_FILE if from_file else _LOWEST) <= mean / rate <= _HIGHEST:
        return None
    likely = _likely(mean, rate)
    if not mean:
        return mean, likely, replace(tariff, price_per_kwh=likely, periods=(), series=None)
    return mean, likely, tariff.repriced(lambda price: price * likely / mean)


def _likely(price: float, rate: float) -> float:
    """The price with the slip undone that brings it nearest to the usual one; failing that, the usual one."""
    usual = USUAL_EURO_PER_KWH * rate
    undone = [price * slip for slip in _SLIPS if _LOWEST <= price * slip / rate <= _HIGHEST]
    return min(undone, key=lambda each: abs(math.log(each / usual)), default=usual)
