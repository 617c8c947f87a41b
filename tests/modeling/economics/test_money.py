from pytest import approx

from modeling.economics.money import Appraisal, Economics


def test_npv_irr_and_discounted_payback_follow_the_annuity_tables():
    money = Appraisal(1000, 300, Economics(0.1, 5))
    assert money.npv == approx(300 * 3.790787 - 1000, rel=1e-5)
    assert money.irr == approx(0.152382, rel=1e-5)
    assert money.discounted_payback_years == approx(4 + (1000 - 300 * 3.169865) / (300 * 0.620921), rel=1e-5)


def test_the_price_grows_and_upkeep_does_not():
    money = Appraisal(100, 100, Economics(0, 3, 0.1), yearly_upkeep=20)
    assert money.cash_flow == approx([-100, 80, 90, 101])
    assert money.payback_years == approx(1.25)


def test_a_measure_that_outlasts_its_life_has_no_discounted_payback():
    money = Appraisal(1000, 50, Economics(0.08, 10))
    assert (money.payback_years, money.discounted_payback_years) == (20, None)
    assert money.irr < 0


def test_a_free_saving_pays_back_at_once_and_no_saving_never():
    assert (Appraisal(0, 50).payback_years, Appraisal(0, 50).irr, Appraisal(0, 0).payback_years) == (0, None, None)


def test_the_defaults_are_8_percent_over_15_years():
    assert Appraisal(0, 1).npv == approx(8.559479)


def test_the_unit_of_money_does_not_matter():
    money = Appraisal(0.1, 0.03, Economics(0.1, 5))
    assert (money.payback_years, money.irr, money.discounted_payback_years) == approx(
        (10 / 3, 0.152382, 4.263267), 1e-5
    )


def test_what_costs_less_than_the_baseline_pays_back_at_once():
    for money in (Appraisal(0, 50), Appraisal(-100, 50)):
        assert (money.payback_years, money.discounted_payback_years, money.irr) == (0, 0, None)


def test_breaking_even_is_no_discounted_payback():
    assert Appraisal(100, 50, Economics(0, 2)).discounted_payback_years is None


def test_a_cheaper_measure_that_loses_money_has_no_irr():
    assert Appraisal(-100, -50).irr is None


def test_with_a_falling_price_the_irr_is_the_higher_root_or_none():
    # −100 + 230/g − 132/g² is zero at g = 1.1 and 1.2; with an investment of 101 it never is.
    falling = Economics(0, 2, -0.5)
    assert Appraisal(100, 724, falling, yearly_upkeep=494).irr == approx(0.2)
    assert Appraisal(101, 724, falling, yearly_upkeep=494).irr is None


def test_without_an_investment_there_is_no_irr_even_if_gains_turn_into_losses():
    assert Appraisal(0, 724, Economics(0, 2, -0.5), yearly_upkeep=494).irr is None
