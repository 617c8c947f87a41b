import json
from functools import cache

import pytest
from pytest import approx

from benchmarks.peers import EPANET_WATER_DENSITY, Parabolic, epanet_duty
from tests.documents import CASES, audit, case

LARGE = Parabolic(70, 800, 56, 0.83)
SMALL = Parabolic(68, 320, 52, 0.76, rise=-0.009375)
NAMES = sorted(path.name.removesuffix(".expected.json") for path in CASES.glob("*.expected.json"))


@cache
def result_of(name):
    return audit(case(name))


@pytest.mark.parametrize("name", NAMES)
def test_every_scenario_matches_the_independent_solver(name):
    expected = json.loads((CASES / f"{name}.expected.json").read_text())
    scenarios = result_of(name).scenarios
    assert [scenario.name for scenario in scenarios] == list(expected)
    for scenario in scenarios:
        assert scenario.energy_kwh == approx(expected[scenario.name]["energy_kwh"], rel=1e-3)
        assert [regime.power_kw for regime in scenario.regimes] == approx(expected[scenario.name]["power_kw"], rel=1e-3)


@pytest.mark.parametrize("name", ["single_sarbu_borza", "mixed_three"])
def test_epanet_gives_the_same_head_and_shaft_power(name):
    regimes = [
        regime for scenario in result_of(name).scenarios if scenario.control != "cycle" for regime in scenario.regimes
    ]
    assert len(regimes) >= 10
    for regime in regimes:
        pumps = [SMALL if unit.name == "P3" else LARGE for unit in regime.units]
        pumped = sum(unit.flow_m3h for unit in regime.units)
        head, powers = epanet_duty(pumps, [unit.speed for unit in regime.units], pumped)
        for unit, power in zip(regime.units, powers, strict=True):
            assert unit.head_m == approx(head, rel=1e-3)
            assert unit.shaft_power_kw * EPANET_WATER_DENSITY / 1000 == approx(power, rel=1e-3)


@pytest.mark.parametrize("control", ["throttle", "speed", "optimal"])
def test_epanet_agrees_on_units_in_series(control):
    data = case("mixed_three")
    data["station"] |= {
        "arrangement": "series",
        "system": {"static_head_m": 50, "point": {"flow_m3h": 900, "head_m": 100}},
    }
    data["station"]["units"].pop()
    data["demand"] = {"regimes": {"flow_m3h": [300, 600, 850], "hours": [1, 1, 1]}}
    data["scenarios"] = [{"name": control, "control": control, "drives": ["P2"]}]
    regimes = audit(data).scenarios[0].regimes
    assert [len(regime.units) for regime in regimes] == [1, 2, 2]
    for regime in regimes:
        speeds = [unit.speed for unit in regime.units]
        head, powers = epanet_duty([LARGE] * len(speeds), speeds, regime.flow_m3h, in_series=True)
        assert sum(unit.head_m for unit in regime.units) == approx(head, rel=1e-3)
        assert [unit.shaft_power_kw * EPANET_WATER_DENSITY / 1000 for unit in regime.units] == approx(powers, rel=1e-3)
        assert head >= regime.head_m * 0.999
