"""The form that starts a survey."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.context import current_locale
from accounts.forms import WorkspaceForm
from stations.models import Station, Survey
from stations.surveys.fields import usual_units


class NewSurveyForm(WorkspaceForm):
    station = forms.ModelChoiceField(
        Station.objects.only("name"),
        label=_("Station"),
        required=False,
        empty_label=_("A new station"),
        help_text=_("A stored station brings its units and their nameplates."),
    )

    class Meta:
        model = Survey
        fields = ["station", "name"]
        labels = {"name": _("Station's name")}
        help_texts = {"name": _("As the client knows it.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["name"].required = False

    def clean_name(self) -> str:
        station = self.cleaned_data.get("station")
        if not (name := self.cleaned_data["name"] or (station and station.name)):
            raise forms.ValidationError(gettext("Give the station's name."))
        return name

    def store(self) -> Survey:
        survey, system = self.instance, current_locale().units
        survey.sheet = {"currency": "USD" if system == "us" else gettext("EUR")}
        if not survey.station:
            survey.sheet["units"] = [{"name": "P1", "read_in": usual_units(system)}]
        survey.save()
        return survey
