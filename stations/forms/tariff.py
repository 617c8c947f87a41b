"""A tariff that is typed: one price, or prices by time of use."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import NumberField, WorkspaceForm, rows_formset
from intake.document.tariff import MAX_PERIODS, PricePeriodSpec, TariffSpec
from languages.tariffs import omission_message
from stations.forms.blocks import KindForm, block_of
from stations.forms.charges import ChargeFields, HourField
from stations.forms.seasons import SeasonForm
from stations.models import Tariff
from stations.models.tariff import KINDS


class PricePeriodForm(SeasonForm):
    field_order = ["from_hour", "to_hour", "price_per_kwh", "days", "name", "months"]

    from_hour = HourField(label=_("From"), initial=23, help_text=_("On the station's clock."))
    to_hour = HourField(label=_("Until"), initial=7, help_text=_("May be past midnight."))
    price_per_kwh = NumberField(label=_("Price"), unit=_("per kWh"), key="price", help_text=_("In these hours."))
    name = forms.CharField(label=_("Name"), required=False, help_text=_("Optional. As on the bill."))


class TariffForm(KindForm, ChargeFields, WorkspaceForm):
    rows_kind = "periods"
    rows_class = rows_formset(PricePeriodForm, max_rows=MAX_PERIODS, min_rows=1)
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
    source = forms.CharField(label=_("Source of the tariff"), required=False, help_text=_("Optional. For the report."))
    not_modelled = forms.TypedMultipleChoiceField(
        label=_("What the bill leaves out"),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The report names these. Untick one that does not apply, or that you have allowed for."),
    )

    class Meta:
        model = Tariff
        fields = ["name"]
        help_texts = {"name": _("How it appears in lists and reports.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.block:
            self.initial.update({"currency": "", **self.instance.block, "kind": self.instance.kind})
        omissions = [
            current_locale().render(omission_message(each["kind"], each.get("detail", ""))) for each in self._omissions
        ]
        choice: Any = self.fields["not_modelled"]
        choice.choices, self.initial["not_modelled"] = list(enumerate(omissions)), list(range(len(omissions)))
        if not omissions:
            del self.fields["not_modelled"]

    @property
    def _omissions(self) -> list[dict[str, str]]:
        return self.stored_tariff().get("not_modelled", [])

    def clean_not_modelled(self) -> list[dict[str, str]]:
        return [self._omissions[place] for place in self.cleaned_data["not_modelled"]]

    def stored_tariff(self) -> Mapping[str, Any]:
        return self.instance.block or {}

    def initial_rows(self) -> list[dict[str, Any]]:
        return (self.instance.block or {}).get("periods", [])

    def error_fields(self) -> dict[str, str]:
        return {}

    def block(self, rows: list[dict[str, Any]]) -> dict[str, Any]:
        return block_of(TariffSpec, self.cleaned_data | {"periods": [block_of(PricePeriodSpec, row) for row in rows]})
