"""How far a pump is from its test readings."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np

from modeling.physics import Array, Mask
from modeling.pumps.efficiency_shape import HEAD_MEASUREMENT_ERROR
from modeling.pumps.pump import Pump
from modeling.pumps.readings import REFERENCE_DENSITY, Readings
from modeling.speed_models import SpeedModel

POWER_MEASUREMENT_ERROR = 0.02  # share of the reading
_FLOW_MEASUREMENT_ERROR = 0.015  # share of the reading
_WILD_MISS = 2.0  # a miss of more than this many errors of measurement gets less weight
_FACTOR_RANGE = (0.4, 2.0)  # the bounds of head and power, as shares of the data sheet's
NO_WEAR = 1e-9  # a `wear_spread` that holds the pump to its data sheet
ANY_WEAR = 1e3  # one that leaves wear wholly to the readings


@dataclass(frozen=True)
class Wear:
    """The pump's head and power as shares of its data sheet's, at the same flow and speed."""

    head: float = 1.0
    power: float = 1.0

    @property
    def efficiency(self) -> float:
        """The pump's efficiency as a share of its data sheet's."""
        return self.head / self.power

    def applied_to(self, pump: Pump) -> Pump:
        """The pump with its head and efficiency scaled by this wear."""
        return pump if self == Wear() else pump.scaled(head=self.head, efficiency=self.efficiency)


@dataclass(frozen=True)
class Errors:
    """Mean absolute errors as shares of the readings; those of power and efficiency are None where none was read.

    `chi_squared` sums the squared misses in errors of measurement, with less weight on wild ones.
    """

    head: float
    power: float | None
    efficiency: float | None
    chi_squared: float

    @property
    def overall(self) -> float:
        """The mean of the errors in head and power [fraction]; that of head alone where no power was read."""
        return self.head if self.power is None else (self.head + self.power) / 2


@dataclass(frozen=True, eq=False)
class Misfit:
    """Compares `pump`, under any speed model, with `readings` at their own flows and speeds.

    `wear_spread` is how far head and power are expected to be off at all speeds alike: `NO_WEAR`, `ANY_WEAR`, or a
    standard deviation. A reading past the end of a model's curve counts in full, with the little head left there.
    """

    pump: Pump
    readings: Readings
    wear_spread: float = NO_WEAR
    weights: Array | float = 1.0

    def only(self, chosen: Mask) -> Self:
        """The same comparison on the chosen readings, all weighted alike."""
        return replace(self, readings=self.readings[chosen], weights=1.0)

    @cached_property
    def _measured(self) -> Array:
        return np.stack([self.readings.heads, self.readings.powers])

    @cached_property
    def _precision(self) -> Array:
        """One over each reading's error, zero where it is missing. On a steep curve, flow's error is head's too."""
        curve, readings = self.pump.curve, self.readings
        rated_flows = np.minimum(readings.flows / readings.speeds, curve.end_flow)
        steepness = (curve.head(0.95 * rated_flows) - curve.head(rated_flows)) / 0.05 * readings.speeds**2
        head_errors = np.hypot(HEAD_MEASUREMENT_ERROR * self._head_scale, _FLOW_MEASUREMENT_ERROR * steepness)
        return np.nan_to_num(self.weights / np.stack([head_errors, POWER_MEASUREMENT_ERROR * readings.powers]))

    @cached_property
    def _head_scale(self) -> Array:
        """Near run-out a share of the head itself would be a share of nothing."""
        return np.maximum(self.readings.heads, 0.2 * self.pump.curve.peak_head * self.readings.speeds**2)

    @property
    def observations(self) -> int:
        """How many heads and powers were read."""
        return int(np.count_nonzero(self._precision))

    def predicted(self, model: SpeedModel, wear: Wear | None = None) -> Array:
        """A row of heads [m] and a row of powers [kW] that the model gives at the readings' flows and speeds."""
        pump, duty = replace(self.pump, model=model), (self.readings.flows, self.readings.speeds)
        rows = np.stack([pump.head(*duty), pump.shaft_power(*duty, REFERENCE_DENSITY)])
        return rows * [[wear.head], [wear.power]] if wear else rows

    def _factors(self, predicted: Array) -> Array:
        scaled, prior = predicted * self._precision, self.wear_spread**-2
        measured = np.nan_to_num(self._measured) * self._precision
        return np.clip(((scaled * measured).sum(1) + prior) / ((scaled**2).sum(1) + prior), *_FACTOR_RANGE)

    def wear(self, model: SpeedModel) -> Wear:
        """The wear that fits best under `model`. With no power read, efficiency is left as it is."""
        if self.wear_spread == NO_WEAR:
            return Wear()
        head, power = self._factors(self.predicted(model)).tolist()
        return Wear(head, power if self._precision[1].any() else head)

    def residuals(self, model: SpeedModel) -> Array:
        """The misses in head and power [errors of measurement], with the best wear taken out and charged for."""
        predicted = self.predicted(model)
        factors = self._factors(predicted)
        misses = (factors[:, None] * predicted - np.nan_to_num(self._measured)) * self._precision
        return np.concatenate([misses.ravel(), (factors - 1) / self.wear_spread])

    def errors(self, predicted: Array) -> Errors:
        """How far these heads [m] and powers [kW], as `predicted` gives them, are from the readings."""
        heads, powers = predicted
        readings = self.readings
        head_misses = (heads - readings.heads) / self._head_scale
        power_ratios = powers / readings.powers
        efficiency_misses = ((1 + head_misses) / power_ratios - 1)[readings.flows > 0]
        scaled = (predicted - np.nan_to_num(self._measured)) * self._precision / _WILD_MISS
        chi_squared = float(2 * _WILD_MISS**2 * np.sum(np.hypot(1, scaled) - 1))
        head_error = float(np.abs(head_misses).mean())
        return Errors(head_error, _mean_size(power_ratios - 1), _mean_size(efficiency_misses), chi_squared)

    def model_of(self, kind: type[SpeedModel], unknowns: Array) -> SpeedModel:
        """The speed model of this kind with these fitted values, for this pump and its speed limits."""
        limits = self.pump.limits
        return kind.from_fit(unknowns.tolist(), self.pump.curve, (limits.min_speed, limits.max_speed))

    def fit(self, kind: type[SpeedModel], start: Array | None = None, robust: bool = True) -> Array:
        """The unknowns of `kind` that fit best. Without `start` a grid finds one, as the misfit has flat stretches."""
        bounds = kind.fit_bounds()
        if not bounds:
            return np.empty(0)
        from scipy.optimize import least_squares  # Slow to import, and needed only by a pump with tests.

        def residuals(unknowns: Array) -> Array:
            return self.residuals(self.model_of(kind, unknowns))

        if start is None:
            grid = product(*(np.linspace(low, high, 14 // len(bounds))[1:-1] for low, high in bounds))
            start = min(map(np.array, grid), key=lambda unknowns: np.abs(residuals(unknowns)).sum())
        options = {"loss": "soft_l1" if robust else "linear", "f_scale": _WILD_MISS, "ftol": 1e-5, "xtol": 1e-6}
        return least_squares(residuals, start, bounds=np.transpose(bounds), max_nfev=40, **options).x


def _mean_size(misses: Array) -> float | None:
    known = misses[np.isfinite(misses)]
    return float(np.abs(known).mean()) if known.size else None
