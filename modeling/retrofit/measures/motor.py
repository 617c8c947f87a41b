from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import Message, gettext_noop, message
from modeling.retrofit.measures.base import Site, UnitMeasure
from modeling.speed_models.base import Parameter


@dataclass(frozen=True)
class NewMotor(UnitMeasure):
    """A motor of the same size with this efficiency at full load, for a unit whose own is worse."""

    efficiency_pct: float

    name = "motor"
    label = gettext_noop("A better motor")
    competes = False
    parameters = (
        Parameter("efficiency_pct", gettext_noop("New motor's efficiency"), gettext_noop("At full load."), 0, 100),
    )

    def steps(self, site: Site) -> int:
        today_pct = 100 * site.size_kw / site.unit.motor.input_power(site.size_kw)
        return int(self.efficiency_pct > today_pct + 1e-6 and not site.has_new_motor)

    def change(self, site: Site, step: int) -> dict[str, Any]:
        rated_power = site.unit.motor.rated_power
        return {
            "motor": {"efficiency_pct": self.efficiency_pct} | ({"rated_power_kw": rated_power} if rated_power else {})
        }

    def priced_as(self) -> Message:
        return message("New motor of {rated_pct}", rated_pct=self.efficiency_pct)

    def title(self, units: list[str] | Message) -> Message:
        return message("New motor for {units}", units=units)

    def sentence(self, units: list[str], change: Mapping[str, Any]) -> Message:
        return message(
            "Fit {units} with a motor that is {efficiency_pct} efficient.",
            units=units,
            efficiency_pct=self.efficiency_pct,
        )
