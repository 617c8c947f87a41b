"""Losses in the motor and the drive."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from modeling.physics import KW_PER_HP, Values

DEFAULT_DRIVE_EFFICIENCY = 0.97  # for a VFD of unknown efficiency, where the typical factors cannot be used
LoadCurve = tuple[tuple[float, ...], tuple[float, ...]]
"""Rising loads, as shares of the motor's rated power, and the efficiency at each."""

# Loss over full-load loss, as polynomials in load, from the US DOE pump test procedure.
_MOTOR_ALONE = (-0.4508, 1.2399, -0.4301, 0.641)
_MOTOR_AND_DRIVE_UP_TO_HP = {
    5: (-0.4658, 1.4965, 0.5303),
    20: (-1.3198, 2.9551, 0.1052),
    50: (-1.5122, 3.0777, 0.1847),
    np.inf: (-0.8914, 2.8846, 0.2625),
}


@dataclass(frozen=True)
class Motor:
    """An electric motor and its losses.

    `efficiency` [fraction] is constant, or holds at full load where `rated_power` [kW] is given. With a rated power, a
    table `by_load` takes its place.
    """

    efficiency: float = 1.0
    rated_power: float | None = None
    by_load: LoadCurve | None = None

    @property
    def has_typical_losses(self) -> bool:
        """Whether its losses at part load follow the typical factors."""
        return self.rated_power is not None and not self.by_load and self.efficiency < 1

    def input_power(self, shaft: Values) -> Values:
        """Electrical power [kW] on the mains, for a shaft power [kW].

        With a rated power and no table, the loss is f(y) times the loss at full load, where y is the load, capped at 1.
        Source of f: the US Department of Energy's pump test procedure.
        """
        if self.rated_power is None:
            return shaft / self.efficiency
        if self.by_load:
            return shaft / np.interp(shaft / self.rated_power, *self.by_load)
        return _with_part_load_loss(shaft, self.rated_power, self.efficiency, _MOTOR_ALONE)

    def shaft_power(self, electrical: Values) -> Values:
        """Shaft power [kW] for an electrical power [kW]: the inverse of `input_power`."""
        return _shaft_power_for(electrical, self.input_power)


@dataclass(frozen=True)
class Drive:
    """A variable-frequency drive (VFD), with a constant `efficiency` [fraction] or a table `by_load`.

    With neither, its losses are the typical ones for its motor.
    """

    efficiency: float | None = None
    by_load: LoadCurve | None = None

    @property
    def is_known(self) -> bool:
        """Whether the VFD's own efficiency is given."""
        return bool(self.efficiency or self.by_load)

    def input_power(self, motor: Motor, shaft: Values) -> Values:
        """Electrical power [kW] that the VFD and its motor draw together, for a shaft power [kW].

        A VFD of unknown efficiency takes the joint factors of the US Department of Energy's pump test procedure where
        its motor has typical losses, and 97 % otherwise.

        >>> round(float(Drive().input_power(Motor(0.95, 75 * KW_PER_HP), 25.385 * KW_PER_HP)) / KW_PER_HP, 3)
        29.872
        """
        rated = motor.rated_power
        if self.by_load and rated:
            return motor.input_power(shaft) / np.interp(shaft / rated, *self.by_load)
        if self.efficiency or not rated or not motor.has_typical_losses:
            return motor.input_power(shaft) / (self.efficiency or DEFAULT_DRIVE_EFFICIENCY)
        factor = next(each for top_hp, each in _MOTOR_AND_DRIVE_UP_TO_HP.items() if rated <= top_hp * KW_PER_HP * 1.001)
        return _with_part_load_loss(shaft, rated, motor.efficiency, factor)

    def shaft_power(self, motor: Motor, electrical: Values) -> Values:
        """Shaft power [kW] for an electrical power [kW] at the VFD's input: the inverse of `input_power`."""
        return _shaft_power_for(electrical, lambda shaft: self.input_power(motor, shaft))


def _shaft_power_for(electrical: Values, input_power: Callable[[Values], Values]) -> Values:
    shaft = np.linspace(0, np.max(electrical), 2049)
    return np.interp(electrical, np.maximum.accumulate(input_power(shaft)), shaft)


def _with_part_load_loss(shaft: Values, rated: float, efficiency: float, factor: tuple[float, ...]) -> Values:
    return shaft + np.polyval(factor, np.minimum(shaft / rated, 1.0)) * rated * (1 / efficiency - 1)
