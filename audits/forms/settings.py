"""The forms of an audit's report details and assumptions."""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import NumberField, format_number
from audits.forms.base import AuditForm
from intake.document.scenarios import EconomicsSpec, ReportSpec
from intake.document.uncertainty import UncertaintySpec
from reporting.logo import MAX_LOGO_BYTES, clean_logo
from stations.forms.blocks import block_of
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
