import numpy as np
from pytest import approx

from modeling.economics.tariff import PricePeriod, PriceSeries, Tariff, step_prices
from modeling.simulation.demand import Demand


def times(*hours, day="2023-03-10"):
    return np.datetime64(day, "s") + (3600 * np.array(hours)).astype("timedelta64[s]")


def steps(starts, hours, starts_utc=None):
    return Demand(np.ones(len(hours)), np.array(hours, float), starts=starts, starts_utc=starts_utc)


def series(starts, hours, prices, starts_utc=None):
    return PriceSeries(starts, np.array(hours, float), np.array(prices, float), starts_utc)


def test_regimes_pay_the_mean_over_time_and_the_fixed_part():
    prices, _ = step_prices(Tariff(0.5, series=series(times(0, 3), [3, 1], [1, 5])), steps(None, [1]))
    assert prices == approx([2.5])


def test_a_step_pays_each_price_for_its_length_and_the_mean_in_a_gap():
    tariff = Tariff(series=series(times(0, 0.5, 4), [0.5, 2, 0.5], [1, 2, 9]))
    prices, (notice,) = step_prices(tariff, steps(times(0, 2), [2, 2]))
    assert prices == approx([(0.5 + 1.5 * 2) / 2, (0.5 * 2 + 1.5 * 3) / 2])
    assert (notice.code, notice.message.values["hours"]) == ("prices_incomplete", approx(1.5))


def test_an_hour_that_occurs_twice_gets_the_mean_of_its_prices():
    tariff = Tariff(series=series(times(1, 2, 2), [1, 1, 1], [9, 2, 4]))
    assert step_prices(tariff, steps(times(2, 3), [1, 1]))[0] == approx([3, 5])


def test_prices_are_matched_in_utc_only_where_both_sides_know_it():
    local, plain = times(0, 1, 2), ([1, 1, 1], [1, 2, 3])
    with_utc, without = Tariff(series=series(local, *plain, local)), Tariff(series=series(local, *plain))
    assert step_prices(with_utc, steps(times(1), [1], times(0)))[0] == approx([1])
    assert step_prices(with_utc, steps(times(1), [1]))[0] == approx([2])
    assert step_prices(without, steps(times(1), [1], times(0)))[0] == approx([2])


def test_another_years_prices_are_matched_by_date():
    starts = np.array(["2020-11-10", "2021-02-10", "2021-03-10"], "datetime64[s]")
    demand = steps(np.array(["2023-02-10T05", "2023-11-10T05"], "datetime64[s]"), [1, 1])
    assert step_prices(Tariff(series=series(starts, [24] * 3, [1, 2, 6])), demand)[0] == approx([2, 1])


def test_periods_reach_the_end_of_a_step_of_many_days():
    tariff = Tariff(1, (PricePeriod(0, 0.25, 97),))
    prices, notices = step_prices(tariff, steps(times(23), [24 * 60]))
    assert (prices, notices) == (approx([2]), [])


def test_a_period_that_ends_where_it_starts_lasts_all_day():
    assert step_prices(Tariff(1, (PricePeriod(6, 6, 3),)), steps(times(0), [24]))[0] == approx([3])
