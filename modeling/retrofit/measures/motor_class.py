from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from modeling.messages import InputError, Message, Notice, gettext_noop, message
from modeling.retrofit.measures.base import Site, UnitMeasure
from modeling.retrofit.measures.motor import NewMotor
from modeling.speed_models.base import Parameter
from modeling.stations.station import Unit
from modeling.survey.motor_classes import CLASS_POWERS_KW, USUAL_POLES, class_efficiency

# The least rpm of each number of poles, which holds at 50 Hz and at 60 Hz.
_LEAST_RPM = {2: 2000, 4: 1250, 6: 910, 8: 0}


@dataclass(frozen=True)
class MotorClass(UnitMeasure):
    """A motor of the same size in this IE class, for a unit whose own is worse.

    A borehole motor, known by its cable, gets none: such motors are far below their class.
    """

    ie_class: float = 4

    name = "motor_class"
    label = gettext_noop("A motor of a higher class")
    competes = False
    parameters = (
        Parameter("ie_class", gettext_noop("IE class"), gettext_noop("2, 3 or 4, for IE2 to IE4; 4 if empty."), 2, 4),
    )

    def __post_init__(self) -> None:
        if self.ie_class != round(self.ie_class):
            raise InputError("ie_class", message("Give the class as 2, 3 or 4."))

    @property
    def _class(self) -> str:
        return f"IE{round(self.ie_class)}"

    def _motor(self, site: Site) -> NewMotor:
        return NewMotor(round(100 * class_efficiency(self._class, site.size_kw, _poles(site.unit)), 2))

    def steps(self, site: Site) -> int:
        train = site.unit.train
        return 0 if (train and train.cable) or site.size_kw < CLASS_POWERS_KW[0] else self._motor(site).steps(site)

    def change(self, site: Site, step: int) -> dict[str, Any]:
        return self._motor(site).change(site, step)

    def priced_as(self) -> Message:
        return message("New motor of class {name}", name=self._class)

    def title(self, units: list[str] | Message) -> Message:
        return message("{name} motor for {units}", name=self._class, units=units)

    def sentence(self, units: list[str], change: Mapping[str, Any]) -> Message:
        return message(
            "Fit {units} with a motor of class {name}, which is at least {rated_pct} efficient.",
            units=units,
            name=self._class,
            rated_pct=change["motor"]["efficiency_pct"],
        )

    def cautions(self) -> Iterator[Notice]:
        text = message(
            "The class's efficiency is that of a dry 50 Hz motor; a submersible one is far below it. A better motor "
            "also slips less, and the slightly faster pump takes back part of the saving, which is not counted."
        )
        yield Notice("motor_class", text)


def _poles(unit: Unit) -> int:
    """By the pump's speed, where the motor turns it directly."""
    rpm, train = unit.pump.rated_speed_rpm, unit.train
    if not rpm or (train and (train.belt or train.efficiency < 1)):
        return USUAL_POLES
    return next(poles for poles, least in _LEAST_RPM.items() if rpm * unit.fixed_speed >= least)
