import pytest

from languages.figures import Figures
from languages.locale import Locale
from modeling.messages import message
from reporting.tables import Column, Table
from tests.reporting.audits import plain

EUROS = Figures(Locale(), "EUR")


@pytest.mark.parametrize(
    ("kwh", "text"),
    [(123456.7, "123,000 kWh"), (999.7, "1,000 kWh"), (-4.5678, "−4.57 kWh"), (0, "0 kWh"), (None, "—")],
)
def test_energy_keeps_three_digits(kwh, text):
    assert plain(EUROS.energy(kwh)) == text


@pytest.mark.parametrize(
    ("years", "text"), [(2.34, "2.3 years"), (0.01, "< 0.1 years"), (0, "at once"), (None, "no payback")]
)
def test_payback(years, text):
    assert plain(EUROS.years(years)) == text


def test_a_range_of_payback_may_end_in_none():
    assert plain(EUROS.payback_span((1.24, 3.06))) == "1.2 … 3.1 years"
    assert plain(EUROS.payback_span((8, None))) == "8.0 years … no payback"


def test_russian_figures():
    figures = Figures(Locale("ru"), "руб.")
    assert (plain(figures.money(1234567)), plain(figures.years(5))) == ("1 230 000 руб.", "5,0 года")


def test_a_column_shares_its_decimals_but_shows_no_small_value_as_zero():
    assert Column("", "kw").texts([12.34, 5, 0.012, 1e-9, None], Locale()) == ["12.3", "5.0", "0.01", "0.0", "—"]


def test_counted_hours_are_not_rounded_as_estimates_are():
    assert Column("", "hours", counted=True).texts([8766], Locale()) == ["8,766"]
    assert Column("", "kwh").texts([8766], Locale()) == ["8,770"]


def test_a_column_with_nothing_to_say_is_left_out():
    columns = [Column("Name"), Column("Unmet", "m3"), Column("Payback", "", missing="no payback")]
    kept, rows = Table("", columns, [["a", None, None]]).as_text(Locale())
    assert ([column.label for column in kept], rows) == (["Name", "Payback"], [("a", "no payback")])


def test_a_currencys_point_is_not_doubled_at_the_end_of_a_sentence():
    assert Locale("en").render(message("It costs {cost}. Pay.", cost="5 руб.")) == "It costs 5 руб. Pay."
