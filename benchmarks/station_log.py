"""The audit of HSY's Blominmäki station against its meter: `python -m benchmarks.station_log [FOLDER]`.

FOLDER holds `hsy_blominmaki.csv`, `curve_large.csv` and `curve_small.csv`, which are not a part of this project.
"""

import csv
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from intake.document import parse_document
from study.audit import compute_audit
from study.result import AuditResult
from study.study import Study

DEFAULT_FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "public" / "station_log"
UNITS = ["1.1", "1.2", "1.3", "1.4", "2.1", "2.2", "2.3", "2.4"]
SMALL_UNITS = {"1.1", "2.1"}
POWER_COLUMNS = {
    "electrical_power_kw": "P1_input_kW",
    "shaft_power_kw": "P2_shaft_kW",
    "efficiency_pct": "eta_pump_pct",
}
# The data sheets' shaft power over their input power, at the rated duty.
MOTOR_EFFICIENCY_PCT = {"large": 94, "small": 93}


def _pump(path: Path, power_key: str) -> dict[str, Any]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    curve = {
        "flow_m3h": [3.6 * float(row["Q_l_s"]) for row in rows],
        "head_m": [float(row["H_m"]) for row in rows],
        power_key: [float(row[POWER_COLUMNS[power_key]]) for row in rows],
    }
    return {"curve": curve}


def hsy_audit(folder: Path, power_key: str = "electrical_power_kw") -> dict[str, Any]:
    sizes = {name: "small" if name in SMALL_UNITS else "large" for name in UNITS}
    columns = {"flow": "Pump flow {} (m3/h)", "power": "Pump efficiency {} (kW)", "frequency": "Pump frequency {} (Hz)"}
    return {
        "format": "pumpaudit/1",
        "name": "Blominmäki",
        "pumps": {size: _pump(folder / f"curve_{size}.csv", power_key) for size in MOTOR_EFFICIENCY_PCT},
        "station": {
            "system": {"static_head_m": 30},
            "units": [
                {"name": name, "pump": size, "motor": {"efficiency_pct": MOTOR_EFFICIENCY_PCT[size]}}
                for name, size in sizes.items()
            ],
        },
        "log": {
            "file": "hsy_blominmaki.csv",
            "time": "Time stamp",
            "rated_frequency_hz": 50,
            "suction_level": "Water level in tunnel L1 (m)",
            "units": {name: {key: header.format(name) for key, header in columns.items()} for name in UNITS},
            "calibrate_until": "2024-11-20",
        },
        "tariff": {"currency": "EUR", "price_per_kwh": 0.1},
        "scenarios": [
            {"name": "as logged", "control": "as-logged", "drives": UNITS},
            {"name": "optimal dispatch", "control": "optimal", "drives": UNITS},
        ],
    }


def audit_in(folder: Path, data: dict[str, Any]) -> AuditResult:
    return compute_audit(parse_document(data), lambda name: (folder / name).read_bytes())


def with_one_flow_meter(data: dict[str, Any]) -> dict[str, Any]:
    """Without their own flows, the units cannot differ in head."""
    data["log"]["total_flow"] = "Sum of pumped flow to WWTP F2 (m3/h)"
    for columns in data["log"]["units"].values():
        del columns["flow"]
    return data


def main(folder: Path) -> None:
    documents = {f"curves as `{key}`": hsy_audit(folder, key) for key in POWER_COLUMNS}
    documents["the station's flow in place of each unit's"] = with_one_flow_meter(hsy_audit(folder))
    results = {name: audit_in(folder, data) for name, data in documents.items()}
    print("| input | NMBE before | CV(RMSE) before | NMBE after | CV(RMSE) after | optimal dispatch saves |")
    for name, result in results.items():
        found, best = result.validation, result.scenarios[1]
        assert found is not None
        before = f"{found.data_sheet_nmbe_pct:+.1f} % | {found.data_sheet_cv_rmse_pct:.1f} %"
        after = f"{found.nmbe_pct:+.1f} % | {found.cv_rmse_pct:.1f} %"
        print(f"| {name} | {before} | {after} | {best.saving_kwh:,.0f} kWh, {best.saving_pct:.1f} % |")
    _print_details(next(iter(results.values())))
    print()
    for reading, share in savings_by_reading(folder, hsy_audit(folder)).items():
        print(f"{100 * share:.1f} %: {reading}")


def savings_by_reading(folder: Path, data: dict[str, Any]) -> dict[str, float]:
    """The share that the second scenario saves under each other reading of the log."""
    study, savings = Study.of(parse_document(data), lambda name: (folder / name).read_bytes()), {}
    assert study.log is not None
    for each in study.log.alternatives():
        billing = replace(study.billing, demand=each.log.as_logged.demand)
        other = replace(study, log=each.log, station=each.log.station, billing=billing)
        before, after = (other.simulate(scenario).energy_kwh for scenario in study.document.scenarios)
        savings[str(each.answer)] = 1 - after / before
    return savings


def _print_details(result: AuditResult) -> None:
    found, (logged, best) = result.validation, result.scenarios
    assert found is not None
    print(f"\nLeft out: {found.rows} rows, {found.metered_kwh:,.0f} kWh metered, {found.predicted_kwh:,.0f} predicted")
    print(f"As logged: {logged.energy_kwh:,.0f} kWh for {logged.volume_m3:,.0f} m³")
    low, high = best.saving_range_kwh
    print(f"Range: {100 * low / logged.energy_kwh:.1f} to {100 * high / logged.energy_kwh:.1f} %")
    print(f"Optimal: saves {low:,.0f} to {high:,.0f} kWh; unmet {best.unmet_volume_m3:,.0f} m³")
    print("\n| unit | steady rows | extra power | head factor | extra energy a year | hours logged | hours at best |")
    hours = {unit.name: unit.running_hours for unit in best.units}
    for unit in result.unit_calibrations:
        excess = "no data | |"
        if unit.wear_factor is not None:
            excess = f"{unit.excess_power_pct:.1f} % | {unit.head_factor:.2f} | {unit.yearly_excess_kwh:,.0f} kWh"
        print(f"| {unit.name} | {unit.steady_rows} | {excess} | {unit.running_hours:.0f} | {hours[unit.name]:.0f} |")
    print()
    for note in (*result.assumptions, *result.warnings, *best.warnings):
        if note.code in {"system_from_log", "unsteady_head", "extrapolated", "uncalibrated_units"}:
            print(note.message)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_FOLDER)
