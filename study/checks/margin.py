"""A measure that pays, or meets the demand, at its estimate but not over its whole range."""

from collections.abc import Iterator

from intake.document.scenarios import ScenarioSpec
from modeling.economics.money import Appraisal
from modeling.messages import Notice, message
from study.result import ScenarioResult
from study.study import Study

_LIKELY_SHORTFALL = 0.1


def warnings(study: Study, spec: ScenarioSpec, result: ScenarioResult) -> Iterator[Notice]:
    upkeep = spec.yearly_upkeep - study.document.scenarios[0].yearly_upkeep
    worst = Appraisal(result.investment, result.yearly_saving_range_cost[0] + upkeep, study.economics, upkeep)
    if result.npv > 0 > worst.npv and result.investment > 0:
        text = message("At the low end of its range this does not earn back its price. Measure before you buy.")
        yield Notice("may_not_pay", text, decisive=True)


def capacity_warnings(shortfall_chance: float, result: ScenarioResult) -> Iterator[Notice]:
    if shortfall_chance > _LIKELY_SHORTFALL and not any(each.code == "different_volume" for each in result.warnings):
        text = message(
            "There is little capacity to spare: within the tolerances of the inputs, the chance of delivering less "
            "than the baseline is about {chance_pct}. Check the peak demand and the head that it needs.",
            chance_pct=round(100 * shortfall_chance, -1),
        )
        yield Notice("little_margin", text)
