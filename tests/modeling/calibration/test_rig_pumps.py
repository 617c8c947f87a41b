import pytest

from benchmarks.rig_data import pump_block, water_tests
from benchmarks.rig_pumps import misses, three_point_trials, viscous_misses
from tests.needs import public_file
from tests.pump_blocks import built


@pytest.fixture
def folder():
    return public_file("multi_speed/water_tidy.csv").parent


@pytest.mark.parametrize("name", ["HC10000", "P37", "P62"])
def test_auto_predicts_a_rig_pump_from_one_point_at_each_lower_speed(folder, name):
    for pump, kept_back in three_point_trials(water_tests(folder)[name], draws=8):
        assert misses(pump.pump, kept_back).mean(axis=1).max() <= 2.5


def test_the_viscosity_correction_brings_head_and_power_closer_to_the_glycerin_tests(folder):
    pump = built(pump_block(water_tests(folder)["P37"])).pump
    corrected, plain = (viscous_misses(folder, pump, (1, 10), each).mean(axis=1) for each in (True, False))
    assert (corrected < plain / 2).all()
