import numpy as np
from pytest import approx

from modeling.uncertainty.surface import LEAST_TRIALS, Design, mirrored_scores

SCORES = mirrored_scores(np.random.default_rng(1), 2000, 3)


def test_a_plane_is_reproduced_from_the_fewest_trials():
    design, slopes = Design.of(LEAST_TRIALS, np.random.default_rng(0)), np.array([[2.0], [-1.0], [0.5]])
    near = SCORES[np.linalg.norm(SCORES, axis=1) < 2]
    assert design.interpolate(4 + design.scores @ slopes, near) == approx(4 + near @ slopes)


def test_a_jump_stays_on_its_own_side():
    design = Design.of(127, np.random.default_rng(0))
    values = design.interpolate((design.scores[:, :1] > 1).astype(float), SCORES)
    assert np.quantile(values, [0.05, 0.95]) == approx([0, 1], abs=1e-9)
