"""Everything that the engine needs, built once from a document and its files."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from intake.document import AuditDocument
from intake.document.scenarios import AS_LOGGED, ScenarioSpec
from intake.quality import DataQuality
from modeling.controls import CONTROLS
from modeling.economics.billing import Billing, Saving
from modeling.economics.money import Appraisal, Economics
from modeling.economics.tariff import step_prices
from modeling.messages import InputError, Notice, join_path, message, within
from modeling.progress import Progress, unwatched
from modeling.retrofit.measures.main import MainMeasure
from modeling.simulation.base import Simulation
from modeling.simulation.demand import Demand
from modeling.simulation.outcome import Outcome
from modeling.simulation.standstill import at_rest_below
from modeling.simulation.steady import SteadyRegimes
from modeling.stations.station import Station
from modeling.storage.controls import STORAGE_CONTROLS
from modeling.storage.simulation import StorageSimulation
from modeling.storage.steps import finely_billed, require_series
from modeling.storage.tank import Tank
from study.builders.demand import ReadFile, build_demand
from study.builders.standstill import stopped_below
from study.builders.station import StationBuilder
from study.builders.storage import at_stated_speeds, storage_simulation
from study.builders.tariff import build_tariff, with_tariff_read
from study.logs.log_study import LogStudy
from study.survey.log_curves import with_logged_curves


@dataclass(frozen=True, eq=False)
class Study:
    builder: StationBuilder
    station: Station
    billing: Billing
    data_quality: list[DataQuality]
    warnings: list[Notice]
    log: LogStudy | None = None
    as_read: Demand | None = None
    """The demand with what the meter read at rest."""
    given_demand: Demand | None = None
    """The demand in its own steps, where storage has had them cut."""
    still_working: Callable[[], None] = lambda: None
    """Is called during long work that tells no share of its own, and can cancel it by raising an exception."""
    _with_storage: dict[str, StorageSimulation] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, document: AuditDocument, read_file: ReadFile) -> Self:
        document = with_tariff_read(document, read_file)
        builder = with_logged_curves(StationBuilder.of(document), read_file)
        station, log, as_read = builder.station(), None, None
        if document.log is not None:
            log = LogStudy.of(document, document.log, station, read_file)
            station, demand, data_quality = log.station, log.as_logged.demand, [log.data_quality]
        else:
            assert document.demand is not None
            with within("demand"):
                as_read, data_quality = build_demand(document.demand, read_file, station.density)
            demand = at_rest_below(as_read, stopped_below(document, station, as_read))
            require_head(document, demand)
        with within("tariff"):
            tariff, price_quality = build_tariff(document.tariff, read_file, document.is_dated)
        prices, warnings = step_prices(tariff, demand)
        billing = Billing(demand, prices, tariff.demand_charge_per_kw_month, tariff)
        # A log keeps its rows, so that every scenario is billed on the same steps.
        if log is None and document.uses_storage:
            billing = finely_billed(billing)
        return cls(builder, station, billing, data_quality + price_quality, warnings, log, as_read, demand)

    @property
    def document(self) -> AuditDocument:
        return self.builder.document

    @property
    def demand(self) -> Demand:
        return self.billing.demand

    @property
    def economics(self) -> Economics:
        spec = self.document.economics
        return Economics(spec.discount_rate_pct / 100, spec.lifetime_years, spec.price_growth_pct / 100)

    def simulation(self, scenario: ScenarioSpec) -> Simulation:
        """How the scenario is run. This is the one place that chooses among the kinds."""
        if self.log and scenario.control == AS_LOGGED:
            return self.log.as_logged.simulation
        if scenario.control in STORAGE_CONTROLS:
            return self.storage_simulation(scenario)
        return SteadyRegimes(CONTROLS[scenario.control])

    @property
    def tank(self) -> Tank | None:
        """The station's storage; with a log, from its first level."""
        return self.log.storage.tank if self.log and self.log.storage else self.station.storage

    @cached_property
    def _storage_billing(self) -> Billing:
        return replace(self.billing, demand=self.log.storage.demand) if self.log and self.log.storage else self.billing

    def storage_simulation(self, scenario: ScenarioSpec) -> StorageSimulation:
        """It is kept, since its trials use the levels that its outcome has found."""
        key, billing, log = scenario.model_dump_json(exclude={"name"}), self._storage_billing, self.log
        if key not in self._with_storage:
            self._with_storage[key] = storage_simulation(scenario, billing, self.document.scenarios[0], self.tank)
        kept = replace(self._with_storage[key], billing=billing, still_working=self.still_working)
        if log and log.storage:
            return replace(kept, logged_head_m=log.head_beyond_system, logged_gain_m3=log.storage.gained_m3)
        return kept

    def simulate(self, scenario: ScenarioSpec, progress: Progress = unwatched) -> Outcome:
        simulation = self.simulation(scenario)
        today = self.log.as_logged.station if self.log and simulation.is_logged else self.station
        if self.log and isinstance(simulation, StorageSimulation):
            today = at_stated_speeds(today, self.document)
        station = self.builder.scenario_station(today, scenario)
        if isinstance(simulation, StorageSimulation):
            return simulation.outcome(station, simulation.billing.demand, progress)
        return simulation.outcome(station, self.demand)

    def appraise(self, scenario: ScenarioSpec, saving: Saving) -> Appraisal:
        """The scenario's money against the baseline's, with the saving scaled to a year."""
        baseline = self.document.scenarios[0]
        return Appraisal(
            scenario.investment - baseline.investment,
            saving.cost * self.demand.year_factor,
            self.economics,
            scenario.yearly_upkeep - baseline.yearly_upkeep,
        )


def require_head(document: AuditDocument, demand: Demand) -> None:
    if document.station.system is None and demand.head_m is None:
        raise InputError("station.system", message("Give the system curve, or a head for each step of the demand."))
    if demand.head_m is not None:
        fields = [join_path("scenarios", place, "main") for place, each in enumerate(document.scenarios) if each.main]
        priced = document.priced_measures
        fields += [join_path("retrofit", name) for name, each in priced.items() if isinstance(each, MainMeasure)]
        if fields:
            text = message("The demand gives the head itself, so work on the main cannot lower it. Leave the head out.")
            raise InputError(fields[0], text)
    if document.uses_storage:
        with within("demand"):
            require_series(demand)
