"""A pump's curves at rated speed, as a dense table from shut-off to run-out."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Values

MAX_EFFICIENCY = 0.999
LEAST_HEAD = 1e-3
LEAST_POWER = 1e-6
_HUMP_RISE = 0.005


@dataclass(frozen=True)
class FitQuality:
    """How one list of points was fitted; `rms_error` is a share of the list's mean."""

    quantity: str
    method: str
    rms_error: float
    degree: int | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """`flows` rise from zero; `data_range` is the part of them that the given points cover.

    Efficiency is zero at shut-off and rises from there in proportion to flow, so power stays finite and positive.
    In an `electrical` curve it is the efficiency of pump and motor together.
    """

    flows: Array
    heads: Array
    efficiencies: Array
    data_range: tuple[float, float]
    electrical: bool = False
    npshr: Array | None = None
    fits: tuple[FitQuality, ...] = ()

    def head(self, flow: Values) -> Values:
        return np.interp(flow, self.flows, self.heads)

    def efficiency(self, flow: Values) -> Values:
        return np.interp(flow, self.flows, self.efficiencies)

    def flow(self, head: Values) -> Values:
        """The largest flow at which the pump gives `head`, so on the falling branch; zero above the curve's peak."""
        heads, flows = self._falling_branch
        return np.interp(head, heads, flows, right=0.0)

    @cached_property
    def _falling_branch(self) -> tuple[Array, Array]:
        heads, flows = self.heads[::-1], self.flows[::-1]
        new_high = np.diff(np.maximum.accumulate(heads), prepend=-np.inf) > 0
        return heads[new_high], flows[new_high]

    @property
    def end_flow(self) -> float:
        return float(self.flows[-1])

    @property
    def peak_head(self) -> float:
        return float(self._falling_branch[0][-1])

    @property
    def peak_flow(self) -> float:
        """Where the falling branch begins."""
        return float(self._falling_branch[1][-1])

    @cached_property
    def unstable_below(self) -> float:
        """The flow at the top of a hump; zero for a curve that merely has a flat top."""
        return (
            self.peak_flow if self.peak_head > (1 + _HUMP_RISE) * self.heads[self.flows <= self.peak_flow].min() else 0
        )

    @cached_property
    def best_efficiency(self) -> float:
        return float(self.efficiencies.max())

    @cached_property
    def best_flow(self) -> float:
        plateau = self.flows[self.efficiencies >= self.best_efficiency * (1 - 1e-5)]
        # An efficiency that still rises at the last point is held beyond it, which makes no best point out there.
        return float(plateau[0] + np.clip(self.data_range[1], plateau[0], plateau[-1])) / 2

    def scaled(self, flow: float = 1.0, head: float = 1.0, efficiency: float = 1.0) -> Self:
        return replace(
            self,
            flows=self.flows * flow,
            heads=self.heads * head,
            efficiencies=np.minimum(self.efficiencies * efficiency, MAX_EFFICIENCY),
            data_range=(self.data_range[0] * flow, self.data_range[1] * flow),
        )
