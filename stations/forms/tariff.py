"""A tariff that is typed: one price, or prices by time of use."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form, NumberField, WorkspaceForm, rows_formset
from intake.document.tariff import PricePeriodSpec, TariffSpec
from stations.forms.blocks import KindForm, block_of
from stations.forms.seasons import SeasonForm
from stations.models import Tariff
from stations.models.tariff import KINDS


def clock_text(hour: float) -> str:
    return f"{int(hour):02}:{round(hour % 1 * 60):02}"


class HourField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return clock_text(value) if isinstance(value, int | float) else value

    def clean(self, value: Any) -> float:
        match = re.fullmatch(r"(\d\d?)(?:[:.](00|15|30|45))?", super().clean(value))
        if not match or (hour := int(match[1]) + int(match[2] or 0) / 60) > 24:
            raise forms.ValidationError(gettext("Enter a time on a quarter of an hour, such as 07:00 or 22:30."))
        return hour


class PricePeriodForm(SeasonForm):
    field_order = ["from_hour", "to_hour", "price_per_kwh", "days", "months"]

    from_hour = HourField(label=_("From"), initial=23, help_text=_("On the station's clock."))
    to_hour = HourField(label=_("Until"), initial=7, help_text=_("May be past midnight."))
    price_per_kwh = NumberField(label=_("Price"), unit=_("per kWh"), key="price", help_text=_("In these hours."))


class ChargeFields(Form):
    """What every tariff has beside its prices."""

    currency = forms.CharField(
        label=_("Currency"), max_length=12, required=False, initial=_("EUR"), help_text=_("A code or a sign.")
    )
    demand_charge_per_kw_month = NumberField(
        label=_("Demand charge"),
        unit=_("per kW a month"),
        key="price",
        required=False,
        help_text=_("Charged on each month's peak power. Leave empty if there is none."),
    )
    co2_kg_per_kwh = NumberField(
        label=_("CO₂ from the grid"),
        unit=_("kg/kWh"),
        key="factor",
        required=False,
        help_text=_("From your supplier. Leave empty to leave CO₂ out."),
    )


class TariffForm(KindForm, ChargeFields, WorkspaceForm):
    rows_kind = "periods"
    rows_class = rows_formset(PricePeriodForm, max_rows=48, min_rows=1)
    add_row_label = _("Add a period")
    field_order = ["name", "kind", "price_per_kwh"]

    kind = forms.ChoiceField(
        label=_("Kind of tariff"),
        choices={kind: KINDS[kind] for kind in ("flat", "periods")},
        initial="flat",
        widget=forms.RadioSelect,
    )
    price_per_kwh = NumberField(
        label=_("Price"), unit=_("per kWh"), key="price", help_text=_("With time of use: outside the periods below.")
    )

    class Meta:
        model = Tariff
        fields = ["name"]
        help_texts = {"name": _("How it appears in lists and reports.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.block:
            self.initial.update({"currency": "", **self.instance.block, "kind": self.instance.kind})

    def initial_rows(self) -> list[dict[str, Any]]:
        return (self.instance.block or {}).get("periods", [])

    def error_fields(self) -> dict[str, str]:
        return {}

    def block(self, rows: list[dict[str, Any]]) -> dict[str, Any]:
        return block_of(TariffSpec, self.cleaned_data | {"periods": [block_of(PricePeriodSpec, row) for row in rows]})
