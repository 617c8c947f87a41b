"""Fields that the pump's forms share: lists of numbers, pasted points, and their units."""

import re
import zlib
from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

import numpy as np
from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import Form, NumberField, format_number, parse_number
from intake.pasted_points import MAX_PASTED_CHARACTERS, PastedPoints, read_pasted
from intake.tables.units import UNIT_NAMED
from modeling.messages import InputError, message
from modeling.physics import WATER_DENSITY_KG_M3

FLOW_UNITS = {
    "m3/h": _("m³/h"),
    "l/s": _("l/s"),
    "l/min": _("l/min"),
    "m3/day": _("m³/day"),
    "m3/s": _("m³/s"),
    "gpm": _("gpm"),
}
PRESSURE_UNITS = {"kPa": _("kPa"), "bar": _("bar"), "MPa": _("MPa"), "psi": _("psi"), "kgf/cm2": _("kgf/cm²")}
HEAD_UNITS = {"m": _("m"), "ft": _("ft"), **PRESSURE_UNITS}
POWER_UNITS = {"kW": _("kW"), "W": _("W"), "hp": _("hp")}
_US_UNITS = {"m3/h": "gpm", "m": "ft", "kPa": "psi"}


def without_blanks(block: Mapping[str, Any]) -> dict[str, Any]:
    """The block without what was left empty, at any depth."""
    inner = {key: without_blanks(value) if isinstance(value, dict) else value for key, value in block.items()}
    return {key: value for key, value in inner.items() if value is not None and value not in ("", [], {})}


def optional_number(label: Any, help_text: Any, **options: Any) -> NumberField:
    return NumberField(label=label, help_text=help_text, required=False, **options)


class NumberListField(forms.CharField):
    """Numbers set apart by spaces or semicolons."""

    def __init__(self, label: Any, help_text: Any) -> None:
        super().__init__(label=label, help_text=help_text, required=False, max_length=2000)

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(format_number, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[float]:
        return [parse_number(part) for part in re.split(r",?[;\s]+", super().clean(value)) if part]


class PointsField(forms.CharField):
    def __init__(self, label: Any, help_text: Any, required: bool = False, placeholder: str = "") -> None:
        attributes = {"rows": 11, "class": "points", "spellcheck": "false", "wrap": "off", "placeholder": placeholder}
        super().__init__(
            label=label,
            help_text=help_text,
            required=required,
            strip=False,
            max_length=MAX_PASTED_CHARACTERS,
            widget=forms.Textarea(attributes),
        )

    def has_changed(self, initial: Any, data: Any) -> bool:
        return (initial or "").split() != (data or "").split()


def points_text(columns: Sequence[Sequence[float | None] | np.ndarray]) -> str:
    """Columns as the lines of a `PointsField`, with a dash for a blank."""
    rows = np.array(columns, dtype=float).T
    return "\n".join("\t".join("-" if np.isnan(cell) else format_number(cell) for cell in row) for row in rows)


def _unit_field(label: Any, units: Mapping[str, Any]) -> forms.ChoiceField:
    first = next(iter(units))

    def usual() -> str:
        return _US_UNITS.get(first, first) if current_locale().units == "us" else first

    return forms.ChoiceField(label=label, choices=list(units.items()), initial=usual, required=False)


class ColumnUnitFields(Form):
    """The units of pasted columns that have none in their headings."""

    flow_unit = _unit_field(_("Flow in"), FLOW_UNITS)
    head_unit = _unit_field(_("Head in"), HEAD_UNITS)
    pressure_unit = _unit_field(_("Pressure in"), PRESSURE_UNITS)
    power_unit = _unit_field(_("Power in"), POWER_UNITS)

    columns_left_out = forms.CharField(widget=forms.HiddenInput, required=False, max_length=100)

    def pasted_points(self, keys: Sequence[str], units: Mapping[str, str], density: float) -> PastedPoints:
        text = self.cleaned_data["points"]
        return read_pasted(text, keys, units, density, groups_by_comma=current_locale().groups_by_comma)

    def confirm_unused(self, names: list[str]) -> None:
        """The box keeps only the columns that were read, so the first try to save names the others."""
        mark = str(zlib.crc32(repr(sorted(names)).encode()))
        if names and self.cleaned_data["columns_left_out"] != mark:
            self.data = copy(self.data)
            self.data[self.add_prefix("columns_left_out")] = mark  # type: ignore[index]
            text = message("These columns were not used: {names}. Save again to go on without them.", names=names[:50])
            raise InputError("points", text)

    def unit_of(self, key: str, chosen: bool = True) -> str:
        """The unit of the column for an audit-file key: as the user has `chosen` it, or as the form first shows it."""
        endings = {"_m3h": "flow_unit", "head_m": "head_unit", "_kpa": "pressure_unit", "_kw": "power_unit"}
        name = next((name for ending, name in endings.items() if key.endswith(ending)), None)
        if key == "npshr_m":
            return "ft" if self.unit_of("head_m", chosen) == "ft" else "m"
        return name and ((chosen and self.cleaned_data.get(name)) or self[name].initial) or ""

    def as_first_shown(self, key: str, values: Any) -> np.ndarray:
        unit = UNIT_NAMED.get(self.unit_of(key, chosen=False))
        factor = 1.0 if unit is None else unit.scale if key.endswith("_kpa") else unit.factor(WATER_DENSITY_KG_M3)
        return np.array(values, dtype=float) / factor

    def points_changed(self, *column_fields: str) -> bool:
        """Untouched points keep their stored values, or each save would round them anew."""
        watched = {"points", *column_fields, *ColumnUnitFields.declared_fields}
        return any(name in self.data for name in watched.intersection(self.changed_data))
