"""The fields of a station's tank or well."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import NumberField
from intake.document.storage import StorageSpec
from modeling.messages import InputError, message
from stations.forms.blocks import block_of, flat
from stations.forms.columns import ColumnsField

NO_STORAGE = "none"
STORAGE_SIDES = {"discharge": _("It fills a tank"), "suction": _("It empties a well")}
_SHAPES = {"area_m2": _("Its area"), "diameter_m": _("Its diameter"), "volumes": _("A table of volumes")}


class StorageFields(forms.Form):
    """The side and the shape decide which other fields count. What the page hides is neither checked nor kept."""

    storage_side = forms.ChoiceField(
        label=_("The station's storage"),
        choices={NO_STORAGE: _("None: it follows the demand")} | STORAGE_SIDES,
        widget=forms.RadioSelect,
        initial=NO_STORAGE,
        required=False,
        help_text=_("With a tank the demand is what is drawn from it; with a well, what flows in."),
    )
    storage_shape = forms.ChoiceField(
        label=_("Its size is given by"), choices=_SHAPES, widget=forms.RadioSelect, initial="area_m2", required=False
    )
    storage_area_m2 = NumberField(label=_("Area"), required=False, help_text=_("Of the water's surface."))
    storage_diameter_m = NumberField(
        label=_("Diameter"), required=False, help_text=_("Inside, of an upright cylinder.")
    )
    storage_volumes = ColumnsField(
        label=_("Volume by level"), columns={"level_m": _("level"), "volume_m3": _("volume")}, required=False
    )
    storage_min_level_m = NumberField(
        label=_("Lowest level"), required=False, help_text=_("It counts as empty below this. Zero if left empty.")
    )
    storage_max_level_m = NumberField(label=_("Highest level"), required=False, help_text=_("It overflows above this."))
    storage_start_level_m = NumberField(
        label=_("Level at the start"), required=False, help_text=_("When the audit's period begins.")
    )
    storage_over_the_top = forms.BooleanField(
        label=_("Filled over its top"), required=False, help_text=_("The level then leaves the head alone.")
    )

    def show_storage(self, storage: Mapping[str, Any] | None) -> None:
        if storage:
            self.initial.update(flat(storage, "storage_"), storage_shape=next(key for key in _SHAPES if key in storage))

    def clean(self) -> dict[str, Any]:
        super().clean()
        side, shape = self.cleaned_data.get("storage_side"), self.cleaned_data.get("storage_shape")
        hidden = {key for key in _SHAPES if shape and key != shape} | ({"over_the_top"} if side == "suction" else set())
        for key in hidden if side in STORAGE_SIDES else StorageSpec.model_fields.keys() - {"side"}:
            self.errors.pop(f"storage_{key}", None)
            self.cleaned_data.pop(f"storage_{key}", None)
        return self.cleaned_data

    def typed_storage(self) -> dict[str, Any] | None:
        if self.cleaned_data["storage_side"] not in STORAGE_SIDES:
            return None
        over_the_top = {"storage_over_the_top": self.cleaned_data.get("storage_over_the_top") or None}
        block = block_of(StorageSpec, self.cleaned_data | over_the_top, "storage_")
        if (shape := self.cleaned_data["storage_shape"]) and shape not in block:
            raise InputError(f"storage.{shape}", message("This is required."), "required")
        return block
