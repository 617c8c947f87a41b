"""The currency that a header names, and the names of its hundredths."""

import re

_CODES = (
    "EUR USD GBP CHF PLN CZK HUF RON BGN SEK NOK DKK ISK RUB BYN UAH KZT UZS KGS GEL AMD AZN MDL RSD TRY ILS AED SAR "
    "EGP ZAR INR PKR CNY JPY KRW SGD MYR THB IDR VND PHP AUD NZD CAD MXN BRL ARS CLP COP"
)
_DOLLARS = "USD CAD AUD NZD SGD MXN BRL ARS CLP COP"
_SIGNS = {
    r"€|euros?|eurocents?|евро": "EUR",
    r"\$|dollars?|долл\w*": _DOLLARS,
    r"£|pounds?|pence": "GBP",
    r"₽|руб\w*|р|rur|ro?ubles?": "RUB BYN",
    r"коп|копе\w+": "RUB BYN UAH",
    r"₴|грн": "UAH",
    r"₸|тенге|тг|тиын": "KZT",
    r"zł|zl|gr|grosz\w*": "PLN",
    r"kč|hal|halé\w+": "CZK",
    r"ft|forint|fillér": "HUF",
    r"lei|leu|bani|лей|леев": "RON MDL",
    r"лв|лева|стотинки": "BGN",
    r"₺|tl|kuruş|krş": "TRY",
    r"₪|nis|shekels?|agorot": "ILS",
    r"₾|лари": "GEL",
    r"֏|драм": "AMD",
    r"₼|манат": "AZN",
    r"сом": "KGS",
    r"сум|тийин": "UZS",
    r"дин|din": "RSD",
    r"₩|won": "KRW",
    r"฿|baht": "THB",
    r"₫": "VND",
    r"₱": "PHP",
    r"rand": "ZAR",
    r"rs|rupees?": "INR PKR",
    r"kr|[öøo]re": "SEK NOK DKK ISK",
    r"rappen|sfr": "CHF",
    r"₹|paise": "INR",
    r"¥|yen|yuan|rmb": "JPY CNY",
}
HUNDREDTHS = (
    r"c|ct|cts|\w*cents?|cent[ie]\w+|c[eé]ntimos?|centavos?|ceur|snt|sent\w*|sen|p|pence|penny|gbx|[öøo]e?re|aurar|"
    r"gr|grosz\w*|rp|rappen|hal|halé\w+|fillér|bani|pais[ae]|kuruş|krş|fen|agorot|fils|коп|копе\w+|копі\w+|цент|"
    r"цент(?:ы|ов|а)|евроцент\w*|тиын|тийин|ст|стотинки"
)


def currencies_in(text: str) -> set[str]:
    """The codes of the currencies that the text can mean; empty if it names none.

    >>> currencies_in("SpotPriceEUR"), currencies_in("Cena (zł/MWh)"), currencies_in("Price")
    ({'EUR'}, {'PLN'}, set())
    """
    tokens = re.findall(r"[^\W\d_]+|[€$£₽₴₸₹¥₺₪₾֏₼₩฿₫₱]", re.sub(r"(?<=[a-z])(?=[A-Z]{3})", " ", text).casefold())
    if codes := {token.upper() for token in tokens} & set(_CODES.split()):
        return codes
    named = (codes for signs, codes in _SIGNS.items() if any(re.fullmatch(signs, token) for token in tokens))
    return set(next(named, "").split())
