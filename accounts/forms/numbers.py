"""Numbers as people type them, in their own units."""

import math
import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from accounts.context import current_locale

SHOWN_DIGITS = 7
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_COMMA_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}((,\d{3})+\.\d*|(,\d{3}){2,})")
_POINT_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})")
_ONE_COMMA_GROUP = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def parse_number(typed: str) -> float:
    """Read a number with a decimal point or comma, and with or without groups of thousands."""
    text = re.sub(r"\s", "", typed).replace("−", "-")
    if _ONE_COMMA_GROUP.fullmatch(text) and current_locale().groups_by_comma:
        text = text.replace(",", "")
    if _ONE_COMMA_GROUP.fullmatch(text) and current_locale().language == "en":
        readings = {"typed": text, "whole": text.replace(",", ""), "fraction": text.replace(",", ".")}
        raise forms.ValidationError(_("“%(typed)s” can be read two ways. Type %(whole)s or %(fraction)s.") % readings)
    if _COMMA_GROUPS.fullmatch(text):
        text = text.replace(",", "")
    elif _POINT_GROUPS.fullmatch(text):
        text = text.replace(".", "")
    if len(text) > 50 or not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text.replace(",", "."))):
        raise forms.ValidationError(_("Enter a number."), "invalid")
    return number


def format_number(value: float) -> str:
    """A number for an input box: the reader's decimal mark, and no groups."""
    text = f"{float(f'{value:.{SHOWN_DIGITS}g}'):.15g}"
    return text.replace(".", ",") if current_locale().language == "ru" else text


class NumberField(forms.Field):
    """Shown in the reader's units and cleaned to those of `key`, which is the field's name unless given.

    `unit` is a label for a quantity that is not converted, such as a currency. The limits are in the key's units.
    """

    def __init__(
        self,
        *,
        key: str = "",
        unit: Any = "",
        min_value: float | None = None,
        max_value: float | None = None,
        **options: Any,
    ) -> None:
        super().__init__(**options)
        self.key, self.fixed_unit, self.min_value, self.max_value = key, unit, min_value, max_value

    @property
    def unit(self) -> str:
        return str(self.fixed_unit) or current_locale().symbol(self.key)

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> forms.BoundField:
        self.key = self.key or field_name
        return super().get_bound_field(form, field_name)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        return {"inputmode": "decimal", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return format_number(current_locale().shown(self.key, value)) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        return float(current_locale().stored(self.key, parse_number(str(value))))

    def validate(self, value: float | None) -> None:
        super().validate(value)
        if value is None:
            return
        locale = current_locale()
        if self.min_value is not None and value < self.min_value:
            raise forms.ValidationError(
                _("Enter %(limit)s or more.") % {"limit": locale.quantity(self.key, self.min_value)}
            )
        if self.max_value is not None and value > self.max_value:
            raise forms.ValidationError(
                _("Enter %(limit)s or less.") % {"limit": locale.quantity(self.key, self.max_value)}
            )

    def has_changed(self, initial: Any, data: Any) -> bool:
        return (self.prepare_value(initial) or "") != (data or "")

    def _clean_bound_field(self, field: forms.BoundField) -> Any:
        # An untouched box keeps its stored value, or each save in US units would round it anew.
        if isinstance(field.initial, int | float) and (
            self.disabled or not self.has_changed(field.initial, field.data)
        ):
            return float(field.initial)
        return self.clean(None if self.disabled else field.data)


class NumberListField(NumberField):
    """A few numbers in one box, parted by semicolons, or by a comma and a space."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        return {"autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(super().prepare_value, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[float]:
        return list(map(super().clean, filter(str.strip, re.split(r";|,\s", value or ""))))

    def _clean_bound_field(self, field: forms.BoundField) -> Any:
        is_untouched = field.initial and not self.has_changed(field.initial, field.data)
        return field.initial if is_untouched else self.clean(field.data)
