"""A pump as the header sees it, behind its recirculation valve and its own pipes."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Mask, Values, ratio
from modeling.pumps.curve import Curve
from modeling.pumps.pump import Pump

# While the valve recirculates, the head is the same at any delivered flow. It is given this slope, as a share of itself
# from the valve's flow down to none, so that each head has one flow and the controls need no special case.
_DROOP = 2e-4
_NEWTON_STEPS = 5


@dataclass(frozen=True, eq=False)
class PipedPump(Pump):
    """Flows [m³/h] and heads [m] are those that reach the header. Powers and limits are at the pump's own duty.

    A valve at the outlet keeps the pump's flow at `recirculation` [m³/h] or more, at every speed. What is delivered
    then loses `resistance`·Q² [m]. The curve and its rated flows stay the pump's own.
    """

    resistance: float = 0.0
    recirculation: float = 0.0

    @classmethod
    def of(cls, pump: Pump, resistance: float, recirculation: float) -> Self:
        """This pump behind that valve and those pipes."""
        own = {field.name: getattr(pump, field.name) for field in fields(Pump)}
        return cls(**own, resistance=resistance, recirculation=recirculation)

    @cached_property
    def _bare(self) -> Pump:
        return Pump(**{field.name: getattr(self, field.name) for field in fields(Pump)})

    def _own_flow(self, flow: Values) -> Values:
        return np.maximum(flow, self.recirculation)

    def _droop(self, flow: Values) -> Values:
        return 1 + _DROOP * np.maximum(1 - flow / self.recirculation, 0.0) if self.recirculation else 1.0

    def _delivered(self, own_flow: Values) -> Values:
        """The least that is delivered while the pump's own flow is at least this."""
        return own_flow * (own_flow > self.recirculation)

    def rated_flow(self, flow: Values, speed: Values) -> Values:
        return self._bare.rated_flow(self._own_flow(flow), speed)

    def moved(self, rated_flow: Values, speed: Values) -> tuple[Values, Values]:
        flow = self._delivered(rated_flow * speed**self.flow_exponent)
        return flow, self.head(flow, speed)

    def head(self, flow: Values, speed: Values = 1.0) -> Values:
        return self._bare.head(self._own_flow(flow), speed) * self._droop(flow) - self.resistance * flow**2

    def speed(self, flow: Values, head: Values) -> Values:
        return self._bare.speed(self._own_flow(flow), (head + self.resistance * flow**2) / self._droop(flow))

    def shaft_power(self, flow: Values, speed: Values, density: float) -> Values:
        return self._bare.shaft_power(self._own_flow(flow), speed, density)

    def in_limited_time_zone(self, flow: Values, speed: Values) -> Mask:
        return self._bare.in_limited_time_zone(self._own_flow(flow), speed)

    def flow(self, head: Values, speed: Values = 1.0) -> Values:
        flow = self._rated_flow_against(head / speed**self.model.head_exponent, speed) * speed**self.flow_exponent
        if not self.recirculation:
            return flow
        own = self._bare.head(self.recirculation, speed)
        spare, slope = np.maximum(own * (1 + _DROOP) - head, 0.0), own * _DROOP / self.recirculation
        part = ratio(2 * spare, slope + np.sqrt(slope**2 + 4 * self.resistance * spare))
        return np.where(flow > self.recirculation, flow, np.minimum(part, self.recirculation))

    def flow_along(self, rated_flow: Values, head: Values) -> Values:
        """The flow [m³/h] delivered against a head [m], at the speed that puts the pump at this rated flow [m³/h]."""
        by_flow, by_head = 2 * self.flow_exponent, self.model.head_exponent
        gives, loses = self.reference.head(rated_flow), self.resistance * rated_flow**2
        # Where the pipes take all of the head, no speed is enough.
        head, loses = np.maximum(head, 1e-9), np.minimum(loses, gives * (1 - 1e-6))
        speed = np.minimum((head / (gives - loses)) ** (1 / by_head), 2.0)
        for _ in range(_NEWTON_STEPS if by_flow != by_head else 0):
            lost = loses * speed**by_flow
            slope = np.maximum(by_head - by_flow * lost / (head + lost), 0.1)
            speed = np.minimum(speed * ((head + lost) / (gives * speed**by_head)) ** (1 / slope), 2.0)
        return self._delivered(rated_flow * speed**self.flow_exponent)

    @cached_property
    def _net_curve(self) -> Curve:
        return replace(self.reference, heads=self.reference.heads - self.resistance * self.reference.flows**2)

    @cached_property
    def _falling_branch(self) -> tuple[Array, Array]:
        curve = self._net_curve
        falling = curve.flows >= curve.peak_flow
        return curve.flows[falling], np.maximum.accumulate(curve.heads[falling][::-1])[::-1]

    def _rated_flow_against(self, rated_head: Values, speed: Values) -> Values:
        """Under the affinity laws the pipes' loss moves as the pump's head does, and one table serves every speed."""
        drift = 2 * self.flow_exponent - self.model.head_exponent
        if not (drift and self.resistance):
            return self._net_curve.flow(rated_head)
        flows, heads = self._falling_branch
        rated_head, more = np.broadcast_arrays(rated_head, self.resistance * (speed**drift - 1))

        def spare(point: Values) -> Values:
            return heads[point] - more * flows[point] ** 2 - rated_head

        low, high = np.zeros(more.shape, dtype=np.intp), np.full(more.shape, len(flows) - 1)
        for _ in range(len(flows).bit_length()):
            middle = (low + high) // 2
            reached = spare(middle) >= 0
            low, high = np.where(reached, middle, low), np.where(reached, high, middle)
        before = spare(low)
        share = np.clip(ratio(before, before - spare(high)), 0, 1)
        return np.where(spare(high) >= 0, flows[high], flows[low] + share * (flows[high] - flows[low])) * (before >= 0)
