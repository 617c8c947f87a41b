"""What a careful auditor brings home: an audit file and its table, off the truth by ordinary tolerances only."""

import csv
import io
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.decisions.equipment import DENSITY, MAX_LOAD, MIN_SPEED, Pump, Unit
from benchmarks.decisions.measures import DISCOUNT_RATE, LIFETIME_YEARS, Measure
from benchmarks.decisions.solver import Plant, State, solve
from benchmarks.decisions.stations import Station

Data = dict[str, Any]
TIME, HEAD, TOTAL_FLOW, TOTAL_POWER = "Time", "Head (m)", "Station flow (m3/h)", "Station power (kW)"
STAGING = "staging_flows_m3h"
_START = datetime(2025, 5, 5)
_TABLE = "data.csv"


@dataclass
class Evidence:
    document: Data
    rows: list[Data]

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        if self.rows:
            text = io.StringIO()
            writer = csv.DictWriter(text, list(self.rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows({key: _rounded(value) for key, value in row.items()} for row in self.rows)
            (folder / _TABLE).write_text(text.getvalue())
        path = folder / "audit.json"
        path.write_text(json.dumps(self.document, indent=1))
        return path


def gather(station: Station, measures: list[Measure], hourly_means: bool = False) -> Evidence:
    random, plant = station.random("survey"), station.plant
    sheets = station.sheets | {name: sheet for each in measures for name, sheet in each.proposal.sheets.items()}
    peak = max(station.flows)
    static_head = plant.system.static_head * random.gauss(1, 0.025)
    friction = plant.system.resistance * peak**2 * random.gauss(1, 0.04)
    meter = random.gauss(1, 0.015)
    point = {"flow_m3h": round(peak, 1), "head_m": round(static_head + friction, 2)}
    document = {
        "format": "pumpaudit/1",
        "name": f"Made-up station {station.number}",
        "fluid": {"density_kg_m3": DENSITY},
        "pumps": {name: _pump_block(sheet, station.random(f"sheet {name}")) for name, sheet in sheets.items()},
        "station": {
            "system": {"static_head_m": round(static_head, 2), "point": point},
            "units": [_unit_block(unit, random, station.source != "log") for unit in plant.units],
        },
        "tariff": {"currency": "EUR", "price_per_kwh": station.price_per_kwh},
        "economics": {"discount_rate_pct": 100 * DISCOUNT_RATE, "lifetime_years": LIFETIME_YEARS},
        "scenarios": [_scenario("today", plant, plant), *(_measure_block(each, plant) for each in measures)],
    }
    if station.source == "regimes":
        hours = sorted(Counter(station.flows).items())
        regimes = {
            "flow_m3h": [round(flow * meter, 2) for flow, _ in hours],
            "hours": [round(count * 8760 / len(station.flows), 3) for _, count in hours],
        }
        return Evidence(document | {"demand": {"regimes": regimes}}, [])
    if station.source == "series":
        rows = [{TOTAL_FLOW: flow * meter * random.gauss(1, 0.005)} for flow in station.flows]
        return Evidence(document | {"demand": {"file": _TABLE, "flow": TOTAL_FLOW}}, _stamped(rows))
    document["scenarios"][0] = {"name": "today", "control": "as-logged", **_drives(plant)}
    log = {"file": _TABLE, "time": TIME, "head": HEAD, "units": {unit.name: columns(unit) for unit in plant.units}}
    if plant.control == "bypass":
        log["total_flow"] = TOTAL_FLOW
    return Evidence(document | {"log": log}, _stamped(list(_logged(station, meter, hourly_means))))


def columns(unit: Unit) -> dict[str, str]:
    names = {"flow": f"{unit.name} flow (m3/h)", "power": f"{unit.name} power (kW)"}
    return names | ({"frequency": f"{unit.name} frequency (Hz)"} if unit.on_drive else {})


def _rounded(value: Any) -> Any:
    return round(value, 2) if isinstance(value, float) else value


def _stamped(rows: list[Data]) -> list[Data]:
    return [{TIME: f"{_START + timedelta(hours=hour):%Y-%m-%d %H:%M}"} | row for hour, row in enumerate(rows)]


def _pump_block(sheet: Pump, random: Random) -> Data:
    flows = [sheet.best_flow * MAX_LOAD * step / 6 for step in range(7)]
    curve = {
        "flow_m3h": [round(flow, 1) for flow in flows],
        "head_m": [round(sheet.head(flow) * random.gauss(1, 0.002), 2) for flow in flows],
    }
    if random.random() < 0.5:
        curve["efficiency_pct"] = [round(100 * sheet.efficiency(flow) * random.gauss(1, 0.002), 1) for flow in flows]
    else:
        curve["shaft_power_kw"] = [round(sheet.shaft_power(flow) * random.gauss(1, 0.002), 2) for flow in flows]
        curve["density_kg_m3"] = DENSITY
    limits = {"max_flow_m3h": curve["flow_m3h"][-1], "min_speed": MIN_SPEED}
    return {"rated_speed_rpm": 1450, "curve": curve, "limits": limits}


def _unit_block(unit: Unit, random: Random, wear_is_told: bool) -> Data:
    """A log is left to show the wear. Without one, the auditor has measured it."""
    motor = unit.motor
    efficiency = round(100 * motor.efficiency + random.gauss(0, 0.4), 1)
    block = {
        "name": unit.name,
        "pump": unit.model,
        "motor": {"efficiency_pct": efficiency, "rated_power_kw": motor.rated_power},
        "drive": {"efficiency_pct": round(100 * motor.converter_efficiency, 1)},
    }
    if wear_is_told and unit.power_factor > 1:
        block["wear_factor"] = min(round(random.gauss(1, 0.01) / unit.power_factor, 3), 1)
    return block


def _drives(plant: Plant) -> Data:
    names = [unit.name for unit in plant.units if unit.on_drive]
    return {"drives": names} if names else {}


def _scenario(name: str, plant: Plant, today: Plant) -> Data:
    block = {"name": name, "control": plant.control, **_drives(plant)}
    if plant.units[0].name != today.units[0].name:
        block["order"] = [unit.name for unit in plant.units]
    return block | ({STAGING: list(plant.staging_flows)} if plant.staging_flows else {})


def _measure_block(measure: Measure, today: Plant) -> Data:
    block = _scenario(measure.name, measure.proposal.plant, today) | {"investment": measure.investment}
    return block | ({"changes": measure.proposal.changes} if measure.proposal.changes else {})


def _hours(station: Station, hourly_means: bool) -> Iterator[tuple[State, ...]]:
    """A station that cycles does so within each hour, or else for whole hours against a large tank."""
    solved = {flow: solve(station.plant, flow) for flow in set(station.flows)}
    owed = 0.0
    for flow in station.flows:
        states = solved[flow]
        if len(states) > 1 and not hourly_means:
            state = min(states, key=lambda each: abs(owed + flow - each.flow))
            owed += flow - state.flow
            states = (State(state.duties, state.head),)
        yield states


def _logged(station: Station, meter: float, hourly_means: bool) -> Iterator[Data]:
    random, plant = station.random("meters"), station.plant
    names = [HEAD, *(name for unit in plant.units for name in columns(unit).values())]
    names += [TOTAL_FLOW] if plant.control == "bypass" else []
    gains = {name: meter * random.gauss(1, 0.005) if "flow" in name else random.gauss(1, 0.007) for name in names}
    for flow, states in zip(station.flows, _hours(station, hourly_means), strict=True):
        row = dict.fromkeys(names, 0.0) | {TOTAL_FLOW: flow}
        for state in states:
            row[HEAD] += state.share * state.head
            for duty in state.duties:
                readings = {"flow": duty.flow, "power": duty.power, "frequency": 50 * duty.speed}
                for quantity, name in columns(duty.unit).items():
                    row[name] += state.share * readings[quantity]
        yield {name: row[name] * (1 if "Hz" in name else gains[name] * random.gauss(1, 0.005)) for name in names}
