"""Importing a tariff from a record of OpenEI's Utility Rate Database."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from intake.document.base import MAX_NAME_LENGTH
from intake.document.tariff import MAX_TIERS, UrdbFile
from intake.urdb.omissions import plain
from intake.urdb.record import labelled, records_in
from stations.forms.charges import ChargeFields
from stations.importing.base import ImportForm, Saved
from stations.models import Tariff
from stations.tariff_details import tariff_details


class UrdbImport(ImportForm):
    label = _("Tariff: a record of OpenEI's URDB")
    key = "tariff"
    preview_template = "stations/data/urdb_preview.html"
    error_fields = {"urdb.label": "record"}

    record = forms.ChoiceField(label=_("Record"), help_text=_("The file holds several."))
    tier = forms.IntegerField(
        label=_("Tier"),
        required=False,
        min_value=1,
        max_value=MAX_TIERS,
        help_text=_("Only where a price has tiers. For a true saving, take the one in which the month's use ends."),
    )
    currency = ChargeFields.base_fields["currency"]
    price_per_kwh = NumberField(
        label=_("Added to every price"),
        unit=_("per kWh"),
        key="price",
        required=False,
        help_text=_("Riders, taxes or a supplier's price that the record lacks."),
    )
    co2_kg_per_kwh = ChargeFields.base_fields["co2_kg_per_kwh"]
    holidays = ChargeFields.base_fields["holidays"]

    def prepare(self, values: Mapping[str, Any]) -> None:
        self.names = {
            label: plain(each.get("name") or label, MAX_NAME_LENGTH)
            for label, each in labelled(records_in(self.content)).items()
        }
        choice: Any = self.fields["record"]
        choice.choices = [("", "—"), *((label, f"{name} ({label})") for label, name in self.names.items())]
        if len(self.names) == 1:
            del self.fields["record"]

    def guess(self) -> dict[str, Any]:
        label, name = next(iter(self.names.items()))
        return {
            "name": self.upload.stem if len(self.names) > 1 or name == label else name,
            "currency": "USD",
            "tier": 1,
        }

    def preview(self) -> dict[str, Any]:
        record = {"file": self.upload.name, "label": self.cleaned_data.get("record")} | self.given(
            UrdbFile.model_fields
        )
        self.tariff = Tariff(workspace=self.workspace, name=self.cleaned_data["name"])
        self.tariff.set_block(
            self.given(["currency", "price_per_kwh", "co2_kg_per_kwh", "holidays"]) | {"urdb": record}
        )
        return tariff_details(self.tariff, self.request.locale)

    def save(self) -> Saved:
        self.tariff.save()
        return Saved(self.tariff, gettext("“%(name)s” has been saved.") % {"name": self.tariff})
