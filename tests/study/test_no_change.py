"""A change that means nothing saves nothing, on seeded stations of every control."""

import copy
from dataclasses import dataclass
from random import Random

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from intake.document import parse_document
from study.audit import compute_audit
from tests.documents import water_kw
from tests.study.checks.audits import decisive

CONTROLS = ["throttle", "bypass", "cycle", "speed", "optimal"]
MOTOR_EFFICIENCY = 0.92
LOADS = (0, 0.25, 0.5, 0.75, 1, 1.25, 1.5)
NOTHING_PCT = 0.1


@dataclass
class Made:
    """Two like units, whose head and shaft power are parabolas in the flow."""

    control: str

    def __post_init__(self):
        random = Random(f"{self.control}/0")
        self.flow, head = random.uniform(80, 900), random.uniform(25, 90)
        load = Polynomial([0, 1 / self.flow])
        shut_off, idle = random.uniform(1.2, 1.3), random.uniform(0.4, 0.55)
        self.head = head * (shut_off - (shut_off - 1) * load**2)
        self.shaft = water_kw(self.flow, head) / random.uniform(0.7, 0.85) * (idle + (1 - idle) * load)
        point = {"flow_m3h": 2 * self.flow, "head_m": 0.95 * head}
        self.system = {"static_head_m": head * random.uniform(0.75, 0.9), "point": point}
        self.flows = [self.flow * load * random.uniform(0.97, 1.03) for load in (0.5, 0.85, 1.12, 1.5, 1.8)]
        self.hours = [random.uniform(500, 1700) for _ in self.flows]

    def pump(self, by="shaft_power_kw", loads=LOADS):
        if by == "coefficients":
            return {"coefficients": {"head_m": list(self.head.coef), "shaft_power_kw": list(self.shaft.coef)}} | {
                "limits": {"max_flow_m3h": LOADS[-1] * self.flow}
            }
        flows = self.flow * np.array(loads)
        lists = {
            "shaft_power_kw": self.shaft(flows),
            "electrical_power_kw": self.shaft(flows) / MOTOR_EFFICIENCY,
            "efficiency_pct": 100 * water_kw(flows, self.head(flows)) / self.shaft(flows),
        }
        curve = {"flow_m3h": flows.tolist(), "head_m": self.head(flows).tolist(), by: lists[by].tolist()}
        return {"curve": curve | {"density_kg_m3": 1000}}

    def document(self, pump=None, motor=True, **measure):
        """Today, and a measure that is the same but for the given keys."""
        equipment = {"motor": {"efficiency_pct": 100 * MOTOR_EFFICIENCY}} if motor else {}
        today = {"control": self.control, "drives": ["A", "B"] if self.control in ("speed", "optimal") else []}
        return {
            "format": "pumpaudit/1",
            "name": "Example station",
            "fluid": {"density_kg_m3": 1000},
            "pumps": {"old": pump or self.pump()},
            "station": {"system": self.system, "units": [{"name": name, "pump": "old"} | equipment for name in "AB"]},
            "demand": {"regimes": {"flow_m3h": self.flows, "hours": self.hours}},
            "tariff": {"currency": "EUR", "price_per_kwh": 0.15},
            "scenarios": [{"name": "today"} | today, *([{"name": "measure"} | today | measure] if measure else [])],
        }

    def replaced(self, old, new, motor=True):
        """Both pumps are bought again, for what 1 % of their full power would repay in eight years."""
        price = 0.01 * 2 * float(self.shaft(self.flow)) * 8760 * 0.15 * 8
        document = self.document(old, motor, changes={name: {"pump": "new"} for name in "AB"}, investment=price)
        document["pumps"]["new"] = new
        return audited(document)


def audited(document, table=""):
    return compute_audit(parse_document(document), lambda name: table.encode())


def energy(document, table=""):
    return audited(document, table).scenarios[0].energy_kwh


def assert_nothing_saved(result, within_pct=NOTHING_PCT):
    assert result.scenarios[1].saving_pct == pytest.approx(0, abs=within_pct)
    assert result.recommendation.scenario is None


@pytest.fixture(params=CONTROLS)
def made(request):
    return Made(request.param)


@pytest.mark.parametrize("by", ["efficiency_pct", "electrical_power_kw", "coefficients"])
def test_the_same_pump_described_another_way(made, by):
    assert_nothing_saved(made.replaced(made.pump(by), made.pump()))


@pytest.mark.parametrize("by", ["efficiency_pct", "shaft_power_kw"])
def test_an_electrical_curve_with_no_motor_does_not_sell_the_same_pump(made, by):
    result = made.replaced(made.pump("electrical_power_kw"), made.pump(by), motor=False)
    low, high = result.scenarios[1].saving_range_kwh
    assert result.recommendation.scenario is None
    assert low <= 0 <= high


@pytest.mark.parametrize("by", ["efficiency_pct", "shaft_power_kw"])
def test_two_lists_tell_the_motor_that_the_same_pump_keeps(by):
    made = Made("throttle")
    old = {"curve": made.pump("electrical_power_kw")["curve"] | made.pump(by)["curve"]}
    result = made.replaced(old, made.pump(), motor=False)
    assert_nothing_saved(result)
    assert not decisive(result) & {"unknown_motor", "motor_in_doubt"}


@pytest.mark.parametrize("control", ["throttle", "bypass", "speed"])
def test_todays_staging_holds_when_a_twin_of_another_name_leads(control):
    made = Made(control)
    document = made.document(order=["B", "A"])
    document["pumps"]["twin"] = made.pump("efficiency_pct")
    document["station"]["units"][1]["pump"] = "twin"
    document["scenarios"][0]["staging_flows_m3h"] = [0.7 * made.flow]
    assert audited(document).scenarios[1].saving_pct == pytest.approx(0, abs=NOTHING_PCT)


def test_an_electrical_curve_holds_the_motor_whether_or_not_one_is_given():
    made = Made("throttle")
    pump = made.pump("electrical_power_kw")
    assert energy(made.document(pump, motor=False)) == pytest.approx(energy(made.document(pump)), rel=1e-6)


def test_a_further_point_between_the_others(made):
    assert_nothing_saved(made.replaced(made.pump(loads=(0, 0.8, 1.5)), made.pump(loads=(0, 0.8, 1.2, 1.5))))


def test_a_further_point_past_the_last(made):
    assert_nothing_saved(made.replaced(made.pump(loads=(0, 0.6, 1)), made.pump(loads=(0, 0.6, 1, 1.5))))


def test_an_idle_spare(made):
    document = made.document()
    spared = copy.deepcopy(document)
    spared["station"]["units"].insert(0, {"name": "spare", "pump": "old", "standby": True})
    assert energy(spared) == pytest.approx(energy(document), rel=1e-6)


def test_a_further_unit_that_is_never_needed(made):
    unit = {"name": "C", "pump": "old", "motor": {"efficiency_pct": 50}}
    assert_nothing_saved(audited(made.document(added_units=[unit], investment=5000)), 1e-4)


def test_a_split_regime(made):
    document = made.document()
    shares = np.random.default_rng(0).uniform(0.1, 0.9, len(made.hours))
    regimes = {"flow_m3h": made.flows * 2, "hours": [*(shares * made.hours), *((1 - shares) * made.hours)]}
    assert energy(document | {"demand": {"regimes": regimes}}) == pytest.approx(energy(document), rel=1e-6)


@pytest.mark.parametrize(
    ("flow_unit", "in_m3h", "head_unit", "in_m"),
    [("l/s", 3.6, "bar", 1e5 / 9806.65), ("gpm", 0.22712471, "ft", 0.3048)],
)
def test_other_units_of_measure(made, flow_unit, in_m3h, head_unit, in_m):
    def table(flow_unit, in_m3h, head_unit, in_m):
        head = made.system["point"]["head_m"]
        rows = [f"2025-03-03 {hour:02}:00,{flow / in_m3h},{head / in_m}" for hour, flow in enumerate(made.flows)]
        return "\n".join([f"Time,Flow ({flow_unit}),Head ({head_unit})", *rows])

    document = made.document() | {"demand": {"file": "flows.csv", "flow": "Flow", "head": "Head"}}
    del document["station"]["system"]
    metric = energy(document, table("m3/h", 1, "m", 1))
    assert energy(document, table(flow_unit, in_m3h, head_unit, in_m)) == pytest.approx(metric, rel=1e-5)
