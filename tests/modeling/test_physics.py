from pytest import approx

from modeling.physics import hydraulic_power, ratio


def test_a_cubic_metre_a_second_lifted_a_metre_takes_g_kilowatts():
    assert hydraulic_power(3600, 1, 1000) == approx(9.80665, rel=1e-12)


def test_a_ratio_is_zero_where_there_is_nothing_to_divide_by():
    assert ratio([6, 5, 0], [3, 0, 0]).tolist() == [2, 0, 0]
