"""Between the mains and the pump's shaft.

A reading loses here exactly what `Unit.input_power` adds in an audit, so a loss that a unit gains needs no line here.
"""

from dataclasses import replace

import numpy as np

from modeling.physics import Values
from modeling.roots import balance
from modeling.stations.station import Unit


def shaft_power(unit: Unit, electrical: Values, speed: Values = 1.0) -> Values:
    """The power [kW] that reaches the pump, from the unit's electrical power [kW] at a speed [share of rated]."""
    target = np.atleast_1d(np.asarray(electrical, dtype=float))
    shaft, _ = balance(lambda trial: unit.input_power(trial, speed)[None], 0.0, target, target)
    return shaft.reshape(np.shape(electrical))[()]


def direct_driven(unit: Unit) -> Unit:
    """The unit with nothing but its motor and any VFD between the mains and the pump."""
    return replace(unit, train=None)
