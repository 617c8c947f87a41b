import numpy as np
import pytest
from pytest import approx

from modeling.physics import KW_PER_HP
from modeling.stations.motor import Drive, Motor


@pytest.mark.parametrize(("shaft_hp", "input_hp"), [(25.385, 29.872), (52.072, 59.318)])
def test_typical_losses_of_a_motor_on_a_drive(shaft_hp, input_hp):
    assert Drive().input_power(Motor(0.95, 75 * KW_PER_HP), shaft_hp * KW_PER_HP) == approx(
        input_hp * KW_PER_HP, rel=2e-5
    )


def test_a_motor_alone_has_its_rated_efficiency_at_full_load_and_that_loss_above_it():
    motor = Motor(0.9, 45)
    assert [motor.input_power(shaft) for shaft in (45, 50, 22.5)] == approx([50, 55, 22.5 + 5 * 0.679575])


def test_the_users_own_efficiencies_come_first():
    motor = Motor(0.95, 100, ((0.5, 1.0), (0.8, 0.9)))
    assert Drive(0.96).input_power(motor, 75) == approx(75 / 0.85 / 0.96)
    assert Drive(by_load=((0.5, 1.0), (0.9, 1.0))).input_power(motor, 75) == approx(75 / 0.85 / 0.95)


def test_shaft_power_inverts_input_power():
    motor, shafts = Motor(0.9, 45), np.array([5.0, 20, 45, 50])
    assert motor.shaft_power(motor.input_power(shafts)) == approx(shafts, rel=1e-4)


@pytest.mark.parametrize(("load", "factor"), [(0.25, 0.603925), (0.75, 0.8256875), (1, 1)])
def test_part_load_losses_of_a_motor_alone(load, factor):
    assert Motor(0.9, 45).input_power(45 * load) == approx(45 * load + 5 * factor, rel=1e-9)


def test_a_motor_with_nothing_given_has_no_losses():
    assert Motor().input_power(7) == 7
    typical = [Motor(0.9, 45), Motor(0.9), Motor(1, 45), Motor(0.9, 45, ((0.5, 1.0), (0.8, 0.9)))]
    assert [motor.has_typical_losses for motor in typical] == [True, False, False, False]


def test_a_drive_is_known_by_either_kind_of_efficiency():
    assert [drive.is_known for drive in (Drive(0.96), Drive(by_load=((0.5, 1.0), (0.9, 1.0))), Drive())] == [
        True,
        True,
        False,
    ]


def test_shaft_power_inverts_a_drives_input_down_to_a_small_load():
    assert Drive(0.8).shaft_power(Motor(0.5), np.array([0.1, 10])) == approx([0.04, 4])


def test_a_drives_own_efficiency_counts_on_a_motor_with_typical_losses():
    assert Drive(0.96).input_power(Motor(0.9, 45), 22.5) == approx((22.5 + 5 * 0.679575) / 0.96)
