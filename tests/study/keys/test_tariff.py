from tests.documents import audit, shaft_t, station_t
from tests.study.keys.covering import THROTTLE, baseline, close, covers, csv


def priced(tariff, flows, start="2023-01-01T00:00", step_minutes=60):
    demand = {"series": {"start": start, "step_minutes": step_minutes, "flow_m3h": flows}}
    return station_t([1], [THROTTLE], demand=demand, tariff=tariff)


@covers("tariff.{currency,price_per_kwh}")
def test_a_flat_price():
    result = audit(station_t([100], [THROTTLE], [10], tariff={"currency": "CHF", "price_per_kwh": 0.23}))
    assert (result.currency, result.scenarios[0].cost) == ("CHF", close(2.3 * shaft_t(100)))


@covers("tariff.periods.{from_hour,to_hour,price_per_kwh,months,days}")
def test_a_period_holds_in_its_hours_days_and_months():
    peak = {"from_hour": 7.25, "to_hour": 10, "price_per_kwh": 0.5, "months": [2], "days": "weekdays"}
    # From Monday 30 January to Sunday 5 February, which has three weekdays of February.
    data = priced({"price_per_kwh": 0.2, "periods": [peak]}, [100] * 7, "2023-01-30T00:00", 1440)
    assert baseline(data).cost == close(shaft_t(100) * (168 * 0.2 + 3 * 2.75 * 0.3))


@covers("tariff.demand_charge_per_kw_month")
def test_the_demand_charge_is_on_the_highest_quarter_of_an_hour():
    flows = [50] * 3 + [100, 100, 50] + [50] * 6
    found = baseline(priced({"price_per_kwh": 0.1, "demand_charge_per_kw_month": 12}, flows, step_minutes=5))
    charge = 12 * (2 * shaft_t(100) + shaft_t(50)) / 3 / (31 * 24)
    assert found.demand_charge_cost == close(charge)
    assert found.cost == close(charge + 0.1 * (2 * shaft_t(100) + 10 * shaft_t(50)) / 12)


@covers("tariff.prices.{file,price,price_unit}")
def test_hourly_prices_come_from_the_named_column_in_the_named_unit():
    table = csv(["Time", "North", "South"], *([f"2023-01-01 0{hour}:00", 99, 10 + 20 * hour] for hour in range(3)))
    data = priced({"prices": {"file": "p.csv", "price": "South", "price_unit": "cents per kWh"}}, [100, 50, 100])
    assert baseline(data, {"p.csv": table}).cost == close(shaft_t(100) * (0.1 + 0.5) + shaft_t(50) * 0.3)


@covers("bills.{month,energy_kwh}")
def test_each_bill_meets_its_own_month():
    data = priced({"price_per_kwh": 0.1}, [100] * 31 + [50] * 28, step_minutes=1440)
    january, february = audit(data | {"bills": {"month": ["2023-02", "2023-01"], "energy_kwh": [8000, 9000]}}).bills
    assert (january.month, january.deviation_pct + 100) == ("2023-01", close(100 * 744 * shaft_t(100) / 9000))
    assert (february.month, february.deviation_pct + 100) == ("2023-02", close(100 * 672 * shaft_t(50) / 8000))
