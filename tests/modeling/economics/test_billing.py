import numpy as np
from pytest import approx

from intake.document import parse_document
from modeling.economics.billing import Saving
from study.audit import compute_audit
from study.study import Study
from tests.documents import audit, codes, shaft_t, station_t

KW_AT_100 = 9.80665 * 100 * 40 / 3600 / 0.8
KW_AT_50 = 9.80665 * 50 * 47.5 / 3600 / 0.6
NIGHT = {"from_hour": 22, "to_hour": 6, "price_per_kwh": 0.05}


def priced(flows, tariff, start="2023-01-02T00:00", step_minutes=60):
    demand = {"series": {"start": start, "step_minutes": step_minutes, "flow_m3h": flows}}
    return station_t([1], [{"control": "throttle"}], demand=demand, tariff=tariff)


def with_prices(data, day, prices):
    rows = [f"{day} {hour:02}:00,{price}" for hour, price in enumerate(prices)]
    content = "\n".join(["Time,Price (EUR/MWh)", *rows]).encode()
    return compute_audit(parse_document(data), lambda name: content)


def test_a_night_price_runs_over_midnight():
    result = audit(priced([100] * 12 + [50] * 12, {"price_per_kwh": 0.2, "periods": [NIGHT]}))
    assert result.scenarios[0].cost == approx(
        KW_AT_100 * (6 * 0.05 + 6 * 0.2) + KW_AT_50 * (10 * 0.2 + 2 * 0.05), rel=1e-5
    )


def test_a_long_step_pays_the_mean_of_its_hours_and_weekends_differ():
    weekend = {"from_hour": 0, "to_hour": 24, "price_per_kwh": 0.1, "days": "weekends"}
    result = audit(priced([100] * 7, {"price_per_kwh": 0.2, "periods": [weekend, NIGHT]}, step_minutes=1440))
    assert result.scenarios[0].cost == approx(KW_AT_100 * (48 * 0.1 + 5 * (8 * 0.05 + 16 * 0.2)), rel=1e-5)


def test_regimes_pay_the_mean_price_and_are_told_so():
    result = audit(station_t([100], [{"control": "throttle"}], tariff={"price_per_kwh": 0.2, "periods": [NIGHT]}))
    assert result.mean_price_per_kwh == approx(0.15)
    assert "mean_price" in codes(result.warnings)


def test_hourly_prices_may_be_negative_and_carry_a_fixed_part():
    data = priced([100, 50, 100], {"prices": {"file": "prices.csv"}, "price_per_kwh": 0.01})
    result = with_prices(data, "2023-01-02", [100, -50, 20])
    assert result.scenarios[0].cost == approx(KW_AT_100 * 0.14 - KW_AT_50 * 0.04, rel=1e-5)


def test_prices_of_another_year_and_missing_hours_are_named():
    result = with_prices(priced([100] * 4, {"prices": {"file": "prices.csv"}}), "2021-01-02", [10, 20, 60])
    assert result.scenarios[0].cost == approx(KW_AT_100 * 0.12, rel=1e-5)
    assert {"prices_from_another_year", "prices_incomplete"} <= codes(result.warnings)


def test_the_demand_charge_follows_each_months_peak_and_co2_the_energy():
    tariff = {"price_per_kwh": 0, "demand_charge_per_kw_month": 10, "co2_kg_per_kwh": 0.4}
    scenario = audit(priced([50] * 30 + [100] + [50] * 28, tariff, "2023-01-01T00:00", 1440)).scenarios[0]
    assert [month.cost for month in scenario.months] == approx([10 * KW_AT_100, 10 * KW_AT_50], rel=1e-5)
    assert scenario.cost == approx(10 * (KW_AT_100 + KW_AT_50), rel=1e-5)
    assert scenario.co2_kg == approx(0.4 * 24 * (KW_AT_100 + 58 * KW_AT_50), rel=1e-5)


def test_a_cycling_unit_is_charged_for_its_running_power():
    data = station_t([50], [{"control": "cycle"}], [8760], tariff={"price_per_kwh": 0, "demand_charge_per_kw_month": 1})
    assert audit(data).scenarios[0].cost == approx(12 * KW_AT_100, rel=1e-5)


def test_typical_days_fill_their_seasons():
    days = [{"flow_m3h": [100, 50], "months": [1, 2]}, {"flow_m3h": [50], "months": [7], "days": "weekends"}]
    scenario = audit(station_t([1], [{"control": "throttle"}], demand={"typical_days": days})).scenarios[0]
    assert scenario.hours == 8760
    assert scenario.energy_kwh == approx(59 * 12 * (KW_AT_100 + KW_AT_50) + 10 * 24 * KW_AT_50, rel=1e-5)
    assert [month.month for month in scenario.months if month.energy_kwh] == ["01", "02", "07"]


def test_payback_uses_the_saving_scaled_to_a_year():
    scenarios = [{"control": "throttle"}, {"control": "speed", "drives": ["A"], "investment": 1000}]
    paybacks = [audit(station_t([50], scenarios, [hours])).scenarios[1].payback_years for hours in (24, 8760)]
    slowed = 50 / np.sqrt(42.5 / 50)
    saving = KW_AT_50 - 9.80665 * 50 * 40 / 3600 / (0.016 * slowed - 0.00008 * slowed**2)
    assert paybacks == approx([1000 / (saving * 876)] * 2, rel=1e-4)


def test_regimes_pay_the_peak_of_those_that_last():
    tariff = {"price_per_kwh": 0.1, "demand_charge_per_kw_month": 730}
    result = audit(station_t([0, 50, 100], [{"control": "throttle"}], [2, 0.5, 0], tariff=tariff))
    assert result.scenarios[0].demand_charge_cost == approx(2.5 * KW_AT_50, rel=1e-5)
    assert result.mean_price_per_kwh == approx(0.1)


def test_quarters_of_an_hour_follow_the_clock_to_the_end_of_the_month():
    flows = [50] * 8913 + [100] * 3 + [50] * 12
    data = priced(flows, {"price_per_kwh": 0, "demand_charge_per_kw_month": 1}, "2023-01-01T00:00", 5)
    assert audit(data).scenarios[0].cost == approx(KW_AT_100, rel=1e-5)


def test_a_shortfall_is_no_saving():
    # Trimmed to 90 %, the pump gives 40 m at √500 m³/h, and so meets only the first regime.
    trim = {"control": "throttle", "changes": {"A": {"impeller_diameter_pct": 90}}}
    study = Study.of(parse_document(station_t([20, 22.4, 100], [{"control": "throttle"}, trim], [2, 3, 5])), None)
    before, after = map(study.simulate, study.document.scenarios)
    saving, saved = study.billing.saving(before, after), 2 * (shaft_t(20) - shaft_t(20, 0.9) / 0.975)
    assert (saving.energy_kwh, saving.cost, saving.short_hours) == approx((saved, 0.1 * saved, 8), rel=1e-4)
    assert study.billing.saving(before, before) == Saving(0, 0)


def test_a_difference_of_rounding_is_no_saving():
    worn = {"control": "throttle", "changes": {"A": {"wear_factor": 1 + 1e-9}}, "investment": 10}
    scenario = audit(station_t([100], [{"control": "throttle"}, worn])).scenarios[1]
    assert (scenario.saving_kwh, scenario.payback_years) == (0, None)
