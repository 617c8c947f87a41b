"""Audit documents that several tests build on, and the closed forms of their pump."""

import json

from intake.document import parse_document
from study.audit import compute_audit
from study.builders.pumps import build_pump
from tests.needs import ROOT

CASES = ROOT / "tests" / "cases"
FLOWS_T = [0, 25, 50, 75, 100, 125, 150]


def case(name):
    return json.loads((CASES / f"{name}.json").read_text())


def water_kw(flow, head, density=1000):
    return density * 9.80665 * flow * head / 3.6e6


def head_t(flow, speed=1):
    return 50 * speed**2 - 0.001 * flow**2


def efficiency_t(flow, speed=1):
    return 0.016 * flow / speed - 0.00008 * (flow / speed) ** 2


def shaft_t(flow, speed=1):
    """In kW, on a liquid of 1000 kg/m³."""
    return water_kw(flow, head_t(flow, speed)) / efficiency_t(flow, speed)


def speed_t(flow, head):
    return ((head + 0.001 * flow**2) / 50) ** 0.5


def slowed_t(flow, head):
    """The shaft power at the speed that gives this duty."""
    return shaft_t(flow, speed_t(flow, head))


def pump_t(**changes):
    """H = 50x² − 0.001Q² and η = 0.016q − 0.00008q², under the affinity laws."""
    curve = {
        "flow_m3h": FLOWS_T,
        "head_m": [50 - 0.001 * flow**2 for flow in FLOWS_T],
        "efficiency_pct": [1.6 * flow - 0.008 * flow**2 for flow in FLOWS_T],
    }
    return {"rated_speed_rpm": 1450, "curve": curve, "speed_model": {"name": "affinity"}} | changes


def station_t(flows, scenarios, hours=None, units=1, static_head=40, resistance=0.0, pump=None, **blocks):
    """Units A, B and so on of pump T, with lossless motors and drives."""
    lossless = {"motor": {"efficiency_pct": 100}, "drive": {"efficiency_pct": 100}}
    system = {"static_head_m": static_head, "point": {"flow_m3h": 100, "head_m": static_head + resistance * 1e4}}
    return {
        "format": "pumpaudit/1",
        "name": "Pump T",
        "fluid": {"density_kg_m3": 1000},
        "pumps": {"T": pump or pump_t()},
        "station": {
            "system": system,
            "units": [
                {"name": chr(ord("A") + each), "pump": "T", **json.loads(json.dumps(lossless))} for each in range(units)
            ],
        },
        "demand": {"regimes": {"flow_m3h": flows, "hours": hours or [1] * len(flows)}},
        "tariff": {"currency": "EUR", "price_per_kwh": 0.1},
        "scenarios": [{"name": f"scenario {position}"} | each for position, each in enumerate(scenarios)],
    } | blocks


def built_t(**changes):
    """Pump T as the engine holds it."""
    document = parse_document(station_t([1], [{"control": "throttle"}], pump=pump_t(**changes)))
    return build_pump("T", document.pumps["T"], document.fluid).pump


def audit(data, files=None):
    """`files` holds the bytes of each file that the document names."""
    document = parse_document(data)
    return compute_audit(document, files.__getitem__) if files else compute_audit(document)


def codes(notes):
    return {note.code for note in notes}
