from dataclasses import replace

import pytest
from pytest import approx

from modeling.messages import InputError
from modeling.stations.motor import Motor
from modeling.stations.station import Station, Unit, at_shaft
from tests.documents import built_t, shaft_t

T = built_t()


def test_a_bare_unit_is_lossless_on_duty_and_on_the_mains():
    station = Station((Unit("A", T),))
    (unit,) = station.units
    assert (unit.power(100, 1, station.density), unit.min_speed) == approx((0.9982 * shaft_t(100), 1), rel=1e-5)
    assert (len(station.operated().units), station.in_series, station.system.head(100)) == (1, False, 0)


def test_an_unregulated_unit_on_a_drive_does_not_overspeed():
    assert Unit("A", built_t(limits={"max_speed": 1.2}), on_drive=True).full_speed == 1


def test_the_nozzle_factor_does_not_touch_a_unit_without_a_drive():
    model = {"name": "pospelov-3", "published_form": True, "outlet_diameter_m": 0.06, "inlet_diameter_m": 0.1}
    assert Unit("A", built_t(speed_model=model)).running_pump.head(100) == approx(40, rel=1e-5)


def test_a_motors_losses_leave_an_electrical_curve_once():
    electrical = replace(T, curve=replace(T.curve, electrical=True))
    twice = at_shaft(at_shaft(electrical, Motor(0.9), 1000), Motor(0.9), 1000)
    assert twice.efficiency(100) == approx(0.8 / 0.9, rel=1e-5)
    with pytest.raises(InputError, match="over 100 % efficient"):
        at_shaft(electrical, Motor(0.79), 1000)
