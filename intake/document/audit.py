"""The whole document, and the rules that join its blocks."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from intake.document.base import Name, Spec, Text, require_distinct, require_known
from intake.document.bills import BillsSpec
from intake.document.classic import ClassicOverrides
from intake.document.demand import DemandSpec, parse_demand
from intake.document.files import DemandFile, LogSpec
from intake.document.log_rules import check_log
from intake.document.pumps import FluidSpec, PumpSpec
from intake.document.retrofit import RetrofitSpec
from intake.document.scenarios import AS_LOGGED, EconomicsSpec, ReportSpec, ScenarioSpec
from intake.document.station import StationSpec, require_unit_count
from intake.document.storage_rules import check_storage, check_storage_scenario
from intake.document.tariff import TariffSpec
from intake.document.uncertainty import UncertaintySpec
from modeling.messages import InputError, join_path, message, within
from modeling.retrofit.measures import RetrofitMeasure
from modeling.storage.controls import STORAGE_CONTROLS

FORMAT = "pumpaudit/1"
MAX_PUMPS = 64
MAX_SCENARIOS = 32


class AuditDocument(Spec):
    """One whole audit. The first scenario is the baseline."""

    format: Literal["pumpaudit/1"]
    name: Name
    description: Text = ""
    fluid: FluidSpec = FluidSpec()
    pumps: dict[Name, PumpSpec] = Field(min_length=1, max_length=MAX_PUMPS)
    station: StationSpec
    demand: Annotated[DemandSpec, BeforeValidator(parse_demand)] | None = None
    log: LogSpec | None = None
    bills: BillsSpec | None = None
    tariff: TariffSpec
    scenarios: list[ScenarioSpec] = Field(min_length=1, max_length=MAX_SCENARIOS)
    economics: EconomicsSpec = EconomicsSpec()
    uncertainty: UncertaintySpec = UncertaintySpec()
    classic: ClassicOverrides = {}
    retrofit: RetrofitSpec | None = None
    report: ReportSpec = ReportSpec()

    @property
    def is_dated(self) -> bool:
        """False for typical days, which repeat over a year that is no real one."""
        return not getattr(self.demand, "typical_days", None)

    @property
    def priced_measures(self) -> dict[str, RetrofitMeasure]:
        """What the retrofit search may try, by name."""
        return self.retrofit.measures() if self.retrofit else {}

    @property
    def uses_storage(self) -> bool:
        """Whether any scenario runs under a storage control."""
        return any(each.control in STORAGE_CONTROLS for each in self.scenarios)

    def file_names(self) -> dict[str, str]:
        """The files that the document names, by the path of the field that names each."""
        blocks = {
            "demand.file": self.demand if isinstance(self.demand, DemandFile) else None,
            "log.file": self.log,
            "tariff.prices.file": self.tariff.prices,
            "tariff.urdb.file": self.tariff.urdb,
        }
        return {field: block.file for field, block in blocks.items() if block}

    @model_validator(mode="after")
    def _names_resolve(self) -> Self:
        self.require_one_of("demand", "log")
        for position, unit in enumerate(self.station.units):
            require_known(join_path("station.units", position, "pump"), unit.pump, self.pumps)
        for position, candidate in enumerate(self.retrofit.pumps if self.retrofit else []):
            require_known(join_path("retrofit.pumps", position, "pump"), candidate.pump, self.pumps)
        require_distinct("scenarios[{}].name", [scenario.name for scenario in self.scenarios])
        for position, scenario in enumerate(self.scenarios):
            with within("scenarios", position):
                self._check_scenario(scenario)
        check_storage(self.station, self.scenarios, self.log, self.retrofit)
        if self.log:
            check_log(self.log, self.station, self.scenarios)
        return self

    def _check_scenario(self, scenario: ScenarioSpec) -> None:
        if scenario.control == AS_LOGGED and self.log is None:
            raise InputError("control", message("“as-logged” needs the station's log in place of a demand."))
        names = [unit.name for unit in self.station.units]
        for name, change in scenario.changes.items():
            require_known(join_path("changes", name), name, names)
            if change.pump:
                require_known(join_path("changes", name, "pump"), change.pump, self.pumps)
        for position, unit in enumerate(scenario.added_units):
            require_known(join_path("added_units", position, "pump"), unit.pump, self.pumps)
            names.append(unit.name)
            require_distinct(join_path("added_units", position, "name"), names)
        require_unit_count("added_units", len(names))
        for key in ("drives", "order"):
            for position, name in enumerate(getattr(scenario, key)):
                require_known(join_path(key, position), name, names)
        check_storage_scenario(self.station, scenario)
