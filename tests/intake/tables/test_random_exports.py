"""However a series is written, the same totals come back, or a question; never another number."""

import numpy as np
import pytest

from modeling.messages import InputError
from tests.intake.tables.exports import export
from tests.intake.tables.samples import load


def read_answering(written):
    """Only what is asked is answered, and nothing is asked twice."""
    given = {}
    while True:
        try:
            return load(written.content, **given)[0]
        except InputError as error:
            problem = error.problems[0]
            assert problem.code == "ambiguous" and problem.field not in given, (str(error), written.mix)
            given[problem.field] = written.answers[problem.field]


def check(seed):
    written = export(seed)
    demand = read_answering(written)
    totals = pytest.approx((written.volume_m3, written.hours), rel=5e-4)
    assert (demand.volume_m3, demand.total_hours) == totals, written.mix
    assert demand.starts[0] == np.datetime64(written.start), written.mix


@pytest.mark.parametrize("first", range(0, 120, 20))
def test_any_mix_of_shapes_gives_the_same_totals(first):
    for seed in range(first, first + 20):
        check(seed)
