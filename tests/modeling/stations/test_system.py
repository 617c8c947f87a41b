import pytest
from pytest import approx

from modeling.messages import InputError
from modeling.stations.system import System, fit_system


def test_the_head_is_shifted_and_never_negative():
    assert System(10, 0.5, shift_m=-2).head(4) == 16
    assert (System().head(5), System(-3, 0.01).head(10)) == (0, 0)
    assert System.through(10, 20, 14).head(10) == approx(11)


def test_a_fit_is_least_squares():
    # Against Q² = 0, 0.01 and 0.04 the slope is Σ(t − t̄)·H / Σ(t − t̄)² = 3300/13.
    found = fit_system([0, 0.1, 0.2], [10, 12, 20])
    assert (found.static_head_m, found.resistance) == approx((14 - 55 / 13, 3300 / 13))
    assert fit_system([1, 2], [12, 15], static_head=10).resistance == approx(22 / 17)


@pytest.mark.parametrize("flows", [[0, 0], [500, 500], [500, 500 + 1e-8]])
def test_one_flow_does_not_give_a_curve(flows):
    with pytest.raises(InputError, match="two different flows"):
        fit_system(flows, [20, 21])


def test_a_head_may_fall_by_two_percent_and_is_then_level():
    assert fit_system([0, 100], [50, 49.1]) == System(approx(49.55), 0)
    with pytest.raises(InputError, match="The head falls"):
        fit_system([0, 100], [50, 48.9])
    with pytest.raises(InputError, match="below the static head"):
        System.through(10, 20, 9)
