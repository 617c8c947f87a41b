"""The Unicamp rig tests of three-stage pumps (Monte Verde et al., doi:10.25824/redu/AQX7SK)."""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from intake.tables.table import open_tables
from modeling.pumps.readings import REFERENCE_DENSITY, Readings, pressure_head, torque_power

RATED_RPM = 3500
STAGES = 3
_VISCOUS_COLUMNS = (
    "Flow rate",
    "Inlet Pressure P1",
    "Outlet Pressure P2",
    "Net Shaft Torque",
    "Inlet Density",
    "Inlet Viscosity",
    "replicate",
)


def water_tests(folder: Path) -> dict[str, Readings]:
    rows = list(csv.DictReader((folder / "water_tidy.csv").read_text().splitlines()))
    tests = {}
    for name in dict.fromkeys(row["pump"] for row in rows):
        rpm, flows, heads, powers, densities = (
            np.array([float(row[key]) for row in rows if row["pump"] == name])
            for key in ("speed_rpm", "Q_m3_h", "H_m", "P_shaft_kW", "rho_kg_m3")
        )
        tests[name] = Readings(rpm / RATED_RPM, flows, heads, powers * REFERENCE_DENSITY / densities)
    return tests


def viscous_runs(folder: Path) -> Iterator[tuple[float, Readings]]:
    """The P37's runs on glycerin, each with its viscosity in cSt."""
    for sheet, table in open_tables((folder / "P37_viscous.xlsx").read_bytes()).items():
        rpm = float(sheet.split()[0])
        columns = np.array(table.read_numbers([table.column(name, "") for name in _VISCOUS_COLUMNS]))
        mass_flows, inlet, outlet, torques, densities, viscosities, runs = columns[:, np.isfinite(columns).all(axis=0)]
        heads = pressure_head(100 * (outlet - inlet), densities)
        powers = torque_power(torques, rpm) * REFERENCE_DENSITY / densities
        readings = Readings(np.full_like(heads, rpm / RATED_RPM), mass_flows / densities, heads, powers)
        run_of = np.cumsum(np.diff(runs, prepend=np.nan) != 0)
        for run in np.unique(run_of):
            yield float(np.median((1000 * viscosities / densities)[run_of == run])), readings[run_of == run]


def pump_block(water: Readings, tests: Readings | None = None) -> dict[str, Any]:
    """The 3500 rpm points as the curve, and `tests` for `auto` to choose from."""
    rated = water[water.speeds == 1]
    block = {
        "rated_speed_rpm": RATED_RPM,
        "stages": STAGES,
        "curve": _lists(rated) | {"density_kg_m3": REFERENCE_DENSITY},
        "speed_model": {"name": "auto"},
    }
    if tests is None:
        return block
    on_rig = {"speed_rpm": (tests.speeds * RATED_RPM).tolist(), "fluid": {"density_kg_m3": REFERENCE_DENSITY}}
    return block | {"tests": _lists(tests) | on_rig}


def _lists(readings: Readings) -> dict[str, Any]:
    lists = {"flow_m3h": readings.flows, "head_m": readings.heads, "shaft_power_kw": readings.powers}
    return {key: values.tolist() for key, values in lists.items()}
