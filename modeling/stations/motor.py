"""Losses in the motor and the drive."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from modeling.physics import KW_PER_HP, Values
from modeling.roots import balance

DEFAULT_DRIVE_EFFICIENCY = 0.97  # for a VFD of unknown efficiency, on a motor of unknown size
LoadCurve = tuple[tuple[float, ...], tuple[float, ...]]
"""Rising loads, as shares of the motor's rated power, and the efficiency at each."""

# Loss over full-load loss, as a polynomial in load, from the US DOE pump test procedure.
_PART_LOAD_LOSS = (-0.4508, 1.2399, -0.4301, 0.641)
# What a converter's harmonics do to the motor's losses. Assumed values.
_SMALL_MOTOR_KW, _SMALL_HARMONICS, _LARGE_HARMONICS = 90.0, 1.15, 1.25
# Of the loss at no load: iron and friction, which fall with speed. The magnetising current's loss stays.
_IRON_AND_FRICTION = 0.75
_LEAST_IDLE_SHARE = 0.2  # of the loss at a table's lowest load, this much at least remains at no load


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

        With a rated power and no table, the loss is f(y) times the loss at full load, where y is the load; above full
        load f = y². Source of f: the US Department of Energy's pump test procedure. Below its lowest load a table is
        extended by its losses, k₀ + k₂·y².
        """
        if self.rated_power is None:
            return shaft / self.efficiency
        load = shaft / self.rated_power
        if self.by_load:
            return shaft + self.rated_power * _table_loss(self.by_load, load)
        factor = np.where(load > 1, load**2, np.polyval(_PART_LOAD_LOSS, load))
        return shaft + factor * self.rated_power * (1 / self.efficiency - 1)

    def load(self, shaft: Values, speed: Values = 1.0) -> Values:
        """Torque over rated torque or, above rated speed, power over rated power; zero with no rated power.

        shaft [kW], speed [share of rated].
        """
        return shaft / ((self.rated_power or np.inf) * np.clip(speed, 1e-9, 1.0))

    def shaft_power(self, electrical: Values) -> Values:
        """Shaft power [kW] for an electrical power [kW]: the inverse of `input_power`."""
        return _shaft_power_for(electrical, self.input_power)


@dataclass(frozen=True)
class Drive:
    """A variable-frequency drive (VFD), with a constant `efficiency` [fraction] or a table `by_load`.

    With neither, it has the typical losses of its size, and changes those of its motor.
    """

    efficiency: float | None = None
    by_load: LoadCurve | None = None

    @property
    def is_known(self) -> bool:
        """Whether the VFD's own efficiency is given."""
        return bool(self.efficiency or self.by_load)

    def output_power(self, motor: Motor, shaft: Values, speed: Values = 1.0) -> Values:
        """Electrical power [kW] that the motor takes from the VFD. shaft [kW], speed [share of rated].

        A VFD's given efficiency stands for all that it changes, so the motor then loses what it does on the mains.
        Otherwise the motor's loss follows its torque, its iron and friction losses fall with speed, and harmonics add
        an assumed 15 % up to 90 kW and 25 % above.
        """
        rated = motor.rated_power
        if self.is_known or not rated:
            return motor.input_power(shaft)
        same_torque = rated * motor.load(shaft, speed)
        spared = _IRON_AND_FRICTION * motor.input_power(0.0) * (1 - np.minimum(speed, 1.0))
        loss = np.maximum(motor.input_power(same_torque) - same_torque - spared, 0.0)
        return shaft + loss * (_SMALL_HARMONICS if rated <= _SMALL_MOTOR_KW else _LARGE_HARMONICS)

    def input_power(self, motor: Motor, shaft: Values, speed: Values = 1.0) -> Values:
        """Electrical power [kW] that the VFD and its motor draw together. shaft [kW], speed [share of rated].

        A VFD of unknown efficiency loses a·P_rated + b·P_out, with a = max(0.01, 0.045·hp^−0.29), and b = 0.023 up to
        10 hp and 0.017 above. Source: a fit to the table in the `fluids` library. Without a rated power it is 97 %
        efficient.

        >>> round(25 * KW_PER_HP / float(Drive().input_power(Motor(1, 50 * KW_PER_HP), 25 * KW_PER_HP)), 3)
        0.956
        """
        rated, output = motor.rated_power, self.output_power(motor, shaft, speed)
        if self.by_load and rated:
            # The table's load is the motor's, while its efficiency is of the VFD's own output.
            load = np.maximum(shaft / rated, self.by_load[0][0])
            return output + _table_loss(self.by_load, shaft / rated) * motor.input_power(load * rated) / load
        if self.efficiency or not rated:
            return output / (self.efficiency or DEFAULT_DRIVE_EFFICIENCY)
        hp = rated / KW_PER_HP
        return output * (1.023 if hp <= 10.1 else 1.017) + max(0.01, 0.045 * hp**-0.29) * rated

    def shaft_power(self, motor: Motor, electrical: Values, speed: Values = 1.0) -> Values:
        """Shaft power [kW] for an electrical power [kW] at the VFD's input: the inverse of `input_power`."""
        return _shaft_power_for(electrical, lambda shaft: self.input_power(motor, shaft, speed))


def usual_loss(size: float) -> float:
    """A usual motor's loss [share of its input] for a size [kW]: 20 % at 1 kW, 10 % at 10 kW and 5 % at 100 kW.

    A rule of thumb.
    """
    return float(0.2 * max(size, 0.1) ** -0.3)


def _shaft_power_for(electrical: Values, input_power: Callable[[Values], Values]) -> Values:
    target = np.atleast_1d(np.asarray(electrical, dtype=float))
    shaft, _ = balance(lambda trial: input_power(trial)[None], 0.0, target, target)
    return shaft.reshape(np.shape(electrical))[()]


def _table_loss(table: LoadCurve, load: Values) -> Values:
    """The loss, as a share of rated power."""
    idle, growth = _low_load_losses(table)
    return np.where(load < table[0][0], idle + growth * load**2, load * (1 / np.interp(load, *table) - 1))


@lru_cache(maxsize=256)
def _low_load_losses(table: LoadCurve) -> tuple[float, float]:
    """k₀ and k₂: the slope is fitted to the table, and the line goes through its lowest point."""
    loads, efficiencies = map(np.array, table)
    losses = loads * (1 / efficiencies - 1)
    slope = np.polyfit(loads**2, losses, 1)[0] if len(loads) > 1 else 0.0
    growth = float(np.clip(slope, 0, (1 - _LEAST_IDLE_SHARE) * losses[0] / loads[0] ** 2))
    return float(losses[0] - growth * loads[0] ** 2), growth
