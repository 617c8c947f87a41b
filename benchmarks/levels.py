"""Level control against EPANET 2.2, what `best-levels` gets of a schedule's saving, and HSY's inflow from its log.

python -m benchmarks.levels [FOLDER]

The folder holds `storage/` with the Simple network's series, and `station_log/` with HSY's log and curves.
"""

import json
import sys
from pathlib import Path

import numpy as np

from benchmarks import schedule_cases as cases
from benchmarks.schedule_cases import Document
from benchmarks.schedule_replay import Floated, under_floats
from benchmarks.schedules import WORKED_CASES
from benchmarks.station_log import DEFAULT_FOLDER, UNITS, hsy_audit
from benchmarks.storage_speed import FLOATS
from intake.document import parse_document
from study.audit import compute_audit
from study.result import ScenarioResult
from study.study import Study

MOST_GAP, MOST_GAP_IN_STARTS, LEAST_SHARE_PCT = 0.003, 0.03, 95


def worked_case(name: str) -> Document:
    document: Document = json.loads((WORKED_CASES / f"{name}.json").read_text())
    return document


def against_epanet(name: str, days: int, seconds: int) -> tuple[ScenarioResult, Floated]:
    """The floats of `tower` or `wet_well` on made-up half hours, here and in EPANET at steps of so many seconds."""
    document = worked_case(name)
    flows, prices = cases.made_up_series(days, float(np.mean(document["demand"]["series"]["flow_m3h"])))
    document |= {"demand": {"file": "flows.csv"}, "scenarios": document["scenarios"][:1]}
    document["tariff"] = {"currency": "EUR", "price_per_kwh": 0, "prices": {"file": "prices.csv"}}
    files = cases.series_files("2011-01-01T00:00", 30, flows, prices)
    own = compute_audit(parse_document(document), files.__getitem__).scenarios[0]
    return own, under_floats(document, 30, flows, prices, seconds)


def _year(name: str, seconds: int) -> bool:
    own, peer = against_epanet(name, 365, seconds)
    energy, cost = own.energy_kwh / peer.energy_kwh - 1, own.cost / peer.cost - 1
    starts = [unit.starts or 0 for unit in own.units]
    print(f"{name}, a year: energy {100 * energy:+.3f} %, cost {100 * cost:+.3f} %, starts {starts} and {peer.starts}")
    return max(abs(energy), abs(cost)) <= MOST_GAP and np.allclose(starts, peer.starts, rtol=MOST_GAP_IN_STARTS)


def _share_of_schedule() -> bool:
    document = worked_case("tower")
    document["scenarios"] += [
        {"name": "levels", "control": "best-levels"},
        {"name": "levels with drives", "control": "best-levels", "drives": ["P1", "P2"]},
    ]
    shares = []
    for each in compute_audit(parse_document(document)).scenarios:
        assert each.storage
        shares += [each.storage.schedule_share_pct] * bool(each.storage.settings)
        share = f", {shares[-1]:.0f} % of the schedule's" if each.storage.settings else ""
        level = f"ends at {each.storage.end_level_m:.2f} m"
        print(f"tower, {each.name}: costs {each.cost:,.1f}, {level}, saves {each.saving_cost:,.1f}{share}")
    return all((share or 0) >= LEAST_SHARE_PCT for share in shares)


def _under_hourly_prices(path: Path) -> None:
    document, files = (
        cases.simple_network(False),
        cases.series_files("2011-01-01T00:00", 30, *cases.simple_series(path)),
    )
    document["scenarios"] = [cases.floats(FLOATS), {"name": "levels", "control": "best-levels"}]
    today, found = compute_audit(parse_document(document), files.__getitem__).scenarios
    share = 100 * found.saving_cost / (today.cost - cases.SIMPLE_YEAR)
    print(f"Simple, 2011: floats cost {today.cost:,.0f}, levels {found.cost:,.0f}: {share:.0f} % of the saving")


def _from_the_log(folder: Path) -> None:
    inflow, prices, start = cases.hsy_series(folder)
    document, files = hsy_audit(folder), cases.series_files("2024-11-15T00:00", 15, inflow, prices)
    files["hsy_blominmaki.csv"] = (folder / "hsy_blominmaki.csv").read_bytes()
    document["station"]["storage"] = cases.hsy_tunnel(folder, start, {})["station"]["storage"]
    document["tariff"] = {"currency": "EUR", "price_per_kwh": 0, "prices": {"file": "prices.csv"}}
    for pump in document["pumps"].values():
        pump["limits"] = {"min_speed": 0.95}
    rules = {"never_stop": True, "min_run_minutes": 120, "min_rest_minutes": 120}
    document["scenarios"][1] = {"name": "levels", "control": "best-levels", "drives": UNITS, "rules": rules}
    log = Study.of(parse_document(document), files.__getitem__).log
    assert log and log.storage
    derived = log.storage.demand
    hourly = np.abs((derived.flow_m3h - inflow).reshape(-1, 4).mean(axis=1)).mean() / inflow.mean()
    print(
        f"HSY: {derived.volume_m3:,.0f} m³ against the owner's {inflow.sum() / 4:,.0f}; an hour, {100 * hourly:.1f} %"
    )
    for each in compute_audit(parse_document(document), files.__getitem__).scenarios:
        assert each.storage
        print(f"HSY, {each.name}: costs {each.cost:,.0f}, saves {each.saving_cost:,.0f}; {each.storage.saving_split}")


def main(folder: Path) -> int:
    held = [_year("tower", 120), _year("wet_well", 30), _share_of_schedule()]
    if folder.exists():
        _under_hourly_prices(folder / "storage" / "simple_2011.csv")
        _from_the_log(folder / "station_log")
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else DEFAULT_FOLDER.parent))
