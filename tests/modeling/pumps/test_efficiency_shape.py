import numpy as np
import pytest

from modeling.pumps.efficiency_shape import efficiency_shape, fit_efficiency_shape


def test_the_published_values():
    assert efficiency_shape(np.array([0.25, 0.5, 1.2]), 2.75) == pytest.approx([0.5161, 0.8245, 0.9816], abs=5e-5)


@pytest.mark.parametrize(("peaks", "negligible"), [([0.875, 0.878, 0.88], True), ([0.862, 0.87, 0.88], False)])
def test_the_fit_finds_the_exponent_the_best_flow_and_the_peaks(peaks, negligible):
    loads, speeds = np.tile([0.3, 0.6, 0.9, 1.2], 3), np.repeat([0.4, 0.7, 1.0], 4)
    efficiencies = np.repeat(peaks, 4) * (1 - np.abs(1 - loads) ** 2.75) ** np.exp(loads / 2.75)
    shape = fit_efficiency_shape(5334.6 * loads * speeds, speeds, efficiencies)
    assert (shape.exponent, shape.best_flow, *shape.peaks) == pytest.approx((2.75, 5334.6, *peaks), rel=1e-4)
    assert shape.negligible_fall == negligible
