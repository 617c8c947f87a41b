"""A pump's curves at rated speed, as a dense table from shut-off to run-out."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Values

MAX_EFFICIENCY = 0.999  # a ceiling on fitted and scaled efficiencies [fraction]
LEAST_HEAD = 1e-3  # a head below this counts as none [m]
LEAST_POWER = 1e-6  # a power below this counts as none [kW]
_HUMP_RISE = 0.005  # a head curve that rises by a smaller share than this has a flat top, not a hump
# As shares of the BEP flow: a maker's curve runs at least to the first, and a pump is left to run as far as the second.
_WHOLE_CURVE, FURTHEST_RUN = 1.3, 1.5


@dataclass(frozen=True)
class FitQuality:
    """How one list of points was fitted; `rms_error` is a share of the list's mean."""

    quantity: str
    method: str
    rms_error: float
    degree: int | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """Head [m], efficiency [fraction] and NPSH required [m] against flow [m³/h], at rated speed.

    `flows` rise from zero; `data_range` is the part of them that the given points cover. Efficiency is zero at shut-off
    and rises from there in proportion to flow, so power stays finite and positive. In an `electrical` curve it is the
    efficiency of pump and motor together.
    """

    flows: Array
    heads: Array
    efficiencies: Array
    data_range: tuple[float, float]
    electrical: bool = False
    npshr: Array | None = None
    fits: tuple[FitQuality, ...] = ()

    def head(self, flow: Values) -> Values:
        """Head [m] at a flow [m³/h]. Past run-out it stays at the table's last value."""
        return np.interp(flow, self.flows, self.heads)

    def efficiency(self, flow: Values) -> Values:
        """Efficiency [fraction] at a flow [m³/h]."""
        return np.interp(flow, self.flows, self.efficiencies)

    def flow(self, head: Values) -> Values:
        """The largest flow [m³/h] at which the pump gives `head` [m]; zero above the curve's peak."""
        heads, flows = self._falling_branch
        return np.interp(head, heads, flows, right=0.0)

    @cached_property
    def _falling_branch(self) -> tuple[Array, Array]:
        heads, flows = self.heads[::-1], self.flows[::-1]
        new_high = np.diff(np.maximum.accumulate(heads), prepend=-np.inf) > 0
        return heads[new_high], flows[new_high]

    @property
    def end_flow(self) -> float:
        """The table's last flow [m³/h]: run-out, or as far as the curve was extended."""
        return float(self.flows[-1])

    @property
    def peak_head(self) -> float:
        """The highest head [m]: at shut-off, or at the top of a hump."""
        return float(self._falling_branch[0][-1])

    @property
    def peak_flow(self) -> float:
        """The flow [m³/h] at the highest head, where the falling branch begins."""
        return float(self._falling_branch[1][-1])

    @cached_property
    def unstable_below(self) -> float:
        """The flow [m³/h] at the top of a hump; zero for a curve that falls throughout or has a flat top."""
        return (
            self.peak_flow if self.peak_head > (1 + _HUMP_RISE) * self.heads[self.flows <= self.peak_flow].min() else 0
        )

    @cached_property
    def saddle(self) -> tuple[float, float] | None:
        """The flows [m³/h] between which the head dips and rises again, right of its peak; None if it does not."""
        depth = (np.maximum.accumulate(self.heads[::-1])[::-1] - self.heads) * (self.flows > self.unstable_below)
        if depth.max() <= _HUMP_RISE * self.peak_head:
            return None
        deepest, level = depth.argmax(), np.flatnonzero(depth <= 0)
        return float(self.flows[level[level < deepest].max(initial=0)]), float(self.flows[level[level > deepest].min()])

    @cached_property
    def best_efficiency(self) -> float:
        """Efficiency [fraction] at the best efficiency point (BEP)."""
        return float(self.efficiencies.max())

    @cached_property
    def best_flow(self) -> float:
        """Flow [m³/h] at the BEP; the middle of the plateau where the efficiency curve has a flat top."""
        plateau = self.flows[self.efficiencies >= self.best_efficiency * (1 - 1e-5)]
        # An efficiency that still rises at the last point is held beyond it, which makes no best point out there.
        return float(plateau[0] + np.clip(self.data_range[1], plateau[0], plateau[-1])) / 2

    @property
    def is_cut_short(self) -> bool:
        """Whether the points end before 1.3 times the BEP flow, and so before a maker's curve does."""
        return self.data_range[1] < _WHOLE_CURVE * self.best_flow

    @property
    def usual_max_flow(self) -> float:
        """The maximum flow [m³/h] where none is given: the last point or, if cut short, 1.5 times the BEP flow.

        A steep curve ends sooner, at half of the head at the BEP.
        """
        furthest = min(FURTHEST_RUN * self.best_flow, float(self.flow(self.head(self.best_flow) / 2)))
        return max(self.data_range[1], furthest * self.is_cut_short)

    def scaled(self, flow: float = 1.0, head: float = 1.0, efficiency: float = 1.0) -> Self:
        """The curve with its flows, heads and efficiencies multiplied by these factors. NPSH values are kept."""
        return replace(
            self,
            flows=self.flows * flow,
            heads=self.heads * head,
            efficiencies=np.minimum(self.efficiencies * efficiency, MAX_EFFICIENCY),
            data_range=(self.data_range[0] * flow, self.data_range[1] * flow),
        )
