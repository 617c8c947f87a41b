"""What a unit takes beyond the best available set for its duty, split by cause."""

from dataclasses import dataclass, replace

import numpy as np

from modeling.physics import Array, Values, hydraulic_power, ratio
from modeling.stations.motor import Motor
from modeling.stations.station import Unit
from modeling.survey.drive_train import direct_driven
from modeling.survey.motor_classes import BEST_CLASS, class_efficiency

CAUSES = ("valve", "duty_point", "wear", "pump_design", "motor", "transmission")
_MOTOR_MARGIN = 1.15  # the best motor is rated this much above the most that the pump takes


@dataclass(frozen=True, eq=False)
class Duties:
    """How a unit runs: flows [m³/h], heads [m], speeds [share of rated], shaft and electrical powers [kW], and hours.

    `useful` is the share of the power given to the liquid that no valve or bypass destroys.
    """

    flows: Array
    heads: Array
    speeds: Array
    shafts: Array
    powers: Array
    useful: Array
    hours: Array

    def total(self, rate: Array) -> float:
        """kWh from kW, or m³ from m³/h."""
        return float(rate @ self.hours)


def split_gap(
    unit: Unit, duties: Duties, density: float, achievable: float, poles: int, is_worn: bool
) -> dict[str, float]:
    """The energy [kWh] that each of `CAUSES` costs. With that of the best available set, they add up to today's.

    Each cause is a share of efficiency lost. They are taken away in turn, so each part is a share of what the ones
    before it leave. None is below zero: what beats the best available is the best available. `achievable` is the best
    pump's efficiency [fraction], and the best motor is of class IE4 and the right size. A VFD keeps its loss. A
    shortfall counts as wear if the unit `is_worn`, and as design otherwise. density [kg/m³].
    """
    shafts, speeds = duties.shafts, duties.speeds
    left = unit.wear_factor * unit.head_factor
    wear = min(left, 1.0) if is_worn else 1.0
    as_new = ratio(hydraulic_power(duties.flows, duties.heads, density), shafts) / wear
    # Its own best point is at another duty, so it is no yardstick beyond the best available for this one.
    at_best_point = np.maximum(as_new, min(unit.pump.curve.best_efficiency * left / wear, achievable))
    direct = direct_driven(unit)
    size = _MOTOR_MARGIN * float((shafts / np.minimum(speeds / unit.fixed_speed, 1.0)).max())
    with_best_motor = replace(direct, motor=Motor(class_efficiency(BEST_CLASS, size, poles), size))
    shares: tuple[Values, ...] = (
        duties.useful,
        as_new / at_best_point,
        wear,
        at_best_point / achievable,
        ratio(with_best_motor.motor_input(shafts, speeds), direct.motor_input(shafts, speeds)),
        ratio(direct.input_power(shafts, speeds), unit.input_power(shafts, speeds)),
    )
    parts, powers = {}, duties.powers
    for cause, share in zip(CAUSES, shares, strict=True):
        lost = powers * (1 - np.clip(share, 0, 1))
        parts[cause], powers = duties.total(lost), powers - lost
    return parts
