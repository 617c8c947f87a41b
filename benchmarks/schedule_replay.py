"""A schedule replayed, and level control run, in EPANET 2.2, which shares no code with the engine.

EPANET gives the flows and the levels. Power follows from them by the affinity laws, since EPANET's own has a
correction for speed that cannot be turned off.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi, sqrt

import numpy as np
from numpy.polynomial import Polynomial

from benchmarks.peers import epanet
from benchmarks.schedule_cases import Document
from modeling.physics import Array
from study.result.storage import StretchesResult

_FLOW, _HEAD = 8, 10  # EPANET's codes
_EPANET_GRAVITY = 32.2 * 0.3048
_ROOM = 1.0  # [m] past each limit of the storage, so that EPANET shows a breach instead of closing the tank


@dataclass(frozen=True)
class Replay:
    """The `cost` of the energy, and by how much [m] the level went past its limits."""

    cost: float
    past_limits_m: float


@dataclass(frozen=True)
class Floated:
    """What level control takes and costs, and each unit's starts."""

    energy_kwh: float
    cost: float
    starts: list[int]


def replay(
    document: Document, stretches: StretchesResult, minutes: int, demand: Array, prices: Array, seconds: int
) -> Replay:
    """The last scenario of a document whose pumps have parabolas of head and shaft power, in steps of `seconds`.

    `demand` [m³/h] and `prices` [currency/kWh] hold for so many `minutes` each, and so must the speeds.
    """
    station, storage = document["station"], document["station"]["storage"]
    lengths = np.rint(np.array(stretches.minutes) / minutes).astype(int)
    speeds = np.array(stretches.speeds)[stretches.setting].repeat(lengths, axis=0).T
    units = station["units"]
    times, levels, *flows = _solved(_network(document, speeds, minutes, demand, seconds), len(units))
    step, power = (times[:-1] // (60 * minutes)).astype(int), 0.0
    for unit, speed, flow in zip(units, speeds[:, step], flows, strict=True):
        shaft = speed**3 * _parabola(document, unit, "shaft_power_kw")(flow[:-1] / np.where(speed > 0, speed, 1))
        drive = unit["drive"]["efficiency_pct"] if unit["name"] in document["scenarios"][-1].get("drives", ()) else 100
        power += shaft / (unit["motor"]["efficiency_pct"] / 100) / (drive / 100)
    past = max(storage.get("min_level_m", 0) - levels.min(), levels.max() - storage["max_level_m"], 0)
    return Replay(float((power * prices[step]) @ np.diff(times) / 3600), past)


def under_floats(document: Document, minutes: int, demand: Array, prices: Array, seconds: int) -> Floated:
    """The first scenario's levels as EPANET's own controls, on units without drives. The rest is as in `replay`."""
    station, switches = document["station"], document["scenarios"][0]["levels"]
    units, sign = station["units"], 1 if station["storage"]["side"] == "discharge" else -1
    starts_when, stops_when = ("BELOW", "ABOVE")[::sign]
    controls = []
    for at, unit in enumerate(units):
        start, stop = (switches[unit["name"]][key] + _ROOM for key in ("start_m", "stop_m"))
        controls += ["[STATUS]", f"U{at} CLOSED", "[CONTROLS]", f"LINK U{at} OPEN IF NODE TANK {starts_when} {start}"]
        controls += [f"LINK U{at} CLOSED IF NODE TANK {stops_when} {stop}"]
    times, _, *flows = _solved(_network(document, np.empty((0, 0)), minutes, demand, seconds, controls), len(units))
    power = sum(
        (flow > 0) * _parabola(document, unit, "shaft_power_kw")(flow) / (unit["motor"]["efficiency_pct"] / 100)
        for unit, flow in zip(units, flows, strict=True)
    )
    energy = np.asarray(power)[:-1] * np.diff(times) / 3600
    starts = [int(np.count_nonzero(np.diff(1 * (flow > 0), prepend=0) > 0)) for flow in flows]
    return Floated(float(energy.sum()), float(energy @ prices[(times[:-1] // (60 * minutes)).astype(int)]), starts)


def _solved(network: str, units: int) -> Array:
    """Rows of the times [s], the levels [m] and each unit's flows [m³/h]."""
    rows: list[list[float]] = []
    with epanet(network) as toolkit:
        tank, links = toolkit.ENgetnodeindex("TANK"), [toolkit.ENgetlinkindex(f"U{at}") for at in range(units)]
        toolkit.ENopenH()
        toolkit.ENinitH(0)
        while not rows or toolkit.ENnextH():
            time, level = toolkit.ENrunH(), toolkit.ENgetnodevalue(tank, _HEAD)
            rows.append([time, level, *(toolkit.ENgetlinkvalue(link, _FLOW) for link in links)])
        toolkit.ENcloseH()
    return np.array(rows).T


def _parabola(document: Document, unit: Document, key: str) -> Polynomial:
    curve = document["pumps"][unit["pump"]]["curve"]
    return Polynomial.fit(curve["flow_m3h"], curve[key], 2)


def _network(
    document: Document, speeds: Array, minutes: int, demand: Array, seconds: int, controls: Sequence[str] = ()
) -> str:
    """The storage's level zero is the datum. The main is 1 m wide, and all its loss is a minor one."""
    station = document["station"]
    storage, static, point = station["storage"], station["system"]["static_head_m"], station["system"]["point"]
    fills = storage["side"] == "discharge"
    source, outlet = ("OUTSIDE", "TANK") if fills else ("TANK", "OUTSIDE")
    loss = (point["head_m"] - static) * 2 * _EPANET_GRAVITY / (point["flow_m3h"] / 3600 / (pi / 4)) ** 2
    tank = (-_ROOM, storage["start_level_m"] + _ROOM, 0, storage["max_level_m"] + 2 * _ROOM)
    lines = ["[JUNCTIONS]", "HEADER -100 0", f"TOWN -100 {1 if fills else -1} DEMAND"]
    lines += ["[RESERVOIRS]", f"OUTSIDE {-static if fills else static}"]
    lines += ["[TANKS]", f"TANK {' '.join(map(str, tank))} {sqrt(4 * storage['area_m2'] / pi)} 0"]
    lines += ["[PIPES]", f"MAIN HEADER {outlet} 0.01 1000 150 {loss}", "SERVICE TANK TOWN 1 1000 150 0"]
    for at, unit in enumerate(station["units"]):
        flows = np.linspace(0, max(document["pumps"][unit["pump"]]["curve"]["flow_m3h"]), 201)
        heads = _parabola(document, unit, "head_m")(flows)
        lines += ["[PUMPS]", f"U{at} {source} HEADER HEAD H{at}" + f" PATTERN S{at}" * (not controls), "[CURVES]"]
        lines += [f"H{at} {flow} {head}" for flow, head in zip(flows, heads, strict=True)]
    lines += [*controls, "[PATTERNS]", *(f"DEMAND {each}" for each in demand)]
    lines += [f"S{at} {each}" for at, row in enumerate(speeds) for each in row]
    lines += ["[TIMES]", f"DURATION {len(demand) * minutes} MIN", f"HYDRAULIC TIMESTEP {seconds} SEC"]
    lines += [f"{each} TIMESTEP {minutes} MIN" for each in ("PATTERN", "REPORT")]
    lines += ["[OPTIONS]", "UNITS CMH", "ACCURACY 0.00001", "[REPORT]", "STATUS NO", "MESSAGES NO", "[END]", ""]
    return "\n".join(lines)
