import numpy as np
import pytest

from modeling.messages import InputError
from modeling.pumps.head_surface import HeadSurface, fit_surface

HPDM_600_615 = HeadSurface((457.7, 3.263e-2, -8.17e-6))


def test_the_published_values():
    assert HPDM_600_615.head(5334.6) == pytest.approx(399.27, abs=0.005)
    assert HPDM_600_615.head(4000, 0.8) == pytest.approx(266.62, abs=0.005)
    assert HPDM_600_615.speed(4000, 300) == pytest.approx(0.83792, abs=5e-6)


def test_one_fit_over_all_speeds_needs_only_one_point_at_each():
    flows, speeds = np.array([1000, 4000, 3500, 1500.0]), np.array([1, 0.9, 0.7, 0.5])
    heads = 457.7 * speeds**2 + 3.263e-2 * flows * speeds - 8.17e-6 * flows**2
    assert fit_surface(flows, speeds, heads).coefficients == pytest.approx(HPDM_600_615.coefficients)


def test_points_on_one_similarity_parabola_are_refused():
    speeds = np.array([1, 0.9, 0.7, 0.5])
    with pytest.raises(InputError, match="three different flows"):
        fit_surface(5000 * speeds, speeds, 400 * speeds**2)


def test_errors_add_in_quadrature():
    assert HeadSurface((1.0,), rms_error=0.01).total_error == pytest.approx(0.018, abs=5e-5)
