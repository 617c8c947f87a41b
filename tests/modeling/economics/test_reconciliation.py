import numpy as np
from pytest import approx

from modeling.economics.reconciliation import BillComparison
from tests.documents import audit, shaft_t, station_t


def checks(start, step_minutes, steps, months):
    demand = {"series": {"start": start, "step_minutes": step_minutes, "flow_m3h": [100] * steps}}
    bills = {"month": months, "energy_kwh": [1000] * len(months)}
    found = audit(station_t([1], [{"control": "throttle"}], demand=demand, bills=bills)).bills
    return {each.month: (each.predicted_kwh / shaft_t(100), each.coverage_pct) for each in found}


def test_half_an_hour_is_scaled_to_its_month_and_the_months_around_are_left_out():
    found = checks("2023-04-01T00:00", 15, 2, ["2023-03", "2023-04", "2023-05"])
    assert found == {"2023-04": approx((720, 100 * 0.5 / 720), rel=1e-5)}


def test_a_step_may_outlast_its_month():
    found = checks("2023-01-31T00:00", 44_640, 2, ["2023-02", "2023-04"]) | checks(
        "2023-02-01T00:00", 44_640, 1, ["2023-02"]
    )
    assert found == {"2023-02": approx((672, 100), rel=1e-5)}


def test_the_total_may_be_off_by_5_percent_and_the_months_by_15():
    def agreement(*predicted):
        found = BillComparison(np.full(3, 100.0), np.array([*predicted, 500.0]), np.array([1, 0.9, 0.89]))
        return found.total_agrees, found.months_agree

    assert (agreement(100, 109.9), agreement(100, 89.9)) == ((True, True), (False, True))
    assert (agreement(85, 115), agreement(84.9, 115.1)) == ((True, True), (True, False))
