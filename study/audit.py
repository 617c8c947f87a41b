"""The one path from an audit document to its result."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from intake.document import AuditDocument
from intake.document.demand import InlineDemand
from intake.document.pipes import MainSpec
from languages.notes import Note
from modeling.messages import within
from modeling.progress import Progress, part_of, unwatched
from modeling.retrofit.measures.main import MainMeasure
from modeling.simulation.outcome import Outcome
from modeling.stations.station import Station
from modeling.uncertainty import CONFIDENCE
from modeling.version import __version__
from study.builders.demand import ReadFile, build_demand, no_files
from study.builders.station import StationBuilder
from study.checks.recommendation import recommend
from study.checks.registry import assumptions, audit_warnings
from study.checks.verdict import judged
from study.classic import classic_estimates
from study.logs.meter import with_meter_checks
from study.measuring import reach_of
from study.pumps.summary import summarise_pump
from study.ranges import Ranges
from study.result import AuditResult, ScenarioResult
from study.result.inputs import PumpResult
from study.retrofits import find_retrofits
from study.study import Study, require_head
from study.summaries.demand import summarise_demand
from study.summaries.scenario import summarise_scenario
from study.summaries.schedule import with_schedule
from study.summaries.staging import with_staging
from study.summaries.storage import with_shares_of_schedule
from study.survey.in_audit import with_surveys


class _Reports:
    """Progress that can be told again, which lets work without a share of its own be cancelled."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._share = progress, 0.0

    def __call__(self, share: float) -> None:
        self._share = share
        self.repeat()

    def repeat(self) -> None:
        self._progress(self._share)


def check_audit(document: AuditDocument) -> None:
    """Raise `InputError` for every fault that shows without reading a file or solving a regime."""
    builder = StationBuilder.of(document)
    station = builder.station()
    _check_against_station(builder, station)
    if isinstance(document.demand, InlineDemand):
        with within("demand"):
            demand, _ = build_demand(document.demand, no_files, station.density)
        require_head(document, demand)


def _check_against_station(builder: StationBuilder, station: Station) -> None:
    for position, scenario in enumerate(builder.document.scenarios):
        with within("scenarios", position):
            builder.scenario_station(station, scenario)
    for name, measure in builder.document.priced_measures.items():
        if isinstance(measure, MainMeasure):
            with within("retrofit", name):
                MainSpec.parse(measure.change({})["main"]).applied_to(builder.pipeline(builder.document.scenarios[0]))


def compute_audit(
    document: AuditDocument, read_file: ReadFile = no_files, progress: Progress = unwatched
) -> AuditResult:
    read_file = cache(read_file)
    progress = reports = _Reports(progress)
    study = replace(Study.of(document, read_file), still_working=reports.repeat)
    _check_against_station(study.builder, study.station)
    outcomes: list[Outcome] = []
    scenarios: list[ScenarioResult] = []
    read, solved, searched = (0.02, 0.1, 0.98) if document.retrofit else (0.1, 0.9, 0.9)
    each_takes = (solved - read) / len(document.scenarios)
    for position, spec in enumerate(document.scenarios):
        progress(read + each_takes * position)
        with within("scenarios", position):
            outcomes.append(study.simulate(spec, lambda share: progress(read + each_takes * (len(outcomes) + share))))
        scenario = with_staging(summarise_scenario(study, spec, outcomes[-1], outcomes[0]), outcomes[-1])
        if not scenarios:
            ranges = Ranges(study, outcomes[0])
        scenario = ranges.added_to(scenario, spec, outcomes[-1]) if scenarios else scenario
        scenarios.append(with_schedule(study, spec, scenario, outcomes[-1], outcomes[0]))
    scenarios = list(with_shares_of_schedule(study, scenarios))
    options = find_retrofits(study, outcomes[0], ranges, part_of(progress, solved, searched))
    progress(searched)
    result = AuditResult(
        version=__version__,
        fingerprint=fingerprint(document, read_file),
        name=document.name,
        currency=document.tariff.currency,
        mean_price_per_kwh=study.billing.mean_price,
        urdb_tariff=study.document.tariff.as_data() if document.tariff.urdb else None,
        density_kg_m3=study.station.density,
        range_confidence_pct=100 * CONFIDENCE,
        recommendation=recommend(document, scenarios, options),
        demand=summarise_demand(study.given_demand or study.demand, document.is_dated),
        pumps=_pumps(study, outcomes),
        scenarios=scenarios,
        classic_estimates=classic_estimates(study, outcomes, scenarios),
        data_quality=study.data_quality,
        retrofits=options,
        warnings=[Note.of(each) for each in audit_warnings(study, ranges.scales.doubts)],
        assumptions=[Note.of(each) for each in assumptions(study)],
    )
    result = with_surveys(result, study, outcomes[0], ranges)
    return judged(with_meter_checks(result, study, outcomes), ranges.scales)


def fingerprint(document: AuditDocument, read_file: ReadFile) -> str:
    """The same for the same inputs, however the document was written. The report's own texts do not count."""
    data = document.model_dump(mode="json", exclude_defaults=True, exclude={"report"})
    digest = hashlib.sha256(json.dumps(data, sort_keys=True).encode())
    for name in document.file_names().values():
        digest.update(hashlib.sha256(read_file(name)).digest())
    return digest.hexdigest()


def _pumps(study: Study, outcomes: Sequence[Outcome]) -> list[PumpResult]:
    pumps = {unit.pump.name: unit.pump for outcome in reversed(outcomes) for unit in outcome.operation.station.units}
    # A log gives each unit its own copy of its pump, so the data sheet is shown in their place.
    pumps |= {unit.pump.name: unit.pump for unit in study.builder.station().units if study.log}
    for unit in (unit for outcome in outcomes for unit in outcome.operation.station.units):
        # The field is drawn up to the speed at which the pump runs.
        if unit.fixed_speed > max((pump := pumps[unit.pump.name]).limits.max_speed, 1):
            pumps[pump.name] = replace(pump, limits=replace(pump.limits, max_speed=unit.fixed_speed))
    order = dict.fromkeys(unit.pump.name for outcome in outcomes for unit in outcome.operation.station.units)
    built = study.builder.pumps
    reaches = {name: reach_of(study, outcomes[0], name) for name in order if name in built and built[name].series}
    return [summarise_pump(pumps[name], study.station.density, built.get(name), reaches.get(name)) for name in order]
