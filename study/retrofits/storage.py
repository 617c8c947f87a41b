"""The retrofit search for a station that uses its storage. New levels take the place of optimal dispatch."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from intake.document.scenarios import ScenarioSpec
from modeling.messages import InputError, within
from modeling.progress import Progress, part_of
from modeling.retrofit.plan import Plan
from modeling.retrofit.screening import Assessment, SampleScreen
from modeling.retrofit.search import Search
from modeling.simulation.digest import Digest
from modeling.simulation.outcome import Outcome
from modeling.simulation.trials import AS_GIVEN
from modeling.storage.best_levels import BEST_LEVELS
from modeling.storage.floats import LEVEL
from modeling.storage.levels import LevelTable
from modeling.storage.simulation import StorageSimulation
from study.retrofits.catalog import Catalog
from study.summaries.storage import as_level_scenario

MOST_LISTED = 8
"""Each option with new levels costs a search for them."""
_WORK = 80
_REGIMES = 24
# Shares of a whole search for levels: to value a plan, and to audit one.
_SCREENING_EFFORT, _AUDIT_EFFORT = 0.02, 0.3
_FIRST_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class StorageCatalog(Catalog):
    """The best levels for today's equipment are found once, and every plan's search starts from them."""

    _found: list[LevelTable] = field(default_factory=list, init=False)

    optimal_control = BEST_LEVELS.name
    uses_storage = True

    @property
    def always_optimal(self) -> bool:
        return self.baseline.control != LEVEL.name

    def _running(self, plan: Plan, new_drives: list[str]) -> dict[str, Any]:
        """The rules are the baseline's, or else the first that a scenario gives."""
        today = self.baseline.as_data()
        if plan.optimal:
            rules = next((each.rules.as_data() for each in self.study.document.scenarios if each.rules), None)
            dropped = dict.fromkeys(("levels", "level_periods", "run_speed"))
            return dropped | {"control": BEST_LEVELS.name, "rules": rules}
        # In another order, a unit takes the levels of the one whose place it takes.
        heirs = dict(zip(self.names, (self.names[place] for place in plan.places), strict=False))
        driven = {*self.baseline.drives, *new_drives}

        def passed_on(levels: dict[str, dict[str, Any]]) -> dict[str, Any]:
            passed = {heirs[name]: switch for name, switch in levels.items()}
            return {name: each if name in driven else each | {"run_speed": None} for name, each in passed.items()}

        return {
            "levels": passed_on(today.get("levels", {})),
            "level_periods": [each | {"levels": passed_on(each["levels"])} for each in today.get("level_periods", [])],
            "run_speed": today.get("run_speed", "best" if new_drives else None),
        }

    def search(self, baseline: Outcome, least_gain: float, progress: Progress) -> dict[Plan, Assessment]:
        """Every plan that was tried and may be proposed, the best first."""
        study, digest = self.study, Digest(self.study.billing, _REGIMES)
        with within("retrofit"):
            restaged = self.scenario(replace(self.offer.root, optimal=True), "first")
            whole = study.storage_simulation(restaged)
            self._found.append(self._solved(restaged, whole, part_of(progress, 0, _FIRST_SHARE))[0])
        station, static_head = baseline.operation.station, np.zeros(len(digest.demand.hours))
        today = study.simulation(self.baseline).trials(station, digest, AS_GIVEN, static_head)
        screen = SampleScreen(baseline, digest, study.economics, today)

        def assess(plan: Plan) -> Assessment | None:
            scenario = self.scenario(plan, "screened")
            try:
                return screen.assess(self.station(scenario), self._simulation(scenario), self.offer.price(plan))
            except InputError:
                return None

        return Search(self.offer, assess, _WORK, least_gain, part_of(progress, _FIRST_SHARE, 1)).run()

    def _simulation(self, scenario: ScenarioSpec, effort: float = _SCREENING_EFFORT) -> StorageSimulation:
        simulation = self.study.storage_simulation(scenario)
        if scenario.control == LEVEL.name:
            return simulation
        return replace(simulation, levels=self._found[0], effort=effort, _outcomes=[])

    def _solved(
        self, scenario: ScenarioSpec, simulation: StorageSimulation, progress: Progress
    ) -> tuple[LevelTable, Outcome]:
        outcome = simulation.outcome(self.station(scenario), simulation.billing.demand, progress)
        assert outcome.plan.levels is not None
        return outcome.plan.levels, outcome

    def with_levels_found(self, scenario: ScenarioSpec, progress: Progress) -> tuple[ScenarioSpec, Outcome]:
        """The scenario under level control with the levels that are found for it, so that an operator can set them."""
        levels, outcome = self._solved(scenario, self._simulation(scenario, _AUDIT_EFFORT), progress)
        return ScenarioSpec.parse(as_level_scenario(scenario, levels)), outcome
