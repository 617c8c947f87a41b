"""A unit's head and wear factors, from its own readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import hypot

import numpy as np

from modeling.pumps.efficiency_shape import HEAD_MEASUREMENT_ERROR
from modeling.survey.reading import Bench, Point

# What the speed model adds to the error of head and of power, for each share of speed below rated. Assumed.
_SLOWED_HEAD, _SLOWED_POWER = 0.05, 0.2
# What a curve guessed from a nameplate adds at shut-off, in head and in power, falling to none at its duty. Assumed.
_GUESSED_HEAD, _GUESSED_POWER = 0.08, 0.2
# Below this share of the BEP flow, any curve's power is mostly extrapolated, and at shut-off this far off. Assumed.
_NEAR_SHUT_OFF, _SHUT_OFF_POWER = 0.3, 0.3
_LEAST_JOINT_LOSS = 0.05
_MOST_SCATTER = 0.07  # wear differs this much along a curve, either way
_STEP = 0.02  # share of the flow, over which a curve's slope is taken


@dataclass(frozen=True)
class Factor:
    """A share of the data sheet's value as the readings show it, and the share by which it may be off.

    It `is_scattered` where the readings differ by more than their errors explain.
    """

    read: float
    tolerance: float
    is_scattered: bool = False
    counts_with_other: bool = False

    @property
    def stands_out(self) -> bool:
        """Whether it differs from 1 by more than the error of measurement."""
        return abs(self.read - 1) > self.tolerance

    @property
    def value(self) -> float:
        """1 where the difference may be an error of measurement."""
        return self.read if self.stands_out or self.counts_with_other else 1.0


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
        of_best = float(unit.running_pump.rated_flow(point.flow, speed)) / unit.running_pump.reference.best_flow
        if point.head is not None:
            head, beside = unit.running_pump.head(flows, speed)
            # A gauge's error is a share of its range, so it does not vanish with the head at run-out.
            gauge = HEAD_MEASUREMENT_ERROR * max(head, 0.2 * unit.pump.curve.peak_head * speed**2) / head
            shape = _GUESSED_HEAD * (1 - of_best**2) * bench.is_guessed
            errors = gauge, flow_error * (beside / head - 1), _SLOWED_HEAD * slowed, shape
            heads.append((point.head / head, float(np.linalg.norm(errors))))
        if point.power.shaft:
            shaft, beside = unit.shaft_power(flows, speed, bench.density)
            shape = max(
                _GUESSED_POWER * abs(1 - of_best) * bench.is_guessed, _SHUT_OFF_POWER * (1 - of_best / _NEAR_SHUT_OFF)
            )
            errors = point.power.tolerance, flow_error * (beside / shaft - 1), _SLOWED_POWER * slowed, shape
            powers.append((point.power.shaft / shaft, float(np.linalg.norm(errors))))
    power = _mean(powers)
    return _together(_mean(heads), power and replace(power, read=1 / power.read))


def _together(head: Factor | None, wear: Factor | None) -> Condition:
    """Dropping a small factor must neither make up a loss of efficiency nor hide one that the two show together."""
    if not (head and wear):
        return Condition(head, wear)
    if head.stands_out or wear.stands_out:
        keep = bool((head.read - 1) * (wear.read - 1) < 0)
    else:
        keep = 1 - head.read * wear.read > max(hypot(head.tolerance, wear.tolerance), _LEAST_JOINT_LOSS)
    return Condition(replace(head, counts_with_other=keep), replace(wear, counts_with_other=keep))


def _mean(shares: Sequence[tuple[float, float]]) -> Factor | None:
    """An instrument's bias is the same in every reading, so only their scatter averages out."""
    if not shares:
        return None
    values, errors = np.transpose(shares)
    mean = float(np.average(values, weights=errors**-2))
    scatter = np.sqrt(np.average((values - mean) ** 2, weights=errors**-2) / len(values))
    is_scattered = bool((np.abs(values - mean) > errors + _MOST_SCATTER).any())
    return Factor(mean, float(np.hypot(errors.min(), scatter)), is_scattered)
