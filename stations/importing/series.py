"""Importing a table with time stamps: what all share, and demand and prices."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property
from typing import Any, ClassVar
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from intake.document.files import DemandFile, PriceFile, TableOptions
from intake.document.tariff import TariffSpec
from intake.price_file import price_columns, price_currencies
from intake.tables.columns import FLOW, HEAD, PRICE, rival_columns
from intake.tables.reshaping import as_wide
from intake.tables.reshaping.day_pages import joined_days
from intake.tables.reshaping.lists import where_choices
from intake.tables.table import Table
from intake.tables.time_columns import date_columns, guess_clock_column, guess_time_column, value_columns
from modeling.messages import InputError
from stations.forms.charges import ChargeFields
from stations.importing.base import Saved, TableImportForm
from stations.importing.fields import ColumnField, OptionField, UnitField, WhereField
from stations.models import DemandProfile, Tariff
from stations.models.source import Source
from stations.source_charts import source_details

_DATE_ORDERS = {
    "day-first": _("Day first: 31/01/2024"),
    "month-first": _("Month first: 01/31/2024"),
    "year-first": _("Year first: 24/01/31"),
}
_GAPS = {"fill": _("A lost reading"), "hold": _("No change: the last value holds"), "zero": _("A stop: zero")}
VOLUME_KINDS = {"interval": _("Each interval's own"), "cumulative": _("A meter's running total")}
_TIME_FIELDS = ["where", "gaps", "time", "time_of_day", "date_order", "timezone", "decimal_mark"]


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
        {"start": _("The start of its interval"), "end": _("The end of its interval")},
        _("The start, unless the header says otherwise."),
    )
    where = WhereField(_("Rows to read"), {}, _("Where one file holds several meters, sites or markets."))
    gaps = OptionField(_("A missing row means"), _GAPS, _("Some systems write only on a change, or while a pump runs."))

    @cached_property
    def source(self) -> Source:
        return self.from_query("edit", self.model) or self.model(workspace=self.workspace)

    def prepare(self, values: Mapping[str, Any]) -> None:
        stamps = {name: values[name] for name in ("time", "time_of_day") if values.get(name) and "reread" not in values}
        self._options = {"file": self.upload.name, "where": WhereField.mapping(values.get("where")), **stamps}
        super().prepare(values)
        fields: Mapping[str, Any] = self.fields
        fields["timezone"].choices = [*fields["timezone"].choices, *_time_zones().items()]
        self._offer_rows(fields["where"])
        if self.table.labels is not None and self.table.written:
            for name in ("time", "time_of_day"):
                fields[name].offer(self.table.written.names)
        for name, field in fields.items():
            if isinstance(field, UnitField):
                field.offer(self.table.names, [values.get(name) or ""])
        self.order_fields([name for name in self.fields if name not in _TIME_FIELDS] + _TIME_FIELDS)

    def _offer_rows(self, field: WhereField) -> None:
        choices = [self.stored().get("where", {})]
        with suppress(InputError):
            choices += [{name: value} for name, value in where_choices(self.table)]
        field.offer(choices)
        field.widget.attrs["data-rereads"] = True
        if not any(choices):
            del self.fields["where"]

    def as_read(self, table: Table) -> Table:
        """A table that cannot be reshaped is shown as it is, and the preview says why."""
        try:
            return as_wide(joined_days([table]) or table, TableOptions.parse(self._options))
        except InputError:
            return table

    def joined(self, written: Mapping[str, Table]) -> Table | None:
        with suppress(InputError):
            if len(written) > 1 and not any(map(date_columns, written.values())):
                return (days := joined_days(written.values())) and self.as_read(days)
        return None

    def likely_table(self, tables: Mapping[str, Table]) -> Table:
        return max(tables.values(), key=lambda table: (guess_time_column(table) is not None, len(table.sample)))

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

    @cached_property
    def readings(self) -> list[int]:
        """The columns of numbers beside the time stamps."""
        time = guess_time_column(self.table)
        return value_columns(self.table, [] if time is None else [time, guess_clock_column(self.table, time)])

    def sole_name(self, columns: Sequence[int]) -> str:
        """Where several columns fit, none is chosen, and the user is asked."""
        return self.table.names[columns[0]] if len(columns) == 1 else ""

    def sample(self) -> dict[str, Any]:
        roles, names = self.column_roles(), [self.table.names[column] for column in self.readings]
        unused = [name for name in names if name not in roles]
        return super().sample() | {"unused": unused if len(unused) < len(names) else []}

    def block(self) -> dict[str, Any]:
        raise NotImplementedError

    def preview(self) -> dict[str, Any]:
        self.source.set_block(self.block())
        return source_details(self.source, self.request.locale)

    def save(self) -> Saved:
        self.source.name = self.cleaned_data["name"]
        seen = self.cleaned_data["seen_version"] or self.source.version
        self.source.version = self.source.version_with_readings(seen, self.upload)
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
    volume_is = OptionField(_("Volumes are"), VOLUME_KINDS, _("Only for a column of volumes."))
    head = ColumnField(_("Needed head"), _("Optional. It replaces the system curve."))
    head_unit = UnitField(_("Unit of head"), HEAD, _("Overrides the header."))
    keep_spikes = forms.BooleanField(label=_("Keep spikes"), required=False, help_text=_("If they are real flows."))

    def guess(self) -> dict[str, Any]:
        return super().guess() | {"flow": self.sole_name(rival_columns(self.table, FLOW, self.readings))}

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
        usual = str(self.fields["currency"].initial)
        columns = price_columns(self.table, self.readings, usual)
        found = set().union(*(price_currencies(self.table, column) for column in columns))
        sign = re.search(r"([A-Z]{3}|[€$£₽]|руб)\.? ?/", name := self.sole_name(columns))
        currency = sign[1] if sign else found.pop() if len(found) == 1 else usual
        return super().guess() | {"price": name, "currency": currency}

    def stored_tariff(self) -> Mapping[str, Any]:
        return self.source.block or {}

    def posted(self) -> Mapping[str, Any]:
        return self.request.POST

    def block(self) -> dict[str, Any]:
        prices = {"file": self.upload.name} | self.given(PriceFile.model_fields)
        return self.given(TariffSpec.model_fields) | {"prices": prices}
