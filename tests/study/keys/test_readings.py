"""A pump known by its tests alone: however they were read, they give pump T back."""

from math import exp, log10, pi

import pytest

from intake.document import parse_document
from study.builders.pumps import build_pump
from study.pumps.workbench import study_pump
from tests.documents import audit, efficiency_t, head_t, pump_t, station_t, water_kw
from tests.study.keys.covering import THROTTLE, alone, close, covers, duty

FLOWS = [20, 45, 70, 95, 120, 145]
HEADS = [head_t(flow) for flow in FLOWS]
POWERS = [8 + 0.06 * flow for flow in FLOWS]
RATED = {"flow_m3h": FLOWS, "head_m": HEADS, "shaft_power_kw": POWERS}
METERED = {"flow_m3h": FLOWS, "head_m": HEADS}
KPA = 9.80665
VELOCITY_HEADS = [(flow / 3600 / (pi / 4)) ** 2 * (0.08**-4 - 0.1**-4) / (2 * 9.80665) for flow in FLOWS]
BY_LOAD = {"load_pct": [25, 100], "efficiency_pct": [80, 95]}


def times(factor, values):
    return [factor * value for value in values]


def slowed(**speeds):
    """The readings at 80 % speed."""
    return {
        "flow_m3h": times(0.8, FLOWS),
        "head_m": times(0.64, HEADS),
        "shaft_power_kw": times(0.512, POWERS),
    } | speeds


def metered(power, **equipment):
    return METERED | {"electrical_power_kw": [power(shaft) for shaft in POWERS]} | equipment


def by_load(shaft):
    return shaft / (0.75 + 0.2 * shaft / 20)


def on_liquid(density, fluid):
    rises = times(KPA * density / 1000, HEADS)
    return {
        "flow_m3h": FLOWS,
        "pressure_rise_kpa": rises,
        "shaft_power_kw": times(density / 1000, POWERS),
        "fluid": fluid,
    }


GAUGES = {
    "flow_m3h": FLOWS,
    "shaft_power_kw": POWERS,
    "inlet_pressure_kpa": [-20] * 6,
    "outlet_pressure_kpa": [-20 + KPA * (head - 1.5 - rise) for head, rise in zip(HEADS, VELOCITY_HEADS, strict=True)],
    "inlet_gauge_height_m": 0.5,
    "outlet_gauge_height_m": 2,
}
PUMPS = {
    "plain": {"tests": RATED},
    "rpm": {"tests": slowed(speed_rpm=[1160] * 6)},
    "hertz": {"tests": slowed(frequency_hz=[48] * 6), "rated_frequency_hz": 60},
    "gauges": {"tests": GAUGES, "nozzles": {"inlet_diameter_m": 0.1, "outlet_diameter_m": 0.08}},
    "torque": {"tests": METERED | {"torque_nm": times(1000 / (2 * pi * 1450 / 60), POWERS)}},
    "efficiency": {
        "tests": METERED
        | {"efficiency_pct": [100 * water_kw(flow, head_t(flow)) / (8 + 0.06 * flow) for flow in FLOWS]}
    },
    "motor and drive": {
        "tests": metered(lambda shaft: shaft / 0.9 / 0.95, motor={"efficiency_pct": 90}, drive={"efficiency_pct": 95})
    },
    "motor by load": {"tests": metered(by_load, motor={"rated_power_kw": 20, "by_load": BY_LOAD})},
    "drive by load": {
        "tests": metered(by_load, motor={"rated_power_kw": 20, "efficiency_pct": 100}, drive={"by_load": BY_LOAD})
    },
    "brine": {"tests": on_liquid(1200, {"density_kg_m3": 1200})},
    "hot water": {"tests": on_liquid(971.79, {"water_temperature_c": 80})},
}


@covers(
    "pumps.{rated_frequency_hz,nozzles.{inlet,outlet}_diameter_m}",
    "pumps.tests.{flow_m3h,head_m,speed_rpm,frequency_hz,pressure_rise_kpa,{inlet,outlet}_{pressure_kpa,gauge_height_m}}",
    "pumps.tests.{shaft_power_kw,torque_nm,electrical_power_kw,efficiency_pct,fluid.{density_kg_m3,water_temperature_c}}",
    "pumps.tests.{motor.rated_power_kw,{motor,drive}.{efficiency_pct,by_load.{load_pct,efficiency_pct}}}",
)
@pytest.mark.parametrize("name", PUMPS)
def test_readings_give_the_curve(name):
    found = duty(alone([60], pump={"rated_speed_rpm": 1450, "speed_model": {"name": "affinity"}} | PUMPS[name]))
    assert (found.head_m, found.power_kw) == close((46.4, 11.6))


@covers("pumps.tests.fluid.viscosity_cst")
def test_readings_on_oil_show_only_the_wear_that_is_left_on_water():
    b = 16.5 * 100**0.5 * 40**0.0625 / (100**0.375 * 1450**0.25)
    flow_factor, efficiency_factor = exp(-0.165 * log10(b) ** 3.15), b ** (-0.0547 * b**0.69)
    flows = [60, 80, 100, 120]
    tests = {
        "flow_m3h": times(flow_factor, flows),
        "head_m": [head_t(flow) * (1 - (1 - flow_factor) * (flow / 100) ** 0.75) for flow in flows],
        "efficiency_pct": [90 * efficiency_factor * efficiency_t(flow) for flow in flows],
        "fluid": {"viscosity_cst": 100},
    }
    wear = audit(station_t([60], [THROTTLE], pump=pump_t(tests=tests))).pumps[0].calibration.wear
    assert (wear.head_pct, wear.efficiency_pct) == close((100, 90), rel=1e-3)


@covers("pumps.tests.name")
def test_a_series_keeps_its_name_in_the_pumps_study():
    document = parse_document(station_t([60], [THROTTLE], pump={"tests": [RATED | {"name": "After repair"}]}))
    spec = document.pumps["T"]
    (series,) = study_pump(build_pump("T", spec, document.fluid), spec, 1000).tests
    assert (series.name, [each.power_kw for each in series.readings]) == ("After repair", close(POWERS))
