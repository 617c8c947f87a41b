"""The range of a saving, and what drives it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from modeling.economics.billing import Billing, Saving
from modeling.physics import Array, ratio
from modeling.simulation.digest import Digest
from modeling.simulation.regimes import need_of
from modeling.simulation.trials import HEAD, Trials
from modeling.uncertainty.inputs import TOLERANCE_SCORE, Case, ModelChoice, Tolerances
from modeling.uncertainty.models import model_choices, under
from modeling.uncertainty.response import Inputs, Response, saved
from modeling.uncertainty.surface import INPUTS, LEAST_TRIALS, Design, mirrored_scores
from modeling.uncertainty.trials import compare, falls_behind

CONFIDENCE = 0.9
SAMPLES = 4000
# Trials times regimes, in one solve.
_MOST_DUTIES = 1700
_REGIMES = (20, 96)
_TRIALS = (LEAST_TRIALS, 127)


@dataclass(frozen=True)
class SavingRange:
    """Over the period. `effects` holds the energy saved at the low and the high end of each input, the widest first.

    `shortfall_chance` is how likely the scenario is to deliver less than the baseline. `as_given` are the two on
    the digest with no input varied, for a caller that varies others.
    """

    energy_kwh: tuple[float, float]
    cost: tuple[float, float]
    effects: dict[str, tuple[float, float]] = field(default_factory=dict)
    shortfall_chance: float = 0.0
    as_given: tuple[Trials, Trials] | None = field(default=None, compare=False, repr=False)


class RangeFinder:
    """Finds ranges against one baseline, which is solved only once for all of them."""

    def __init__(self, baseline: Case, billing: Billing, tolerances: Tolerances) -> None:
        self._baseline, self._billing, self._tolerances = baseline, billing, tolerances
        self._benches: dict[int, _Bench] = {}

    def range_of(self, scenario: Case, saving: Saving) -> SavingRange:
        """The range is laid around `saving`, the exact figure, so that condensing the demand does not shift it."""
        cases = self._baseline, scenario
        duties = min(_MOST_DUTIES, *(case.simulation.max_regimes(case.station) // 2 for case in cases))
        if duties not in self._benches:
            digest = Digest(self._billing, int(np.clip(duties // _TRIALS[0], *_REGIMES)))
            trials = int(np.clip(duties // len(digest.demand.hours), *_TRIALS))
            design = Design.of(trials, np.random.default_rng([self._tolerances.seed, 0]))
            self._benches[duties] = _Bench(self._baseline, digest, design)
        inputs = Inputs(self._baseline, scenario, self._tolerances)
        return _Comparison(self._benches[duties], inputs, np.array([saving.energy_kwh, saving.cost])).range()


class _Bench:
    """One digest and design, with the baseline's trials on them."""

    def __init__(self, baseline: Case, digest: Digest, design: Design) -> None:
        self.baseline, self.digest, self.design = baseline, digest, design
        self._static_head = need_of(digest.demand, baseline.station.system).static_head
        self._solved: dict[tuple[object, ...], Trials] = {}

    def solve(self, inputs: Inputs, choice: ModelChoice, count: int | None = None) -> tuple[Trials, Trials]:
        """The first `count` trials of the baseline and of the scenario."""
        factors = np.exp(self.design.scores[:count] * inputs.trial_deviations)
        baseline = under(self.baseline, choice)
        key = (count, inputs.trial_deviations[HEAD], *(unit.pump.model for unit in baseline.station.units))
        if key not in self._solved:
            self._solved[key] = Trials.of(baseline, self.digest, factors, self._static_head)
        return self._solved[key], Trials.of(under(inputs.scenario, choice), self.digest, factors, self._static_head)


@dataclass(frozen=True, eq=False)
class _Comparison:
    """One scenario against the baseline. A saving is a pair: energy, then cost."""

    bench: _Bench
    inputs: Inputs
    saving: Array

    def range(self) -> SavingRange:
        choices, savings = self._savings_by_model()
        ends = {int(savings[:, 0].argmin()), int(savings[:, 0].argmax())}
        # Half of the samples under each end keeps the confidence whichever model is the true one.
        samples = np.vstack([self._samples_under(choices[end], savings[end]) for end in sorted(ends)])
        quantiles = np.quantile(samples, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)
        held = np.vstack([quantiles, savings, self.saving])
        energy, cost = zip(held.min(axis=0).tolist(), held.max(axis=0).tolist(), strict=True)
        effects = {name: self._effect(columns) for name, columns in self.inputs.groups.items()}
        if len(ends) > 1:
            effects["speed_model"] = float(savings[:, 0].min()), float(savings[:, 0].max())
        behind = falls_behind(*self._own_trials)
        chance = float(behind[self.bench.design.nearest(self._scores[:, :INPUTS])].mean())
        bars = dict(sorted(effects.items(), key=lambda bar: -np.ptp(bar[1])))
        return SavingRange(energy, cost, bars, chance, (self._own_trials[0].first, self._own_trials[1].first))

    @cached_property
    def _scores(self) -> Array:
        generator = np.random.default_rng([self.inputs.tolerances.seed, 1])
        return mirrored_scores(generator, SAMPLES, len(self.inputs.deviations))

    @cached_property
    def _own_trials(self) -> tuple[Trials, Trials]:
        return self.bench.solve(self.inputs, {})

    @cached_property
    def _own(self) -> Response:
        """Under the models that the audit itself uses."""
        return self._response(*self._own_trials)

    @cached_property
    def _own_samples(self) -> Array:
        return self._exact(self._own.savings(self._scores))

    def _response(self, baseline: Trials, scenario: Trials) -> Response:
        totals = compare(baseline, scenario)
        return Response(self.inputs, self.bench.design, totals, (baseline.unit_shares, scenario.unit_shares))

    def _exact(self, savings: Array) -> Array:
        return self.saving + (savings - saved(self._own.totals[0]))

    def _savings_by_model(self) -> tuple[list[ModelChoice], Array]:
        """With every other input as given; the audit's own models come first."""
        cases = self.inputs.baseline, self.inputs.scenario
        choices = model_choices(list(zip(cases, self._own_trials, strict=True)), self.inputs.tolerances)
        others = [choice for choice in choices if any(under(case, choice) is not case for case in cases)]
        totals = [compare(*self.bench.solve(self.inputs, choice, 1))[0] for choice in others]
        return [{}, *others], self._exact(saved(np.array([self._own.totals[0], *totals])))

    def _samples_under(self, choice: ModelChoice, saving: Array) -> Array:
        """A model that saves about as much as the audit's own responds like it too, and needs no trials."""
        shift = saving - self.saving
        if abs(shift[0]) <= self._own_samples[:, 0].std():
            return self._own_samples + shift
        response = self._response(*self.bench.solve(self.inputs, choice))
        return self._exact(response.savings(self._scores))

    def _effect(self, columns: list[int]) -> tuple[float, float]:
        """The errors of several pumps are independent, so their joint ends lie along the steepest slope."""
        direction = np.zeros(len(self.inputs.deviations))
        slopes = self._own_samples[:, 0] @ self._scores[:, columns] if len(columns) > 1 else np.ones(1)
        direction[columns] = ratio(slopes, np.copysign(np.linalg.norm(slopes), slopes[0]))
        ends = np.outer([-TOLERANCE_SCORE, TOLERANCE_SCORE], direction)
        low, high = self._exact(self._own.savings(ends))[:, 0].tolist()
        return low, high
