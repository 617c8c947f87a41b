"""One measure is on offer at a time, for a unit with a motor of 20 kW that is throttled to 60 m³/h all year."""

import pytest

from tests.documents import audit, shaft_t, slowed_t, station_t, water_kw
from tests.study.keys.covering import THROTTLE, close, covers

PRICE = {"fixed": 100, "per_kw": 7}
TODAY = shaft_t(60)
SMALL = {"coefficients": {"head_m": [28, 0, -0.001], "efficiency_pct": [0, 2.5, -0.02]}}
SMALL_SHAFT = water_kw(60, 24.4) / 0.78
LOAD = TODAY / 20


def flat(percent):
    return {"rated_power_kw": 20, "by_load": {"load_pct": [10, 100], "efficiency_pct": [percent, percent]}}


def best(retrofit, unit=None, control=THROTTLE, more_units=()):
    data = station_t([60], [control], [8760], static_head=22, retrofit=retrofit)
    data["pumps"]["small"] = SMALL
    data["station"]["units"][0] |= {"motor": flat(100)} | (unit or {})
    data["station"]["units"] += more_units
    option = audit(data).retrofits[0]
    return option.investment, option.energy_kwh / 8760


@covers("retrofit.{drive,trim,overhaul}.{fixed,per_kw}", "retrofit.trim.min_diameter_pct")
@pytest.mark.parametrize(
    ("retrofit", "unit", "power"),
    [
        ({"drive": PRICE}, {}, slowed_t(60, 22)),
        ({"trim": PRICE | {"min_diameter_pct": 90}}, {}, shaft_t(60, 0.9) / 0.975),
        ({"overhaul": PRICE}, {"wear_factor": 0.8}, TODAY),
    ],
)
def test_equipment_costs_a_fixed_part_and_a_part_for_each_kw(retrofit, unit, power):
    assert best(retrofit, unit) == close((240, power))


@covers("retrofit.motor.{fixed,per_kw,efficiency_pct}")
def test_a_new_motor_of_the_same_size():
    loss = (-0.4508 * LOAD**3 + 1.2399 * LOAD**2 - 0.4301 * LOAD + 0.641) * 20 * (1 / 0.96 - 1)
    assert best({"motor": PRICE | {"efficiency_pct": 96}}, {"motor": flat(80)}) == close((240, TODAY + loss))


@covers("retrofit.setpoint.{head_reduction_m,price}")
def test_a_lower_set_point():
    found = best({"setpoint": {"head_reduction_m": 4, "price": 90}}, control={"control": "speed", "drives": ["A"]})
    assert found == close((90, slowed_t(60, 18)))


@covers("retrofit.pumps.{pump,price,motor.{efficiency_pct,rated_power_kw,by_load.{load_pct,efficiency_pct}}}")
@pytest.mark.parametrize(
    ("motor", "efficiency"),
    [
        ({"efficiency_pct": 93}, 0.93),
        (
            {"rated_power_kw": 8, "by_load": {"load_pct": [50, 100], "efficiency_pct": [85, 95]}},
            0.75 + 0.2 * SMALL_SHAFT / 8,
        ),
    ],
)
def test_a_new_pump_with_its_motor(motor, efficiency):
    found = best({"pumps": [{"pump": "small", "price": 800, "motor": motor}]})
    assert found == close((800, SMALL_SHAFT / efficiency))


@covers("retrofit.restaging_price")
def test_restaging_puts_the_small_pump_first():
    assert best({"restaging_price": 60}, more_units=[{"name": "B", "pump": "small"}]) == close((60, SMALL_SHAFT))


@covers("retrofit.budget")
@pytest.mark.parametrize(("budget", "expected"), [(240, (240, slowed_t(60, 22))), (239, (0, TODAY))])
def test_the_budget_rules_out_what_costs_more(budget, expected):
    assert best({"drive": PRICE, "budget": budget}) == close(expected)
