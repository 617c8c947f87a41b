"""Figures rounded to what their accuracy supports."""

import math
from dataclasses import dataclass

from languages.locale import NO_BREAK_SPACE, Locale
from modeling.messages import message

MISSING = "—"
# Curves and meters are good to a few percent, so a fourth digit would claim too much.
DIGITS = 3
# Totals keep one more, so that a reader can check a saving as the difference of two.
TOTAL_DIGITS = 4
# Less than this is a solver's rounding error, and is shown as zero.
_NOISE = 1e-6


def places_for(value: float, digits: int) -> int:
    """The decimal places that keep `digits` significant digits; negative where the whole part is rounded."""
    return digits - 1 - math.floor(math.log10(abs(value))) if abs(value) > _NOISE else 0


def significant(value: float, digits: int = DIGITS) -> float:
    """
    >>> significant(123456.0), significant(0.012345)
    (123000.0, 0.0123)
    """
    return round(value, places_for(value, digits))


def span_text(low: str, high: str) -> str:
    return low if low == high else f"{low}{NO_BREAK_SPACE}… {high}"


@dataclass(frozen=True)
class Amount:
    """A number in the reader's units: whole for a spreadsheet, and rounded for reading."""

    value: float | None
    number: str
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.number}{NO_BREAK_SPACE}{self.unit}" if self.unit else self.number


@dataclass(frozen=True)
class Figures:
    locale: Locale
    currency: str = ""

    def amount(self, key: str, stored: float | None, unit: str | None = None, digits: int | None = DIGITS) -> Amount:
        """`key` ends in the stored unit. With no `digits` the figure is one that the user gave, and is not rounded."""
        if stored is None:
            return Amount(None, MISSING)
        value = self.locale.shown(key, stored)
        number = self.locale.number(significant(value, digits), digits) if digits else self.locale.number(value, 5)
        return Amount(value, number, self.locale.symbol(key) if unit is None else unit)

    def span(self, key: str, ends: tuple[float, float], unit: str | None = None) -> str:
        low, high = (self.amount(key, end, unit) for end in ends)
        return span_text(low.number, high.number) + str(high).removeprefix(high.number)

    def payback(self, years: float | None) -> Amount:
        if years is None:
            return Amount(None, self.locale.gettext("no payback"))
        if years == 0:
            return Amount(0.0, self.locale.gettext("at once"))
        # Always with a decimal, after which Russian has one form of the word.
        number = self.locale.number(max(years, 0.1), decimals=1)
        unit = self.locale.render(message("{number} years", number="")).strip()
        return Amount(years, f"<{NO_BREAK_SPACE}{number}" if years < 0.05 else number, unit)

    def payback_span(self, ends: tuple[float | None, float | None]) -> str:
        shortest, longest = map(self.payback, ends)
        if shortest.unit and longest.unit:
            return f"{span_text(shortest.number, longest.number)}{NO_BREAK_SPACE}{longest.unit}"
        return span_text(str(shortest), str(longest))

    def per(self, stored_key: str) -> str:
        """The currency for each unit of the quantity, such as EUR/kWh."""
        return f"{self.currency or '¤'}/{self.locale.symbol(stored_key)}"

    def energy(self, kwh: float | None) -> str:
        return str(self.amount("kwh", kwh))

    def money(self, cost: float | None) -> str:
        return str(self.amount("", cost, self.currency))

    def years(self, payback_years: float | None) -> str:
        return str(self.payback(payback_years))
