"""A saving as a function of every uncertain input, under one choice of speed models."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from modeling.physics import Array, ratio
from modeling.simulation.trials import FLOW, HEAD, STATIC_HEAD
from modeling.uncertainty.inputs import Case, Tolerances, deviation, state_of
from modeling.uncertainty.surface import Design

_CALIBRATION, _SHAPE = 3, 4


@dataclass(frozen=True, eq=False)
class Inputs:
    """The columns of a table of standard scores.

    First come those that the trials vary, with the head of the baseline's lead pump; then the calibration, the
    curves' shape, the heads of the other pumps, and the efficiencies.
    """

    baseline: Case
    scenario: Case
    tolerances: Tolerances

    @cached_property
    def head_columns(self) -> dict[str, int]:
        """The column of each pump's head."""
        lead, *others = dict.fromkeys(self.baseline.pumps + self.scenario.pumps)
        return {lead: HEAD} | {pump: column for column, pump in enumerate(others, _SHAPE + 1)}

    def conditions(self, case: Case) -> list[tuple[Any, ...]]:
        """Each unit's key in `efficiency_columns`. A unit whose power was read has an error of its own."""
        states = map(state_of, case.pumps, case.station.units)
        pairs = zip(states, case.conditions, strict=True)
        return [state if state in self.tolerances.surveyed else shared for state, shared in pairs]

    @cached_property
    def efficiency_columns(self) -> dict[tuple[Any, ...], int]:
        """The column of the efficiency of each pump in each state of wear."""
        conditions = dict.fromkeys(self.conditions(self.baseline) + self.conditions(self.scenario))
        return {each: column for column, each in enumerate(conditions, _SHAPE + len(self.head_columns))}

    @cached_property
    def deviations(self) -> Array:
        """For each column, the standard deviation of the input's logarithm."""
        given = self.tolerances
        tolerances = {STATIC_HEAD: given.static_head, FLOW: given.flow, _CALIBRATION: given.calibration}
        moves = not self.scenario.has_the_duties_of(self.baseline)
        tolerances[_SHAPE] = moves * max(given.pumps[pump].shape for pump in self.head_columns)
        tolerances |= {column: given.pumps[pump].head for pump, column in self.head_columns.items()}
        tolerances |= {
            column: given.surveyed.get(key, given.pumps[key[0]].efficiency)
            for key, column in self.efficiency_columns.items()
        }
        return np.array([deviation(tolerances[column]) for column in range(len(tolerances))])

    @property
    def trial_deviations(self) -> Array:
        """Trials vary the head as much as the least known pump's, so that its effect is seen."""
        deviations = self.deviations[:_CALIBRATION].copy()
        deviations[HEAD] = self.deviations[list(self.head_columns.values())].max()
        return deviations

    @property
    def groups(self) -> dict[str, list[int]]:
        """The columns behind each bar of the tornado chart."""
        groups = {
            "head": list(self.head_columns.values()),
            "efficiency": list(self.efficiency_columns.values()),
            "static_head": [STATIC_HEAD],
            "flow": [FLOW],
            "calibration": [_CALIBRATION],
            "shape": [_SHAPE],
        }
        return {name: columns for name, columns in groups.items() if self.deviations[columns].any()}


@dataclass(frozen=True, eq=False)
class Response:
    """`totals` is as `trials.compare` gives it; `unit_shares` are each unit's part in the energy of the two cases."""

    inputs: Inputs
    design: Design
    totals: Array
    unit_shares: tuple[Array, Array]

    def savings(self, scores: Array) -> Array:
        """The energy and the cost saved, for each row of scores."""
        inputs = self.inputs
        errors = scores * inputs.deviations
        # The saving is interpolated as such, so that it stays within what the trials saved.
        known = np.hstack([self.totals[:, :2], saved(self.totals)])
        totals = self.design.interpolate(known, ratio(errors[:, :_CALIBRATION], inputs.trial_deviations))
        totals[:, 2:] = totals[:, :2] - totals[:, 2:]
        head_slopes = ratio(self.design.slopes(self.totals)[HEAD], inputs.trial_deviations[HEAD])
        cases = inputs.baseline, inputs.scenario
        for part, case, shares in zip((slice(0, 2), slice(2, 4)), cases, self.unit_shares, strict=True):
            heads = errors[:, [inputs.head_columns[pump] for pump in case.pumps]]
            efficiencies = errors[:, [inputs.efficiency_columns[each] for each in inputs.conditions(case)]]
            # The trials gave every pump the lead pump's error; a pump's own counts by its share of the energy.
            totals[:, part] += np.outer((heads - errors[:, [HEAD]]) @ shares, head_slopes[part])
            totals[:, part] *= (np.exp(-efficiencies) @ shares)[:, None]
            if not case.is_logged:
                totals[:, part] *= np.exp(errors[:, [_CALIBRATION]])
        # Only energy rests on the curves: what is saved by pumping at cheaper hours does not.
        savings, mean_price = saved(totals), ratio(totals[:, 3], totals[:, 2])
        misjudged = savings[:, 0] * errors[:, _SHAPE]
        return savings + np.column_stack([misjudged, misjudged * mean_price])


def saved(totals: Array) -> Array:
    """The energy [kWh] and the cost saved, from totals as `trials.compare` gives them."""
    return totals[..., :2] - totals[..., 2:]
