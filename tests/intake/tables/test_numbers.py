import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from intake.tables.numbers import NumberColumn, parse_number
from modeling.messages import InputError
from tests.intake.tables.samples import as_text, load, rows

quick = settings(max_examples=100, derandomize=True, deadline=None)


@quick
@given(st.lists(st.integers(-(10**12), 10**12), min_size=1), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_written_numbers_are_read_back(hundredths, marks):
    cells = [f"{each / 100:,.2f}".translate(str.maketrans(",.", marks)) for each in hundredths]
    assert NumberColumn().add(cells).values().tolist() == [each / 100 for each in hundredths]


@pytest.mark.parametrize("cell", ["-20.5", "−20,5", "(20.5)", "20,5-", " -2.05E+01 ", "-20.5 %"])
def test_the_ways_to_write_a_negative_number(cell):
    assert parse_number(cell) == -20.5


@pytest.mark.parametrize("cell", ["", "-", "NaN", "inf", "1e999", "1.2.3", "12 34", "1,23,456", "5 kW", "=1+1", "."])
def test_what_is_not_a_number_is_none(cell):
    assert parse_number(cell) is None


@quick
@given(st.integers(0, 400), st.integers(0, 30), st.text('0123456789,;.:/-" \n\teTZ+\0é', max_size=8))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(at, removed, inserted):
    text = as_text(rows()[:16])
    try:
        demand, _ = load(text[:at] + inserted + text[at + removed :])
    except InputError:
        return
    assert (demand.flow_m3h >= 0).all() and (demand.hours > 0).all()
