"""Every scenario's stretches of constant speeds, as CSV."""

import csv
import io

from modeling.messages import InputError, message
from study.result import AuditResult

_FIGURES = ("start", "minutes", "level_m", "flow_m3h", "power_kw", "price_per_kwh")
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


def render_schedule(result: AuditResult) -> bytes:
    """In SI units and UTF-8, with a column of speeds for each unit that any of the scenarios has."""
    scenarios = [(each, each.storage.stretches) for each in result.scenarios if each.storage]
    if not scenarios:
        text = message("There is no schedule to write: no scenario controls a tank or a well.")
        raise InputError("", text)
    names = list(dict.fromkeys(unit.name for scenario, _ in scenarios for unit in scenario.units))
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(["scenario", *_FIGURES, *(f"speed {name}" for name in names)])
    for scenario, stretches in scenarios:
        # A spreadsheet would run a name that begins as a formula does.
        name = f"'{scenario.name}" if scenario.name.startswith(_FORMULA_SIGNS) else scenario.name
        by_name = [dict(zip((unit.name for unit in scenario.units), each, strict=True)) for each in stretches.speeds]
        speeds = [[f"{setting.get(unit, 0):g}" for unit in names] for setting in by_name]
        rows = zip(stretches.setting, *(getattr(stretches, key) for key in _FIGURES), strict=True)
        writer.writerows([name, *figures, *speeds[setting]] for setting, *figures in rows)
    return output.getvalue().encode()
