"""The form of the monthly bills that the baseline is checked against."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import format_number, parse_number
from audits.forms.base import AuditForm

_MONTH_FIRST = re.compile(r"(\d{1,2})[./-](\d{4})")


class BillsForm(AuditForm):
    bills = forms.CharField(
        label=_("Energy billed, kWh"),
        required=False,
        max_length=50_000,
        widget=forms.Textarea({"rows": 13, "placeholder": "2025-01 48200\n2025-02 44100"}),
        help_text=_("A line for each month: the month, a space, and the energy. Or paste two columns of cells."),
    )

    def stored_values(self) -> dict[str, Any]:
        bills = self.instance.bills or {"month": [], "energy_kwh": []}
        lines = zip(bills["month"], map(format_number, bills["energy_kwh"]), strict=True)
        return {"bills": "\n".join(map("\t".join, lines))}

    def clean_bills(self) -> dict[str, list[Any]] | None:
        bills: dict[str, list[Any]] = {"month": [], "energy_kwh": []}
        for number, line in enumerate(self.cleaned_data["bills"].splitlines(), 1):
            if not line.strip():
                continue
            month, energy = [*re.split(r"[\s;,]+", line.strip(), maxsplit=1), ""][:2]
            try:
                bills["energy_kwh"].append(parse_number(energy))
            except forms.ValidationError as error:
                details = {"number": number, "problem": error.messages[0]}
                raise forms.ValidationError(gettext("Line %(number)d: %(problem)s") % details) from None
            parts = _MONTH_FIRST.fullmatch(month)
            bills["month"].append(f"{parts[2]}-{parts[1]:0>2}" if parts else month)
        return bills if bills["month"] else None

    def apply(self) -> None:
        self.instance.bills = self.cleaned_data["bills"]
