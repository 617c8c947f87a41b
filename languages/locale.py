"""Words, numbers and units as one reader wants them."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from languages.catalogs import translations
from modeling.messages import SI_SYMBOLS, Message, Problem, gettext_noop
from modeling.physics import KW_PER_HP

NO_BREAK_SPACE = "\u00a0"
UNIT_SYSTEMS = {"si": gettext_noop("SI units"), "us": gettext_noop("US units")}
US_GALLON_M3 = 0.003785411784
FOOT_M = 0.3048
PSI_KPA = 6.894757293168


@dataclass(frozen=True)
class DisplayUnit:
    """A shown value is `scale` times the stored one, plus `offset`."""

    symbol: str
    scale: float = 1.0
    offset: float = 0.0


_SI = {ending: DisplayUnit(symbol) for ending, symbol in SI_SYMBOLS.items()}
# The first ending that fits a key counts. A motor is rated in hp, while what it draws, and prices, stay in kW.
_US = (
    {"rated_power_kw": DisplayUnit(gettext_noop("hp"), 1 / KW_PER_HP)}
    | _SI
    | {
        "m3h": DisplayUnit(gettext_noop("gpm"), 1 / (60 * US_GALLON_M3)),
        "kwh_m3": DisplayUnit(gettext_noop("kWh/kgal"), 1000 * US_GALLON_M3),
        "kg_m3": DisplayUnit(gettext_noop("lb/ft³"), FOOT_M**3 / 0.45359237),
        "m3": DisplayUnit(gettext_noop("kgal"), 1 / (1000 * US_GALLON_M3)),
        "m": DisplayUnit(gettext_noop("ft"), 1 / FOOT_M),
        "m2": DisplayUnit(gettext_noop("ft²"), FOOT_M**-2),
        "mm": DisplayUnit(gettext_noop("in"), 1 / 25.4),
        "kpa": DisplayUnit(gettext_noop("psi"), 1 / PSI_KPA),
        "c": DisplayUnit("°F", 1.8, 32.0),
    }
)
_NO_UNIT = DisplayUnit("")


@dataclass(frozen=True)
class Locale:
    """A language and a system of units. A quantity is known by the end of its key: `flow_m3h`, `head_m`, `hours`."""

    language: str = "en"
    units: str = "si"

    @property
    def groups_by_comma(self) -> bool:
        """Whether 1,500 can only be thousands. Russian pages show a decimal comma in any units."""
        return self.units == "us" and self.language == "en"

    def gettext(self, text: str) -> str:
        return translations(self.language).gettext(text) if text else ""

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        return translations(self.language).ngettext(singular, plural, count)

    def number(self, value: float, digits: int = 3, decimals: int | None = None) -> str:
        """Round to `decimals` places, or else to `digits` significant ones without rounding the whole part.

        >>> Locale().number(1234.56), Locale("ru").number(0.12345)
        ('1,235', '0,123')
        """
        if not math.isfinite(value):
            return "—"
        places = decimals
        if places is None:
            places = min(12, max(0, digits - 1 - math.floor(math.log10(abs(value))))) if value else 0
        text = f"{round(float(value), places) + 0.0:,.{max(places, 0)}f}"
        if decimals is None and "." in text:
            text = text.rstrip("0").rstrip(".")
        if self.language == "ru":
            text = text.replace(",", NO_BREAK_SPACE).replace(".", ",")
        return text.replace("-", "−")

    def _unit(self, key: str) -> DisplayUnit:
        table = _US if self.units == "us" else _SI
        return next((unit for suffix, unit in table.items() if f"_{key}".endswith(f"_{suffix}")), _NO_UNIT)

    def symbol(self, key: str) -> str:
        return self.gettext(self._unit(key).symbol)

    def shown(self, key: str, stored: Any) -> Any:
        """A stored number or array in the reader's units."""
        unit = self._unit(key)
        return stored * unit.scale + unit.offset

    def stored(self, key: str, shown: Any) -> Any:
        """A number or array typed in the reader's units, in the units of its key."""
        unit = self._unit(key)
        return (shown - unit.offset) / unit.scale

    def quantity(self, key: str, stored: float, digits: int = 3, decimals: int | None = None) -> str:
        text, symbol = self.number(self.shown(key, stored), digits, decimals), self.symbol(key)
        return f"{text}{NO_BREAK_SPACE}{symbol}" if symbol else text

    def render(self, text: Message) -> str:
        values = {name: self._value(name, value) for name, value in text.values.items()}
        template = self.gettext(text.template)
        # The point of an abbreviation, as in "руб.", also ends the sentence.
        for name in (name for name, value in values.items() if value.endswith(".")):
            template = template.replace(f"{{{name}}}.", f"{{{name}}}")
        return template.format_map(values)

    def problem(self, problem: Problem) -> str:
        text = self.render(problem.message)
        if problem.code == "ambiguous" and not all(choice in text for choice in problem.choices):
            text += f" [{' | '.join(problem.choices)}]"
        return f"{problem.field}: {text}" if problem.field else text

    def _value(self, name: str, value: Any) -> str:
        if isinstance(value, Message):
            return self.render(value)
        if isinstance(value, list | tuple):
            return ", ".join(self._value(name, each) for each in value)
        if isinstance(value, Integral) and abs(int(value)) < 10_000 and not self.symbol(name):
            return str(value)
        if isinstance(value, Real):
            return self.quantity(name, float(value), digits=3 if self.symbol(name) else 5)
        return str(value)
