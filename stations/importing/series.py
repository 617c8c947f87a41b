"""Importing a table with time stamps: what all share, and demand and prices."""

import re
from collections.abc import Mapping
from functools import cache, cached_property
from typing import Any, ClassVar
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from intake.document.files import DemandFile, PriceFile
from intake.document.tariff import TariffSpec
from intake.tables.columns import FLOW, HEAD, PRICE, Quantity, likely_columns, numeric_columns
from intake.tables.time_columns import guess_clock_column, guess_time_column
from stations.forms.tariff import ChargeFields
from stations.importing.base import Saved, TableImportForm
from stations.importing.fields import ColumnField, OptionField, UnitField
from stations.models import DemandProfile, Tariff
from stations.models.source import Source
from stations.source_charts import source_details

_DATE_ORDERS = {
    "day-first": _("Day first: 31/01/2024"),
    "month-first": _("Month first: 01/31/2024"),
    "year-first": _("Year first: 24/01/31"),
}
_TIME_FIELDS = ["time", "time_of_day", "date_order", "timezone", "decimal_mark"]


@cache
def _time_zones() -> dict[str, str]:
    return {name: name.replace("_", " ") for name in sorted(available_timezones()) if "/" in name or name == "UTC"}


class SeriesImport(TableImportForm):
    model: ClassVar[type[Source]]
    preview_template = "stations/data/overview.html"
    rare_field_names = ("stamp_at", *TableImportForm.rare_field_names)

    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=1, max_value=2**31 - 2)
    time = ColumnField(_("Date and time"), _("The column of time stamps, or of dates."))
    time_of_day = ColumnField(_("Time of day"), _("Only where it has a column of its own."))
    date_order = OptionField(_("Date order"), _DATE_ORDERS, _("Needed if no day is above 12."))
    timezone = OptionField(_("Time zone"), {}, _("The station's. Summer time is recognised without it."))
    stamp_at = OptionField(
        _("A time stamp marks"),
        {"end": _("The end of its interval")},
        _("Matters for prices that change by the hour."),
        _("The start of its interval"),
    )

    @cached_property
    def source(self) -> Source:
        return self.from_query("edit", self.model) or self.model(workspace=self.workspace)

    def prepare(self, values: Mapping[str, Any]) -> None:
        super().prepare(values)
        zones: Any = self.fields["timezone"]
        zones.choices = [*zones.choices, *_time_zones().items()]
        self.order_fields([name for name in self.fields if name not in _TIME_FIELDS] + _TIME_FIELDS)

    def stored(self) -> dict[str, Any]:
        if self.source._state.adding:
            return {}
        values = self.source.block | (self.model.table_of(self.source.block) or {})
        return values | {"name": self.source.name, "seen_version": self.source.version}

    def guess(self) -> dict[str, Any]:
        values = super().guess() | {"sheet": self.table.sheet.name}
        if (time := guess_time_column(self.table)) is not None:
            values["time"] = self.table.names[time]
            if (clock := guess_clock_column(self.table, time)) is not None:
                values["time_of_day"] = self.table.names[clock]
        return values

    def only_column_of(self, quantity: Quantity, stamps: Mapping[str, Any]) -> str:
        """Where several columns fit, none is chosen, and the user is asked."""
        taken = (stamps.get("time"), stamps.get("time_of_day"))
        among = [column for column in numeric_columns(self.table) if self.table.names[column] not in taken]
        likely = likely_columns(self.table, quantity, among) or among
        return self.table.names[likely[0]] if len(likely) == 1 else ""

    def block(self) -> dict[str, Any]:
        raise NotImplementedError

    def preview(self) -> dict[str, Any]:
        self.source.set_block(self.block())
        return source_details(self.source, self.request.locale)

    def save(self) -> Saved:
        self.source.name = self.cleaned_data["name"]
        self.source.version = self.cleaned_data["seen_version"] or self.source.version
        self.source.save()
        return Saved(self.source, gettext("“%(name)s” has been saved.") % {"name": self.source})


class DemandImport(SeriesImport):
    label = _("Demand: flows over time")
    key = "demand"
    model = DemandProfile
    unit_fields = {"flow": "flow_unit", "head": "head_unit"}
    rare_field_names = ("keep_spikes", *SeriesImport.rare_field_names)

    flow = ColumnField(pgettext_lazy("demand", "Flow"), _("A flow, a volume for each interval, or a meter's total."))
    flow_unit = UnitField(_("Unit of flow"), FLOW, _("Overrides the header."))
    volume_is = OptionField(
        _("Volumes are"),
        {"interval": _("Each interval's own"), "cumulative": _("A meter's running total")},
        _("Only for a column of volumes."),
    )
    head = ColumnField(_("Needed head"), _("Optional. It replaces the system curve."))
    head_unit = UnitField(_("Unit of head"), HEAD, _("Overrides the header."))
    keep_spikes = forms.BooleanField(label=_("Keep spikes"), required=False, help_text=_("If they are real flows."))

    def guess(self) -> dict[str, Any]:
        values = super().guess()
        return values | {"flow": self.only_column_of(FLOW, values)}

    def block(self) -> dict[str, Any]:
        return {"file": self.upload.name} | self.given(DemandFile.model_fields)


class PricesImport(ChargeFields, SeriesImport):
    label = _("Hourly prices")
    key = "tariff"
    model = Tariff
    unit_fields = {"price": "price_unit"}
    field_order = ["name", "sheet", "price", "price_unit", "currency", "price_per_kwh"]

    price = ColumnField(_("Price"), _("Negative prices are kept."))
    price_unit = UnitField(_("Unit of price"), PRICE, _("Overrides the header."))
    price_per_kwh = NumberField(
        label=_("Fixed part"),
        unit=_("per kWh"),
        key="price",
        required=False,
        help_text=_("Network fees and taxes, added to every price."),
    )

    def guess(self) -> dict[str, Any]:
        values = super().guess()
        column = self.only_column_of(PRICE, values)
        currency = re.search(r"([A-Z]{3}|[€$£₽]|руб)\.? ?/", column)
        return values | {"price": column, "currency": currency[1] if currency else self.fields["currency"].initial}

    def block(self) -> dict[str, Any]:
        prices = {"file": self.upload.name} | self.given(PriceFile.model_fields)
        return self.given(TariffSpec.model_fields) | {"prices": prices}
