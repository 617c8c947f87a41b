"""The importer's choices of a column, a unit or a way of reading."""

import json
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, starmap
from typing import Any, cast

from django import forms
from django.utils.translation import gettext_lazy as _

from intake.document.files import TableOptions
from intake.tables.columns import Quantity, multiples_in
from intake.tables.labels import ANY
from intake.tables.units import UNITS, Unit, parse_unit, price_unit_in
from modeling.messages import InputError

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
        return unit.name if value and (unit := self._named(value)) else value

    def _named(self, text: str) -> Unit | None:
        unit = price_unit_in(text) if "price" in self.quantity.kinds else parse_unit(text)
        return unit if unit and unit.kind in self.quantity.kinds else None

    def offer(self, headers: Sequence[str], current: Iterable[str]) -> None:
        """Also the units that a header with a factor can mean, and rarer ones that were stored."""
        units = [*chain.from_iterable(map(multiples_in, headers)), *filter(None, map(self._named, current))]
        blank, *usual = cast(list[tuple[str, Any]], self.choices)
        rare = {unit.name: unit.name for unit in units if unit.kind in self.quantity.kinds}
        self.choices = [blank, *(each for each in rare.items() if each[0] not in dict(usual)), *usual]


class WhereField(OptionField):
    """Cleans to the `where` of a block. Each choice is that mapping as JSON."""

    def offer(self, choices: Iterable[Mapping[str, str]]) -> None:
        named = {self.prepare_value(each): ", ".join(starmap(_condition, each.items())) for each in choices if each}
        self.choices = [("", _("All rows")), *named.items()]

    def prepare_value(self, value: Any) -> Any:
        return (json.dumps(value, ensure_ascii=False) if value else "") if isinstance(value, Mapping) else value

    def clean(self, value: Any) -> Any:
        return self.mapping(super().clean(value)) or None

    @staticmethod
    def mapping(value: Any) -> dict[str, str]:
        """Empty for anything but a valid `where`."""
        try:
            where = json.loads(value) if isinstance(value, str) else value
            return TableOptions.parse({"file": "table", "where": where}).where
        except (InputError, ValueError, RecursionError):
            return {}


def _condition(column: str, value: str) -> str:
    return _("%(column)s: any, as one series") % {"column": column} if value == ANY else f"{column} = {value}"


def offer_columns(form: forms.BaseForm, names: Sequence[str]) -> None:
    for field in form.fields.values():
        if isinstance(field, ColumnField):
            field.offer(names)
