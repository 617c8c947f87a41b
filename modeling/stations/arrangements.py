"""Units in parallel and in series.

In parallel the units share a head and their flows add; in series they share a flow and their heads add. What adds is
called a unit's part. Speeds have a row for each unit, and either one column or one for each regime.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from modeling.physics import Array, Mask, Values
from modeling.roots import balance
from modeling.stations.duty import Need, Phase
from modeling.stations.station import Station, Unit

_SLACK = 1e-6  # a share of flow or head that may be missing through rounding


@dataclass(frozen=True)
class Arrangement(ABC):
    """Some units of a station, all running.

    In parallel they share a head [m], and each one's part is a flow [m³/h]; in series it is the other way round. Speeds
    are shares of rated speed, with a row for each unit.
    """

    units: Sequence[Unit]

    @property
    def min_speeds(self) -> Array:
        """Each unit's lowest speed [share of rated]."""
        return np.array([[unit.min_speed] for unit in self.units])

    @property
    def max_speeds(self) -> Array:
        """Each unit's highest speed [share of rated]."""
        return np.array([[unit.max_speed] for unit in self.units])

    @property
    def full_speeds(self) -> Array:
        """Each unit's speed when it is not regulated [share of rated]."""
        return np.array([[unit.full_speed] for unit in self.units])

    def top_speeds(self, varies_speed: bool) -> Array:
        """The fastest that each unit runs [share of rated], under a control that does or does not vary speed."""
        return self.max_speeds if varies_speed else self.full_speeds

    @staticmethod
    @abstractmethod
    def split(flow: Values, head: Values) -> tuple[Values, Values]:
        """A flow [m³/h] and a head [m] as (what the units share, what they add up)."""

    @staticmethod
    @abstractmethod
    def join(shared: Values, part: Values) -> tuple[Values, Values]:
        """The inverse of `split`: (flow [m³/h], head [m])."""

    @abstractmethod
    def parts(self, speeds: Array, shared: Array) -> Array:
        """What each unit adds: in parallel its flow [m³/h] at a head [m], in series its head at a flow."""

    @abstractmethod
    def at_flow(self, speeds: Array, need: Need) -> Phase:
        """The duty points under throttling: the units ride up their curves until they give just the needed flow."""

    @abstractmethod
    def on_system(self, speeds: Array, need: Need) -> Phase:
        """The duty points with no throttling, where the units meet the system curve."""

    @abstractmethod
    def delivered(self, phase: Phase) -> Array:
        """The station's flow [m³/h] in each regime."""

    def reaches(self, speeds: Array, need: Need) -> Mask:
        """In which regimes the units, at these speeds, can give the needed flow at the needed head."""
        shared, total = self.split(need.flow, need.head)
        return np.asarray(self.parts(speeds, shared).sum(axis=0) >= total * (1 - _SLACK))

    def _heads(self, speeds: Array, flows: Array) -> Array:
        duties = zip(self.units, np.broadcast_to(flows, (len(self.units), flows.shape[-1])), speeds, strict=True)
        return np.array([unit.running_pump.head(flow, speed) for unit, flow, speed in duties])

    def _end_flows(self, speeds: Array) -> Array:
        pumps = [unit.running_pump for unit in self.units]
        return np.array(
            [pump.moved(pump.reference.end_flow, speed)[0] for pump, speed in zip(pumps, speeds, strict=True)]
        )


class Parallel(Arrangement):
    """Units on one header: they share a head, and their flows add."""

    @staticmethod
    def split(flow: Values, head: Values) -> tuple[Values, Values]:
        return head, flow

    @staticmethod
    def join(shared: Values, part: Values) -> tuple[Values, Values]:
        return part, shared

    def parts(self, speeds: Array, shared: Array) -> Array:
        return np.array([unit.running_pump.flow(shared, speed) for unit, speed in zip(self.units, speeds, strict=True)])

    def at_flow(self, speeds: Array, need: Need) -> Phase:
        if len(self.units) == 1:
            return self._phase(speeds, need.flow[None], need.head)
        peaks = [unit.bare_pump.moved(unit.bare_pump.reference.peak_flow, unit.max_speed)[1] for unit in self.units]
        _, flows = balance(lambda head: self.parts(speeds, head), 1.001 * max(peaks), need.head * (1 - 1e-3), need.flow)
        return self._phase(speeds, flows, need.head)

    def on_system(self, speeds: Array, need: Need) -> Phase:
        def surplus(flow: Array) -> Array:
            return np.vstack([self.parts(speeds, need.head_at(flow)), -flow])

        most = self.parts(speeds, need.head_at(0.0)).sum(axis=0)
        flow, parts = balance(surplus, most, 0.0, np.zeros(len(need)))
        return self._phase(speeds, parts[:-1], need.head_at(flow))

    def delivered(self, phase: Phase) -> Array:
        return np.asarray(phase.flows.sum(axis=0))

    def _phase(self, speeds: Array, flows: Array, needed_head: Array) -> Phase:
        # Left of a hump a pump hunts between no flow and the hump's; what it does deliver reaches the header.
        return Phase.of(speeds, flows, np.maximum(self._heads(speeds, flows), needed_head * (flows > 0)))


class Series(Arrangement):
    """Units one after another: they share a flow, and their heads add. One that is off is bypassed, at no loss."""

    @staticmethod
    def split(flow: Values, head: Values) -> tuple[Values, Values]:
        return flow, head

    @staticmethod
    def join(shared: Values, part: Values) -> tuple[Values, Values]:
        return shared, part

    def parts(self, speeds: Array, shared: Array) -> Array:
        return self._heads(speeds, shared)

    def reaches(self, speeds: Array, need: Need) -> Mask:
        return np.asarray(
            super().reaches(speeds, need) & (need.flow <= self._end_flows(speeds).min(axis=0) * (1 + _SLACK))
        )

    def at_flow(self, speeds: Array, need: Need) -> Phase:
        return Phase.of(speeds, need.flow[None], self._heads(speeds, need.flow))

    def on_system(self, speeds: Array, need: Need) -> Phase:
        def surplus(flow: Array) -> Array:
            return np.vstack([self.parts(speeds, flow), -need.head_at(flow)])

        # A humped curve can meet the system twice; the search starts between the two meetings.
        end = self._end_flows(speeds).min(axis=0)
        trials = np.linspace(0, 1, 17)[:, None] * np.broadcast_to(end, len(need))
        suffices = np.array([surplus(trial).sum(axis=0) >= 0 for trial in trials])
        start = np.maximum((trials * suffices).max(axis=0), need.flow * self.reaches(speeds, need))
        flow, _ = balance(surplus, end, start, np.zeros(len(need)))
        flow = flow * (suffices.any(axis=0) | (start > 0))
        return Phase.of(speeds, flow[None], self._heads(speeds, flow))

    def delivered(self, phase: Phase) -> Array:
        return np.asarray(phase.flows.max(axis=0))


def arrangement(station: Station, units: Sequence[Unit] | None = None) -> Arrangement:
    """These units of the station, or all of them, joined in parallel or in series as the station is."""
    return (Series if station.in_series else Parallel)(station.units if units is None else units)


def stages(station: Station) -> list[Arrangement]:
    """The sets that run as demand rises: the first unit, the first two, and so on."""
    return [arrangement(station, station.units[: count + 1]) for count in range(len(station.units))]
