"""Schedules against recomputed costs and a replay in EPANET, and what each of HSY's rules costs.

python -m benchmarks.schedules [FOLDER]

The folder holds `storage/` with the Simple network's series, and `station_log/` with HSY's log and curves.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from benchmarks import schedule_cases as cases
from benchmarks.schedule_cases import Document
from benchmarks.schedule_replay import replay
from benchmarks.station_log import DEFAULT_FOLDER, hsy_audit
from intake.document import parse_document
from modeling.physics import Array
from study.audit import compute_audit
from study.result import ScenarioResult
from study.result.storage import StretchesResult

WORKED_CASES = Path(__file__).resolve().parent.parent / "tests" / "cases" / "storage"
MOST_DEARER, MOST_REPLAY_GAP, MOST_PAST_LIMITS_M = 0.003, 0.002, 0.03


@dataclass(frozen=True)
class Case:
    """The last scenario of a document. `demand` and `prices` are for the replay, in steps of so many `minutes`."""

    name: str
    document: Document
    minutes: int
    demand: Array
    prices: Array
    recomputed: float | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    replay_seconds: int = 10

    def planned(self) -> ScenarioResult:
        return planned(self.document, self.files)


def planned(document: Document, files: dict[str, bytes]) -> ScenarioResult:
    return compute_audit(parse_document(document), files.__getitem__).scenarios[-1]


def worked_case(name: str, drives: bool, minutes: int = 60) -> Case:
    """`tower` or `wet_well` under a schedule. Both have hourly demand from midnight, and the same three prices."""
    document = json.loads((WORKED_CASES / f"{name}.json").read_text())
    title = "schedule with drives" if drives else "schedule"
    rules = {"step_minutes": minutes}
    document["scenarios"] = [{"name": title, "control": "schedule", "drives": ["P1", "P2"] * drives, "rules": rules}]
    demand = np.array(document["demand"]["series"]["flow_m3h"]).repeat(60 // minutes)
    hour = np.arange(len(demand)) * minutes / 60 % 24
    prices = np.select([(hour < 6) | (hour >= 22), (hour >= 17) & (hour < 20)], [0.08, 0.27], 0.16)
    known = json.loads((WORKED_CASES / f"{name}.expected.json").read_text()).get(title, {}).get("cost")
    return Case(name + ", drives" * drives, document, minutes, demand, prices, known, replay_seconds=min(minutes, 10))


def _of_series(name: str, document: Document, series: tuple[Array, Array], recomputed: float | None) -> Case:
    files, is_long = cases.series_files("2011-01-01T00:00", 30, *series), len(series[0]) > 1000
    return Case(name, document, 30, *series, recomputed, files, replay_seconds=120 if is_long else 10)


def all_cases(folder: Path) -> Iterator[Case]:
    flows, prices = (each.reshape(-1, 48) for each in cases.simple_series(folder / "simple_five_days.csv"))
    for drives in (False, True):
        suffix, network = ", drives" * drives, cases.simple_network(drives)
        yield worked_case("tower", drives)
        yield worked_case("wet_well", drives, minutes=5)
        for day, recomputed in enumerate(cases.SIMPLE_DAYS[drives]):
            yield _of_series(f"Simple, day {day + 1}{suffix}", network, (flows[day], prices[day]), recomputed)
        year = cases.simple_series(folder / "simple_2011.csv")
        yield _of_series(f"Simple, 2011{suffix}", network, year, None if drives else cases.SIMPLE_YEAR)
        week = cases.made_up_series(7, 2000)
        yield _of_series(f"eight unlike{suffix}", cases.unlike_units(8, drives), week, None)


def _cost_without_foresight(result: ScenarioResult) -> str:
    """With the end volume priced as in a saving."""
    assert result.storage and result.storage.schedule
    left = result.storage.schedule.without_foresight
    return f"{result.cost + result.saving_cost - left.saving_cost:,.1f}" if left else "not held"


def check(case: Case) -> bool:
    result = case.planned()
    assert result.storage
    again = replay(case.document, result.storage.stretches, case.minutes, case.demand, case.prices, case.replay_seconds)
    dearer, gap = result.cost / (case.recomputed or result.cost) - 1, again.cost / result.cost - 1
    holds = dearer <= MOST_DEARER and abs(gap) <= MOST_REPLAY_GAP and again.past_limits_m <= MOST_PAST_LIMITS_M
    against = f"{100 * dearer:+.2f} %" if case.recomputed else ""
    print(
        f"{case.name:24}{result.cost:10,.1f}{against:>12}{100 * gap:+9.3f} %{100 * again.past_limits_m:9.1f} cm"
        f"{_cost_without_foresight(result):>20}{'' if holds else '  MISSED'}",
        flush=True,
    )
    return holds


def hsy_rules(folder: Path) -> None:
    flows, prices, start = cases.hsy_series(folder)
    files, owners = cases.series_files("2024-11-15T00:00", 15, flows, prices), cases.HSY_RULES
    groups = [("never_stop",), ("min_run_minutes", "min_rest_minutes"), ("daily_level_m",), ("max_flow_change_m3h",)]
    variants: dict[str, Document] = {"no rule": {}, "all rules": owners}
    for group in groups:
        variants[f"all but {group[0]}"] = {name: value for name, value in owners.items() if name not in group}
    print(f"\n{'HSY':32}{'EUR':>8}{'kWh':>10}{'without foresight':>20}")
    for name, rules in variants.items():
        result = planned(cases.hsy_tunnel(folder, start, rules), files)
        print(
            f"{name:32}{result.cost:8,.0f}{result.energy_kwh:10,.0f}{_cost_without_foresight(result):>20}", flush=True
        )
        assert result.storage and result.storage.schedule
        if left := result.storage.schedule.without_foresight:
            print(f"    {left.spare_pct:.0f} % is kept back, and rules give way {left.rule_overrides} times.")
        for note in result.warnings:
            print(f"    {note.message}", flush=True)


def hsy_against_its_log(folder: Path) -> None:
    """With the pumps calibrated to the log, and the inflow derived from it, so that the saving is like for like."""
    flows, prices, start = cases.hsy_series(folder)
    tunnel, document = cases.hsy_tunnel(folder, start, cases.HSY_RULES), hsy_audit(folder)
    for pump in document["pumps"].values():
        pump["limits"] = {"min_speed": 0.95}
    document["station"]["storage"] = tunnel["station"]["storage"]
    document |= {"tariff": tunnel["tariff"], "scenarios": [document["scenarios"][0], *tunnel["scenarios"]]}
    files = cases.series_files("2024-11-15T00:00", 15, flows, prices)
    files[document["log"]["file"]] = (folder / document["log"]["file"]).read_bytes()
    logged, plan = compute_audit(parse_document(document), files.__getitem__).scenarios
    assert plan.storage
    reached, broken = plan.as_reached(), _broken_rules(plan.storage.stretches)
    print(f"\nHSY as logged: {logged.cost:,.0f} EUR, {logged.energy_kwh:,.0f} kWh")
    print(f"Under its rules: {plan.cost:,.0f} EUR, {plan.energy_kwh:,.0f} kWh; rules broken: {broken or 'none'}")
    print(f"Saving: {plan.saving_cost:,.0f} EUR; without foresight: {reached and round(reached.saving_cost)}")
    print(f"Levels: {plan.storage.lowest_level_m:.2f} to {plan.storage.highest_level_m:.2f} m")
    for note in plan.warnings:
        print(f"    {note.message}")


def _broken_rules(stretches: StretchesResult) -> list[str]:
    """HSY's rules on units, read from the plan as its user gets it."""
    speeds, minutes = np.array(stretches.speeds)[stretches.setting].T, np.array(stretches.minutes)
    begins = minutes.cumsum() - minutes
    shortest = min(np.diff(begins[np.diff(each > 0, prepend=False)]).min(initial=np.inf) for each in speeds)
    kept = {
        "a pump always runs": speeds.any(axis=0).all(),
        "47.5 Hz": speeds[speeds > 0].min() >= 0.95,
        "two hours": shortest > 120 - 1e-3,
    }
    return [name for name, holds in kept.items() if not holds]


def main(folder: Path) -> int:
    print(f"{'':24}{'cost':>10}{'recomputed':>12}{'EPANET':>11}{'past limits':>12}{'without foresight':>20}")
    held = [check(case) for case in all_cases(folder / "storage")]
    hsy_against_its_log(folder / "station_log")
    hsy_rules(folder / "station_log")
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else DEFAULT_FOLDER.parent))
