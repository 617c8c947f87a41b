"""The part of the year and of the week that a typical day or a price holds for."""

from django import forms
from django.utils.dates import MONTHS_3
from django.utils.text import capfirst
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
