"""What could be done to a station, what it would truly save, and a price that makes it good, marginal or bad."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

from benchmarks.decisions.equipment import Pump, Unit
from benchmarks.decisions.solver import Plant, UnworkableError, capacity, staging_flows, yearly_energy
from benchmarks.decisions.stations import Station, as_built, data_sheet

DISCOUNT_RATE, LIFETIME_YEARS = 0.08, 15
ANNUITY = (1 - (1 + DISCOUNT_RATE) ** -LIFETIME_YEARS) / DISCOUNT_RATE
_PAYBACK_YEARS = ((0.6, 1.9), (4, 12), (12, 40))
_LATEST_START = 0.97
_MOST_MEASURES = 3
_AS_NEW = {"wear_factor": 1, "head_factor": 1}


@dataclass(frozen=True)
class Proposal:
    """The plant afterwards, a usual price, and the `changes` and new data sheets that tell an auditor of it."""

    plant: Plant
    usual_price: float
    changes: dict[str, Any] = field(default_factory=dict)
    sheets: dict[str, Pump] = field(default_factory=dict)


@dataclass(frozen=True)
class Measure:
    name: str
    proposal: Proposal
    investment: float
    yearly_saving_kwh: float
    yearly_saving_cost: float

    @property
    def npv(self) -> float:
        return ANNUITY * self.yearly_saving_cost - self.investment

    @property
    def payback_years(self) -> float | None:
        return self.investment / self.yearly_saving_cost if self.yearly_saving_cost > 0 else None


def priced_measures(station: Station) -> list[Measure]:
    """One to three that work. A price stays within half and four times the usual one, whatever the saving."""
    today = yearly_energy(station.plant, station.flows)
    choice = station.random("measures")
    wanted, names = choice.randint(1, _MOST_MEASURES), choice.sample(list(_PROPOSERS), len(_PROPOSERS))
    if any(unit.head_left < 1 or unit.power_factor > 1 for unit in station.plant.units) and choice.random() < 0.6:
        names.sort(key=lambda name: name != "overhaul")
    if station.plant.control != "speed" and choice.random() < 0.5:
        names.sort(key=lambda name: name != "drives")
    measures: list[Measure] = []
    for name in names:
        random = station.random(name)
        payback = random.uniform(*random.choice(_PAYBACK_YEARS))
        try:
            proposal = _PROPOSERS[name](station, random)
            saving = today - yearly_energy(proposal.plant, station.flows)
        except UnworkableError:
            continue
        cost = saving * station.price_per_kwh
        price = min(max(payback * cost, 0.5 * proposal.usual_price), 4 * proposal.usual_price)
        measures.append(Measure(name, proposal, round(price), saving, cost))
        if len(measures) == wanted:
            break
    return measures


def _require(condition: bool) -> None:
    if not condition:
        raise UnworkableError


def _refitted(plant: Plant, units: list[Unit], control: str | None = None) -> Plant:
    """Units start at today's flows, or earlier where they now have to."""
    control = control or plant.control
    staging = () if control == "cycle" else staging_flows(units, plant.system, _LATEST_START, plant.staging_flows)
    return Plant(tuple(units), plant.system, control, staging)


def _price(units: list[Unit], each: float, per_kw: float) -> float:
    return sum(each + per_kw * unit.motor.rated_power for unit in units)


def _with_drives(plant: Plant, count: int) -> Proposal:
    bought = [unit for unit in plant.units[:count] if not unit.on_drive]
    _require(bool(bought))
    units = [replace(unit, on_drive=True) if unit in bought else unit for unit in plant.units]
    return Proposal(_refitted(plant, units, "speed"), _price(bought, 1500, 140))


def _drives(station: Station, random: Random) -> Proposal:
    return _with_drives(station.plant, len(station.plant.units))


def _one_drive(station: Station, random: Random) -> Proposal:
    _require(len(station.plant.units) > 1)
    return _with_drives(station.plant, 1)


def _overhaul(station: Station, random: Random) -> Proposal:
    """It brings a pump back to what it was when new, which is not quite its data sheet."""
    old = list(station.plant.units)
    chosen = [unit for unit in old if unit.head_left < 1 or unit.power_factor > 1] or old[:1]
    units = [replace(unit, head_left=1.0, power_factor=1.0) for unit in old]
    changes = {unit.name: _AS_NEW for unit in chosen}
    return Proposal(replace(station.plant, units=tuple(units)), _price(chosen, 1500, 60), changes)


def _trim(station: Station, random: Random) -> Proposal:
    plant = station.plant
    flow_exponent, loss = random.uniform(1, 1.5), random.uniform(0.1, 0.5)
    for percent in range(random.choice((85, 88, 91)), 98, 3):
        size = percent / 100
        units = []
        for unit in plant.units:
            pump = replace(
                unit.pump,
                best_flow=unit.pump.best_flow * size**flow_exponent,
                best_head=unit.pump.best_head * size**2,
                best_efficiency=unit.pump.best_efficiency * (1 - loss * (1 - size)),
            )
            units.append(replace(unit, pump=pump))
        if _has_margin(station, units):
            changes = {unit.name: {"impeller_diameter_pct": percent} for unit in units}
            return Proposal(_refitted(plant, units), _price(units, 1200, 20), changes)
    raise UnworkableError


def _has_margin(station: Station, units: list[Unit]) -> bool:
    system, peak = station.plant.system, max(station.flows)
    return all(unit.head(0) > 1.1 * system.head(peak) for unit in units) and capacity(units, system) > 1.05 * peak


def _new_pump(station: Station, random: Random) -> Proposal:
    """A lone pump is sized afresh for the peak. One of several keeps the head of its neighbours."""
    plant, peak = station.plant, max(station.flows)
    first, *others = plant.units
    old = station.sheets[first.model]
    duty = (old.best_flow, old.best_head) if others else (peak, plant.system.head(peak) * random.uniform(1.1, 1.2))
    sheet = data_sheet(random, *duty)
    sheet = replace(sheet, best_efficiency=min(old.best_efficiency + random.uniform(0, 0.08), 0.9))
    units = [replace(first, model="N", pump=as_built(random, sheet), head_left=1.0, power_factor=1.0), *others]
    _require(_has_margin(station, units))
    changes = {first.name: {"pump": "N"} | _AS_NEW}
    return Proposal(_refitted(plant, units), _price([first], 4000, 170), changes, {"N": sheet})


def _restaging(station: Station, random: Random) -> Proposal:
    """Later starts, and where no unit or every unit has a drive, perhaps the opposite order."""
    plant = station.plant
    _require(len(plant.units) > 1)
    turned = plant.control == "cycle" or (station.kind != "some_drives" and random.random() < 0.5)
    units = list(plant.units[::-1] if turned else plant.units)
    return Proposal(_refitted(replace(plant, staging_flows=()), units), _price(units, 800, 5))


def _optimal(station: Station, random: Random) -> Proposal:
    """Only where brute force finds the best: with no drives, or with two units on drives."""
    plant = station.plant
    _require(len(plant.units) == 2 or (len(plant.units) > 2 and plant.control != "speed"))
    units = [replace(unit, on_drive=len(plant.units) == 2) for unit in plant.units]
    bought = [new for new, old in zip(units, plant.units, strict=True) if new != old]
    return Proposal(Plant(tuple(units), plant.system, "optimal"), _price(units, 2000, 10) + _price(bought, 1500, 140))


_PROPOSERS: dict[str, Callable[[Station, Random], Proposal]] = {
    "drives": _drives,
    "one drive": _one_drive,
    "overhaul": _overhaul,
    "trim": _trim,
    "new pump": _new_pump,
    "restaging": _restaging,
    "optimal": _optimal,
}
