"""Guess from its headers which column of a station's log holds what."""

import re
from collections import defaultdict
from collections.abc import Sequence

from intake.log_file import UNIT_QUANTITIES, UNIT_SIGNALS
from intake.tables.columns import DISCHARGE_SIDE, HEAD, LEVEL, PRESSURE, SUCTION_SIDE, has_word
from intake.tables.units import unit_in

_TOTAL_WORDS = r"sum|total|station|сумм\w*|общ\w+|всего|станци\w+"
_NOT_A_SIGNAL = r"hours?|h|hrs|time|count\w*|starts|время|часы|ч|наработка"
_UNIT_NUMBER = re.compile(r"(?<![^\W_])[^\W\d_]{0,4}?\d+(?:[.\-]\d+)*(?![^\W_])")


def guess_log_columns(headers: Sequence[str]) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
    """The station's columns by key, and each unit's by its number. A unit has amps, or two columns with one number."""
    roles = {header: role for header in headers if (role := _role(header))}
    by_number: dict[str, dict[str, str]] = defaultdict(dict)
    for header, role in roles.items():
        if (
            role in UNIT_QUANTITIES | UNIT_SIGNALS
            and not has_word(header, _TOTAL_WORDS)
            and (number := _unit_number(header))
        ):
            by_number[number].setdefault(role, header)
    for columns in by_number.values():
        for signal, meter in (("current", "power"), ("running", "flow"), ("running", "frequency")):
            if meter in columns:
                columns.pop(signal, None)
    units = {number: columns for number, columns in by_number.items() if len(columns) > 1 or "current" in columns}
    taken = {header for columns in units.values() for header in columns.values()}
    rest = sorted(
        (header for header in roles if header not in taken), key=lambda each: not has_word(each, _TOTAL_WORDS)
    )
    station: dict[str, str] = {}
    for header in rest:
        station.setdefault(roles[header], header)
    if not units and "frequency" in station:
        units["1"] = {role: station.pop(role) for role in UNIT_QUANTITIES if role in station}
    if not units and "current" in station and "power" not in station:
        units["1"] = {role: station.pop(role) for role in ("flow", *UNIT_SIGNALS) if role in station}
    for role in ("frequency", *UNIT_SIGNALS):
        station.pop(role, None)
    for role in ("flow", "power"):
        header = station.pop(role, "")
        if header and (has_word(header, _TOTAL_WORDS) or not any(role in columns for columns in units.values())):
            station[f"total_{role}"] = header
    return station, units


def match_units(numbers: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    """The station's unit for each number in the headers: the one with the same digits, or else the next in order."""
    by_digits = {re.sub(r"\D", "", name): name for name in names}
    matched = {number: by_digits.get(re.sub(r"\D", "", number), "") for number in numbers}
    return dict(zip(numbers, names, strict=True)) if len(numbers) == len(names) and "" in matched.values() else matched


def _role(header: str) -> str | None:
    unit = unit_in(header)
    if has_word(header, r"price|цена|тариф"):
        return None
    if LEVEL.is_named_in(header):
        return "discharge_level" if has_word(header, r"tower|башн|башен") else "suction_level"
    if not unit and (signal := _signal(header)):
        return None if has_word(header, _NOT_A_SIGNAL) else signal
    if (unit and unit.kind == "pressure") or (PRESSURE.is_named_in(header) and not unit):
        if has_word(header, SUCTION_SIDE):
            return "suction_pressure"
        return "head" if HEAD.is_named_in(header) and not has_word(header, DISCHARGE_SIDE) else "discharge_pressure"
    for role, quantity in (*UNIT_QUANTITIES.items(), ("head", HEAD)):
        needs_name = unit is None or unit.kind in {"share", "length"}
        if (unit is None or quantity.unit_in(header)) and (not needs_name or quantity.is_named_in(header)):
            return role
    return None


def _signal(header: str) -> str | None:
    """Amps or a run signal, in a header that names nothing else. “P1” there is a pump, and not a power."""
    rest = re.sub(r"(?i)(?<![^\W_])p\d(?![^\W_])", " ", header)
    if any(each.is_named_in(rest) for each in (*UNIT_QUANTITIES.values(), HEAD, PRESSURE)):
        return None
    if re.search(r"[(\[,] ?[AА][)\]]?$", header):
        return "current"
    return next((role for role, quantity in UNIT_SIGNALS.items() if quantity.is_named_in(header)), None)


def _unit_number(header: str) -> str:
    """
    >>> [_unit_number(header) for header in ("Pump flow 1.1 (m3/h)", "P2_power_kW", "Q3, м3/ч", "flow_m3h")]
    ['1.1', '2', '3', '']
    """
    bare = re.sub(r"[(\[].*?[)\]]|[mм]3", "", header)
    return re.sub(r"^\D+", "", next(iter(_UNIT_NUMBER.findall(bare)), ""))
