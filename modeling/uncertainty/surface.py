"""A response surface: what the trials gave, at any value of the inputs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from modeling.physics import Array, Index
from modeling.uncertainty.inputs import TOLERANCE_SCORE

INPUTS = 3
LEAST_TRIALS = 1 + 2 * INPUTS


def mirrored_scores(generator: np.random.Generator, count: int, columns: int) -> Array:
    """Standard normal rows in opposite pairs, so that their mean is exactly zero."""
    half = generator.standard_normal((columns, count // 2)).T
    return np.vstack([half, -half])


@dataclass(frozen=True, eq=False)
class Design:
    """Where the trials lie, in standard deviations: the centre, each input's two ends, and a scatter."""

    scores: Array

    @classmethod
    def of(cls, trials: int, generator: np.random.Generator) -> Self:
        ends = TOLERANCE_SCORE * np.vstack([np.eye(INPUTS), -np.eye(INPUTS)])
        scatter = mirrored_scores(generator, max(trials - LEAST_TRIALS, 0), INPUTS)
        return cls(np.vstack([np.zeros(INPUTS), ends, scatter]))

    @cached_property
    def _inverse(self) -> Array:
        return np.asarray(np.linalg.pinv(self.scores))

    def slopes(self, values: Array) -> Array:
        """The least-squares plane through the centre; a row for each input."""
        return self._inverse @ (values - values[0])

    def nearest(self, scores: Array) -> Index:
        return np.argmax(scores @ self.scores.T - (self.scores**2).sum(axis=1) / 2, axis=1)

    def interpolate(self, values: Array, scores: Array) -> Array:
        """The nearest trial, moved along the plane. Unlike a polynomial, this keeps the jump where a unit starts."""
        nearest = self.nearest(scores)
        return values[nearest] + (scores - self.scores[nearest]) @ self.slopes(values)
