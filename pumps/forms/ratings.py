"""The pump's own figures that its tests depend on, so that both forms can ask for them."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from accounts.forms import Form
from pumps.forms.fields import optional_number

_NOZZLE_ENDS = ("inlet", "outlet")


class RatingFields(Form):
    rated_speed_rpm = optional_number(_("Rated speed"), _("The speed that the curve is for."))
    rated_frequency_hz = optional_number(_("Rated frequency"), _("If empty: 50 Hz, or 60 where the speed shows it."))
    inlet_diameter_mm = optional_number(
        _("Inlet diameter"), _("At the suction gauge; for the velocity head."), min_value=2, max_value=5000
    )
    outlet_diameter_mm = optional_number(
        _("Outlet diameter"), _("At the discharge gauge; for the velocity head."), min_value=2, max_value=5000
    )

    RATING_PATHS = {f"nozzles.{end}_diameter_m": f"{end}_diameter_mm" for end in _NOZZLE_ENDS}

    def show_ratings(self, block: dict[str, Any]) -> None:
        self.initial.update({key: block.get(key) for key in ("rated_speed_rpm", "rated_frequency_hz")})
        self.initial.update({f"{key}m": 1000 * value for key, value in block.get("nozzles", {}).items()})

    def ratings_block(self) -> dict[str, Any]:
        typed = self.cleaned_data
        nozzles = {f"{end}_diameter_m": (mm := typed[f"{end}_diameter_mm"]) and mm / 1000 for end in _NOZZLE_ENDS}
        return {key: typed[key] for key in ("rated_speed_rpm", "rated_frequency_hz")} | {"nozzles": nozzles}
