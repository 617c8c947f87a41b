"""What the retrofit search and the range cost, and how often the search finds the best plan.

Run `python -m benchmarks.retrofit_search`. Times are processor times, and ratios are taken within the one run.
"""

import time
from collections.abc import Callable

import numpy as np

from benchmarks.made_up_audits import Data, hourly_year, made_up_audit, with_retrofit_prices
from intake.audit import compute_audit, no_files
from intake.document import parse_document
from intake.retrofits.catalog import Catalog
from intake.retrofits.options import assessor, search_plans
from intake.study import Study

# Units, and the measures on offer: as many as still let every plan be tried in about a minute.
SMALL_STATIONS = (
    (2, ("drive", "trim", "overhaul", "motor", "setpoint")),
    (2, ("drive", "trim", "pumps")),
    (3, ("drive", "trim", "setpoint")),
    (3, ("drive", "overhaul", "pumps")),
)


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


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

    return min(timed(audit | {"retrofit": None}) for _ in range(3)), timed(audit)


def against_every_plan(seed: int) -> tuple[int, float, float]:
    """The number of plans of a small station, the best NPV among them, and the best that the search finds."""
    generator = np.random.default_rng(seed)
    units, measures = SMALL_STATIONS[seed % len(SMALL_STATIONS)]
    audit = with_retrofit_prices(generator, made_up_audit(generator, units, 2))
    audit["retrofit"]["trim"]["min_diameter_pct"] = 87.5
    audit["retrofit"] = {key: audit["retrofit"][key] for key in (*measures, "restaging_price")}
    study = Study.of(parse_document(audit), no_files)
    assert study.document.retrofit
    catalog, baseline = Catalog(study, study.document.retrofit), study.simulate(study.document.scenarios[0])
    every = list(map(assessor(catalog, baseline), catalog.offer.plans()))
    found = search_plans(catalog, baseline, 0.0, lambda share: None)
    return len(every), max(each.npv for each in every if each), max(each.npv for each in found.values())


def main(stations: int = 20) -> None:
    print("| Unlike units | Ordinary audit | With the search | Ratio |\n|---|---|---|---|")
    for units in (4, 8, 16):
        ordinary, searching = search_cost(units)
        print(f"| {units} | {ordinary:.2f} s | {searching:.1f} s | {searching / ordinary:.0f} |", flush=True)
    plans, best, found = np.transpose([against_every_plan(seed) for seed in range(stations)])
    print(
        f"\nOn {stations} stations with {plans.min():.0f} to {plans.max():.0f} plans, the search found the best on "
        f"{np.isclose(found, best).sum()}; its largest miss was {100 * np.max(1 - (found + 1) / (best + 1)):.1f} % of the NPV."
    )


if __name__ == "__main__":
    main()
