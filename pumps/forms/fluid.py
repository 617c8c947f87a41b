"""The liquid, as fields of any form."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from accounts.forms import Form, NumberField
from intake.document.fluid import FluidSpec


class FluidFields(Form):
    """The fields are named as the keys of the audit file's `fluid`, so that block serves as `initial`."""

    water_temperature_c = NumberField(
        label=_("Water temperature"), required=False, help_text=_("With all three left empty: water at 20 °C.")
    )
    density_kg_m3 = NumberField(label=_("Density"), required=False, help_text=_("For a liquid other than water."))
    viscosity_cst = NumberField(
        label=_("Viscosity"), required=False, help_text=_("For oil and the like: corrects the pumps' water curves.")
    )

    def fluid_block(self) -> dict[str, Any]:
        return {key: value for key in FluidSpec.model_fields if (value := self.cleaned_data.get(key)) is not None}
