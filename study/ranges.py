"""The range of each saving, its tornado chart, and what to measure next."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from intake.document.scenarios import ScenarioSpec
from languages.notes import Note
from modeling.economics.billing import Saving
from modeling.economics.money import Appraisal
from modeling.messages import Message, Notice, gettext_noop, message
from modeling.simulation.outcome import Outcome
from modeling.stations.station import Station
from modeling.uncertainty import Case, ModelChoice, RangeFinder, SavingRange
from study.builders.tolerances import build_tolerances, recalibrated
from study.logs.log_study import LogStudy
from study.result import ScenarioResult
from study.result.scenarios import Sensitivity
from study.study import Study

_LABELS = {
    "speed_model": gettext_noop("Speed model"),
    "head": gettext_noop("Pump head curve"),
    "efficiency": gettext_noop("Pump efficiency"),
    "static_head": gettext_noop("Static head"),
    "flow": gettext_noop("Demand flow"),
    "calibration": gettext_noop("Agreement with the meter"),
}
_ADVICE = {
    "head": gettext_noop(
        "The head curve matters most. Read the pressure on both sides of each pump at two or three flows, at full "
        "speed, and enter the readings as tests."
    ),
    "efficiency": gettext_noop(
        "Efficiency matters most. Measure each unit's power together with its flow and head, and ask for a test "
        "certificate for any new pump."
    ),
    "static_head": gettext_noop(
        "The static head matters most. Survey the levels on both sides, or read the pressures with the pumps stopped."
    ),
    "flow": gettext_noop("The demand matters most. Check the flow meter against a second one, or a tank's filling."),
    "calibration": gettext_noop(
        "The model's agreement with the meter matters most. Log a longer period, with the pressures on both sides."
    ),
}
_LIKELY_SHORTFALL = 0.1
# Bars narrower than this share of the widest would not show.
_VISIBLE = 1e-3


class Ranges:
    """Completes the results of scenarios that share a baseline."""

    def __init__(self, study: Study, baseline: Outcome) -> None:
        self._study = study
        case = self._case(study.document.scenarios[0], baseline)
        self._finder = RangeFinder(case, study.billing, build_tolerances(study))

    def added_to(self, result: ScenarioResult, spec: ScenarioSpec, outcome: Outcome) -> ScenarioResult:
        saving, case = Saving(result.saving_kwh, result.saving_cost), self._case(spec, outcome)
        found = self._finder.range_of(case, saving)
        worst, best = (self._study.appraise(spec, replace(saving, cost=cost)) for cost in found.cost)
        bars = _bars(found)
        warnings = _warnings(found, result, worst)
        return result.model_copy(
            update={
                "saving_range_kwh": found.energy_kwh,
                "yearly_saving_range_cost": (worst.yearly_gain, best.yearly_gain),
                "payback_range_years": (best.payback_years, worst.payback_years),
                "sensitivity": bars,
                "measure_next": Note.of(Notice(bars[0].input, self._advice(bars[0].input, case, result)))
                if bars
                else None,
                "warnings": [*result.warnings, *map(Note.of, warnings)],
            }
        )

    def _case(self, spec: ScenarioSpec, outcome: Outcome) -> Case:
        station = outcome.operation.station
        pumps = pump_keys(self._study, spec)
        keys = tuple(pumps[unit.name] for unit in station.units)
        rebuild = partial(self._recalibrated, self._study.log, spec) if self._study.log else None
        return Case(station, self._study.simulation(spec), keys, rebuild)

    def _recalibrated(self, log: LogStudy, spec: ScenarioSpec, choice: ModelChoice) -> Station:
        return self._study.builder.scenario_station(recalibrated(self._study, log, choice), spec)

    def _advice(self, name: str, case: Case, result: ScenarioResult) -> Message:
        if name != "speed_model":
            return Message(_ADVICE[name])
        _, pump = max(
            ((unit.has_drive, unit.energy_kwh), pump) for unit, pump in zip(result.units, case.pumps, strict=True)
        )
        built = self._study.builder.pumps[pump]
        test = built.calibration.next_test(built.data_sheet)
        return message(
            "The behaviour at reduced speed matters most. Test “{pump}” at {speed_pct} of rated speed and about "
            "{flow_m3h}, read its head and power, and enter them as a test.",
            pump=pump,
            speed_pct=round(100 * test.speed),
            flow_m3h=test.flow,
        )


def pump_keys(study: Study, spec: ScenarioSpec) -> dict[str, str]:
    """Each unit's key of `pumps` in the scenario."""
    keys = {unit.name: unit.pump for unit in (*study.document.station.units, *spec.added_units)}
    return keys | {name: change.pump for name, change in spec.changes.items() if change.pump}


def _bars(found: SavingRange) -> list[Sensitivity]:
    widest = max((abs(high - low) for low, high in found.effects.values()), default=0.0)
    return [
        Sensitivity(input=name, label=Note.of(Message(_LABELS[name])), low_kwh=low, high_kwh=high)
        for name, (low, high) in found.effects.items()
        if abs(high - low) > _VISIBLE * widest
    ]


def _warnings(found: SavingRange, result: ScenarioResult, worst: Appraisal) -> Iterator[Notice]:
    if result.npv > 0 > worst.npv and result.investment > 0:
        text = message("At the low end of its range this does not earn back its price. Measure before you buy.")
        yield Notice("may_not_pay", text, decisive=True)
    if found.shortfall_chance > _LIKELY_SHORTFALL and not any(
        each.code == "different_volume" for each in result.warnings
    ):
        text = message(
            "There is little capacity to spare: within the tolerances of the inputs, the chance of delivering less "
            "than the baseline is about {chance_pct}. Check the peak demand and the head that it needs.",
            chance_pct=round(100 * found.shortfall_chance, -1),
        )
        yield Notice("little_margin", text)
