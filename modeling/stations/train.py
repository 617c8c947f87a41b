"""What lies between the mains and the pump's shaft, besides the motor and its converter: cable, coupling and belt."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from modeling.physics import KW_PER_HP, Values
from modeling.stations.motor import Motor
from modeling.survey.amps import MotorPlate, three_phase_power

BeltKind = Literal["v", "notched", "toothed"]
BELT_SHARES = {"v": 1.0, "notched": 5 / 7, "toothed": 2 / 7}  # of a plain V-belt's loss
COUPLING_FIXED_LOSS = 0.01  # share of the motor's rated power, for oil pump, windage and bearings. Assumed.
WARM_COPPER = 0.025  # [Ω·mm²/m]


def belt_efficiency(kind: BeltKind, power: Values) -> Values:
    """A belt's efficiency [fraction] where the motor gives it this power [kW].

    Source: MEASUR, the US Department of Energy's tool, after AMCA 203.

    >>> round(float(belt_efficiency("v", 50 * KW_PER_HP)), 4)
    0.9575
    """
    hp = np.maximum(power, 0.0) / KW_PER_HP
    return 1 - BELT_SHARES[kind] * (3.9963 + 0.68759 * np.exp(-0.019791 * hp) + 3.7558 * np.exp(-0.21507 * hp)) / 100


@dataclass(frozen=True)
class Coupling:
    """A fluid or eddy-current coupling, which slows the pump by slip. It also loses `fixed_loss` [kW] as it turns."""

    fixed_loss: float = 0.0

    def input_power(self, output: Values, speed: Values) -> Values:
        """The motor's power [kW] for an output [kW] at a speed [share of the motor's]. Torque is the same on both."""
        return output / np.clip(speed, 1e-9, 1.0) + self.fixed_loss


@dataclass(frozen=True)
class Cable:
    """A three-phase copper cable: length [m], a core's area [mm²], and its motor's rated voltage [V] and cos φ."""

    length: float
    area: float
    voltage: float
    power_factor: float

    def loss_at(self, current: Values) -> Values:
        """3·I²·ϱ·L/A [kW] at a current [A].

        >>> round(Cable(120, 25, 400, 0.85).loss_at(64), 2)
        1.47
        """
        return 3 * current**2 * WARM_COPPER * self.length / self.area / 1000

    def loss(self, motor: Motor, shaft: Values, speed: Values = 1.0) -> Values:
        """The loss [kW] while the motor gives `shaft` [kW] at a speed [share of its rated].

        The current follows the torque, and keeps its magnetising part where the motor's rated power is known.
        """
        per_amp, rated = three_phase_power(self.voltage, 1.0, self.power_factor), motor.rated_power
        if not rated:
            return self.loss_at(motor.input_power(shaft) / np.clip(speed, 1e-9, 1.0) / per_amp)
        taken = float(motor.input_power(rated))
        plate = MotorPlate(rated, rated / taken, self.voltage, taken / per_amp, self.power_factor)
        return self.loss_at(plate.current_at(motor.load(shaft, speed), self.voltage))


@dataclass(frozen=True)
class Train:
    """The motor drives any coupling, and that any belt or gear. A `belt` by kind, or else `efficiency` [fraction]."""

    efficiency: float = 1.0
    belt: BeltKind | None = None
    coupling: Coupling | None = None
    cable: Cable | None = None

    def motor_shaft_power(self, shaft: Values, speed: Values) -> Values:
        """What the motor gives [kW] for the pump's shaft power [kW]. speed [share of the pump's with no slip]."""
        given = shaft / self.efficiency
        # The loss is a share of what goes in, and changes little with it.
        for _ in range(2 if self.belt else 0):
            given = shaft / belt_efficiency(self.belt or "v", given)
        return self.coupling.input_power(given, speed) if self.coupling else given
