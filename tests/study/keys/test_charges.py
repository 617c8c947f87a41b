"""Bills worked by hand. Pump T draws LOW at 50 m³/h and HIGH at 100."""

import numpy as np
import pytest
from scipy.optimize import brentq

from intake.document import parse_document
from modeling.messages import InputError
from modeling.simulation.digest import Digest
from modeling.simulation.trials import AS_GIVEN
from study.study import Study
from tests.documents import audit, codes, shaft_t, slowed_t, station_t
from tests.study.keys.covering import SPEED, THROTTLE, baseline, close, covers
from tests.study.keys.test_tariff import priced

LOW, HIGH = shaft_t(50), shaft_t(100)
DAYS_IN_MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


def charged(*charges, **tariff):
    return {"currency": "EUR", "price_per_kwh": 0.1, "demand_charges": list(charges)} | tariff


def january(*high_hours):
    """Of 2023, which begins on a Sunday and has 22 weekdays. Each hour is a (day, hour)."""
    return [100 if (hour // 24 + 1, hour % 24) in high_hours else 50 for hour in range(744)]


def by_month(*flows):
    return [flow for flow, days in zip(flows, DAYS_IN_MONTHS * 2, strict=False) for _ in range(days)]


def charge_cost(tariff, flows, **series):
    return baseline(priced(tariff, flows, **series)).demand_charge_cost


@covers("tariff.demand_charges.{price_per_kw_month,ratchet_pct}")
def test_one_january_hour_under_a_ratchet_pays_3577():
    usual, peak = (brentq(lambda flow, kw=kw: 2.5 * shaft_t(flow) - kw, 1, 130) for kw in (23, 36.5))
    flows = [peak if hour == 300 else usual for hour in range(8760)]
    data = priced(charged({"price_per_kw_month": 10, "ratchet_pct": 80, "ratchet_months": 11}, price_per_kwh=0), flows)
    data["fluid"], data["station"]["system"] = (
        {"density_kg_m3": 2500},
        {"static_head_m": 30, "point": {"flow_m3h": 100, "head_m": 30}},
    )
    found = baseline(data)
    assert (found.cost, found.yearly_cost) == (close(3577), close(3577))
    assert [month.cost for month in found.months] == close([365] + [292] * 11)


@covers("tariff.demand_charges.{ratchet_months,ratchet_set_in}")
def test_a_ratchet_lasts_its_months_over_new_year_and_remembers_only_those_that_set_it():
    ratchet = {"price_per_kw_month": 1, "ratchet_pct": 90, "ratchet_months": 3, "ratchet_set_in": [11, 12]}
    flows = by_month(50, 50, 100, *[50] * 7, 100, 50, 50, 50, 50)
    assert charge_cost(charged(ratchet), flows, start="2021-01-01T00:00", step_minutes=1440) == close(
        2 * HIGH + 3 * 0.9 * HIGH + 10 * LOW
    )


@covers("tariff.period_repeats")
def test_months_before_the_period_count_only_if_it_repeats():
    tariff, flows = charged({"price_per_kw_month": 30, "ratchet_pct": 90}), by_month(*[50] * 6, 100, *[50] * 5)
    found = baseline(priced(tariff, flows, step_minutes=1440))
    assert found.demand_charge_cost == close(30 * (6 * LOW + 5.5 * HIGH))
    assert "ratchet_history" in codes(found.warnings)
    repeated = baseline(priced(tariff | {"period_repeats": True}, flows, step_minutes=1440))
    assert (repeated.demand_charge_cost, codes(repeated.warnings)) == (close(30 * 10.9 * HIGH), set())


def test_typical_days_repeat_and_have_their_holidays():
    days = [{"flow_m3h": [100], "months": [7]}, {"flow_m3h": [50], "months": [1]}]
    working = {"from_hour": 0, "to_hour": 24, "days": "weekdays", "months": [1], "price_per_kwh": 1}
    tariff = charged({"price_per_kw_month": 1, "ratchet_pct": 90}, price_per_kwh=0, periods=[working])
    tariff["holidays"] = ["2025-01-03", "2026-01-05", "01-06"]
    found = baseline(station_t([1], [THROTTLE], demand={"typical_days": days}, tariff=tariff))
    assert [line.cost for line in found.bill] == close([20 * 24 * LOW, 0, 10.9 * HIGH])


@covers("tariff.demand_charges.{from_hour,to_hour,days,months,name}")
def test_charges_add_up_and_each_sees_its_own_hours():
    charges = [
        {"price_per_kw_month": 1, "name": "any time"},
        {"price_per_kw_month": 2, "from_hour": 12, "to_hour": 18, "days": "weekdays"},
        {"price_per_kw_month": 4, "from_hour": 22, "to_hour": 6},
        {"price_per_kw_month": 8, "months": [6]},
    ]
    flows = january((1, 13), (2, 11), (2, 18), (3, 5))
    found = baseline(priced(charged(*charges, demand_charge_per_kw_month=16), flows))
    assert [line.cost for line in found.bill[1:]] == close([16 * HIGH, HIGH, 2 * LOW, 4 * HIGH, 0])
    assert (found.bill[2].name, found.bill[3].billed_kw) == ("any time", close(LOW))
    assert found.cost == close(sum(line.cost for line in found.bill)) == found.months[0].cost


@covers("tariff.demand_charges.more_hours.{from_hour,to_hour,days,months}")
@pytest.mark.parametrize(("change", "power"), [({}, HIGH), ({"days": "weekends"}, LOW), ({"months": [2]}, LOW)])
def test_one_peak_is_taken_over_all_the_hours_of_a_charge(change, power):
    more = [{"from_hour": 18, "to_hour": 20} | change]
    charge = {"price_per_kw_month": 1, "from_hour": 8, "to_hour": 12, "more_hours": more}
    assert charge_cost(charged(charge), january((2, 17), (2, 19), (2, 20))) == close(power)


@covers("tariff.demand_charges.basis", "tariff.holidays")
def test_russian_capacity_goes_by_working_days():
    hours = {"from_hour": 8, "to_hour": 21, "days": "weekdays"}
    charges = [{"price_per_kw_month": 11, "basis": basis} | hours for basis in ("mean-daily-peak", "mean-load")]
    tariff = charged(*charges, holidays=["01-02", "01-03", "2023-01-04", "2023-01-05", "2023-01-06", "2024-01-09"])
    network, capacity = baseline(priced(tariff, january((3, 9), (9, 9), (9, 15), (10, 20), (11, 21)))).bill[1:]
    assert network.cost == close(11 * (2 * HIGH + 15 * LOW) / 17)
    assert capacity.cost == close(11 * (LOW + 3 * (HIGH - LOW) / (17 * 13)))


@covers("tariff.demand_charges.interval_minutes")
def test_a_peak_is_averaged_over_its_interval():
    charges = [{}, {"interval_minutes": 30}, {"basis": "mean-daily-peak"}]
    tariff = charged(*(each | {"price_per_kw_month": 1} for each in charges))
    lines = baseline(priced(tariff, [50, 100, 50, 50], step_minutes=15)).bill[1:]
    assert [line.billed_kw for line in lines] == close([HIGH, (HIGH + LOW) / 2, (HIGH + 3 * LOW) / 4])


def test_a_price_may_differ_by_month():
    tariff = charged({"price_per_kw_month": [3, 5, *[99] * 10]})
    assert charge_cost(tariff, by_month(100, 50), step_minutes=1440) == close(3 * HIGH + 5 * LOW)


@covers("tariff.periods.name")
def test_periods_of_one_name_and_price_are_one_zone():
    spans = [("peak", 7, 10), ("peak", 17, 21), ("shoulder", 9, 11)]
    periods = [{"name": name, "from_hour": first, "to_hour": last, "price_per_kwh": 0.3} for name, first, last in spans]
    lines = baseline(priced({"price_per_kwh": 0.1, "periods": periods}, [100], step_minutes=1440)).bill
    assert [(line.name, line.periods) for line in lines] == [("peak", [0, 1]), ("shoulder", [2]), ("", [])]
    assert [line.cost for line in lines] == close([2.1 * HIGH, 0.3 * HIGH, 1.6 * HIGH])


@covers("tariff.fixed_charge_per_month")
def test_a_fixed_charge_is_a_cost_and_changes_nothing_else():
    data = station_t([50], [THROTTLE, SPEED | {"investment": 900}], [4380], retrofit={"drive": {"fixed": 900}})
    without = audit(data)
    found = audit(data | {"tariff": data["tariff"] | {"fixed_charge_per_month": 1e9}})
    assert found.scenarios[0].cost - 6e9 == close(438 * LOW)
    assert found.scenarios[1].saving_cost == close(438 * (LOW - slowed_t(50, 40)))
    costs = {"cost", "yearly_cost", "fixed_charge_cost", "bill"}
    rest = {"fingerprint": True, "assumptions": True, "scenarios": {"__all__": costs}}
    assert found.model_dump(exclude=rest) == without.model_dump(exclude=rest)
    assert any(option.measures for option in found.retrofits)


def test_part_of_a_month_pays_its_share():
    tariff = charged({"price_per_kw_month": 31, "days": "weekdays"}, fixed_charge_per_month=62)
    found = baseline(priced(tariff, [100] * 7, step_minutes=1440))
    assert (found.demand_charge_cost, found.fixed_charge_cost) == (close(7 * HIGH), close(14))


def test_regimes_pay_for_their_highest_and_ask_where_the_decision_rests_on_it():
    charge = {"price_per_kw_month": 90, "from_hour": 17, "to_hour": 19, "months": [1, 2, 3, 4, 5, 6]}
    tariff = charged(charge, {"price_per_kw_month": 1, "basis": "mean-load"}, price_per_kwh=0.02)
    result = audit(station_t([50, 100], [THROTTLE, SPEED | {"investment": 4000}], [8000, 760], tariff=tariff))
    assert [line.cost for line in result.scenarios[0].bill[1:]] == close([540 * HIGH, (8000 * LOW + 760 * HIGH) / 730])
    assert "charges_without_times" in codes(result.warnings)
    assert [each.input for each in result.recommendation.questions] == ["peak_hours"]


def test_a_summer_week_does_not_recommend_on_a_summer_charge_all_year():
    tariff = charged({"price_per_kw_month": 90, "months": [7]}, price_per_kwh=0.02)
    data = priced(tariff, [50] * 168, "2023-07-03T00:00") | {
        "scenarios": [THROTTLE | {"name": "a"}, SPEED | {"name": "b", "investment": 8000}]
    }
    (question,) = audit(data).recommendation.questions
    saved = LOW - slowed_t(50, 40)
    assert question.input == "tariff_seasons"
    assert question.answers[1].yearly_saving_cost == close(saved * (0.02 * 8760 + 7.5 * 365 / 31), 1e-3)


def test_the_search_and_the_range_see_only_the_load_in_the_charged_hours():
    tariff = charged({"price_per_kw_month": 50, "from_hour": 12, "to_hour": 24}, price_per_kwh=0.005)
    data = station_t([1], [THROTTLE, SPEED], demand={"typical_days": [{"flow_m3h": [100, 50]}]}, tariff=tariff)
    result = audit(data | {"retrofit": {"drive": {"fixed": 3000}}})
    saving = (LOW - slowed_t(50, 40)) * (600 + 0.005 * 4380)
    assert result.retrofits[0].yearly_saving_cost == close(saving, 1e-3)
    low, high = result.scenarios[1].yearly_saving_range_cost
    assert 0.3 * saving < low < 0.95 * saving < 1.05 * saving < high < 1.7 * saving


def test_a_charge_per_megawatt_is_not_plausible():
    result = audit(station_t([50], [THROTTLE], tariff=charged({"price_per_kw_month": 9000, "basis": "mean-load"})))
    assert "implausible_demand_charge" in codes(result.warnings)


@pytest.mark.parametrize(
    ("tariff", "field"),
    [
        (charged({"price_per_kw_month": 1, "ratchet_pct": 0.8}), "demand_charges[0].ratchet_pct"),
        (charged({"price_per_kw_month": 1, "ratchet_months": 5}), "demand_charges[0].ratchet_pct"),
        (charged({"price_per_kw_month": -1}), "demand_charges[0].price_per_kw_month"),
        (charged({"price_per_kw_month": [1, 2]}), "demand_charges[0].price_per_kw_month"),
        (charged({"price_per_kw_month": 1, "basis": "peak"}), "demand_charges[0].basis"),
        (charged(*[{"price_per_kw_month": 1}] * 49), "demand_charges"),
        (charged(holidays=["01-01", "2023-02-29"]), "holidays[1]"),
        (charged(holidays=["25.12.2025"]), "holidays[0]"),
    ],
)
def test_a_fault_is_named_at_its_key(tariff, field):
    with pytest.raises(InputError) as refused:
        parse_document(station_t([50], [THROTTLE], tariff=tariff))
    assert [each.field for each in refused.value.problems] == [f"tariff.{field}"]


@pytest.mark.parametrize("basis", ["monthly-peak", "mean-daily-peak", "mean-load"])
def test_with_storage_a_trial_is_charged_for_when_it_pumps(basis):
    charges = [{"price_per_kw_month": 9, "basis": basis, "from_hour": 3, "to_hour": 7}, {"price_per_kw_month": 2}]
    data = priced(charged(*charges), [40] * 48)
    data["station"]["storage"] = {
        "side": "discharge",
        "area_m2": 200,
        "min_level_m": 0,
        "max_level_m": 3,
        "start_level_m": 2,
    }
    data["scenarios"] = [{"name": "floats", "control": "level", "levels": {"A": {"start_m": 1, "stop_m": 2.5}}}]
    study = Study.of(parse_document(data), None)
    (spec,), digest = study.document.scenarios, Digest(study.billing, 20)
    outcome = study.simulate(spec)
    run = study.simulation(spec).trials(outcome.operation.station, digest, AS_GIVEN, np.zeros(len(digest.demand.hours)))
    charged_on_digest = digest.cost(run.power, run.peak_power, run.prices) - 0.1 * digest.energy(run.power)
    assert charged_on_digest == close([study.billing.bill(outcome).demand_charge], 0.005)
