"""Electrical power of a three-phase motor on the mains, from a clamp meter."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from modeling.physics import Array, Values
from modeling.stations.motor import Motor

MOST_LOAD = 1.5  # share of rated power, up to which a current is read as a load
LEAST_TRUSTED_LOAD = 0.5  # below this share of rated power, the current says little about the power
CLAMP_TOLERANCE = 0.02  # share of the reading, for volts and amps together
USUAL_POWER_FACTOR = 0.85  # at full load, where the nameplate gives neither it nor the current
_MAGNETISING_SHARE = 0.6  # of the reactive power at full load, this much is there at no load
# Loads, and how far the method was from MEASUR's modelled motors at each.
_METHOD_ERRORS = ((0.0, 0.25, 0.5, 0.75), (1.0, 0.33, 0.08, 0.03))
_LOADS = np.linspace(0, MOST_LOAD, 1501)


def three_phase_power(voltage: Values, current: Values, power_factor: Values) -> Values:
    """Electrical power [kW], √3·U·I·cos φ, from the voltage between lines [V] and the current in one line [A].

    >>> round(three_phase_power(400, 41, 0.85), 2)
    24.14
    """
    return sqrt(3) * voltage * current * power_factor / 1000


@dataclass(frozen=True)
class MotorPlate:
    """A motor at full load: shaft power [kW], efficiency [fraction], voltage [V], current [A] and cos φ."""

    rated_power: float
    efficiency: float
    voltage: float
    current: float
    power_factor: float

    def input_power(self, load: Values) -> Values:
        """Electrical power [kW] at a load [share of rated power], with typical part-load losses."""
        return Motor(self.efficiency, self.rated_power).input_power(load * self.rated_power)

    def current_at(self, load: Values, voltage: Values) -> Values:
        """The current [A] at a load y [share of rated power] and a voltage [V].

        I/I_r = √(p² + q²)·η_r·cos φ_r·(1 + (U/U_r − 1)·(1 − 2y)), where p is the input over the rated power and
        q = (tan φ_r/η_r)·(0.6 + 0.4·y²). The 0.6 was chosen on the modelled motors of MEASUR, the US Department of
        Energy's tool. No measured motor was tried.
        """
        active = self.input_power(load) / self.rated_power
        shape = _MAGNETISING_SHARE + (1 - _MAGNETISING_SHARE) * load**2
        reactive = np.tan(np.arccos(self.power_factor)) / self.efficiency * shape
        off_voltage = 1 + (voltage / self.voltage - 1) * (1 - 2 * load)
        return self.current * np.hypot(active, reactive) * self.efficiency * self.power_factor * off_voltage

    def load_at(self, current: Values, voltage: Values) -> Values:
        """The load [share of rated power] at which the motor draws this current [A] at this voltage [V].

        NaN for less than it draws idling, and for more than it draws at one and a half times its rated power.
        """
        amps, volts = np.broadcast_arrays(np.asarray(current, dtype=float), voltage)
        loads: Array = np.full(amps.shape, np.nan)
        # Whole volts are fine enough, and a long log has few of them.
        volts = np.round(volts)
        for each in np.unique(volts[np.isfinite(volts)]):
            currents = np.maximum.accumulate(self.current_at(_LOADS, each))
            loads[volts == each] = np.interp(amps[volts == each], currents, _LOADS, left=np.nan, right=np.nan)
        return loads[()]

    def power_at(self, current: Values, voltage: Values) -> Values:
        """Electrical power [kW] from a current [A] and a voltage [V], with no power factor measured.

        >>> round(float(MotorPlate(74.57, 0.9494, 460, 114, 0.866).power_at(90, 460)), 1)
        60.7
        """
        return self.input_power(self.load_at(current, voltage))


def amps_tolerance(load: Values) -> Values:
    """The share by which `MotorPlate.power_at` may be off at a load [share of rated power], the clamp's error included.

    The method's own is 3 % from three-quarter load up, 8 % at half and 33 % at a quarter. Source: a comparison with
    MEASUR.
    """
    return np.hypot(np.interp(load, *_METHOD_ERRORS), CLAMP_TOLERANCE)
