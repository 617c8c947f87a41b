"""Roughly how long a run computes, judged from its document alone. `python -m benchmarks.run_cost` checks the figures.

A control that costs more than throttling gets a line in `CONTROL_SECONDS`, and other long work a line in `_PARTS`.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from intake.document import AuditDocument
from intake.document.levels import RulesSpec
from intake.document.scenarios import ScenarioSpec
from modeling.controls.base import MAX_REGIMES

LONG_RUN_S = 10.0
_BYTES_OF_A_ROW = 25
_HOURS_OF_A_YEAR = 8760


@dataclass(frozen=True)
class Work:
    """`file_bytes` is the size of all the files that the document names."""

    document: AuditDocument
    file_bytes: int = 0

    @property
    def regimes(self) -> int | None:
        """None for a demand in time, which the engine condenses."""
        regimes = getattr(self.document.demand, "regimes", None)
        return len(regimes.hours) if regimes else None

    def steps(self, minutes: float | None = None) -> float:
        """Of the demand in time, or of so many `minutes` if shorter. A file's rows are taken for quarter hours."""
        count: float
        if series := getattr(self.document.demand, "series", None):
            count, length = len(series.flow_m3h), series.step_minutes
        elif days := getattr(self.document.demand, "typical_days", None):
            in_an_hour = max(len(day.flow_m3h) for day in days) / 24
            count, length = _HOURS_OF_A_YEAR * in_an_hour, 60 / in_an_hour
        else:
            count, length = self.file_bytes / _BYTES_OF_A_ROW, 15
        return count * length / min(length, minutes or 60)

    def kinds_of_unit(self, scenario: ScenarioSpec) -> list[int]:
        """How many there are of each kind that may run. A log gives every unit a curve of its own."""
        units = [*self.document.station.units, *scenario.added_units]
        kinds = Counter(
            unit.name
            if self.document.log
            else repr(
                (unit.model_dump(exclude={"name"}), scenario.changes.get(unit.name), unit.name in scenario.drives)
            )
            for unit in units
            if unit.name in scenario.order or not scenario.order
        )
        return list(kinds.values())


def _staged(work: Work, scenario: ScenarioSpec) -> float:
    return (0.05 + 0.005 * sum(work.kinds_of_unit(scenario))) * (1 + (work.regimes or MAX_REGIMES) / 5000)


def _optimal(work: Work, scenario: ScenarioSpec) -> float:
    """Dispatch bounds every distinct set of units in every regime."""
    kinds = work.kinds_of_unit(scenario)
    sets = math.prod(count + 1 for count in kinds)
    regimes = work.regimes or min(max(2**25 // sets, 512), 4096)
    return (0.15 + 0.03 * (sum(kinds) + len(kinds)) + sets / 25_000) * (1 + regimes / 2000)


def _level(work: Work, scenario: ScenarioSpec) -> float:
    return 0.2 + work.steps() / 50_000


def _best_levels(work: Work, scenario: ScenarioSpec) -> float:
    """The search spends a set effort, however short the period is. It grows with the root of the switches."""
    return 5 * math.sqrt(sum(work.kinds_of_unit(scenario)) + len(scenario.drives)) + 10 * _level(work, scenario)


def _schedule(work: Work, scenario: ScenarioSpec) -> float:
    """Every step is planned. Rules that remember earlier steps widen the search, and demand charges repeat it."""
    rules, tariff = scenario.rules or RulesSpec.parse({}), work.document.tariff
    remembers = (
        rules.min_run_minutes or rules.min_rest_minutes or rules.max_starts_per_hour or rules.max_flow_change_m3h
    )
    seconds = 0.3 + work.steps(rules.step_minutes) * (2 + len(work.kinds_of_unit(scenario))) / 25_000
    is_charged = tariff.demand_charges or tariff.demand_charge_per_kw_month
    return seconds * (2 if scenario.drives else 1) * (4 if remembers else 1) * (4 if is_charged else 1)


CONTROL_SECONDS: dict[str, Callable[[Work, ScenarioSpec], float]] = {
    "optimal": _optimal,
    "level": _level,
    "best-levels": _best_levels,
    "schedule": _schedule,
}


def _scenarios(work: Work) -> float:
    return sum(CONTROL_SECONDS.get(each.control, _staged)(work, each) for each in work.document.scenarios)


def _files(work: Work) -> float:
    return work.file_bytes / 2**20 * (0.3 if work.document.log else 0.1)


def _calibration(work: Work) -> float:
    return 0.2 * len(work.document.station.units) if work.document.log else 0.0


def _search(work: Work) -> float:
    """A search counts as long whatever its size."""
    return math.inf if work.document.retrofit else 0.0


_PARTS = (_scenarios, _files, _calibration, _search)


def estimated_seconds(work: Work) -> float:
    """On one core of an ordinary server."""
    return sum(part(work) for part in _PARTS)
