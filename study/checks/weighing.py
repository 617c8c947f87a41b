"""What a scenario would save under each answer to each doubt."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from intake.document.scenarios import ScenarioSpec
from modeling.economics.billing import Saving
from modeling.economics.money import Appraisal
from modeling.messages import InputError
from modeling.simulation.digest import Digest
from modeling.simulation.trials import AS_GIVEN, Trials
from modeling.stations.station import Station
from modeling.uncertainty.response import saved
from modeling.uncertainty.trials import compare, compare_varied
from study.checks.base import Answer, Doubt
from study.checks.registry import doubts
from study.study import Study

# A digest is too coarse to show a smaller shortfall than this share of the volume.
_SHORTFALL = 0.005


@dataclass(frozen=True)
class Weighed:
    """A scenario under one answer. `falls_short` where that answer makes it deliver less than the baseline."""

    saving: Saving
    money: Appraisal
    falls_short: bool = False


Weights = dict[Answer, Weighed]


class Scales:
    """Weighs scenarios that share a baseline, which is solved once for each answer."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.doubts: list[Doubt] = doubts(study)
        self._weights: dict[str, tuple[Saving, Weights]] = {}
        self._baselines: dict[tuple[Answer, Digest], Trials] = {}

    def weigh(self, spec: ScenarioSpec, saving: Saving, given: tuple[Trials, Trials]) -> Weights:
        """`given` are the baseline and the scenario on a digest, as they stand.

        An answer shifts the exact `saving` by what it changes on that digest, so the digest's own error cancels.
        """
        weights: Weights = {}
        for answer in (answer for doubt in self.doubts for answer in doubt.answers):
            # An answer under which the scenario cannot be built is ruled out.
            with suppress(InputError):
                weights[answer] = self._under(answer, spec, saving, given)
        self._weights[_key(spec)] = saving, weights
        return weights

    def weights_of(self, spec: ScenarioSpec, saving: Saving) -> Weights:
        """Of a scenario that was weighed before, under whatever name, moved to the `saving` that can be reached."""
        weighed, weights = self._weights[_key(spec)]
        energy, cost = saving.energy_kwh - weighed.energy_kwh, saving.cost - weighed.cost
        return {
            answer: self._priced(
                answer, spec, each.saving.energy_kwh + energy, each.saving.cost + cost, each.falls_short
            )
            for answer, each in weights.items()
        }

    def _priced(self, answer: Answer, spec: ScenarioSpec, energy: float, cost: float, short: bool) -> Weighed:
        saving = Saving(energy, cost)
        money = (answer.study or self.study).appraise(answer.priced(spec) if answer.priced else spec, saving)
        return Weighed(saving, money, short)

    def _under(self, answer: Answer, spec: ScenarioSpec, saving: Saving, given: tuple[Trials, Trials]) -> Weighed:
        study, key = answer.study or self.study, (answer, given[0].digest)
        if key not in self._baselines:
            digest = key[1] if study.billing is self.study.billing else Digest(study.billing, key[1].limit)
            self._baselines[key] = _run(study, answer, study.document.scenarios[0], digest) or given[0]
        baseline = self._baselines[key]
        scenario = _run(study, answer, spec, baseline.digest) or given[1]
        energy, cost = (saved(compare_varied(given, (baseline, scenario))) - saved(compare(*given))[0]).tolist()
        short = _shortfall(baseline, scenario) > _shortfall(*given) + _SHORTFALL
        return self._priced(answer, spec, saving.energy_kwh + energy, saving.cost + cost, short)


def _run(study: Study, answer: Answer, spec: ScenarioSpec, digest: Digest) -> Trials | None:
    """None where the answer leaves this scenario as it is."""
    if not (answer.study or answer.today or answer.operated):
        return None
    simulation = study.simulation(spec)
    today: Station = study.log.as_logged.station if study.log and simulation.is_logged else study.station
    changed = answer.today(today) if answer.today else today
    station = study.builder.scenario_station(changed, spec)
    varied = answer.operated(station, spec) if answer.operated else station
    if answer.study is None and changed is today and varied is station:
        return None
    return simulation.trials(varied, digest, AS_GIVEN, np.zeros(len(digest.demand.hours)))


def _shortfall(baseline: Trials, scenario: Trials) -> float:
    hours = baseline.digest.demand.hours
    missing = np.maximum(baseline.delivered[0] - scenario.delivered[0], 0.0)
    return float(missing @ hours) / (float(baseline.delivered[0] @ hours) or 1.0)


def _key(spec: ScenarioSpec) -> str:
    return spec.model_dump_json(exclude={"name"})
