"""A pump at any flow and speed: its rated curve, moved by a speed model, within its limits."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Mask, Values, hydraulic_power
from modeling.pumps.curve import MAX_EFFICIENCY, Curve
from modeling.pumps.viscosity import ViscousCorrection
from modeling.speed_models import DEFAULT_SPEED_MODEL, SpeedModel

DEFAULT_MIN_SPEED = 0.5
PREFERRED_REGION = (0.7, 1.2)
LIMIT_TOLERANCE = 1e-4
# The efficiency lost for each share of the impeller's diameter that is cut away: a point for every 4 to 5 %.
TRIM_EFFICIENCY_LOSS = 0.25


@dataclass(frozen=True)
class Limits:
    """Flows are at rated speed. Without `max_flow`, the last given point is the most flow.

    Above the head b₀ + b₁·Q + b₂·Q² of `limited_time_head`, the maker allows running for a limited time only.
    """

    min_flow: float = 0.0
    max_flow: float | None = None
    min_speed: float = DEFAULT_MIN_SPEED
    max_speed: float = 1.0
    limited_time_head: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Pump:
    """Speeds are shares of rated speed, and above zero. `curve` is on the pumped liquid: see `on_liquid`."""

    name: str
    curve: Curve
    model: SpeedModel = DEFAULT_SPEED_MODEL
    limits: Limits = Limits()
    rated_speed_rpm: float | None = None
    viscous: ViscousCorrection = ViscousCorrection()

    @cached_property
    def reference(self) -> Curve:
        return self.model.reference_curve(self.curve)

    @cached_property
    def flow_exponent(self) -> float:
        return self.model.flow_exponent + self.viscous.flow_drift

    @cached_property
    def max_speed(self) -> float:
        """The highest speed that both the limits and the model allow."""
        return float(np.clip(self.limits.max_speed, *self.model.speed_range))

    @cached_property
    def min_speed(self) -> float:
        return min(max(self.limits.min_speed, self.model.speed_range[0], self.viscous.lowest_speed), self.max_speed)

    @cached_property
    def max_flow(self) -> float:
        return min(self.limits.max_flow or self.curve.data_range[1], self.reference.end_flow)

    @cached_property
    def min_flow(self) -> float:
        return min(self.limits.min_flow, self.max_flow)

    def rated_flow(self, flow: Values, speed: Values) -> Values:
        """The flow of the rated-speed point that moves to `flow` at `speed`."""
        return flow / speed**self.flow_exponent

    def moved(self, rated_flow: Values, speed: Values) -> tuple[Values, Values]:
        """The flow and head to which a rated-speed point moves at `speed`."""
        head = self.reference.head(rated_flow) * speed**self.model.head_exponent
        return rated_flow * speed**self.flow_exponent, head

    def head(self, flow: Values, speed: Values = 1.0) -> Values:
        return self.reference.head(self.rated_flow(flow, speed)) * speed**self.model.head_exponent

    def flow(self, head: Values, speed: Values = 1.0) -> Values:
        """The flow on the falling branch; zero where the pump cannot reach `head`."""
        return self.reference.flow(head / speed**self.model.head_exponent) * speed**self.flow_exponent

    def speed(self, flow: Values, head: Values) -> Values:
        """The speed that a duty needs, whatever the limits."""
        head = np.maximum(head, 1e-12)
        # Q / H^(f/a) is the same for a point at every speed, so it finds the rated point without iteration.
        rated_head = np.interp(flow / head**self._similarity_exponent, self._similarity, self.reference.heads)
        return (head / rated_head) ** (1 / self.model.head_exponent)

    @property
    def _similarity_exponent(self) -> float:
        return self.flow_exponent / self.model.head_exponent

    @cached_property
    def _similarity(self) -> Array:
        return np.maximum.accumulate(self.reference.flows / self.reference.heads**self._similarity_exponent)

    def efficiency(self, flow: Values, speed: Values = 1.0) -> Values:
        return self._efficiency_from(self._flowing(flow, speed), speed)

    def shaft_power(self, flow: Values, speed: Values, density: float) -> Values:
        """In kW; for an electrical curve, the motor's input."""
        rated_flow = self._flowing(flow, speed)
        return hydraulic_power(*self.moved(rated_flow, speed), density) / self._efficiency_from(rated_flow, speed)

    def _flowing(self, flow: Values, speed: Values) -> Values:
        """The rated flow, kept just off shut-off, where Q·H/η is 0/0."""
        end = self.reference.end_flow
        return np.clip(self.rated_flow(flow, speed), 1e-9 * end, end)

    def _efficiency_from(self, rated_flow: Values, speed: Values) -> Values:
        rated = self.reference.efficiency(rated_flow)
        if not self.viscous.applies:
            return np.minimum(self.model.efficiency(rated, speed), MAX_EFFICIENCY)
        on_water = self.model.efficiency(rated / self.viscous.efficiency_factor(), speed)
        return np.minimum(on_water, MAX_EFFICIENCY) * self.viscous.efficiency_factor(speed)

    def npshr(self, flow: Values, speed: Values = 1.0) -> Values:
        """The NPSH required, scaled as x²; zero where the data sheet gives none."""
        if self.reference.npshr is None:
            return np.zeros(np.broadcast(flow, speed).shape)
        return np.interp(self.rated_flow(flow, speed), self.reference.flows, self.reference.npshr) * speed**2

    def in_field(self, flow: Values, speed: Values) -> Mask:
        """Whether the flow is between the least and the most for this speed."""
        return self._between(flow, speed, self.min_flow, self.max_flow)

    def in_preferred_region(self, flow: Values, speed: Values) -> Mask:
        best = self.reference.best_flow
        return self._between(flow, speed, PREFERRED_REGION[0] * best, PREFERRED_REGION[1] * best)

    def in_data(self, flow: Values, speed: Values) -> Mask:
        return self._between(flow, speed, *self.curve.data_range)

    def is_stable(self, flow: Values, speed: Values) -> Mask:
        """False left of a hump."""
        return self._between(flow, speed, self.reference.unstable_below, np.inf)

    def in_limited_time_zone(self, flow: Values, speed: Values) -> Mask:
        if not self.limits.limited_time_head:
            return np.zeros(np.broadcast(flow, speed).shape, dtype=bool)
        return self.head(flow, speed) > self.limited_time_head(flow)

    def limited_time_head(self, flow: Values) -> Values:
        return np.polynomial.polynomial.polyval(flow, self.limits.limited_time_head)

    def _between(self, flow: Values, speed: Values, low: float, high: float) -> Mask:
        rated_flow = self.rated_flow(flow, speed)
        return (rated_flow >= low * (1 - LIMIT_TOLERANCE)) & (rated_flow <= high * (1 + LIMIT_TOLERANCE))

    def scaled(self, flow: float = 1.0, head: float = 1.0, efficiency: float = 1.0) -> Self:
        """The pump with its curve stretched, and its flow limits with it."""
        limits = replace(self.limits, min_flow=self.min_flow * flow, max_flow=self.max_flow * flow)
        return replace(self, curve=self.curve.scaled(flow, head, efficiency), limits=limits)

    def on_liquid(self, viscous: ViscousCorrection) -> Self:
        """This pump, whose curve is on water, on a viscous liquid."""
        if not viscous.applies:
            return self
        limits = self.scaled(flow=float(viscous.flow_factor())).limits
        return replace(self, curve=viscous.corrected(self.curve), limits=limits, viscous=viscous.drifting(self.curve))

    def trimmed(self, diameter: float) -> Self:
        """With the impeller cut to a share of its diameter: Q ∝ D, H ∝ D², and a small loss of efficiency."""
        trimmed = self.scaled(diameter, diameter**2, 1 - TRIM_EFFICIENCY_LOSS * (1 - diameter))
        return replace(trimmed, name=f"{self.name} (⌀ {100 * diameter:g} %)")
