"""The trials of a scenario against those of the baseline."""

from dataclasses import replace

import numpy as np

from modeling.moved import keep_old_names
from modeling.physics import Array, Mask, ratio
from modeling.simulation.trials import Trials

_SAME_FLOW = 1e-3


def compare(baseline: Trials, scenario: Trials) -> Array:
    """For each trial: the baseline's energy and cost, then the scenario's.

    Where a trial makes one of them deliver less than the other, both are counted on the smaller volume, so that the
    shortfall is neither a saving nor a loss. Regimes that differ already as given keep the rule of `Billing.saving`.
    """
    alike = np.isclose(baseline.delivered[0], scenario.delivered[0], rtol=_SAME_FLOW)
    common = np.minimum(baseline.delivered, scenario.delivered)
    charged = _delivers_less(scenario, baseline) & ~alike
    digest, totals = baseline.digest, []
    for trials in (baseline, scenario):
        power = trials.power * np.where(alike, ratio(common, trials.delivered), 1.0)
        power = np.where(charged, np.maximum(power, baseline.power), power)
        peak = np.where(_delivers_less(scenario, baseline), baseline.peak_power, 0.0)
        totals += [digest.energy(power), digest.cost(power, np.maximum(trials.peak_power, peak), trials.prices)]
    return np.column_stack(totals)


def compare_varied(given: tuple[Trials, Trials], varied: tuple[Trials, Trials]) -> Array:
    """What `compare` gives for the first of the `varied` trials, as if that had been a further one of the `given`."""
    is_steady = all(each.prices is None for each in (*given, *varied))
    if varied[0].digest is not given[0].digest or not is_steady:
        return compare(*varied)[0]
    return compare(*map(_followed_by, given, varied))[1]


def _followed_by(one: Trials, other: Trials) -> Trials:
    """The first trial of each, as two trials of `one`."""
    return replace(
        one,
        power=np.vstack([one.power[0], other.power[0]]),
        peak_power=np.vstack([one.peak_power[0], other.peak_power[0]]),
        delivered=np.vstack([one.delivered[0], other.delivered[0]]),
    )


def falls_behind(baseline: Trials, scenario: Trials) -> Mask:
    """For each trial, whether the scenario delivers less than the baseline at some time."""
    return np.asarray(_delivers_less(scenario, baseline) @ scenario.digest.demand.hours > 0)


def _delivers_less(one: Trials, other: Trials) -> Mask:
    return one.delivered < other.delivered * (1 - _SAME_FLOW)


keep_old_names(__name__)
