"""The rough size of each currency. It serves only to spot a price that is off by a factor of ten or more."""

_PER_EURO = {
    1: "EUR € EURO ЕВРО USD US$ GBP £ CHF",
    1.7: "CAD AUD NZD SGD BGN AZN",
    4: "PLN ZŁ RON ILS AED SAR QAR MYR BYN GEL PEN",
    7: "DKK CNY RMB HKD BRL",
    11: "SEK NOK MAD TJS",
    22: "CZK MXN ZAR MDL",
    45: "UAH ГРН ₴ THB TWD PHP",
    100: "RUB RUR РУБ Р ₽ INR ₹ KGS RSD",
    160: "JPY ISK KES",
    450: "HUF AMD KZT ТЕНГЕ ₸",
    1300: "KRW CLP",
    4500: "COP",
    18000: "UZS IDR VND",
}
_RATES = {name: float(rate) for rate, names in _PER_EURO.items() for name in names.split()}
USUAL_EURO_PER_KWH = 0.12


def per_euro(currency: str) -> float | None:
    """None for a currency that is not known, or whose value moves too fast to tell."""
    return _RATES.get(currency.strip().rstrip(".").upper())
