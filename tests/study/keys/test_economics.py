import pytest

from tests.documents import audit, shaft_t, slowed_t, station_t
from tests.study.keys.covering import SPEED, THROTTLE, close, covers

SAVED_KW = shaft_t(50) - slowed_t(50, 40)
YEARLY = SAVED_KW * 8760 * 0.1


def measure(today=None, change=None, **blocks):
    """A drive, judged on a period of 100 hours."""
    scenarios = [THROTTLE | (today or {}), SPEED | (change or {})]
    return audit(station_t([50], scenarios, [100], **blocks)).scenarios[1]


@covers("economics.{discount_rate_pct,lifetime_years,price_growth_pct}")
@pytest.mark.parametrize(
    ("economics", "rate", "years", "growth"),
    [({"discount_rate_pct": 12, "lifetime_years": 7, "price_growth_pct": 3}, 0.12, 7, 0.03), ({}, 0.08, 15, 0)],
)
def test_npv_is_a_growing_annuity(economics, rate, years, growth):
    found = measure(change={"investment": 3000}, economics=economics)
    flows = [-3000, *(YEARLY * (1 + growth) ** year for year in range(years))]
    assert found.npv + 3000 == close(YEARLY * (1 - ((1 + growth) / (1 + rate)) ** years) / (rate - growth))
    assert found.cash_flow == close(flows)
    assert found.discounted_cash_flow == close([flow / (1 + rate) ** year for year, flow in enumerate(flows)])


@covers("scenarios.{investment,yearly_upkeep}")
def test_investment_and_upkeep_count_over_the_baselines():
    found = measure(
        {"investment": 500, "yearly_upkeep": 100},
        {"investment": 2500, "yearly_upkeep": 400},
        economics={"discount_rate_pct": 10, "lifetime_years": 2},
    )
    gain = YEARLY - 300
    assert (found.investment, found.yearly_saving_cost, found.payback_years) == close((2000, gain, 2000 / gain))
    assert found.npv + 2000 == close(gain / 1.1 + gain / 1.21)


def test_irr_is_in_percent_and_discounted_payback_falls_within_a_year():
    investment = YEARLY / 1.25 + YEARLY / 1.25**2
    found = measure(change={"investment": investment}, economics={"discount_rate_pct": 10, "lifetime_years": 2})
    assert found.irr_pct == close(25, rel=3e-4)
    assert found.discounted_payback_years == close(1 + (investment - YEARLY / 1.1) / (YEARLY / 1.21), rel=2e-4)


@covers("tariff.co2_kg_per_kwh")
def test_totals_are_for_the_period_and_yearly_figures_for_8760_hours():
    found, power = measure(tariff={"price_per_kwh": 0.1, "co2_kg_per_kwh": 0.4}), slowed_t(50, 40)
    assert (found.energy_kwh, found.cost, found.co2_kg) == close((100 * power, 10 * power, 40 * power))
    assert (found.yearly_energy_kwh, found.yearly_cost) == close((8760 * power, 876 * power))
    assert (found.saving_kwh, found.saving_cost) == close((100 * SAVED_KW, 10 * SAVED_KW))
    assert found.saving_pct == close(100 * SAVED_KW / shaft_t(50))
    assert (found.yearly_saving_kwh, found.yearly_co2_saving_kg) == close((8760 * SAVED_KW, 0.4 * 8760 * SAVED_KW))
