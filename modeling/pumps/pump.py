"""A pump at any flow and speed: its rated curve, moved by a speed model, within its limits."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Mask, Values, hydraulic_power
from modeling.pumps.curve import MAX_EFFICIENCY, Curve
from modeling.pumps.viscosity import ViscousCorrection
from modeling.speed_models import DEFAULT_SPEED_MODEL, SpeedModel

DEFAULT_MIN_SPEED = 0.5  # share of rated speed
PREFERRED_REGION = (0.7, 1.2)  # shares of the BEP flow, from ANSI/HI 9.6.3
LIMIT_TOLERANCE = 1e-4  # a duty point this share past a limit still counts as inside it
# The efficiency lost for each share of the impeller's diameter that is cut away: a point for every 4 to 5 %.
TRIM_EFFICIENCY_LOSS = 0.25


@dataclass(frozen=True)
class Limits:
    """The maker's limits: minimum and maximum flow [m³/h] at rated speed, and speed [share of rated].

    Without `max_flow`, it is the curve's `usual_max_flow`. Above the head b₀ + b₁·Q + b₂·Q² [m] of
    `limited_time_head`, the maker allows running for a limited time only. Source: Vyazunov and Putin's operating field.
    """

    min_flow: float = 0.0
    max_flow: float | None = None
    min_speed: float = DEFAULT_MIN_SPEED
    max_speed: float = 1.0
    limited_time_head: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class Pump:
    """A pump: its curve at rated speed, the speed model that moves it to other speeds, and its limits.

    Speeds are shares of rated speed, and above zero. `curve` is on the pumped liquid: see `on_liquid`.
    """

    name: str
    curve: Curve
    model: SpeedModel = DEFAULT_SPEED_MODEL
    limits: Limits = Limits()
    rated_speed_rpm: float | None = None
    viscous: ViscousCorrection = ViscousCorrection()

    @cached_property
    def reference(self) -> Curve:
        """The rated-speed curve that the speed model moves: `curve`, unless the model reshapes it."""
        return self.model.reference_curve(self.curve)

    @cached_property
    def flow_exponent(self) -> float:
        """The power of speed by which a point's flow moves: 1 under the affinity laws, on water."""
        return self.model.flow_exponent + self.viscous.flow_drift

    @cached_property
    def max_speed(self) -> float:
        """The highest speed [share of rated] that both the limits and the speed model allow."""
        return float(np.clip(self.limits.max_speed, *self.model.speed_range))

    @cached_property
    def min_speed(self) -> float:
        """The lowest speed [share of rated] that the limits, the speed model and the viscosity correction allow."""
        return min(max(self.limits.min_speed, self.model.speed_range[0], self.viscous.lowest_speed), self.max_speed)

    @cached_property
    def max_flow(self) -> float:
        """Maximum flow at rated speed [m³/h]: the given limit, or else the curve's usual one; never past run-out."""
        return min(self.limits.max_flow or self.curve.usual_max_flow, self.reference.end_flow)

    @cached_property
    def min_flow(self) -> float:
        """Minimum flow at rated speed [m³/h]."""
        return min(self.limits.min_flow, self.max_flow)

    def rated_flow(self, flow: Values, speed: Values) -> Values:
        """The flow [m³/h] of the rated-speed point that moves to `flow` [m³/h] at `speed` [share of rated]."""
        return flow / speed**self.flow_exponent

    def moved(self, rated_flow: Values, speed: Values) -> tuple[Values, Values]:
        """The flow [m³/h] and head [m] to which the point at `rated_flow` [m³/h] moves at `speed` [share of rated]."""
        head = self.reference.head(rated_flow) * speed**self.model.head_exponent
        return rated_flow * speed**self.flow_exponent, head

    def head(self, flow: Values, speed: Values = 1.0) -> Values:
        """Head [m] at a flow [m³/h] and a speed [share of rated]."""
        return self.reference.head(self.rated_flow(flow, speed)) * speed**self.model.head_exponent

    def flow(self, head: Values, speed: Values = 1.0) -> Values:
        """Flow [m³/h] against a head [m] at a speed [share of rated], on the falling branch; zero if the head is too
        high.
        """
        return self.reference.flow(head / speed**self.model.head_exponent) * speed**self.flow_exponent

    def speed(self, flow: Values, head: Values) -> Values:
        """The speed [share of rated] that a duty point needs, whatever the limits. flow [m³/h], head [m]."""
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
        """Efficiency [fraction] at a flow [m³/h] and a speed [share of rated]; for an electrical curve, with the
        motor's.
        """
        return self._efficiency_from(self._flowing(flow, speed), speed)

    def shaft_power(self, flow: Values, speed: Values, density: float) -> Values:
        """Shaft power [kW], ρ·g·Q·H / (3.6·10⁶·η). For an electrical curve, the motor's input.

        flow [m³/h], speed [share of rated], density [kg/m³].
        """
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
        """NPSH required [m], which goes as the square of speed; zero where the data sheet gives none.

        flow [m³/h], speed [share of rated].
        """
        if self.reference.npshr is None:
            return np.zeros(np.broadcast(flow, speed).shape)
        return np.interp(self.rated_flow(flow, speed), self.reference.flows, self.reference.npshr) * speed**2

    def in_field(self, flow: Values, speed: Values) -> Mask:
        """Whether a flow [m³/h] is between the minimum and the maximum flow at this speed [share of rated]."""
        return self._between(flow, speed, self.min_flow, self.max_flow)

    def in_preferred_region(self, flow: Values, speed: Values) -> Mask:
        """Whether a flow [m³/h] is 70 to 120 % of the BEP flow at this speed [share of rated].

        Source: ANSI/HI 9.6.3.
        """
        best = self.reference.best_flow
        return self._between(flow, speed, PREFERRED_REGION[0] * best, PREFERRED_REGION[1] * best)

    def in_data(self, flow: Values, speed: Values) -> Mask:
        """Whether the given points cover a flow [m³/h] at this speed [share of rated], with no extrapolation."""
        return self._between(flow, speed, *self.curve.data_range)

    def is_stable(self, flow: Values, speed: Values) -> Mask:
        """Whether a flow [m³/h] at this speed [share of rated] is clear of the unstable part, left of a hump."""
        return self._between(flow, speed, self.reference.unstable_below, np.inf)

    def on_saddle(self, flow: Values, speed: Values) -> Mask:
        """Whether a flow [m³/h] at this speed [share of rated] is in a dip of the head curve, where it can jump."""
        low, high = self.reference.saddle or (np.inf, np.inf)
        return self._between(flow, speed, low * (1 + 2 * LIMIT_TOLERANCE), high * (1 - 2 * LIMIT_TOLERANCE))

    def in_limited_time_zone(self, flow: Values, speed: Values) -> Mask:
        """Whether the maker allows a flow [m³/h] at this speed [share of rated] for a limited time only."""
        if not self.limits.limited_time_head:
            return np.zeros(np.broadcast(flow, speed).shape, dtype=bool)
        return self.head(flow, speed) > self.limited_time_head(flow)

    def limited_time_head(self, flow: Values) -> Values:
        """The head [m] above which the maker limits the running time, at a flow [m³/h]."""
        return np.polynomial.polynomial.polyval(flow, self.limits.limited_time_head)

    def _between(self, flow: Values, speed: Values, low: float, high: float) -> Mask:
        rated_flow = self.rated_flow(flow, speed)
        return (rated_flow >= low * (1 - LIMIT_TOLERANCE)) & (rated_flow <= high * (1 + LIMIT_TOLERANCE))

    def scaled(self, flow: float = 1.0, head: float = 1.0, efficiency: float = 1.0) -> Self:
        """The pump with its curve's flow, head and efficiency times these factors. The flow limits follow."""
        limits = replace(self.limits, min_flow=self.min_flow * flow, max_flow=self.max_flow * flow)
        return replace(self, curve=self.curve.scaled(flow, head, efficiency), limits=limits)

    def on_liquid(self, viscous: ViscousCorrection) -> Self:
        """This pump, whose curve is on water, on a viscous liquid."""
        if not viscous.applies:
            return self
        limits = self.scaled(flow=float(viscous.flow_factor())).limits
        return replace(self, curve=viscous.corrected(self.curve), limits=limits, viscous=viscous.drifting(self.curve))

    def trimmed(self, diameter: float) -> Self:
        """The pump with its impeller trimmed to `diameter` [share of the full one]: Q ∝ D and H ∝ D².

        Efficiency falls by a quarter of a percent for each percent that is cut away, which is a rule of thumb.
        """
        trimmed = self.scaled(diameter, diameter**2, 1 - TRIM_EFFICIENCY_LOSS * (1 - diameter))
        return replace(trimmed, name=f"{self.name} (⌀ {100 * diameter:g} %)")
