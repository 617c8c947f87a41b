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
