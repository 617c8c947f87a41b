"""Choosing a span of readings."""

import datetime as dt
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form
from intake.readings.clock import NO_KEY_BEYOND


class StationTimeField(forms.Field):
    """A time on the station's clock, which the server's time zone must not touch."""

    widget = forms.DateTimeInput(attrs={"type": "datetime-local", "step": 1})
    default_error_messages = {"invalid": _("Give a date and a time, such as 2025-03-01T13:00.")}

    def to_python(self, value: Any) -> dt.datetime | None:
        try:
            return dt.datetime.fromisoformat(value) if value else None
        except ValueError:
            raise forms.ValidationError(self.error_messages["invalid"], "invalid") from None


class SpanForm(Form):
    start = StationTimeField(label=_("First time"), required=False, help_text=_("On the station's clock."))
    end = StationTimeField(label=_("Last time"), required=False, help_text=_("A row at this very time is included."))
    row = forms.IntegerField(
        widget=forms.HiddenInput, required=False, min_value=-NO_KEY_BEYOND, max_value=NO_KEY_BEYOND
    )

    @property
    def is_limited(self) -> bool:
        return any(value is not None for value in self.cleaned_data.values())
