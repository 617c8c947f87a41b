"""One head surface over flow and speed (Pfleiderer; Vyazunov and Putin)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from modeling.messages import InputError, message
from modeling.physics import Array, Values
from modeling.pumps.efficiency_shape import HEAD_MEASUREMENT_ERROR, combined_error
from modeling.pumps.formula_curves import first_positive_root

_NO_FLOW = 1e-6  # a flow below this is shut-off [m³/h]
_CUBIC_GAIN = 0.7  # a cubic must cut the quadratic's error to this share of it
_GOOD_SURFACE = 0.01  # a quadratic within this share of the mean head is kept


@dataclass(frozen=True)
class HeadSurface:
    """Head [m] over flow [m³/h] and speed [share of rated], H(Q, x) = Σ aᵢ·Qⁱ·x^(2−i).

    `rms_error` is a share of the mean head. Source: Vyazunov and Putin; the quadratic case is Pfleiderer's surface.
    Their Sulzer HPDM 600-615:

    >>> surface = HeadSurface((457.7, 3.263e-2, -8.17e-6))
    >>> round(float(surface.head(5334.6)), 2), round(float(surface.head(4000, 0.8)), 2)
    (399.27, 266.62)
    >>> round(surface.speed(4000, 300), 5)
    0.83792
    """

    coefficients: tuple[float, ...]
    rms_error: float = 0.0

    @property
    def total_error(self) -> float:
        """The error of fit and measurement together [share of the head]."""
        return combined_error(self.rms_error, HEAD_MEASUREMENT_ERROR)

    def head(self, flow: Values, speed: Values = 1.0) -> Values:
        """Head [m] at a flow [m³/h] and a speed [share of rated]."""
        return speed**2 * Polynomial(self.coefficients)(flow / speed)

    def speed(self, flow: float, head: float) -> float | None:
        """The speed [share of rated] that a duty point needs, from its flow [m³/h] and head [m]; None if none does."""
        if flow < _NO_FLOW:
            return float(np.sqrt(head / self.coefficients[0])) if self.coefficients[0] > 0 else None
        # Similar duties lie on the parabola H = k·Q², which meets the rated-speed curve once.
        rated_flow = first_positive_root(Polynomial(self.coefficients) - Polynomial([0, 0, head / flow**2]))
        return rated_flow and flow / rated_flow


def fit_surface(flows: Array, speeds: Array, heads: Array) -> HeadSurface:
    """The head surface through points of flow [m³/h], speed [share of rated] and head [m].

    One least-squares fit to all speeds, so the affinity laws hold: quadratic, or cubic where that is clearly closer.
    Source: Vyazunov and Putin.
    """
    similar = len(np.unique((flows / speeds / max((flows / speeds).max(), 1e-12)).round(2)))
    if similar < 3:
        text = message("A surface needs points at three different flows for their speed. Add a low and a high flow.")
        raise InputError("flow_m3h", text)
    quadratic = _fit(flows, speeds, heads, 2)
    if similar < 6 or quadratic.rms_error <= _GOOD_SURFACE:
        return quadratic
    cubic = _fit(flows, speeds, heads, 3)
    return cubic if cubic.rms_error < _CUBIC_GAIN * quadratic.rms_error else quadratic


def _fit(flows: Array, speeds: Array, heads: Array, degree: int) -> HeadSurface:
    scale = (flows / speeds).max()
    basis = np.vander(flows / speeds / scale, degree + 1, increasing=True) * speeds[:, None] ** 2
    scaled = np.linalg.lstsq(basis, heads)[0]
    error = np.sqrt(np.mean((basis @ scaled - heads) ** 2)) / heads.mean()
    return HeadSurface(tuple((scaled / scale ** np.arange(degree + 1)).tolist()), float(error))
