"""The form of the retrofit search's prices. Its fields come from the registry of measures."""

import dataclasses
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField, rows_formset
from audits.forms.base import AuditForm, MoneyField, show_currency
from intake.document.retrofit import CandidatePumpSpec, RetrofitSpec
from intake.document.station import MAX_UNITS
from modeling.messages import InputError, message
from modeling.retrofit.measures import MEASURES, UNIT_MEASURES, RetrofitMeasure
from stations.forms.blocks import block_of, flat
from stations.forms.station import MotorFields, pump_field


class CandidatePumpForm(MotorFields):
    pump = pump_field(help_text=_("Tried in place of a unit's pump, and as an added unit."))
    price = MoneyField(label=_("Installed price"), required=True, help_text=_("Of one pump, with any new motor."))

    def __init__(self, *args: Any, currency: str, **options: Any) -> None:
        super().__init__(*args, **options)
        show_currency(self, currency)

    def block(self) -> dict[str, Any]:
        return block_of(CandidatePumpSpec, self.cleaned_data | {"pump": str(self.cleaned_data["pump"].pk)})


CandidatePumpRows = rows_formset(CandidatePumpForm, MAX_UNITS)


def _measure_fields(measure: type[RetrofitMeasure]) -> dict[str, forms.Field]:
    """By their keys in the measure's block."""
    own: dict[str, forms.Field] = {
        each.key: NumberField(label=gettext(each.label), help_text=gettext(each.help), key=each.key, required=False)
        for each in measure.parameters
    }
    for each in dataclasses.fields(measure):
        if isinstance(each.default, int | float):
            own[each.name].widget.attrs["placeholder"] = own[each.name].prepare_value(each.default)
    if measure.name not in UNIT_MEASURES:
        return own | {"price": MoneyField(label=_("Price"), help_text=_("Of any sensor or work that this needs."))}
    return {
        "fixed": MoneyField(label=_("For each unit"), help_text=_("The fixed part of the installed price.")),
        "per_kw": MoneyField(label=_("For each kW"), per=_("kW"), help_text=_("Of the motor's rated power.")),
        **own,
    }


def _price_keys(name: str) -> tuple[str, ...]:
    return ("fixed", "per_kw") if name in UNIT_MEASURES else ("price",)


class RetrofitForm(AuditForm):
    restaging_price = MoneyField(label=_("Restaging"), help_text=_("Reprogramming the controller. Always tried."))
    budget = MoneyField(label=_("Budget"), help_text=_("Optional. Dearer options are left out."))

    def __init__(self, data: Any, **options: Any) -> None:
        super().__init__(data, **options)
        self._fields_of = {
            name: {f"{name}_{key}": field for key, field in _measure_fields(measure).items()}
            for name, measure in MEASURES.items()
        }
        for fields in self._fields_of.values():
            self.fields.update(fields)
        show_currency(self, self.instance.currency)
        shared = {"workspace": self.workspace, "currency": self.instance.currency}
        stored = [flat(candidate) for candidate in self.initial.get("pumps", [])]
        self.pumps = CandidatePumpRows(data, initial=stored, prefix="pumps", form_kwargs=shared)

    def measures(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(gettext(MEASURES[name].label), [self[key] for key in keys]) for name, keys in self._fields_of.items()]

    def stored_values(self) -> dict[str, Any]:
        prices = self.instance.retrofit or {}
        free = [name for name in MEASURES if name in prices and not prices[name].keys() & _price_keys(name)]
        return flat(prices) | {f"{name}_{_price_keys(name)[0]}": 0 for name in free}

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.pumps.is_valid()])

    def apply(self) -> None:
        for name, keys in self._fields_of.items():
            typed = {key.removeprefix(f"{name}_") for key in keys if self.cleaned_data[key] is not None}
            if typed and typed.isdisjoint(_price_keys(name)):
                raise InputError(f"{name}.{_price_keys(name)[0]}", message("Give a price, or 0 if this costs nothing."))
        pumps = [row.block() for row in self.pumps.kept_forms]
        self.instance.retrofit = block_of(RetrofitSpec, self.cleaned_data | {"pumps": pumps})
