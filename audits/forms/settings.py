"""The forms of an audit's report details, assumptions and retrofit prices."""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import NumberField, format_number, rows_formset
from audits.forms.base import AuditForm, MoneyField, show_currency
from intake.document.retrofit import CandidatePumpSpec, RetrofitSpec
from intake.document.scenarios import EconomicsSpec, ReportSpec
from intake.document.station import MAX_UNITS
from intake.document.uncertainty import UncertaintySpec
from modeling.messages import InputError, message
from reporting.logo import MAX_LOGO_BYTES, clean_logo
from stations.forms.blocks import block_of, flat
from stations.forms.station import MotorFields, pump_field
from study.result.classic import ClassicEstimate


class ReportForm(AuditForm):
    client = forms.CharField(label=_("Client"), required=False, help_text=_("For the report's first page."))
    auditor = forms.CharField(label=_("Auditor"), required=False, help_text=_("Your name, or your firm's."))
    remarks = forms.CharField(
        label=_("Remarks"),
        required=False,
        widget=forms.Textarea({"rows": 5}),
        help_text=_("Your own findings and advice."),
    )
    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
        help_text=_("A PNG or JPEG of up to 2 MB."),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)
    units = forms.ChoiceField(
        label=_("Units in the report"),
        required=False,
        choices={"": _("As the reader prefers"), "si": _("SI units"), "us": _("US units")},
        help_text=_("For the PDF and the spreadsheet."),
    )

    class Meta(AuditForm.Meta):
        fields = ["name", "description"]
        labels = {"name": _("Audit's name"), "description": _("Scope")}
        help_texts = {"name": _("The title of the report."), "description": _("What the audit covers, in a few lines.")}
        widgets = {"description": forms.Textarea({"rows": 3})}

    def stored_values(self) -> dict[str, Any]:
        return self.instance.report

    def clean(self) -> dict[str, Any]:
        # A browser ends lines in its own way, which would make an untouched text count as changed.
        for name in self.cleaned_data.keys() & {"description", "remarks"}:
            self.cleaned_data[name] = self.cleaned_data[name].replace("\r\n", "\n")
        return self.cleaned_data

    def apply(self) -> None:
        values = self.cleaned_data
        logo = "" if values["remove_logo"] else self.instance.report.get("logo_base64", "")
        if values["logo"]:
            logo = b64encode(clean_logo(values["logo"].read(MAX_LOGO_BYTES + 1))).decode()
        self.instance.report = block_of(ReportSpec, values | {"logo_base64": logo})


class AssumptionsForm(AuditForm):
    """The coefficients of the classic estimates are those of the latest result, which knows their derived values."""

    discount_rate_pct = NumberField(label=_("Discount rate"), help_text=_("A year, for NPV and discounted payback."))
    lifetime_years = forms.IntegerField(
        label=_("Lifetime, years"), help_text=_("For how long the savings are counted.")
    )
    price_growth_pct = NumberField(label=_("Growth of the price"), help_text=_("Of electricity, a year."))
    head_pct = NumberField(label=_("Pumps' head"), help_text=_("How far the real curve may lie from the one entered."))
    efficiency_pct = NumberField(label=_("Pumps' efficiency"), help_text=_("As a share of the efficiency itself."))
    static_head_pct = NumberField(label=_("Static head"), help_text=_("Less if it was measured, more if guessed."))
    flow_pct = NumberField(label=_("Demand"), help_text=_("The error of the flow meter or of the estimate."))
    seed = forms.IntegerField(label=_("Seed"), help_text=_("The same seed gives the same range."))

    def __init__(self, *args: Any, estimates: Sequence[ClassicEstimate], **options: Any) -> None:
        super().__init__(*args, **options)
        self.estimates, locale = [each for each in estimates if each.coefficients], current_locale()
        for estimate in self.estimates:
            for coefficient in estimate.coefficients:
                field = self.fields[f"{estimate.method}_{coefficient.key}"] = NumberField(
                    label=coefficient.label.text(locale),
                    key=coefficient.key,
                    required=False,
                    initial=self.instance.classic.get(estimate.method, {}).get(coefficient.key),
                )
                if not coefficient.overridden:
                    derived = float(f"{locale.shown(coefficient.key, coefficient.value):.4g}")
                    field.widget.attrs["placeholder"] = format_number(derived)

    def stored_values(self) -> dict[str, Any]:
        audit = self.instance
        return EconomicsSpec.parse(audit.economics).model_dump() | UncertaintySpec.parse(audit.uncertainty).model_dump()

    def methods(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (each.title.text(current_locale()), [self[f"{each.method}_{one.key}"] for one in each.coefficients])
            for each in self.estimates
        ]

    def apply(self) -> None:
        audit, values = self.instance, self.cleaned_data
        audit.economics, audit.uncertainty = block_of(EconomicsSpec, values), block_of(UncertaintySpec, values)
        classic = dict(audit.classic)
        for estimate in self.estimates:
            typed = {each.key: values[f"{estimate.method}_{each.key}"] for each in estimate.coefficients}
            classic[estimate.method] = {key: value for key, value in typed.items() if value is not None}
        audit.classic = {method: overrides for method, overrides in classic.items() if overrides}


class CandidatePumpForm(MotorFields):
    pump = pump_field(help_text=_("Tried in place of a unit's pump, and as an added unit."))
    price = MoneyField(label=_("Installed price"), required=True, help_text=_("Of one pump, with any new motor."))

    def __init__(self, *args: Any, currency: str, **options: Any) -> None:
        super().__init__(*args, **options)
        show_currency(self, currency)

    def block(self) -> dict[str, Any]:
        return block_of(CandidatePumpSpec, self.cleaned_data | {"pump": str(self.cleaned_data["pump"].pk)})


CandidatePumpRows = rows_formset(CandidatePumpForm, MAX_UNITS)


def _fixed_price() -> MoneyField:
    return MoneyField(label=_("For each unit"), help_text=_("The fixed part of the installed price."))


def _price_by_power() -> MoneyField:
    return MoneyField(label=_("For each kW"), per=_("kW"), help_text=_("Of the motor's rated power."))


class RetrofitForm(AuditForm):
    drive_fixed, drive_per_kw = _fixed_price(), _price_by_power()
    trim_fixed, trim_per_kw = _fixed_price(), _price_by_power()
    trim_min_diameter_pct = NumberField(
        label=_("Smallest impeller"), required=False, help_text=_("As a share of the full diameter; 80 if empty.")
    )
    overhaul_fixed, overhaul_per_kw = _fixed_price(), _price_by_power()
    motor_fixed, motor_per_kw = _fixed_price(), _price_by_power()
    motor_efficiency_pct = NumberField(label=_("New motor's efficiency"), required=False, help_text=_("At full load."))
    setpoint_head_reduction_m = NumberField(
        label=_("Lower the needed head by"), required=False, help_text=_("As far as the consumers allow.")
    )
    setpoint_price = MoneyField(label=_("Price"), help_text=_("Of any sensor or work that this needs."))
    restaging_price = MoneyField(label=_("Restaging"), help_text=_("Reprogramming the controller. Always tried."))
    budget = MoneyField(label=_("Budget"), help_text=_("Optional. Dearer options are left out."))

    def __init__(self, data: Any, **options: Any) -> None:
        super().__init__(data, **options)
        shared = {"workspace": self.workspace, "currency": self.instance.currency}
        stored = [flat(candidate) for candidate in self.initial.get("pumps", [])]
        self.pumps = CandidatePumpRows(data, initial=stored, prefix="pumps", form_kwargs=shared)

    def stored_values(self) -> dict[str, Any]:
        prices = self.instance.retrofit or {}
        priced_by_unit = prices.keys() & {"drive", "trim", "overhaul", "motor"}
        free = {f"{measure}_fixed": 0 for measure in priced_by_unit if not prices[measure].keys() & {"fixed", "per_kw"}}
        return flat(prices) | free

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.pumps.is_valid()])

    def apply(self) -> None:
        for measure, detail in (("trim", "trim_min_diameter_pct"), ("motor", "motor_efficiency_pct")):
            prices = (self.cleaned_data[f"{measure}_fixed"], self.cleaned_data[f"{measure}_per_kw"])
            if self.cleaned_data[detail] is not None and prices == (None, None):
                raise InputError(f"{measure}.fixed", message("Give a price, or 0 if this costs nothing."))
        pumps = [row.block() for row in self.pumps.kept_forms]
        self.instance.retrofit = block_of(RetrofitSpec, self.cleaned_data | {"pumps": pumps})
