"""Wear: a shortfall that is there at rated speed already."""

import numpy as np

from modeling.calibration.misfit import ANY_WEAR, Misfit, Wear
from modeling.messages import Message, message
from modeling.pumps.efficiency_shape import EFFICIENCY_MEASUREMENT_ERROR, HEAD_MEASUREMENT_ERROR
from modeling.pumps.pump import Pump
from modeling.pumps.readings import Readings
from modeling.speed_models import DEFAULT_SPEED_MODEL

_LEAST_WEAR = 0.01  # a smaller share is never reported as wear, however many the readings


def wear_at_rated_speed(pump: Pump, readings: Readings) -> Wear:
    """The wear that readings at rated speed show. A difference within their error of measurement is taken as none."""
    found = Misfit(pump, readings, ANY_WEAR).wear(DEFAULT_SPEED_MODEL)

    def if_real(factor: float, error: float) -> float:
        return factor if abs(factor - 1) > max(_LEAST_WEAR, error / np.sqrt(len(readings))) else 1.0

    head = if_real(found.head, HEAD_MEASUREMENT_ERROR)
    return Wear(head, head / if_real(found.efficiency, EFFICIENCY_MEASUREMENT_ERROR))


def describe_wear(wear: Wear) -> Message:
    """Words for the user: the pump's head and efficiency as percentages of its data sheet's."""
    return message(
        "{head_pct} of the data sheet's head and {efficiency_pct} of its efficiency",
        head_pct=100 * wear.head,
        efficiency_pct=100 * wear.efficiency,
    )
