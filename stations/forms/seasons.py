"""The part of the year and of the week that a typical day or a price holds for."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.dates import MONTHS_3
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form

DAYS = {"all": _("Every day"), "weekdays": _("Weekdays"), "weekends": _("Weekends")}
MONTH_NAMES = {number: capfirst(name) for number, name in MONTHS_3.items()}


class SeasonForm(Form):
    days = forms.ChoiceField(label=_("Days"), choices=DAYS, initial="all", help_text=_("Of the week."))
    months = forms.TypedMultipleChoiceField(
        label=_("Months"),
        choices=MONTH_NAMES,
        coerce=int,
        initial=list(MONTH_NAMES),
        widget=forms.CheckboxSelectMultiple({"class": "months"}),
    )


def season_text(block: Mapping[str, Any]) -> str:
    months = sorted(set(block.get("months", MONTH_NAMES)))
    listed = ", ".join(str(MONTH_NAMES[month]) for month in months) if len(months) < 12 else gettext("all year")
    return f"{DAYS[block.get('days', 'all')]}; {listed}"
