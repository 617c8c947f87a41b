"""Pump T against its closed forms, and its limits from just inside and just outside."""

from dataclasses import replace
from math import exp, log10

import numpy as np
import pytest
from pytest import approx

from intake.document import parse_document
from modeling.messages import InputError
from modeling.pumps.pump import Limits
from modeling.pumps.viscosity import ViscousCorrection
from study.builders.pumps import build_pump
from tests.documents import built_t, efficiency_t, head_t, pump_t, shaft_t, station_t

FLOW_FACTOR = exp(-0.165)


T = built_t(limits={"min_flow_m3h": 30, "max_flow_m3h": 130})


def factors(b):
    return exp(-0.165 * log10(b) ** 3.15), b ** (-0.0547 * b**0.69)


def test_a_duty_at_rated_speed_and_slowed():
    assert (T.head(60), T.flow(46.4), T.efficiency(60)) == approx((46.4, 60, efficiency_t(60)), rel=1e-4)
    head = head_t(60, 0.8)
    assert (T.flow(head, 0.8), T.speed(60, head), T.efficiency(60, 0.8)) == approx((60, 0.8, 0.75), rel=1e-4)
    assert T.speed(6, head_t(6, 0.1)) == approx(0.1, rel=1e-4)


def test_power_at_shut_off_is_the_limit_of_the_closed_form():
    assert T.shaft_power(0, 0.8, 1000) == approx(shaft_t(1e-6, 0.8), rel=1e-3)
    assert T.shaft_power(1e4, 1, 1000) == approx(T.shaft_power(T.curve.end_flow, 1, 1000))


@pytest.mark.parametrize(
    ("test", "low", "high"), [("in_field", 30, 130), ("in_preferred_region", 70, 120), ("in_data", None, 150)]
)
def test_regions_move_with_speed(test, low, high):
    inside = getattr(T, test)
    assert list(inside(0.8 * high * np.array([0.998, 1.002]), 0.8)) == [True, False]
    assert list(inside(0.8 * np.array([0.998 * low, 1.002 * low] if low else [-1, 0]), 0.8)) == [False, True]


def test_a_flow_at_its_limit_is_inside_despite_rounding():
    assert T.in_field(np.array([30 * (1 - 5e-5), 130 * (1 + 5e-5)]), 1).all()


def test_default_limits_are_the_last_point_and_half_speed():
    pump = replace(T, limits=Limits())
    assert (pump.min_flow, pump.max_flow, pump.min_speed, pump.max_speed) == (0, 150, 0.5, 1)


def test_the_model_narrows_the_speeds():
    model = {"name": "vyazunov", "speeds": [0.7, 1.1], "best_efficiency_pct": [78, 80]}
    pump = built_t(speed_model=model, limits={"max_speed": 1.3})
    assert (pump.min_speed, pump.max_speed) == (0.7, 1.1)


def test_npsh_and_the_limited_time_zone_are_empty_unless_given():
    speeds = np.array([0.5, 1])
    for flows, speed in ((speeds * 100, 1), (100, speeds)):
        assert T.npshr(flows, speed).tolist() == [0, 0]
        assert (~T.in_limited_time_zone(flows, speed)).tolist() == [True, True]
    pump = built_t(curve=pump_t()["curve"] | {"npshr_m": [2, 3, 4, 5, 6, 7, 8]}, limits={"limited_time_head_m": [30]})
    assert (pump.npshr(50), pump.npshr(50, 0.5)) == approx((4, 1.5), rel=1e-4)
    assert pump.in_limited_time_zone(50, speeds).tolist() == [False, True]


def test_scaling_takes_the_limits_along():
    same, trimmed = T.scaled(), T.trimmed(0.9)
    assert (same.head(60), same.efficiency(60), same.max_flow) == approx((46.4, efficiency_t(60), 130), rel=1e-4)
    assert (trimmed.min_flow, trimmed.max_flow) == approx((27, 117))


def test_on_a_viscous_liquid_b_grows_as_the_pump_slows():
    pump = T.on_liquid(ViscousCorrection(10))
    flow_factor, efficiency_factor = factors(10 / 0.7**0.5)
    assert (pump.min_flow, pump.max_flow) == approx((30 * FLOW_FACTOR, 130 * FLOW_FACTOR))
    assert pump.head(50 * FLOW_FACTOR) == approx(47.5 * (1 - (1 - FLOW_FACTOR) * 0.5**0.75), rel=1e-4)
    assert pump.head(70 * flow_factor, 0.7) == approx(0.49 * 40 * flow_factor, rel=1e-3)
    assert pump.efficiency(100 * FLOW_FACTOR * 0.7**pump.flow_exponent, 0.7) == approx(
        0.8 * efficiency_factor, rel=1e-4
    )
    assert pump.viscous.head_factor(0.5, 0.7) == approx(1 - (1 - flow_factor) * 0.5**0.75)


def test_the_viscous_correction_holds_for_b_from_1_to_40():
    assert T.on_liquid(ViscousCorrection(1)) is T
    assert T.on_liquid(ViscousCorrection(1.5)).efficiency(100) == approx(0.8 * factors(1.5)[1], rel=1e-4)
    assert T.on_liquid(ViscousCorrection(32)).min_speed == approx(0.64)
    assert ViscousCorrection(32).flow_factor(0.1) == approx(factors(40)[0])
    assert (ViscousCorrection(0.5).flow_factor(), ViscousCorrection(0.5).efficiency_factor()) == (1, 1)
    assert ViscousCorrection.of((39.9 / 16.5) ** 2, 1, 1, 1).parameter == approx(39.9)
    with pytest.raises(InputError, match="too viscous"):
        ViscousCorrection.of((40.1 / 16.5) ** 2, 1, 1, 1)


def test_flow_follows_the_models_own_exponent():
    assert built_t(speed_model={"name": "pospelov-3"}).flow(0.64 * 40, 0.8) == approx(100 * 0.8**2.5, rel=1e-4)


def test_a_trim_costs_a_quarter_of_its_share_in_efficiency():
    assert T.trimmed(0.8).efficiency(80) == approx(0.8 * 0.95, rel=1e-5)


@pytest.mark.parametrize(("b", "warned"), [(9.9, False), (10.1, True)])
def test_a_correction_past_b_of_10_is_warned_of(b, warned):
    viscosity = (b * 100**0.375 * 1450**0.25 / 16.5 / 40**0.0625) ** 2
    document = parse_document(station_t([1], [{"control": "throttle"}], fluid={"viscosity_cst": viscosity}))
    assert bool(build_pump("T", document.pumps["T"], document.fluid).warnings) == warned
