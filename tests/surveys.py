"""Surveys of pump T, and a booster read as an engineer in the US would read it."""

from math import sqrt

from intake.document.survey import parse_survey
from study.survey.assessment import assess_survey
from tests.documents import head_t, shaft_t, station_t

THROTTLE = {"control": "throttle"}
KPA = 9.80665
PLATE = {"rated_power_kw": 15, "efficiency_pct": 90, "voltage_v": 400, "current_a": 28.3, "power_factor": 0.85}


def read_t(flow=100, head=1.0, power=1.0):
    """A reading of pump T with these shares of its head and power, on a lossless motor."""
    return {"flow_m3h": [flow], "head_m": [head * head_t(flow)], "electrical_power_kw": [power * shaft_t(flow)]}


def motor_kw(shaft, plate=PLATE):
    load, rated = shaft / plate["rated_power_kw"], plate["rated_power_kw"]
    share = -0.4508 * load**3 + 1.2399 * load**2 - 0.4301 * load + 0.641
    return shaft + share * rated * (100 / plate["efficiency_pct"] - 1)


def motor_amps(shaft, plate=PLATE):
    """From the active and the reactive power, at rated voltage."""
    rated, cos = plate["rated_power_kw"], plate["power_factor"]
    full = rated * 100 / plate["efficiency_pct"]
    reactive = full * sqrt(1 - cos**2) / cos * (0.6 + 0.4 * (shaft / rated) ** 2)
    return plate["current_a"] * sqrt(motor_kw(shaft, plate) ** 2 + reactive**2) / (full / cos)


def surveyed_t(tests, flows=(100,), scenarios=(THROTTLE,), unit=None, **options):
    """`station_t` for a year, with these readings of unit A."""
    data = station_t(list(flows), list(scenarios), [8760 / len(flows)] * len(flows), **{"static_head": 30} | options)
    data["station"]["units"][0] |= {"tests": tests} | (unit or {})
    return data


def assessed(data):
    return assess_survey(parse_survey(data))


def first_reading(tests, **options):
    return assessed(surveyed_t(tests, **options)).surveys[0].readings[0]
