"""A motor's efficiency at full load, from its class."""

from math import log10

import numpy as np

CLASS_POWERS_KW = (0.75, 200.0)  # the range of the formula
BEST_CLASS = "IE4"
POLES = (2, 4, 6, 8)
USUAL_POLES = 4
_IE1_FAST = (0.5234, -5.0499, 17.418, 74.3171)
MOTOR_CLASSES = {
    "IE1": {2: _IE1_FAST, 4: _IE1_FAST, 6: (0.0786, -3.5838, 17.2918, 72.2383)},
    "IE2": {
        2: (0.2972, -3.3454, 13.0651, 79.077),
        4: (0.0278, -1.9247, 10.4395, 80.9761),
        6: (0.0148, -2.4978, 13.247, 77.5603),
        8: (2.1311, -12.029, 26.719, 69.735),
    },
    "IE3": {
        2: (0.3569, -3.3076, 11.6108, 82.2503),
        4: (0.0773, -1.8951, 9.2984, 83.7025),
        6: (0.1252, -2.613, 11.9963, 80.4769),
        8: (0.7189, -5.1678, 15.705, 77.074),
    },
    "IE4": {
        2: (0.34, -3.0479, 10.293, 84.8208),
        4: (0.2412, -2.3608, 8.446, 86.8321),
        6: (0.3598, -3.2107, 10.7933, 84.107),
        8: (0.6556, -4.7229, 13.977, 80.247),
    },
}
"""A, B, C and D by class and number of poles."""


def class_efficiency(efficiency_class: str, rated_power: float, poles: int = 4) -> float:
    """The least efficiency [fraction] of a 50 Hz motor of this class and rated power [kW], at full load.

    η % = A·L³ + B·L² + C·L + D, with L = lg(kW). Source: UK SI 2021/745, schedule 16, for IE2 to IE4 from 0.75 to
    200 kW. The rows of IE1 are assumed, and so is holding the value outside that range.

    >>> round(class_efficiency("IE3", 75, 4), 4)
    0.9498
    """
    size = log10(min(max(rated_power, CLASS_POWERS_KW[0]), CLASS_POWERS_KW[1]))
    return float(np.polyval(MOTOR_CLASSES[efficiency_class][poles], size)) / 100


def poles_for(speed_rpm: float, frequency_hz: float = 50.0) -> int:
    """The number of poles, from 2 to 8, whose synchronous speed is nearest to this speed [rpm]."""
    return min(POLES, key=lambda poles: abs(120 * frequency_hz / poles - speed_rpm))
