"""What the retrofit search and the range cost, and how often the search finds the best plan.

Run `python -m benchmarks.retrofit_search`. Times are processor times, and ratios are taken within the one run.
"""

import json
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks.engine import MIXED_THREE, STEPS, minute_demand, minute_flows
from benchmarks.made_up_audits import Data, hourly_year, made_up_audit, with_retrofit_prices
from intake.document import parse_document
from modeling.economics.billing import Billing
from study.audit import compute_audit, no_files
from study.ranges import Ranges
from study.retrofits.catalog import Catalog
from study.retrofits.options import assessor, search_plans
from study.study import Study
from study.summaries.scenario import summarise_scenario

# Units, and the measures on offer: few enough to try every plan, and far more plans than the search can try.
SMALL_STATIONS = (
    (2, ("drive", "trim", "overhaul", "setpoint")),
    (2, ("drive", "trim", "pumps")),
    (3, ("drive", "trim")),
    (3, ("drive", "motor", "overhaul")),
)


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def range_cost(steps: int) -> float:
    """The seconds that the ranges of `mixed_three` take on a series of minutes, or on its own regimes for no steps."""
    study = Study.of(parse_document(json.loads(MIXED_THREE.read_text())), no_files)
    if steps:
        study = replace(study, billing=Billing(minute_demand(minute_flows(steps, 1100)), np.full(steps, 0.12)))
    specs = study.document.scenarios
    outcomes = [study.simulate(spec) for spec in specs]
    solved = [(summarise_scenario(study, *each, outcomes[0]), *each) for each in zip(specs, outcomes, strict=True)]

    def add_ranges() -> None:
        ranges = Ranges(study, outcomes[0])
        for scenario in solved[1:]:
            ranges.added_to(*scenario)

    return min(_seconds(add_ranges) for _ in range(3))


def search_cost(units: int) -> tuple[float, float]:
    """The seconds of an ordinary audit of unlike units over an hourly year, and of the same with every measure."""
    generator = np.random.default_rng(units)
    audit = with_retrofit_prices(generator, made_up_audit(generator, units, units))
    table = hourly_year(generator, max(audit["demand"]["regimes"]["flow_m3h"]))
    audit["demand"] = {"file": "flows.csv"}
    audit["scenarios"] += [
        {"name": "drives", "control": "speed", "drives": [unit["name"] for unit in audit["station"]["units"]]},
        {"name": "one drive", "control": "optimal", "drives": ["P1"]},
    ]

    def timed(data: Data) -> float:
        return _seconds(lambda: compute_audit(parse_document(data), lambda name: table))

    return min(timed(audit | {"retrofit": None}) for _ in range(3 if units <= 4 else 1)), timed(audit)


def against_every_plan(seed: int) -> tuple[int, float, float]:
    """The number of plans of a small station, the best NPV among them, and the best that the search finds."""
    generator = np.random.default_rng(seed)
    units, measures = SMALL_STATIONS[seed % len(SMALL_STATIONS)]
    audit = with_retrofit_prices(generator, made_up_audit(generator, units, 2))
    audit["retrofit"]["trim"]["min_diameter_pct"] = 92.5
    audit["retrofit"] = {key: audit["retrofit"][key] for key in (*measures, "restaging_price")}
    study = Study.of(parse_document(audit), no_files)
    assert study.document.retrofit
    catalog, baseline = Catalog(study, study.document.retrofit), study.simulate(study.document.scenarios[0])
    every = list(map(assessor(catalog, baseline), catalog.offer.plans()))
    found = search_plans(catalog, baseline, 0.0, lambda share: None)
    return len(every), max(each.npv for each in every if each), max(each.npv for each in found.values())


def main(stations: int = 8) -> None:
    print(f"Ranges of mixed_three: {range_cost(0):.2f} s, and {range_cost(STEPS):.2f} s on a year of minutes.\n")
    print("| Unlike units | Ordinary audit | With the search | Ratio |\n|---|---|---|---|")
    for units in (4, 8, 16):
        ordinary, searching = search_cost(units)
        print(f"| {units} | {ordinary:.2f} s | {searching:.1f} s | {searching / ordinary:.0f} |", flush=True)
    plans, best, found = np.transpose([against_every_plan(seed) for seed in range(stations)])
    miss = np.max(1 - (found + 1) / (best + 1))
    print(
        f"\nOn {stations} stations with {plans.min():.0f} to {plans.max():.0f} plans, the search found the best on "
        f"{np.isclose(found, best).sum()}; its largest miss was {100 * miss:.1f} % of the NPV."
    )


if __name__ == "__main__":
    main()
