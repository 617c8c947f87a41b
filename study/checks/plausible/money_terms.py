"""A discount rate or a demand charge in the wrong unit."""

from collections.abc import Iterator

from modeling.messages import Notice, message
from study.checks.plausible.currencies import per_euro
from study.study import Study

_LEAST_RATE_PCT = 0.3
_MOST_EURO_PER_KW_MONTH = 100.0


def warnings(study: Study) -> Iterator[Notice]:
    tariff, discount = study.document.tariff, study.document.economics.discount_rate_pct
    if 0 < discount < _LEAST_RATE_PCT:
        text = message(
            "A discount rate of {rate_pct} looks like a fraction. If {meant_pct} was meant, enter it in percent.",
            rate_pct=discount,
            meant_pct=100 * discount,
        )
        yield Notice("implausible_discount", text, decisive=True)
    charge = max((float(each.charge.monthly_prices.max()) for each in study.billing.charges), default=0.0)
    if (rate := per_euro(tariff.currency)) and charge > _MOST_EURO_PER_KW_MONTH * rate:
        text = message(
            "A demand charge of {charge} {currency} per kW a month is not plausible. Check that it is not for a year, "
            "or per MW.",
            charge=charge,
            currency=tariff.currency,
        )
        yield Notice("implausible_demand_charge", text, decisive=True)
