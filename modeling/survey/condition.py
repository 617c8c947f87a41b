"""A unit's head and wear factors, from its own readings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from modeling.pumps.efficiency_shape import HEAD_MEASUREMENT_ERROR
from modeling.survey.reading import Bench, Point

# What the speed model adds to the error of head and of power, for each share of speed below rated. Assumed.
_SLOWED_HEAD, _SLOWED_POWER = 0.05, 0.2
_STEP = 0.02  # share of the flow, over which a curve's slope is taken


@dataclass(frozen=True)
class Factor:
    """A share of the data sheet's value as the readings show it, and the share by which it may be off."""

    read: float
    tolerance: float

    @property
    def value(self) -> float:
        """1 where the difference is within the error of measurement."""
        return self.read if abs(self.read - 1) > self.tolerance else 1.0


@dataclass(frozen=True)
class Condition:
    """`head` is the unit's head over the data sheet's, and `wear` the data sheet's shaft power over the unit's.

    Both are at the same flow and speed, so their product is the share of the efficiency that is left. Each is None
    where no reading shows it.
    """

    head: Factor | None = None
    wear: Factor | None = None


def fit_condition(readings: Sequence[tuple[Point, Bench]]) -> Condition:
    """The factors that these readings show. Only those with a measured flow count, each weighted by 1/σ²."""
    heads, powers = [], []
    for point, bench in readings:
        if not point.flow_is_measured or point.flow is None:
            continue
        unit, speed, flows = bench.as_new, point.speed, point.flow * np.array([1, 1 - _STEP])
        slowed, flow_error = abs(1 - speed), point.flow_tolerance / _STEP
        if point.head is not None:
            head, beside = unit.running_pump.head(flows, speed)
            # A gauge's error is a share of its range, so it does not vanish with the head at run-out.
            gauge = HEAD_MEASUREMENT_ERROR * max(head, 0.2 * unit.pump.curve.peak_head * speed**2) / head
            errors = gauge, flow_error * (beside / head - 1), _SLOWED_HEAD * slowed
            heads.append((point.head / head, float(np.linalg.norm(errors))))
        if point.power.shaft:
            shaft, beside = unit.shaft_power(flows, speed, bench.density)
            errors = point.power.tolerance, flow_error * (beside / shaft - 1), _SLOWED_POWER * slowed
            powers.append((point.power.shaft / shaft, float(np.linalg.norm(errors))))
    power = _mean(powers)
    return Condition(_mean(heads), power and Factor(1 / power.read, power.tolerance))


def _mean(shares: Sequence[tuple[float, float]]) -> Factor | None:
    """An instrument's bias is the same in every reading, so only their scatter averages out."""
    if not shares:
        return None
    values, errors = np.transpose(shares)
    mean = float(np.average(values, weights=errors**-2))
    scatter = np.sqrt(np.average((values - mean) ** 2, weights=errors**-2) / len(values))
    return Factor(mean, float(np.hypot(errors.min(), scatter)))
