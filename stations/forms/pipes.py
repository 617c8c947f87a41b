"""The rows of a system that is given by its pipes."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.forms import Form, NumberField, add_problems, rows_formset
from intake.document.pipes import MAX_PIPES, PipeSpec
from modeling.messages import InputError
from modeling.stations.pipes import FITTINGS
from stations.forms.blocks import block_of


class PipeForm(Form):
    length_m = NumberField(label=_("Length"), help_text=_("The longest pipe counts as the main."))
    diameter_mm = NumberField(label=_("Bore"), help_text=_("The inside diameter."))
    roughness_mm = NumberField(
        label=_("Roughness"), required=False, help_text=_("If empty, it is fitted to the known duty.")
    )
    hazen_williams = NumberField(
        label=_("Hazen-Williams C"), required=False, help_text=_("In place of the roughness, for water.")
    )
    fittings_k = NumberField(
        label=_("Other fittings, ΣK"), required=False, help_text=_("The sum of their loss coefficients.")
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, label in FITTINGS.items():
            self.fields[f"fittings_{name}"] = forms.IntegerField(label=gettext(label), min_value=0, required=False)

    def counts(self) -> list[forms.BoundField]:
        return [self[f"fittings_{name}"] for name in FITTINGS]

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            try:
                PipeSpec.parse(self.block())
            except InputError as error:
                add_problems(self, error)
        return self.cleaned_data

    def block(self) -> Mapping[str, Any]:
        counts = {name: count for name in FITTINGS if (count := self.cleaned_data[f"fittings_{name}"])}
        return block_of(PipeSpec, self.cleaned_data | {"fittings": counts})


PipeRows = rows_formset(PipeForm, MAX_PIPES)
