"""A unit's `motor` and `drive` blocks."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from intake.document.base import Number, Power, Spec
from modeling.messages import InputError, message
from modeling.stations.motor import Drive, LoadCurve, Motor
from modeling.survey.amps import three_phase_power
from modeling.survey.motor_classes import CLASS_POWERS_KW, MOTOR_CLASSES, USUAL_POLES, class_efficiency

_PLATE_EFFICIENCIES = (0.55, 0.985)


def _not_a_fraction(percent: float) -> float:
    if percent <= 1:
        raise InputError("", message("Give the efficiency in percent, such as 95, and not as a fraction."))
    return percent


Efficiency = Annotated[Number, Field(gt=0, le=100), AfterValidator(_not_a_fraction)]
Voltage = Annotated[Number, Field(gt=0, le=1e5)]
Current = Annotated[Number, Field(gt=0, le=1e5)]


class LoadCurveSpec(Spec):
    """Efficiency against shaft power, as a percentage of the motor's rated power."""

    load_pct: list[Annotated[Number, Field(gt=0, le=200)]] = Field(min_length=2, max_length=50)
    efficiency_pct: list[Efficiency] = Field(min_length=2, max_length=50)

    def build(self) -> LoadCurve:
        points = sorted(zip(self.load_pct, self.efficiency_pct, strict=True))
        return tuple(load / 100 for load, _ in points), tuple(efficiency / 100 for _, efficiency in points)

    @model_validator(mode="after")
    def _lists_match(self) -> Self:
        self.require_same_length("load_pct", "efficiency_pct")
        if len(set(self.load_pct)) < len(self.load_pct):
            raise InputError("load_pct", message("A load is given twice."))
        return self


class MotorSpec(Spec):
    """A constant efficiency; with `rated_power_kw`, the efficiency at full load; or the motor's own curve.

    Without one, the efficiency follows from the class, or else from the voltage, current and power factor.
    """

    efficiency_pct: Efficiency | None = None
    rated_power_kw: Power | None = None
    by_load: LoadCurveSpec | None = None
    voltage_v: Voltage | None = Field(None, description="Rated, between lines, as the motor is connected.")
    current_a: Current | None = Field(None, description="Rated, at that voltage.")
    power_factor: Annotated[Number, Field(ge=0.3, le=1)] | None = Field(None, description="cos φ at full load.")
    efficiency_class: Literal["IE1", "IE2", "IE3", "IE4"] | None = None
    poles: Literal[2, 4, 6, 8] | None = Field(None, description="For the class; 4 if absent.")

    @property
    def plate_efficiency(self) -> float | None:
        """Rated power over √3·U·I·cos φ, where the nameplate has them all."""
        if not (self.rated_power_kw and self.voltage_v and self.current_a and self.power_factor):
            return None
        return self.rated_power_kw / float(three_phase_power(self.voltage_v, self.current_a, self.power_factor))

    @property
    def full_load_pct(self) -> float | None:
        """None for a motor that is given by its curve alone."""
        if self.efficiency_pct or self.by_load:
            return self.efficiency_pct
        if self.efficiency_class and self.rated_power_kw:
            return 100 * class_efficiency(self.efficiency_class, self.rated_power_kw, self.poles or USUAL_POLES)
        return self.plate_efficiency and 100 * self.plate_efficiency

    def build(self) -> Motor:
        return Motor(
            (self.full_load_pct or 100) / 100, self.rated_power_kw, self.by_load.build() if self.by_load else None
        )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.by_load and not self.rated_power_kw:
            raise InputError("rated_power_kw", message("An efficiency by load needs the motor's rated power."))
        if self.given("efficiency_pct", "by_load"):
            return self
        if self.efficiency_class:
            self._check_class(self.efficiency_class)
        elif self.plate_efficiency is None:
            raise InputError("efficiency_pct", message("This is required."), "required")
        elif not _PLATE_EFFICIENCIES[0] < self.plate_efficiency < _PLATE_EFFICIENCIES[1]:
            text = message(
                "Power, voltage, current and power factor imply an efficiency of {efficiency_pct}. Check them, or "
                "give the efficiency.",
                efficiency_pct=100 * self.plate_efficiency,
            )
            raise InputError("efficiency_pct", text)
        return self

    def _check_class(self, name: str) -> None:
        if not self.rated_power_kw:
            raise InputError(
                "rated_power_kw", message("An efficiency class needs the motor's rated power."), "required"
            )
        if self.rated_power_kw < 0.99 * CLASS_POWERS_KW[0] or (self.poles or USUAL_POLES) not in MOTOR_CLASSES[name]:
            text = message("The class has no figure for a motor of this size and number of poles. Give its efficiency.")
            raise InputError("efficiency_pct", text, "required")


class DriveSpec(Spec):
    """A variable-frequency drive. With no efficiency given, its losses follow from the motor's rated power."""

    efficiency_pct: Efficiency | None = None
    by_load: LoadCurveSpec | None = None

    def build(self) -> Drive:
        return Drive(self.efficiency_pct and self.efficiency_pct / 100, self.by_load.build() if self.by_load else None)
