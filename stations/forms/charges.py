"""What every tariff has beside its prices of energy: demand charges, a fixed charge and holidays."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, get_args

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import Form, NumberField, add_problems, parse_number, rows_formset
from intake.document.tariff import MAX_WINDOWS, DemandChargeSpec, IntervalMinutes, WindowSpec
from languages.tariffs import clock_text
from modeling.messages import InputError
from stations.forms.blocks import block_of
from stations.forms.seasons import MONTH_NAMES, SeasonForm

MORE_HOURS = "more-hours"
"""The basis of a row that only adds its hours to the charge above it."""


class HourField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return clock_text(value) if isinstance(value, int | float) else value

    def clean(self, value: Any) -> float:
        match = re.fullmatch(r"(\d\d?)(?:[:.](00|15|30|45))?", super().clean(value))
        if not match or (hour := int(match[1]) + int(match[2] or 0) / 60) > 24:
            raise forms.ValidationError(gettext("Enter a time on a quarter of an hour, such as 07:00 or 22:30."))
        return hour


class MonthlyPricesField(forms.CharField):
    unit = _("per kW a month")

    def prepare_value(self, value: Any) -> Any:
        if value is None or isinstance(value, str):
            return value
        text = "; ".join(f"{each:.15g}" for each in (value if isinstance(value, list) else [value]))
        return text.replace(".", ",") if current_locale().language == "ru" else text

    def clean(self, value: Any) -> float | list[float] | None:
        typed = [each for each in super().clean(value).split(";") if each.strip()]
        if len(typed) not in (0, 1, 12):
            raise forms.ValidationError(gettext("Enter one price, or twelve with semicolons between them."))
        prices = list(map(parse_number, typed))
        return prices if prices[1:] else next(iter(prices), None)


class HolidaysField(forms.CharField):
    widget = forms.Textarea({"rows": 2})

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str] | None:
        """A date with points can only have its day first."""
        days = re.findall(r"[^\s,;]+", super().clean(value))
        dotted = (re.fullmatch(r"(\d\d?)\.(\d\d)(?:\.(\d{4}))?", day) for day in days)
        return [
            "-".join(filter(None, [parts[3], parts[2], parts[1].zfill(2)])) if parts else day
            for day, parts in zip(days, dotted, strict=True)
        ] or None


class DemandChargeForm(SeasonForm):
    basis = forms.ChoiceField(
        label=_("Charged on"),
        choices={
            "monthly-peak": _("The month's peak"),
            "mean-daily-peak": _("The mean of daily peaks"),
            "mean-load": _("The mean load"),
            MORE_HOURS: _("More hours of the charge above"),
        },
        initial="monthly-peak",
        help_text=_("Within the hours below."),
    )
    price_per_kw_month = MonthlyPricesField(
        label=_("Price"), required=False, max_length=400, help_text=_("Or twelve from January, with semicolons.")
    )
    name = forms.CharField(label=_("Name"), required=False, help_text=_("Optional. As on the bill."))
    from_hour = HourField(label=_("From"), initial=0, help_text=_("On the station's clock."))
    to_hour = HourField(label=_("Until"), initial=24, help_text=_("May be past midnight."))
    interval_minutes = forms.TypedChoiceField(
        label=_("Demand interval, min"),
        choices=[("", "—"), *((each, each) for each in get_args(IntervalMinutes))],
        coerce=int,
        required=False,
        help_text=_("Unless chosen, 15; for daily peaks, 60."),
    )
    ratchet_pct = NumberField(
        label=_("Ratchet"), required=False, help_text=_("The share of an earlier peak that is billed at least.")
    )
    ratchet_months = forms.IntegerField(
        label=_("Months that it looks back"), required=False, help_text=_("11 if left empty.")
    )
    ratchet_set_in = forms.TypedMultipleChoiceField(
        label=_("Months whose peaks set it"),
        choices=MONTH_NAMES,
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "months"}),
        help_text=_("All, if none is ticked."),
    )

    def field_groups(self) -> list[list[forms.BoundField]]:
        groups = (
            ("basis", "price_per_kw_month", "name", "from_hour", "to_hour", "days", "months"),
            ("ratchet_pct", "ratchet_months", "interval_minutes", "ratchet_set_in"),
        )
        return [[self[name] for name in names] for names in groups]

    def clean(self) -> None:
        if self.errors:
            return
        spec = WindowSpec if self.cleaned_data["basis"] == MORE_HOURS else DemandChargeSpec
        try:
            self.block = spec.parse(block_of(spec, self.cleaned_data)).model_dump(exclude_defaults=True)
        except InputError as error:
            add_problems(self, error)


ChargeRows = rows_formset(DemandChargeForm, max_rows=MAX_WINDOWS)


def _as_rows(charges: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    for charge in charges:
        yield charge
        yield from (window | {"basis": MORE_HOURS} for window in charge.get("more_hours", []))


class ChargeFields(Form):
    """Its `charge_rows` are checked with it, and come out as `demand_charges` among its cleaned values."""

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
    fixed_charge_per_month = NumberField(
        label=_("Fixed charge"),
        unit=_("a month"),
        key="price",
        required=False,
        help_text=_("Part of the cost, never of a saving."),
    )
    co2_kg_per_kwh = NumberField(
        label=_("CO₂ from the grid"),
        unit=_("kg/kWh"),
        key="factor",
        required=False,
        help_text=_("From your supplier. Leave empty to leave CO₂ out."),
    )
    period_repeats = forms.BooleanField(
        label=_("The year before had the same peaks"),
        required=False,
        help_text=_("For a ratchet. Otherwise no peak before the demand's first month counts."),
    )
    holidays = HolidaysField(
        label=_("Holidays, billed as weekends"),
        required=False,
        help_text=_("2025-12-25 for one day, 12-25 for that day of every year; or 25.12.2025 and 25.12."),
    )

    def stored_tariff(self) -> Mapping[str, Any]:
        """The block that is being edited; empty for a new tariff."""
        raise NotImplementedError

    def posted(self) -> Mapping[str, Any]:
        return self.data

    @cached_property
    def charge_rows(self) -> Any:
        sent = self.posted() if "charges-TOTAL_FORMS" in self.posted() else None
        stored = list(_as_rows(self.stored_tariff().get("demand_charges", [])))
        return ChargeRows(sent, initial=stored, prefix="charges")

    def clean(self) -> dict[str, Any]:
        super().clean()
        values, stored = self.cleaned_data, self.stored_tariff()
        values["period_repeats"] = values.get("period_repeats") or None
        values["demand_charges"] = self._charges() if self.charge_rows.is_bound else stored.get("demand_charges")
        values |= {key: stored.get(key) for key in ("source", "not_modelled") if key not in self.fields}
        return values

    def _charges(self) -> list[dict[str, Any]] | None:
        charges: list[dict[str, Any]] = []
        if not self.charge_rows.is_valid():
            self.add_error(None, gettext("A demand charge below needs correcting."))
            return None
        for row in self.charge_rows.kept_forms:
            if row.cleaned_data["basis"] != MORE_HOURS:
                charges.append(row.block)
            elif charges:
                charges[-1].setdefault("more_hours", []).append(row.block)
            else:
                row.add_error("basis", gettext("There is no charge above this row."))
                self.add_error(None, gettext("A demand charge below needs correcting."))
                break
        return charges or None
