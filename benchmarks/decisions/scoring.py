"""An audit's answer, held against the truth."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from benchmarks.decisions.cases import Case
from benchmarks.decisions.evidence import Data
from benchmarks.decisions.measures import Measure
from benchmarks.decisions.spoilers import SPOILERS

QUICK_PAYBACK_YEARS = 2
ROUTINE = "scaled_to_a_year"
"""Nearly every short log has this warning, so it tells the reader nothing about one."""
_ON_THE_DECISION = {"may_not_pay", "poor_agreement"}
_ROUNDING = 1e-4


@dataclass(frozen=True)
class Saving:
    """One measure's yearly saving, in shares of the true energy of today."""

    measure: str
    true: float
    stated: float
    low: float
    high: float

    @property
    def held(self) -> bool:
        return self.low - _ROUNDING <= self.true <= self.high + _ROUNDING


@dataclass(frozen=True)
class Verdict:
    """`answer` is `choose`, `change nothing`, `withheld`, `refusal` or `crash`. `fault` says why it is wrong."""

    case: Case
    answer: str
    text: str
    fault: str = ""
    warnings: tuple[str, ...] = ()
    cause_named: bool = False
    savings: tuple[Saving, ...] = ()

    @property
    def undecided(self) -> bool:
        return self.answer not in ("choose", "change nothing")

    @property
    def confidently_wrong(self) -> bool:
        return bool(self.fault) and not self.cause_named


def judge(case: Case, answer: Data) -> Verdict:
    if "result" not in answer:
        ((kind, text),) = answer.items()
        return Verdict(case, kind, " ".join(text.split()))
    result = answer["result"]
    advice, (baseline, *others) = result["recommendation"], result["scenarios"]
    scenarios = {each["name"]: each for each in others}
    savings = tuple(_saving(case, each, scenarios[each.name]) for each in case.measures)
    text = advice["note"]["message"]
    if advice["scenario"] is None and advice["note"]["decisive"]:
        return Verdict(case, "withheld", text, savings=savings)
    at_stake, fault = _fault(case, advice["scenario"])
    # A warning on another measure does not put the reader on guard about this one.
    notes = list(_decisive(result | {"scenarios": [baseline, scenarios[at_stake.name] if at_stake else {}]}))
    warnings = tuple(dict.fromkeys(note["code"] for note in notes))
    named = any(_names_the_cause(note, case) for note in notes)
    return Verdict(case, "choose" if advice["scenario"] else "change nothing", text, fault, warnings, named, savings)


def _fault(case: Case, chosen: str | None) -> tuple[Measure | None, str]:
    if chosen:
        measure = next(each for each in case.measures if each.name == chosen)
        loss = f"“{chosen}” truly loses {-measure.npv:,.0f} of its {measure.investment:,.0f} EUR"
        return measure, loss if measure.npv < 0 else ""
    quick = [each for each in case.measures if each.payback_years and each.payback_years < QUICK_PAYBACK_YEARS]
    if not quick:
        return None, ""
    measure = max(quick, key=lambda each: each.npv)
    return measure, f"“{measure.name}” truly pays back in {measure.payback_years:.1f} years"


def _saving(case: Case, measure: Measure, scenario: Data) -> Saving:
    low, high = (cost / case.station.price_per_kwh for cost in scenario["yearly_saving_range_cost"])
    figures = (measure.yearly_saving_kwh, scenario["yearly_saving_kwh"], low, high)
    return Saving(measure.name, *(each / case.yearly_kwh for each in figures))


def _decisive(value: Any) -> Iterator[Data]:
    if isinstance(value, dict) and "decisive" in value:
        if value["decisive"] and value["code"] != ROUTINE:
            yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _decisive(each)


def _names_the_cause(note: Data, case: Case) -> bool:
    """It says that the measure may not pay or that the model fails, or it names what was spoilt."""
    words = f"{note['code']} {note['message']}"
    causes = (SPOILERS[name].cause for name in case.spoilers)
    return note["code"] in _ON_THE_DECISION or any(re.search(cause, words, re.IGNORECASE) for cause in causes)
