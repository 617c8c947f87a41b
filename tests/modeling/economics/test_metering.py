from collections import defaultdict
from datetime import date, datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from modeling.economics.billing import Billing
from modeling.economics.charges import BASES, DemandCharge, Ratchet
from modeling.economics.tariff import Tariff
from modeling.economics.windows import Holidays, Window
from modeling.simulation.calendar import Season
from modeling.simulation.demand import Demand


def axis(minutes, start="2023-01-01"):
    minutes = np.asarray(minutes, float)
    starts = np.datetime64(start, "s") + np.rint(60 * (np.cumsum(minutes) - minutes)).astype("timedelta64[s]")
    return Demand(np.zeros(len(minutes)), minutes / 60, starts=starts)


def billing(demand, *charges, **tariff):
    return Billing.of(Tariff(demand_charges=charges, **tariff), demand)


def test_a_ratchet_carries_one_hour_through_the_year():
    power = np.full(8760, 23.0)
    power[100] = 36.5
    priced = billing(axis([60] * 8760), DemandCharge(10, ratchet=Ratchet(0.8, 11)))
    assert priced.bill_of(power).cost == approx(3577)


def test_a_short_stretch_is_averaged_over_its_quarter_of_an_hour():
    priced = billing(axis([607, 5, 44640 - 612]), DemandCharge(1))
    assert priced.bill_of(np.array([10.0, 100, 10])).cost == approx(40)


def test_the_hour_that_occurs_twice_has_a_peak_of_its_own():
    starts = np.datetime64("2023-10-29", "s") + np.array([0, 1, 2, 2, 3]) * np.timedelta64(1, "h")
    for basis in BASES[:2]:
        charge = billing(Demand(np.zeros(5), np.ones(5), starts=starts), DemandCharge(1, basis=basis)).charges[0]
        assert charge.billed_power(np.array([1.0, 1, 9, 1, 1])) == approx([9])


def test_a_day_of_25_hours_stays_in_its_month():
    starts = np.array(["2021-10-31", "2021-11-01"], "datetime64[s]")
    charge = billing(Demand(np.zeros(2), np.array([25.0, 24]), starts=starts), DemandCharge(1)).charges[0]
    assert charge.billed_power(np.array([9.0, 1])) == approx([9, 1])


def test_a_charge_gives_its_steps():
    charge = billing(axis([360] * 8, "2023-01-01"), DemandCharge(1, (Window(22, 3, Season(days="weekdays")),)))
    assert charge.charges[0].hours.tolist() == [0, 0, 0, 0, 3, 0, 0, 2]


@pytest.mark.parametrize("seed", range(6))
def test_uneven_stretches_are_billed_as_a_meter_reads_them_minute_by_minute(seed):
    random = np.random.default_rng(seed)
    minutes = np.ceil(random.lognormal(3, 1.6, 120)).astype(int)
    power, basis = random.uniform(0, 100, 120), BASES[seed % 3]
    first, last = random.choice(96, 2, replace=False) / 4
    readings = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
    covered = defaultdict(float)
    for minute, kw in enumerate(np.repeat(power, minutes)):
        now = datetime(2024, 2, 27, 5, 7) + timedelta(minutes=minute)
        covered[now.month] += 1 / (1440 * {2: 29, 3: 31}[now.month])
        hour = now.hour + now.minute / 60
        if now.weekday() < 5 and now.day != 28 and (hour - first) % 24 < (last - first) % 24:
            readings[now.month][now.day][int(hour * 2)].append(kw)
    expected = 0
    for month, days in readings.items():
        peaks = [max(map(np.mean, day.values())) for day in days.values()]
        mean = np.mean([kw for day in days.values() for interval in day.values() for kw in interval])
        expected += 7 * covered[month] * [max(peaks), np.mean(peaks), mean][seed % 3]
    charge = DemandCharge(7, (Window(first, last, Season(days="weekdays")),), basis, interval_minutes=30)
    priced = billing(axis(minutes, "2024-02-27T05:07"), charge, holidays=Holidays((date(2024, 2, 28),)))
    assert priced.bill_of(power).demand_charge == approx(expected)


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("months", [(1, 3), (7,)])
def test_a_charge_on_regimes_is_the_charge_on_their_steps(basis, months):
    random = np.random.default_rng(1)
    regime, power = np.minimum(random.geometric(0.6, 2000), 9), np.sort(random.uniform(0, 100, (3, 10)))
    charge = DemandCharge(5, (Window(8, 11, Season(months, "weekdays")),), basis, Ratchet(0.95))
    metered = billing(axis([60] * 2000), charge).charges[0]
    expected = [metered.costs(row[regime]).sum() for row in power]
    assert metered.condensed(regime, 10).cost(power, power) == approx(expected)
