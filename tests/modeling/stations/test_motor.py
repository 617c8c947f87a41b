import numpy as np
import pytest
from pytest import approx

from modeling.physics import KW_PER_HP
from modeling.stations.motor import Drive, Motor


@pytest.mark.parametrize(("rated_hp", "load", "percent"), [(10, 0.25, 89.7), (50, 0.5, 95.6), (200, 1, 97.4)])
def test_typical_losses_of_a_converter(rated_hp, load, percent):
    rated = rated_hp * KW_PER_HP
    assert 100 * load * rated / Drive().input_power(Motor(1, rated), load * rated) == approx(percent, abs=0.05)


@pytest.mark.parametrize("efficiency", [0.7, 0.95])
@pytest.mark.parametrize(("rated", "harmonics"), [(75, 1.15), (160, 1.25)])
def test_a_converters_loss_does_not_follow_its_motors(efficiency, rated, harmonics):
    output = rated + harmonics * rated * (1 / efficiency - 1)
    idle = max(0.01, 0.045 * (rated / KW_PER_HP) ** -0.29) * rated
    assert Drive().input_power(Motor(efficiency, rated), rated) == approx(1.017 * output + idle)


def test_a_slowed_motor_loses_less_at_the_same_torque():
    speeds = np.array([0.5, 0.75, 1])
    losses = Drive().output_power(Motor(0.9, 45), 30 * speeds, speeds) - 30 * speeds
    assert losses[0] > 0 and (np.diff(losses) > 0).all()


def test_load_is_torque_below_rated_speed_and_power_above():
    assert Motor(0.9, 40).load(30, np.array([0.6, 1, 1.2])) == approx([1.25, 0.75, 0.75])


def test_a_table_is_extended_by_its_losses():
    loads = np.array([0.5, 0.75, 1])
    motor = Motor(0.9, 100, (tuple(loads), tuple(loads / (loads + 0.04 + 0.05 * loads**2))))
    assert motor.input_power(np.array([0, 10])) == approx([4, 14.05])


def test_a_motor_alone_has_its_rated_efficiency_at_full_load_and_loses_as_the_square_above_it():
    motor = Motor(0.9, 45)
    assert [motor.input_power(shaft) for shaft in (45, 54, 22.5)] == approx([50, 54 + 5 * 1.44, 22.5 + 5 * 0.679575])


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
