"""What one unit can do inside its limits, at a given value of what the units share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from modeling.controls.optimal.safe_speeds import safe_speeds
from modeling.physics import Array, Values
from modeling.pumps.pump import Pump
from modeling.stations.arrangements import Parallel, Series
from modeling.stations.piped_pump import PipedPump
from modeling.stations.station import Station, Unit


@dataclass(frozen=True)
class Window(ABC):
    """What one unit can do inside its limits of flow and speed, in a liquid of this density [kg/m³].

    In parallel, `shared` is the header head [m] and the unit's `part` is its flow [m³/h]. In series, `shared` is the
    flow and `part` is its head. `safe` keeps the unit from overload and lack of NPSH: see `safe_speeds`.
    """

    unit: Unit
    density: float
    safe: tuple[Array, Array] | None = field(default=None, compare=False)

    @cached_property
    def _safe_edge(self) -> tuple[Array, Array, Array]:
        """Flows [m³/h], heads [m] and speeds along the highest speed that is both safe and allowed."""
        assert self.safe
        speeds = np.minimum(self.safe[1], self.unit.max_speed)
        return *self.pump.moved(self.safe[0], speeds), speeds

    @property
    def _max_flow(self) -> float:
        return float(self.safe[0][-1]) if self.safe else self.pump.max_flow

    @property
    def pump(self) -> Pump:
        """The unit's pump, as it behaves with or without its VFD."""
        return self.unit.running_pump

    @property
    def is_fixed(self) -> bool:
        """Whether the unit has one speed only."""
        return self.unit.min_speed == self.unit.max_speed

    @cached_property
    def can_gain_from_speed(self) -> bool:
        """Whether the unit can draw less for the same flow by running faster, as under some speed models.

        Throttling may then beat slowing down.
        """
        if self.is_fixed:
            return False
        speeds = np.linspace(self.unit.min_speed, 0.99 * self.unit.max_speed, 5)[:, None]
        flows = np.linspace(self.pump.min_flow, self.pump.max_flow, 8) * speeds**self.pump.flow_exponent
        slower, faster = (self.unit.power(flows, speeds * rise, self.density) for rise in (1, 1.01))
        return bool((slower > faster).any())

    @property
    @abstractmethod
    def shared_range(self) -> tuple[float, float]:
        """The lowest and the highest shared value at which the unit can run at all."""

    @abstractmethod
    def least(self, shared: Values) -> Array:
        """The smallest part that the unit can add."""

    @abstractmethod
    def most(self, shared: Values) -> Array:
        """The largest part that the unit can add."""

    @abstractmethod
    def duty(self, shared: Values, part: Values) -> tuple[Values, Values]:
        """The duty point: flow [m³/h] and head [m]."""

    def speed(self, shared: Values, part: Values) -> Values:
        """The speed [share of rated] at which the unit adds `part`, kept inside its speed limits."""
        if self.is_fixed:
            return self.unit.max_speed
        return np.clip(self.pump.speed(*self.duty(shared, part)), self.unit.min_speed, self.unit.max_speed)

    def power(self, shared: Values, part: Values) -> Array:
        """The electrical power [kW] that the unit draws to add `part`."""
        flow, _ = np.broadcast_arrays(*self.duty(shared, part))
        return np.asarray(self.unit.power(flow, self.speed(shared, part), self.density))

    def sample(self, shared: Array, count: int, least: Array | None = None) -> tuple[Array, Array]:
        """Parts at even steps from the least to the most, one to a row, and the electrical power [kW] of each."""
        least = self.least(shared) if least is None else least
        if self.is_fixed:
            parts = least[None]
        else:
            parts = least + np.linspace(0, 1, count)[:, None] * np.maximum(self.most(shared) - least, 0)
        return parts, self.power(shared, parts)


class ParallelWindow(Window):
    """A unit's flows [m³/h] at a header head [m]. In parallel it keeps to the falling branch of its curve."""

    @cached_property
    def rated_flows(self) -> tuple[float, float]:
        """The minimum and the maximum flow [m³/h] at rated speed, on the falling branch."""
        return min(max(self.pump.min_flow, self.pump.reference.peak_flow), self._max_flow), self._max_flow

    @cached_property
    def shared_range(self) -> tuple[float, float]:
        least, most = self.rated_flows
        fastest = np.interp(least, self.safe[0], self._safe_edge[2]) if self.safe else self.unit.max_speed
        return self.pump.moved(most, self.unit.min_speed)[1], self.pump.moved(least, fastest)[1]

    @property
    def corner_heads(self) -> tuple[float, float]:
        """The heads [m] at which the unit's minimum flow is smallest, and its maximum flow largest."""
        least, most = self.rated_flows
        if self.safe:
            flows, heads, _ = self._safe_edge
            return self.pump.moved(least, self.unit.min_speed)[1], heads[flows.argmax()]
        return self.pump.moved(least, self.unit.min_speed)[1], self.pump.moved(most, self.unit.max_speed)[1]

    def least(self, shared: Values) -> Array:
        return self._flow_near(shared, self.unit.min_speed)

    def most(self, shared: Values) -> Array:
        return self._flow_near(shared, self.unit.max_speed)

    def _flow_near(self, head: Values, speed: float) -> Array:
        """The flow at `speed`, or else at the flow limit that comes first."""
        curve, flow_exponent, head_exponent = (
            self.pump.reference,
            self.pump.flow_exponent,
            self.pump.model.head_exponent,
        )
        rated_flow = np.clip(curve.flow(head / speed**head_exponent), *self.rated_flows)
        if self.is_fixed:
            return np.asarray(rated_flow * speed**flow_exponent)
        if self.safe:
            rated_flow = np.clip(np.interp(head, *self._safe_flows), self.rated_flows[0], rated_flow)
        return np.asarray(rated_flow * (head / curve.head(rated_flow)) ** (flow_exponent / head_exponent))

    @cached_property
    def _safe_flows(self) -> tuple[Array, Array]:
        """Rising heads [m], and the most flow at rated speed [m³/h] that is safe at each."""
        assert self.safe
        return np.maximum.accumulate(self.pump.moved(*self.safe)[1][::-1]), self.safe[0][::-1]

    def duty(self, shared: Values, part: Values) -> tuple[Values, Values]:
        return Parallel.join(shared, part)

    @cached_property
    def throttled_points(self) -> tuple[Array, Array, Array]:
        """Flow [m³/h], head [m] and power [kW] along those edges of the field where a higher header can help."""
        slowest, fastest = self.unit.min_speed, self.unit.max_speed
        across = np.linspace(*self.rated_flows, 13)
        edges: list[tuple[Values, Values]] = [(across, slowest)]
        if not self.is_fixed:
            edges.append((across[-1], np.linspace(slowest, fastest, 7)[1:]))
        if self.safe:
            edges.append((across, np.interp(across, self.safe[0], self._safe_edge[2])))
        if self.can_gain_from_speed:
            edges.append((across, fastest))
        rated_flows, speeds = np.hstack([np.broadcast_arrays(*edge) for edge in edges])
        flows, heads = self.pump.moved(rated_flows, speeds)
        return flows, heads, self.unit.power(flows, speeds, self.density)


class PipedWindow(ParallelWindow):
    """The same for a unit with its own pipes or a recirculation valve, whose flows do not move with its curve."""

    def _flow_near(self, head: Values, speed: float) -> Array:
        pump, (least, most) = self.pump, self.rated_flows
        assert isinstance(pump, PipedPump)
        if self.is_fixed:
            return np.asarray(np.clip(pump.flow(head, speed), pump.moved(least, speed)[0], pump.moved(most, speed)[0]))
        if self.safe:
            most = np.maximum(np.interp(head, *self._safe_flows), least)
        highest = np.maximum(pump.flow_along(most, head), pump.recirculation)
        return np.asarray(np.clip(pump.flow(head, speed), pump.flow_along(least, head), highest))


class SeriesWindow(Window):
    """A unit's heads [m] at the station's flow [m³/h]."""

    @cached_property
    def shared_range(self) -> tuple[float, float]:
        pump = self.pump
        most = self._safe_edge[0].max() if self.safe else pump.moved(pump.max_flow, self.unit.max_speed)[0]
        return pump.moved(pump.min_flow, self.unit.min_speed)[0], most

    def least(self, shared: Values) -> Array:
        return self._head_near(shared, self.pump.max_flow, self.unit.min_speed)

    def most(self, shared: Values) -> Array:
        head = self._head_near(shared, self.pump.min_flow, self.unit.max_speed)
        if not self.safe:
            return head
        flows, _, speeds = self._safe_edge
        return np.asarray(
            np.minimum(head, self.pump.head(shared, np.interp(shared, np.maximum.accumulate(flows), speeds)))
        )

    def _head_near(self, flow: Values, limit: float, speed: Values) -> Array:
        """The head at `speed`, or else at the speed where the flow meets the limit."""
        if exponent := self.pump.flow_exponent:
            own_flow = self.pump.rated_flow(flow, 1.0)
            speed = np.clip((own_flow / max(limit, 1e-9)) ** (1 / exponent), self.unit.min_speed, self.unit.max_speed)
        return np.asarray(self.pump.head(flow, speed))

    def duty(self, shared: Values, part: Values) -> tuple[Values, Values]:
        return Series.join(shared, part)


def windows(station: Station, guarded: bool = True) -> list[Window]:
    """What each of the station's units can do inside its limits, in their order.

    Overload and lack of NPSH are among the limits if `guarded`.
    """

    def kind(unit: Unit) -> type[Window]:
        return SeriesWindow if station.in_series else PipedWindow if unit.is_piped else ParallelWindow

    # In series a unit's NPSH depends on the others, so it is checked once a set is solved.
    npsh = None if station.in_series else station.npsh_available
    return [
        kind(unit)(unit, station.density, safe_speeds(unit, station.density, npsh) if guarded else None)
        for unit in station.units
    ]
