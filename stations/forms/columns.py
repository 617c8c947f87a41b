"""A short table of numbers, typed or pasted from a spreadsheet."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext as _

from accounts.context import current_locale
from accounts.forms import format_number
from intake.tables.table import open_table
from intake.tables.units import unit_in
from modeling.messages import InputError
from modeling.physics import Array

MAX_CHARACTERS = 500_000
_KIND_OF_KEY = {
    "flow_m3h": "flow",
    "head_m": "length",
    "load_pct": "share",
    "efficiency_pct": "share",
    "level_m": "length",
    "volume_m3": "volume",
}


class ColumnsField(forms.Field):
    """Cleans to a list for each key of `columns`. Numbers are in the reader's units unless a header names others."""

    def __init__(self, *, columns: Mapping[str, Any], **options: Any) -> None:
        self.columns = columns
        super().__init__(
            widget=forms.Textarea({"rows": 6, "style": "tab-size: 24"}), help_text=lazy(self._help, str)(), **options
        )

    def _help(self) -> str:
        heads = "; ".join(f"{label}, {current_locale().symbol(key)}" for key, label in self.columns.items())
        return _("A line for each point: %(columns)s. Type with a space between, or paste cells.") % {"columns": heads}

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        columns = [[format_number(current_locale().shown(key, each)) for each in value[key]] for key in self.columns]
        return "\n".join("\t".join(row) for row in zip(*columns, strict=True))

    def _clean_bound_field(self, field: forms.BoundField) -> Any:
        # An untouched table keeps its stored values, or each save in US units would round them anew.
        if field.initial and (field.data or "").split() == self.prepare_value(field.initial).split():
            return field.initial
        return self.clean(field.data)

    def to_python(self, value: Any) -> dict[str, list[float]] | None:
        text = (value or "").strip()
        if len(text) > MAX_CHARACTERS:
            raise forms.ValidationError(_("This is too long to paste here."))
        try:
            return self._read(text) if text else None
        except InputError as error:
            raise forms.ValidationError(current_locale().render(error.problems[0].message)) from None

    def _read(self, text: str) -> dict[str, list[float]]:
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        table = open_table("\n".join(map(self._with_tabs, lines)).encode(errors="replace"))
        try:
            columns = table.read_numbers(range(len(table.names)))
        except InputError:
            if not current_locale().groups_by_comma:
                raise
            columns = replace(table, decimal_mark="point").read_numbers(range(len(table.names)))
        if len(columns) != len(self.columns) or np.isnan(columns).any() or len(columns[0]) < len(lines) - 1:
            raise forms.ValidationError(_("Each line needs exactly %(count)d numbers.") % {"count": len(self.columns)})
        named = zip(self.columns, table.names, columns, strict=True)
        return {key: _stored(key, header, numbers).tolist() for key, header, numbers in named}

    def _with_tabs(self, line: str) -> str:
        """Typed lines have spaces where those that were shown, or pasted, have tabs."""
        cells = line.split()
        is_typed = len(cells) == len(self.columns) and "\t" not in line
        return "\t".join(cell.rstrip(",;") for cell in cells) if is_typed else line.replace(";", "\t")


def _stored(key: str, header: str, numbers: Array) -> Array:
    unit = unit_in(header)
    if unit is None:
        return current_locale().stored(key, numbers)
    if unit.kind != _KIND_OF_KEY.get(key):
        details = {"header": header, "unit": current_locale().symbol(key)}
        raise forms.ValidationError(_("The column “%(header)s” is needed in %(unit)s.") % details)
    return numbers * unit.scale
