"""A response surface: what the trials gave, at any value of the inputs."""

import itertools
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Index
from modeling.uncertainty.inputs import TOLERANCE_SCORE

INPUTS = 3
LEAST_TRIALS = 1 + 2 * INPUTS + 2**INPUTS
# With the corners this far out, the trials enclose the samples that decide the range.
_CORNER_SCORE = 1.5
_NEIGHBOURS = 9


def mirrored_scores(generator: np.random.Generator, count: int, columns: int) -> Array:
    """Standard normal rows in opposite pairs, so that their mean is exactly zero."""
    half = generator.standard_normal((columns, count // 2)).T
    return np.vstack([half, -half])


@dataclass(frozen=True, eq=False)
class Design:
    """Where the trials lie, in standard deviations: the centre, each input's two ends, the corners, and a scatter."""

    scores: Array

    @classmethod
    def of(cls, trials: int, generator: np.random.Generator) -> Self:
        """A design of about this many trials, and never fewer than `LEAST_TRIALS`."""
        ends = TOLERANCE_SCORE * np.vstack([np.eye(INPUTS), -np.eye(INPUTS)])
        corners = list(itertools.product((-_CORNER_SCORE, _CORNER_SCORE), repeat=INPUTS))
        scatter = mirrored_scores(generator, max(trials - LEAST_TRIALS, 0), INPUTS)
        return cls(np.vstack([np.zeros(INPUTS), ends, corners, scatter]))

    @cached_property
    def _inverse(self) -> Array:
        return np.asarray(np.linalg.pinv(self.scores))

    def slopes(self, values: Array) -> Array:
        """The least-squares plane through the centre; a row for each input."""
        return self._inverse @ (values - values[0])

    def nearest(self, scores: Array) -> Index:
        """For each row of scores, the trial that lies closest."""
        return np.argmax(scores @ self.scores.T - (self.scores**2).sum(axis=1) / 2, axis=1)

    @cached_property
    def _local_inverses(self) -> Array:
        """For each trial, what turns the differences to all trials into the slopes among its neighbours."""
        offsets = self.scores - self.scores[:, None]
        distances = np.linalg.norm(offsets, axis=2)
        reach = np.sort(distances, axis=1)[:, [min(_NEIGHBOURS, len(distances) - 1)]]
        weighted = (offsets * (distances <= reach)[..., None]).transpose(0, 2, 1)
        return np.asarray(np.linalg.solve(weighted @ offsets, weighted))

    def interpolate(self, values: Array, scores: Array) -> Array:
        """The nearest trial, moved along the plane through its neighbours, and never beyond what any trial gave.

        Unlike a polynomial, this keeps the jump where a unit starts and the kink where the station runs out of speed.
        """
        nearest, slopes = self.nearest(scores), self._local_inverses @ (values - values[:, None])
        moved = values[nearest] + np.einsum("si,siv->sv", scores - self.scores[nearest], slopes[nearest])
        return np.asarray(np.clip(moved, values.min(axis=0), values.max(axis=0)))
