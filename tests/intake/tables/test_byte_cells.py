"""Columns cut from bytes hold what the csv module reads."""

import csv
import random

import numpy as np
import pytest

from intake.tables.byte_cells import even_columns
from intake.tables.labels import Labels
from intake.tables.numbers import NumberColumn

CELLS = ["", "7", "-12.5", "12345678", "123456789.25", "1e3", "Bad", "FT1", "FT10 north", "1\t2"]


@pytest.mark.parametrize("seed", range(20))
def test_bytes_and_strings_give_the_same_cells_numbers_and_labels(seed):
    chance = random.Random(seed)
    cells = CELLS + chance.choice([[], ["н/д", "1\xa0250"], ["x" * 80], ["x" * 81]])
    lines = [";".join(chance.choices(cells, k=3)) for _ in range(chance.randint(1, 40))]
    written = zip(*csv.reader(lines, delimiter=";"), strict=True)
    for cut, strings in zip(even_columns("\n".join(lines) + "\n" * (seed % 2), ";"), written, strict=True):
        assert (tuple(cut), cut[-1]) == (strings, strings[-1])
        np.testing.assert_array_equal(NumberColumn().add(cut).values(), NumberColumn().add(strings).values())
        (labels := Labels()).add(cut)
        assert [labels.texts[code] for code in labels.codes()] == [" ".join(cell.split()) for cell in strings]


@pytest.mark.parametrize("lines", ["1;2\n3\n", "1;2;3\n4\n", "1;2\n\n3;4\n"])
def test_ragged_lines_are_not_cut(lines):
    assert even_columns(lines, ";") is None
