"""The survey's formulas against published figures and closed forms."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from modeling.physics import KW_PER_HP, hydraulic_power
from modeling.survey.achievable import PUMP_TYPES, achievable_efficiency, average_efficiency
from modeling.survey.amps import MotorPlate, amps_tolerance, three_phase_power
from modeling.survey.flow import FlowEstimate, combined_flow, drawdown_flow, flows_on_curve, valve_flow, valve_loss
from modeling.survey.gauges import Tapping, pump_head
from modeling.survey.indicators import ph5, ph5_rating
from modeling.survey.motor_classes import class_efficiency, poles_for

GPM, PSI, INCH, FOOT = 0.22712470704, 6.894757293, 0.0254, 0.3048
PLATE = MotorPlate(100 * KW_PER_HP, 0.9494, 460, 114, 0.866)
FLOWS = np.linspace(0, 300, 601)
HEADS, POWERS = 60 - 0.0005 * FLOWS**2, 14 + 0.09 * FLOWS


def test_head_from_gauges_is_measurs():
    head = pump_head(2000 * GPM, (124 - 5) * PSI, 998.2, Tapping(0, 12 * INCH, 0.5), Tapping(0, 10 * INCH, 1))
    assert head / FOOT == approx(276.81, abs=0.01)


def test_a_wet_wells_surface_has_no_velocity():
    velocity = 100 / 3600 / (pi * 0.1**2 / 4)
    assert pump_head(100, 98.0665, 1000, Tapping(-2), Tapping(1, 0.1)) == approx(13 + velocity**2 / 19.6133)


@pytest.mark.parametrize("amps, kw, measur", [(90, 60.7, 60.7), (60, 36.4, 36.1), (45, 21.8, 22.4)])
def test_power_from_amps(amps, kw, measur):
    found = PLATE.power_at(amps, 460)
    assert found == approx(kw, abs=0.05)
    assert found == approx(measur, rel=amps_tolerance(PLATE.load_at(amps, 460)))


def test_rated_current_is_rated_power():
    assert PLATE.load_at(114, 460) == approx(1, abs=1e-3)
    assert three_phase_power(460, 114, 0.866) == approx(74.57 / 0.9494, rel=2e-3)


def test_a_current_that_the_motor_cannot_draw_gives_no_power():
    assert np.isnan(PLATE.power_at([20, 400, np.nan], 460)).all()


def test_high_voltage_lowers_the_current_at_full_load_and_raises_it_idling():
    assert PLATE.current_at(1, 506) / PLATE.current_at(1, 460) == approx(0.9)
    assert PLATE.current_at(0, 506) / PLATE.current_at(0, 460) == approx(1.1)


def test_load_and_current_are_inverses_on_any_motor():
    random = np.random.default_rng(1)
    for _ in range(30):
        plate = MotorPlate(random.uniform(1, 500), random.uniform(0.75, 0.97), 400, 100, random.uniform(0.72, 0.92))
        loads, volts = random.uniform(0.3, 1.3, 5), random.integers(380, 420, 5)
        assert plate.load_at(plate.current_at(loads, volts), volts) == approx(loads, abs=1e-3)


def test_the_error_of_amps_grows_as_the_load_falls():
    assert amps_tolerance(np.array([0.25, 0.5, 0.75, 1])) == approx(np.hypot([0.33, 0.08, 0.03, 0.03], 0.02))


@pytest.mark.parametrize(
    "duty, average, measurs_average, measurs_best",
    [
        (("end-suction", 100, 32, 2900), 74.3, 74.6, 79.1),
        (("double-suction", 2000, 60, 1450), 89.7, 89.8, 91.7),
        (("sewage", 50, 12, 1450), 51.5, 51.8, 55.7),
        (("vertical", 60, 90, 2900, 9), 75.8, 76.1, 81.5),
    ],
)
def test_achievable_efficiency(duty, average, measurs_average, measurs_best):
    assert 100 * average_efficiency(*duty) == approx(average, abs=0.06)
    assert 100 * average_efficiency(*duty) == approx(measurs_average, abs=0.5)
    assert 100 * achievable_efficiency(*duty) == approx(measurs_best, abs=0.5)


@pytest.mark.parametrize("kind", PUMP_TYPES)
def test_any_duty_has_a_possible_efficiency(kind):
    random = np.random.default_rng(2)
    for flow, head, rpm in 10 ** random.uniform([-2, -1, 2], [6, 3.5, 4], (200, 3)):
        assert 0.25 < average_efficiency(kind, flow, head, rpm) < achievable_efficiency(kind, flow, head, rpm) < 0.95


@pytest.mark.parametrize(
    "name, percents",
    {
        "IE1": [92.67, 92.67, 92.58],
        "IE2": [93.77, 93.97, 93.71, 91.59],
        "IE3": [94.75, 94.98, 94.61, 93.09],
        "IE4": [95.65, 95.96, 95.43, 94.17],
    }.items(),
)
def test_motor_classes_at_75_kw(name, percents):
    found = [100 * class_efficiency(name, 75, poles) for poles in (2, 4, 6, 8)[: len(percents)]]
    assert found == approx(percents, abs=0.006)


def test_a_large_motor_holds_the_value_at_200_kw():
    assert class_efficiency("IE3", 900) == class_efficiency("IE3", 200) > class_efficiency("IE3", 160)


def test_poles_follow_from_speed():
    assert [poles_for(2900), poles_for(1450), poles_for(1180, 60), poles_for(490)] == [2, 4, 6, 8]


def test_drawdown():
    assert drawdown_flow(pi * 2.5**2 / 4, 0.8, 120, 0.8, 360) == approx(157.1, abs=0.05)


def test_a_valve():
    assert valve_loss(1000 * GPM, 30 * PSI) == approx(13.05, abs=0.005)
    assert valve_flow(100, 400, 1000) == approx(200)
    assert valve_flow(100, 80, 800) == approx(100)


def test_the_flows_error_is_kappa_times_the_readings():
    [by_head], [by_power] = flows_on_curve(FLOWS, HEADS, 40, 0.02), flows_on_curve(FLOWS, POWERS, 32, 0.03)
    assert (by_head.flow, by_head.tolerance) == approx((200, 0.02 * 40 / (200 * 0.2)), rel=5e-3)
    assert (by_power.flow, by_power.tolerance) == approx((200, 0.03 * 32 / 18), rel=5e-3)


def test_head_fails_left_of_the_best_point():
    assert not combined_flow(flows_on_curve(FLOWS, HEADS, 58.75, 0.02), []).is_usable
    assert combined_flow(flows_on_curve(FLOWS, HEADS, 70, 0.02), []) is None


def test_two_flows_are_weighted_by_their_errors():
    found = combined_flow([FlowEstimate(100, 0.1)], [FlowEstimate(110, 20 / 110)])
    assert (found.flow, found.flow * found.tolerance, found.conflict) == approx((102, 80**0.5, False))


def test_flows_that_disagree_widen_the_error():
    found = combined_flow([FlowEstimate(100, 0.05)], [FlowEstimate(200, 0.025)])
    assert found.conflict and found.flow * found.tolerance == approx(50)


def test_power_that_peaks_needs_the_head_to_choose():
    by_power = flows_on_curve(FLOWS, 30 - 0.001 * (FLOWS - 180) ** 2, 23.6, 0.01)
    assert not combined_flow([], by_power).is_usable
    assert combined_flow([FlowEstimate(250, 0.1)], by_power).flow == approx(260, abs=1)


def test_ph5_is_0_272_over_the_sets_efficiency():
    assert ph5(hydraulic_power(300, 15, 1000) / 0.6, 300, 15) == approx(0.2724 / 0.6, rel=1e-4)
    assert [ph5_rating(each, True) for each in (0.45, 0.5, 0.68)] == ["good", "acceptable", "unsatisfactory"]
    assert [ph5_rating(each) for each in (0.31, 0.45, 0.46)] == ["good", "acceptable", "unsatisfactory"]
