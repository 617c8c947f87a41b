"""The importer's choices of a column, a unit or a way of reading."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from intake.tables.columns import Quantity
from intake.tables.units import UNITS, parse_unit

_DETECT = _("Detect")


class OptionField(forms.ChoiceField):
    """A choice that can be left to the reader of the table."""

    def __init__(self, label: Any, choices: Mapping[str, Any], help_text: Any = "", blank: Any = _DETECT) -> None:
        super().__init__(label=label, choices={"": blank, **choices}, required=False, help_text=help_text)


class ColumnField(OptionField):
    def __init__(self, label: Any, help_text: Any = "") -> None:
        super().__init__(label, {}, help_text, "—")

    def offer(self, names: Sequence[str]) -> None:
        self.choices = [("", "—"), *zip(names, names, strict=True)]


class UnitField(OptionField):
    def __init__(self, label: Any, quantity: Quantity, help_text: Any = "") -> None:
        units = {unit.name: _(unit.label) for unit in UNITS if unit.kind in quantity.kinds}
        super().__init__(label, units, help_text, _("As in the header"))
        self.quantity = quantity

    def prepare_value(self, value: Any) -> Any:
        """An audit file may spell the unit in another way."""
        return unit.name if value and (unit := parse_unit(value)) else value


def offer_columns(form: forms.BaseForm, names: Sequence[str]) -> None:
    for field in form.fields.values():
        if isinstance(field, ColumnField):
            field.offer(names)
