"""Seeded, made-up stations: what is truly there, and the data sheets that describe it a little wrongly."""

import itertools
import math
from dataclasses import dataclass, replace
from random import Random

from benchmarks.decisions.equipment import MAX_LOAD, Motor, Pump, Unit
from benchmarks.decisions.solver import Plant, System, UnworkableError, capacity, staging_flows, yearly_energy

KINDS = ("throttle", "bypass", "cycle", "speed", "throttle", "some_drives")
SOURCES = ("log", "regimes", "log", "series", "log")
_FLOW_LEVELS = 60


@dataclass(frozen=True)
class Station:
    number: int
    seed: int
    kind: str
    source: str
    plant: Plant
    sheets: dict[str, Pump]
    flows: tuple[float, ...]
    price_per_kwh: float

    def random(self, purpose: str) -> Random:
        """A stream for each purpose, so that a change to one leaves the others' draws alone."""
        return Random(f"{self.seed}/{self.number}/{purpose}")


def made_up_station(number: int, seed: int = 0) -> Station:
    kind, source = KINDS[number % len(KINDS)], SOURCES[number % len(SOURCES)]
    random = Random(f"{seed}/{number}")
    count = random.choice((2, 2, 3, 4) if kind == "some_drives" else (1, 1, 2, 2, 3, 4))
    while True:
        plant, sheets = _plant(random, kind, count)
        flows = _hourly_flows(random, capacity(plant.units, plant.system) * random.uniform(0.6, 0.93))
        try:
            yearly_energy(plant, flows)
        except UnworkableError:
            continue
        return Station(number, seed, kind, source, plant, sheets, flows, round(random.uniform(0.07, 0.25), 3))


def data_sheet(random: Random, flow: float, head: float) -> Pump:
    efficiency = min(0.52 + 0.1 * math.log10(flow) + random.uniform(-0.04, 0.05), 0.89)
    shut_off = random.uniform(1.15, 1.35)
    return Pump(flow, head, efficiency, shut_off, random.uniform(0, 0.25) * (shut_off - 1), random.uniform(0.4, 0.6))


def as_built(random: Random, sheet: Pump) -> Pump:
    """Off its sheet in level and in shape, and with its own behaviour at lower speed."""
    return replace(
        sheet,
        best_flow=sheet.best_flow * random.gauss(1, 0.01),
        best_head=sheet.best_head * random.gauss(1, 0.015),
        best_efficiency=sheet.best_efficiency * random.gauss(0.997, 0.015),
        shut_off=sheet.shut_off + random.gauss(0, 0.01),
        idle_power=sheet.idle_power * random.gauss(1, 0.04),
        loss_exponent=random.uniform(0, 0.25),
        flow_exponent=1 + (random.uniform(0.1, 0.6) if random.random() < 0.15 else 0),
    )


def _motor(random: Random, sheet: Pump) -> Motor:
    most = max(sheet.shaft_power(sheet.best_flow * load) for load in (1, 1.25, MAX_LOAD))
    rated = float(f"{most * random.uniform(1.2, 1.6):.3g}")
    return Motor(
        rated_power=rated,
        efficiency=1 - 0.17 * rated**-0.22 * random.uniform(0.8, 1.4),
        no_load_share=random.uniform(0.3, 0.55),
        harmonic_factor=random.uniform(1.05, 1.3),
        converter_idle=0.03 * rated**-0.25 * random.uniform(0.5, 1.5),
        converter_share=random.uniform(0.012, 0.028),
    )


def _plant(random: Random, kind: str, count: int) -> tuple[Plant, dict[str, Pump]]:
    flow, head = 40 * 30 ** random.random(), 18 * 6 ** random.random()
    sheets = {"A": data_sheet(random, flow, head)}
    if count > 1 and random.random() < 0.45:
        sheets["B"] = data_sheet(random, flow * random.uniform(0.5, 1.4), head * random.uniform(0.95, 1.05))
    built = {model: (as_built(random, sheet), _motor(random, sheet)) for model, sheet in sheets.items()}
    drives = {"speed": count, "some_drives": random.randint(1, max(count - 1, 1))}.get(kind, 0)
    units = []
    for position, model in zip(range(count), itertools.cycle(sheets)):
        pump, motor = built[model]
        pump = replace(pump, best_head=pump.best_head * random.gauss(1, 0.004))
        wear = random.uniform(1.03, 1.15) if random.random() < 0.25 else 1.0
        units.append(Unit(f"P{position + 1}", model, pump, motor, position < drives, power_factor=wear))
    design_flow, design_head = sum(unit.pump.best_flow for unit in units), head * random.uniform(0.65, 1.02)
    static_head = design_head * random.uniform(0.03, 0.97)
    system = System(static_head, (design_head - static_head) / design_flow**2)
    share = random.uniform(0.93 if kind == "some_drives" else 0.7, 0.97)
    staging = () if kind == "cycle" else staging_flows(units, system, share)
    return Plant(tuple(units), system, "speed" if drives else kind, staging), sheets


def _hourly_flows(random: Random, peak: float) -> tuple[float, ...]:
    """A week or two of a daily wave with wandering noise. Some stations stand still at night."""
    least, phase = random.choice((0.25, 0.35, 0.5, 0.7, 0.9)), random.uniform(12, 18)
    night = random.choice((0, 0, 0, 5, 9))
    flows, noise = [], 0.0
    for hour in range(random.choice((168, 336))):
        noise = 0.7 * noise + random.gauss(0, 0.07)
        wave = min(max(0.5 + 0.36 * math.cos((hour - phase) * math.pi / 12) + noise, 0), 1)
        level = round(wave * _FLOW_LEVELS) / _FLOW_LEVELS
        flows.append(0.0 if hour % 24 < night else peak * (least + (1 - least) * level))
    return tuple(flows)
