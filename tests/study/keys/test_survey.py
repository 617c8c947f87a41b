"""A unit's own readings, a motor's nameplate and a pump's type."""

from math import pi, sqrt

import pytest
from pytest import approx

from tests.documents import audit, head_t, pump_t, shaft_t, station_t, water_kw
from tests.study.keys.covering import THROTTLE, baseline, close, covers
from tests.surveys import KPA, PLATE, motor_amps, motor_kw, read_t, surveyed_t

TESTS = "station.units.tests."
SHAFT = shaft_t(100)
WORN = {"flow_m3h": [100], "head_m": [36], "shaft_power_kw": [1.1 * SHAFT]}
BY_LOAD = {"load_pct": [25, 100], "efficiency_pct": [80, 95]}
AT_20_KW = 0.75 + 0.2 * 1.1 * SHAFT / 20


def velocity_head(diameter):
    return (100 / 3600 / (pi * diameter**2 / 4)) ** 2 / (2 * KPA)


def without(*keys):
    return {key: value for key, value in WORN.items() if key not in keys}


def metered(power, **equipment):
    return without("shaft_power_kw") | {"electrical_power_kw": [power]} | equipment


def slowed(**speed):
    return {"flow_m3h": [80], "head_m": [0.64 * 36], "shaft_power_kw": [0.512 * 1.1 * SHAFT]} | speed


GAUGES = {
    "inlet_pressure_kpa": [-20],
    "outlet_pressure_kpa": [-20 + KPA * (36 - 1.5 - 3 * velocity_head(0.1) + 0.5 * velocity_head(0.125))],
    "inlet_gauge_height_m": 0.5,
    "outlet_gauge_height_m": 2,
    "inlet_diameter_m": 0.125,
    "outlet_diameter_m": 0.1,
    "inlet_loss_k": 0.5,
    "outlet_loss_k": 2,
}
WAYS = {
    "as such": WORN,
    "rise": without("head_m") | {"pressure_rise_kpa": [36 * KPA]},
    "gauges": without("head_m") | GAUGES,
    "rpm": slowed(speed_rpm=[1160]),
    "hertz": slowed(frequency_hz=[40]),
    "torque": without("shaft_power_kw") | {"torque_nm": [1.1 * SHAFT * 30_000 / pi / 1450]},
    "efficiency": without("shaft_power_kw") | {"efficiency_pct": [80 * 0.9 / 1.1]},
    "motor": metered(1.1 * SHAFT / 0.9, motor={"efficiency_pct": 90}),
    "motor by load": metered(1.1 * SHAFT / AT_20_KW, motor={"rated_power_kw": 20, "by_load": BY_LOAD}),
    "drive": metered(1.1 * SHAFT / 0.9, drive={"efficiency_pct": 90}),
    "drive by load": metered(
        1.1 * SHAFT / AT_20_KW, motor={"rated_power_kw": 20, "efficiency_pct": 100}, drive={"by_load": BY_LOAD}
    ),
    "amps": without("shaft_power_kw") | {"current_a": [motor_amps(1.1 * SHAFT)], "voltage_v": [400], "motor": PLATE},
    "power factor": without("shaft_power_kw")
    | {"current_a": [1100 * SHAFT / sqrt(3) / 390 / 0.8], "voltage_v": [390], "power_factor": [0.8]},
    "round well": without("flow_m3h")
    | {"drawdown": {"diameter_m": sqrt(8 / pi), "fall_m": [1], "fall_seconds": [90], "rise_seconds": [360]}},
    "well": without("flow_m3h")
    | {"drawdown": {"area_m2": 2, "fall_m": [1], "fall_seconds": [90], "rise_m": [0.5], "rise_seconds": [180]}},
    "brine": metered(1.2 * 1.1 * SHAFT, fluid={"density_kg_m3": 1200}),
    "hot water": metered(0.9718 * 1.1 * SHAFT, fluid={"water_temperature_c": 80}),
    "latest": [read_t() | {"date": "2024-01-09"}, WORN | {"date": "2025-03-14", "name": "Spring", "notes": "Noisy."}],
}


@covers(
    TESTS + "{name,date,notes,speed_rpm,frequency_hz,flow_m3h,head_m,pressure_rise_kpa,voltage_v,current_a}",
    TESTS + "{inlet,outlet}_{pressure_kpa,gauge_height_m,diameter_m,loss_k}",
    TESTS + "{shaft_power_kw,torque_nm,electrical_power_kw,efficiency_pct,power_factor}",
    TESTS + "drawdown.{area_m2,diameter_m,fall_m,fall_seconds,rise_m,rise_seconds}",
    TESTS + "{motor,drive}.{efficiency_pct,by_load.{load_pct,efficiency_pct}}",
    TESTS + "{motor.rated_power_kw,fluid.{density_kg_m3,water_temperature_c}}",
)
@pytest.mark.parametrize("way", WAYS)
def test_however_it_was_read_the_unit_runs_as_worn(way):
    scenario = baseline(surveyed_t(WAYS[way]))
    unit = scenario.regimes[0].units[0]
    assert (unit.head_m, unit.power_kw) == approx((36, 1.1 * SHAFT), rel=5e-4)


@covers(TESTS + "fluid.viscosity_cst")
def test_a_reading_on_oil_is_set_against_the_curve_on_oil():
    on_oil = baseline(station_t([90], [THROTTLE], static_head=30, fluid={"density_kg_m3": 900, "viscosity_cst": 120}))
    duty = on_oil.regimes[0].units[0]
    tests = {"flow_m3h": [90], "head_m": [duty.head_m], "shaft_power_kw": [duty.shaft_power_kw]}
    [survey] = audit(surveyed_t(tests | {"fluid": {"density_kg_m3": 900, "viscosity_cst": 120}})).surveys
    assert duty.efficiency_pct < 65 and (survey.head_factor, survey.wear_factor) == (1, 1)


@covers(TESTS + "{valve_pressure_kpa,valve_kv,time_share_pct}", "station.units.running_hours")
def test_a_standby_units_valve_loss_by_its_hours():
    tests = {
        "inlet_pressure_kpa": [0, 0],
        "outlet_pressure_kpa": [KPA * head_t(100), KPA * head_t(50)],
        "valve_pressure_kpa": [KPA * head_t(100) - 25, KPA * head_t(50) - 100],
        "valve_kv": [200, 50],
        "electrical_power_kw": [shaft_t(100), shaft_t(50)],
        "time_share_pct": [75, 25],
    }
    [survey] = audit(surveyed_t(tests, units=2, unit={"standby": True, "running_hours": 4000})).surveys
    assert [each.flow_m3h for each in survey.readings] == close([100, 50])
    assert survey.gap.parts[0].yearly_kwh == close(3000 * 100 * 25 / 3600 / 0.8 + 1000 * 50 * 100 / 3600 / 0.6, 2e-4)


@covers("{station.units,scenarios.changes,scenarios.added_units}.head_factor")
@pytest.mark.parametrize("place", ["units", "changes", "added_units"])
def test_a_head_factor_takes_head_and_leaves_power(place):
    data = station_t([100], [THROTTLE], static_head=30)
    scenario, given = data["scenarios"][0], {"head_factor": 0.9}
    if place == "units":
        data["station"]["units"][0] |= given
    elif place == "changes":
        scenario["changes"] = {"A": given}
    else:
        scenario |= {"added_units": [data["station"]["units"][0] | given | {"name": "N"}], "order": ["N"]}
    unit = baseline(data).regimes[0].units[0]
    assert (unit.head_m, unit.power_kw) == close((36, SHAFT))


@covers(
    "{station.units,station.units.tests,scenarios.changes,scenarios.added_units,pumps.tests,retrofit.pumps}.motor."
    "{voltage_v,current_a,power_factor,efficiency_class,poles}"
)
@pytest.mark.parametrize("place", ["units", "unit's tests", "changes", "added_units", "pump's tests", "retrofit"])
@pytest.mark.parametrize(
    "given, percent",
    [
        ({"efficiency_class": "IE2", "poles": 8}, 91.59),
        ({"voltage_v": 400, "current_a": 140, "power_factor": 0.86}, 75e5 / (sqrt(3) * 400 * 140 * 0.86)),
    ],
)
def test_a_motor_by_its_class_or_its_nameplate(place, given, percent):
    data, motor = station_t([100], [THROTTLE], static_head=30), {"rated_power_kw": 75} | given
    power, unit = motor_kw(SHAFT, {"rated_power_kw": 75, "efficiency_pct": percent}), data["station"]["units"][0]
    tests = {"flow_m3h": [100], "head_m": [40], "electrical_power_kw": [power], "motor": motor}
    if place == "units":
        unit["motor"] = motor
    elif place == "changes":
        data["scenarios"][0]["changes"] = {"A": {"motor": motor}}
    elif place == "added_units":
        data["scenarios"][0] |= {"added_units": [unit | {"name": "N", "motor": motor}], "order": ["N"]}
    elif place == "retrofit":
        unit["wear_factor"] = 0.5
        data["retrofit"] = {"pumps": [{"pump": "T", "price": 1, "motor": motor}]}
        assert audit(data).retrofits[0].energy_kwh == close(power, 2e-4)
        return
    elif place == "unit's tests":
        unit["tests"], power = tests, SHAFT
    else:
        data["pumps"]["T"], power = pump_t(tests=tests, speed_model={"name": "auto"}), SHAFT
    assert baseline(data).energy_kwh == close(power, 2e-4)


@covers("pumps.type")
def test_a_small_sewage_pump_gets_the_average_of_its_type():
    pump = {"type": "sewage", "rated_speed_rpm": 1450, "nameplate": {"flow_m3h": 50, "head_m": 12}}
    found = baseline(station_t([50], [THROTTLE], static_head=10, pump=pump)).energy_kwh
    assert found == approx(water_kw(50, 12) / 0.515, rel=2e-3)


@covers("pumps.achievable_efficiency_pct")
def test_the_auditor_can_set_the_best_available():
    [survey] = audit(surveyed_t(read_t(), pump=pump_t(achievable_efficiency_pct=88))).surveys
    assert survey.achievable_efficiency_pct == close(88)
    assert survey.gap.parts[3].yearly_kwh == close(8760 * SHAFT * 30 / 40 * (1 - 80 / 88), 5e-4)
