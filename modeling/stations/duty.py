"""What is asked of the station in each regime, and how its units answer."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Index, Mask, Values
from modeling.roots import balance
from modeling.stations.station import Station
from modeling.stations.system import Bend

_NO_HEAD = 1e-9  # [m]


@dataclass(frozen=True, eq=False)
class Need:
    """The flow [m³/h] needed in each regime, on its own system curve H = static_head + resistance·Q^exponent [m].

    `bend` is added to that, where the system follows measured points.
    """

    flow: Array
    static_head: Array
    resistance: float = 0.0
    exponent: int = 2
    bend: Bend | None = None

    @cached_property
    def head(self) -> Array:
        """The head needed in each regime [m]."""
        return self.head_at(self.flow)

    def head_at(self, flow: Values) -> Array:
        """The head [m] of each regime's system curve at a flow [m³/h]; never below zero."""
        return np.maximum(self._signed_head(flow), 0.0)

    def _signed_head(self, flow: Values) -> Array:
        term = flow**self.exponent
        head = self.static_head + self.resistance * term
        return np.asarray(head + self.bend.at(term) if self.bend else head)

    @property
    def needs_no_head(self) -> Mask:
        """The regimes whose flow gravity, or the suction pressure, gives alone."""
        return self.head <= _NO_HEAD

    def gravity_flow(self) -> Array:
        """The part of each regime's flow [m³/h] that passes with no pump running."""
        flow = np.where(self.needs_no_head, self.flow, 0.0)
        partly = np.flatnonzero(~self.needs_no_head & (self.static_head < 0))
        if len(partly):
            downhill = self[partly]
            flow[partly], _ = balance(
                lambda trial: downhill._signed_head(trial)[None], 0.0, downhill.flow, np.zeros(len(partly))
            )
        return flow

    def __len__(self) -> int:
        return len(self.flow)

    def __getitem__(self, regimes: Index | Mask | slice) -> Self:
        return replace(self, flow=self.flow[regimes], static_head=self.static_head[regimes])


@dataclass(frozen=True, eq=False)
class Phase:
    """The units' speeds [share of rated], flows [m³/h] and heads [m], held for `share` of each regime's time.

    They have a row for each unit and a column for each regime. A unit at speed zero is off. Flows and heads are
    those that reach the header.
    """

    speeds: Array
    flows: Array
    heads: Array
    share: Array

    @classmethod
    def idle(cls, units: int, regimes: int) -> Self:
        """All units off, in every regime."""
        speeds, flows, heads = np.zeros((3, units, regimes))
        return cls(speeds, flows, heads, np.ones(regimes))

    @classmethod
    def of(cls, speeds: Array, flows: Array, heads: Array) -> Self:
        """These speeds [share of rated], flows [m³/h] and heads [m], held for the whole of each regime."""
        speeds, flows, heads = map(np.array, np.broadcast_arrays(speeds, flows, heads))
        return cls(speeds, flows, heads, np.ones(flows.shape[1]))

    def __getitem__(self, regimes: Index | Mask) -> "Phase":
        return Phase(self.speeds[:, regimes], self.flows[:, regimes], self.heads[:, regimes], self.share[regimes])

    def put(self, regimes: Index, part: "Phase", first_unit: int = 0) -> None:
        """Overwrite these regimes with `part`, whose rows are the units from `first_unit` on. The rest are off."""
        for mine, theirs in ((self.speeds, part.speeds), (self.flows, part.flows), (self.heads, part.heads)):
            mine[:, regimes] = 0.0
            mine[first_unit : first_unit + len(theirs), regimes] = theirs
        self.share[regimes] = part.share

    @property
    def running(self) -> Mask:
        """Which units run in each regime."""
        return self.speeds > 0

    def pipe_losses(self, station: Station) -> Array:
        """The head [m] that each unit loses in its own pipes."""
        return np.array([[unit.pipe_resistance] for unit in station.units]) * self.flows**2

    def at_pumps(self, station: Station) -> "Phase":
        """The duties at the pumps' own flanges: with what is recirculated, and the head that their own pipes take."""
        if not any(unit.is_piped for unit in station.units):
            return self
        flows = np.maximum(self.flows, np.array([[unit.recirculation] for unit in station.units]) * self.running)
        return replace(self, flows=flows, heads=self.heads + self.pipe_losses(station))

    def shaft_powers(self, station: Station) -> Array:
        """Each unit's shaft power [kW] in each regime."""
        shafts = np.zeros(self.speeds.shape)
        for row, (unit, on) in enumerate(zip(station.units, self.running, strict=True)):
            shafts[row, on] = unit.shaft_power(self.flows[row, on], self.speeds[row, on], station.density)
        return shafts

    def input_powers(self, station: Station, shafts: Array) -> Array:
        """Each unit's electrical power [kW] in each regime, from its shaft power [kW]."""
        inputs = [unit.input_power(*duty) for unit, *duty in zip(station.units, shafts, self.speeds, strict=True)]
        return np.where(self.running, inputs, 0.0)

    def power(self, station: Station) -> Array:
        """The station's electrical power [kW] while the phase lasts."""
        return np.asarray(self.input_powers(station, self.shaft_powers(station)).sum(axis=0))

    def rated_flows(self, station: Station) -> Array:
        """Each unit's flow [m³/h] moved back to rated speed, where its limits are given."""
        speeds = np.where(self.running, self.speeds, 1.0)
        return np.array(
            [unit.running_pump.rated_flow(*duty) for unit, *duty in zip(station.units, self.flows, speeds, strict=True)]
        )
