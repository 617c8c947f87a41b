"""The [ENERGY] section: efficiencies, prices and their patterns."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from intake.document.tariff import TariffSpec
from intake.epanet.patterns import daily_values
from intake.epanet.sections import InputFile, Line
from modeling.messages import InputError, Message, message

_KEYWORDS = ("EFFI", "PRICE", "PATT")
_QUARTERS_A_DAY = 96


@dataclass(frozen=True)
class Energy:
    """Each line by its pump (None for all pumps) and keyword. The value is the line's last token."""

    lines: dict[tuple[str | None, str], Line]

    def own(self, pump: str | None, keyword: str) -> Line | None:
        return self.lines.get((pump, keyword))

    def number(self, pump: str | None, keyword: str, default: float = 0.0) -> float:
        line = self.own(pump, keyword)
        return line.number(-1) if line else default


def read_energy(source: InputFile) -> Energy:
    lines = {}
    for line in source.sections["ENERGY"]:
        for keyword in _KEYWORDS:
            if len(line.tokens) >= 3 and line.is_keyword(len(line.tokens) - 2, keyword):
                lines[line.tokens[1] if line.is_keyword(0, "PUMP") else None, keyword] = line
    return Energy(lines)


def tariffs_of(source: InputFile, energy: Energy, pumps: list[str], notes: list[Message]) -> dict[str, dict[str, Any]]:
    payers, pattern_lines = defaultdict(list), {}
    for pump in pumps:
        price = energy.number(pump, "PRICE") or energy.number(None, "PRICE")
        line = energy.own(pump, "PATT") or energy.own(None, "PATT")
        key = (price, line.tokens[-1] if line else "")
        pattern_lines[key] = line
        if price:
            payers[key].append(pump)
    charge = source.setting("ENERGY", "DEMA")
    tariffs = {}
    for key, names in payers.items():
        line = pattern_lines[key]
        block = _patterned(source, key[0], line, notes) if line else {"price_per_kwh": key[0]}
        if charge and charge.number(-1):
            block["demand_charge_per_kw_month"] = charge.number(-1)
        tariffs[", ".join(names)] = TariffSpec.parse(block).as_data()
    if not tariffs:
        notes.append(message("The file gives no price of energy."))
    elif charge and charge.number(-1):
        notes.append(message("The demand charge was taken as a price for each kW of a month's peak."))
    return tariffs


def _patterned(source: InputFile, price: float, user: Line, notes: list[Message]) -> dict[str, Any]:
    """A pattern that repeats every day becomes time-of-use periods; any other, its mean."""
    factors = np.array(source.factors(user, len(user.tokens) - 1))
    flat = {"price_per_kwh": round(price * float(factors.mean()), 10)}
    if (day := daily_values(factors, source.pattern_times)) is not None:
        periods, quarter = [], 0
        for factor, run in groupby(np.repeat(day, _QUARTERS_A_DAY // len(day)).tolist()):
            end = quarter + len(list(run))
            periods.append({"from_hour": quarter / 4, "to_hour": end / 4, "price_per_kwh": round(price * factor, 10)})
            quarter = end
        try:
            return TariffSpec.parse(flat | {"periods": periods} if len(periods) > 1 else flat).as_data()
        except InputError:
            pass
    text = message("The price pattern “{name}” does not fit daily periods, so its mean is used.", name=user.tokens[-1])
    notes.append(text)
    return flat
