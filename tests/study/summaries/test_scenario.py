import pytest
from pytest import approx

from tests.documents import audit, codes, shaft_t, station_t, water_kw

THROTTLE = {"control": "throttle"}


def test_the_figures_of_a_baseline():
    data = station_t([50, 80, 100], [THROTTLE], [3, 0.5, 0], static_head=30)
    (found,) = audit(data).scenarios
    energy = 3 * shaft_t(50) + 0.5 * shaft_t(80)
    assert (found.hours, found.volume_m3, found.peak_power_kw) == approx((3.5, 190, shaft_t(80)), rel=1e-5)
    assert (found.specific_energy_kwh_m3, found.kwh_per_m3_per_100m) == approx((energy / 190, energy / 57), rel=1e-5)
    assert found.wire_to_water_pct == approx(100 * water_kw(190, 30) / energy, rel=1e-5)
    assert (found.saving_pct, found.saving_range_kwh, found.yearly_saving_range_cost) == (0, (0, 0), (0, 0))
    assert (found.co2_kg, found.yearly_co2_saving_kg, found.months) == (None, None, [])
    assert [regime.flow_m3h for regime in found.regimes] == [50, 80, 100]
    assert found.system.static_head_m == 30


@pytest.mark.parametrize(("flow", "specific"), [(0, None), (50, approx(shaft_t(50) / 50, rel=1e-5))])
def test_specific_energy_needs_only_some_volume(flow, specific):
    assert audit(station_t([flow], [THROTTLE], [0.001])).scenarios[0].specific_energy_kwh_m3 == specific


def test_a_month_costs_its_energy_and_its_demand_charge():
    demand = {"series": {"start": "2023-04-30T22:00", "step_minutes": 120, "flow_m3h": [50, 100]}}
    tariff = {"price_per_kwh": 0.3, "demand_charge_per_kw_month": 9}
    months = audit(station_t([1], [THROTTLE], demand=demand, tariff=tariff)).scenarios[0].months
    expected = [shaft_t(50) * (0.6 + 18 / 720), shaft_t(100) * (0.6 + 18 / 744)]
    assert [month.cost for month in months] == approx(expected, rel=1e-5)


def test_a_scenario_that_delivers_less_says_so():
    trim = THROTTLE | {"changes": {"A": {"impeller_diameter_pct": 90}}}
    today, trimmed = audit(station_t([100], [THROTTLE, trim])).scenarios
    assert "different_volume" in codes(trimmed.warnings) - codes(today.warnings)


def test_a_long_series_is_shown_in_bins_and_given_regimes_one_by_one():
    flows = [100, 50] * 40
    series = {"series": {"start": "2023-01-01T00:00", "step_minutes": 60, "flow_m3h": flows}}
    given, binned = (audit(station_t(flows, [THROTTLE], **blocks)).scenarios[0] for blocks in ({}, {"demand": series}))
    assert [regime.flow_m3h for regime in given.regimes] == flows
    assert [(regime.flow_m3h, regime.hours) for regime in binned.regimes] == [(50, 40), (100, 40)]
