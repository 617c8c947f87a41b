"""The engine against Leznov's and Pavlov's closed forms, and each classic method against a sum done on paper."""

import numpy as np
import pytest
from pytest import approx

from modeling.messages import InputError
from tests.documents import audit, case, pump_t, station_t

THROTTLE, DRIVE = {"control": "throttle"}, {"control": "speed", "drives": ["A"], "investment": 1000}
TOP_SHAFT_KW = 9.80665 * 100 * 40 / 3600 / 0.8


def even_pump():
    pump = pump_t(limits={"min_speed": 0.1})
    pump["curve"]["efficiency_pct"] = [80] * 7
    return pump


def leznov_station(**blocks):
    """λ = 0.3 and H* = 0.55, at a constant efficiency of 80 %."""
    data = station_t([1], [THROTTLE, DRIVE], static_head=22, resistance=0.0018, pump=even_pump(), **blocks)
    return data | {"demand": {"range": {"min_flow_m3h": 30, "max_flow_m3h": 100, "hours": 8760}}}


def estimates(data):
    return {each.method: each for each in audit(data).classic_estimates}


def test_the_engine_reproduces_leznov_under_his_assumptions():
    result = audit(leznov_station())
    throttled, driven = (scenario.energy_kwh / (TOP_SHAFT_KW * 8760) for scenario in result.scenarios)
    assert driven == approx(0.51691, rel=1e-4)
    assert throttled == approx(1.3 / 4 * (2.25 - 0.09 * 0.25), rel=1e-4)
    leznov = next(each for each in result.classic_estimates if each.method == "leznov")
    assert leznov.energy_kwh == approx(0.51691 * TOP_SHAFT_KW * 8760, rel=1e-4)
    assert leznov.saving_kwh == approx(TOP_SHAFT_KW * 8760 * (1.3 * 0.91 * 28 / 160 - 0.025), rel=1e-4)


@pytest.mark.parametrize("static_share", [0, 0.32, 0.48, 0.64])
def test_the_engine_reproduces_pavlov(static_share):
    static, speeds = 50 * static_share, np.array([0.82, 0.9, 0.97])
    z = (50 * speeds**2 - static) / (50 - static)
    data = station_t((100 * z**0.5).tolist(), [DRIVE], static_head=static, resistance=(40 - static) / 1e4)
    units = [regime.units[0] for regime in audit(data).scenarios[0].regimes]
    assert [unit.speed for unit in units] == approx(speeds, rel=1e-5)
    assert [unit.head_m for unit in units] == approx(static + (40 - static) * z, rel=1e-5)
    follows_cube = [unit.power_kw for unit in units] == approx(TOP_SHAFT_KW * speeds**3, rel=1e-4)
    assert follows_cube == (static_share == 0)


def test_each_method_gives_its_formula():
    found = estimates(station_t([50, 100], [THROTTLE, DRIVE], hours=[4380, 4380], static_head=30, resistance=0.001))
    mean_head = (50 * 47.5 + 100 * 40) / 150
    friction = 9.80665 * (50 * 2.5 + 100 * 10) / 3600 / 0.8 * 4380
    slowed = 50 / (42.5 / 50) ** 0.5
    expected = {
        "usachev": 50 * (47.5 - 40) / (367 * 0.8) * 4380,
        "grishin": 9.80665 / 3600 * 40 * 4380 * (50 / (0.016 * slowed - 0.00008 * slowed**2) + 100 / 0.8),
        "belarus": (9.80665 * 75 * 44.375 / 3600 / 0.75 - 9.81 * 75 / 3600 * 35.625 / 0.8) * 8760,
        "preger": 0.955 * 75 * 24 * mean_head / 0.8,
        "ilyin": 75 / 3600 * mean_head * 86400 * 365 / (102 * 3.6 * 0.8),
        "moshnin": friction,
        "abramov": friction,
        "cube-law": (9.80665 * 50 * 47.5 / 3600 / 0.6 - TOP_SHAFT_KW / 8) * 4380,
    }
    assert {method: found[method].estimate_kwh for method in expected} == approx(expected, rel=1e-3)
    assert found["usachev"].payback_years == approx(1000 / (0.1 * expected["usachev"]), rel=1e-3)


def test_a_coefficient_can_be_overridden():
    plain = estimates(leznov_station())["preger"]
    changed = estimates(leznov_station(classic={"preger": {"pump_efficiency_pct": 40}}))["preger"]
    assert changed.estimate_kwh == approx(2 * plain.estimate_kwh)
    assert [each.key for each in changed.coefficients if each.overridden] == ["pump_efficiency_pct"]


def test_an_unknown_coefficient_is_refused_by_name():
    with pytest.raises(InputError, match="classic.preger.pump_efficiency: .*pump_efficiency_pct"):
        audit(leznov_station(classic={"preger": {"pump_efficiency": 40}}))


def test_broken_assumptions_are_named_and_staging_lowers_leznovs_saving():
    found = estimates(case("mixed_three"))
    assert "static head" in found["cube-law"].broken_assumptions[0].message
    assert "one pump" in found["grishin"].broken_assumptions[0].message
    assert 0.3 < next(each.value for each in found["leznov"].coefficients if each.key == "staging_factor") < 0.8


def test_a_station_that_needs_no_head_gives_no_false_figure():
    assert estimates(station_t([50], [THROTTLE], static_head=0))["leznov"].estimate_kwh is None
