"""Searching the catalog, asking about a duty, and bringing pumps in."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import Form
from accounts.pages import MAX_SEARCH_LENGTH
from intake.document.base import MAX_NAME_LENGTH
from intake.document.pumps import DutyPointSpec
from intake.document.syntax import MAX_DOCUMENT_MB
from pumps.forms.fields import optional_number
from pumps.forms.fluid import FluidFields
from pumps.models.pump import SOURCE_LABELS


class DutyFields(Form):
    flow_m3h = optional_number(_("Pump flow"), "")
    head_m = optional_number(_("Head"), "")

    def duty(self) -> DutyPointSpec | None:
        typed = {key: value for key in DutyPointSpec.model_fields if (value := self.cleaned_data[key]) is not None}
        return DutyPointSpec.parse(typed) if typed else None


class SearchForm(DutyFields):
    q = forms.CharField(label=_("Name or notes"), required=False, max_length=MAX_SEARCH_LENGTH)
    source = forms.ChoiceField(label=_("Curve from"), required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        sources = [(source, current_locale().gettext(label)) for source, label in SOURCE_LABELS.items()]
        self.fields["source"].choices = [("", _("Any")), *sources]  # type: ignore[attr-defined]


class CalculatorForm(DutyFields, FluidFields):
    """A duty, and the liquid on which the pump's page shows everything."""


class ImportForm(Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_("JSON or YAML: exported pumps, or any audit file. A name that is taken gets a number."),
    )

    def content(self) -> bytes:
        """One byte more than the limit is enough for the reader to refuse it."""
        return self.cleaned_data["file"].read(MAX_DOCUMENT_MB * 2**20 + 1)


class LibraryForm(Form):
    name = forms.CharField(label=_("Name"), max_length=MAX_NAME_LENGTH, help_text=_("Its name in your catalog."))


class TrunkLineForm(LibraryForm):
    best_efficiency_pct = optional_number(_("Best efficiency"), _("From the data sheet; the source does not give it."))
    rated_speed_rpm = optional_number(
        _("Rated speed"), _("From the nameplate; the source does not give it."), min_value=1, max_value=1e5
    )
    best_flow_m3h = optional_number(_("Best flow"), _("If empty, found from the specific speed and the rated speed."))
