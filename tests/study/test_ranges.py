from functools import cache

import numpy as np
import pytest
from pytest import approx

from benchmarks.made_up_audits import hourly_year
from benchmarks.range_coverage import EXPERIMENTS, coverage, noisy_tests
from intake.document import parse_document
from modeling.speed_models.affinity import Affinity
from modeling.speed_models.pospelov_3 import Pospelov3
from study.audit import compute_audit
from study.builders.station import StationBuilder
from study.builders.tolerances import build_tolerances
from study.study import Study
from tests.documents import audit, case, codes, pump_t, station_t
from tests.made_up_logs import MadeUpLog

EXACT = {"head_pct": 0, "efficiency_pct": 0, "static_head_pct": 0, "flow_pct": 0}
THROTTLE, CYCLE, DRIVE = {"control": "throttle"}, {"control": "cycle"}, {"control": "speed", "drives": ["A"]}


@cache
def drive_of(name):
    return audit(case(name)).scenarios[-1]


def width(scenario):
    return np.ptp(scenario.saving_range_kwh)


def bars(scenario):
    return {bar.input: (bar.low_kwh, bar.high_kwh) for bar in scenario.sensitivity}


def test_without_tests_the_range_spans_affinity_and_pospelovs_models():
    low, high = drive_of("single_sarbu_borza").saving_range_kwh
    for other in ("single_affinity", "single_pospelov_2", "single_pospelov_3"):
        assert low < drive_of(other).saving_kwh < high


def test_with_exact_inputs_only_the_speed_models_are_left():
    drive = audit(case("single_sarbu_borza") | {"uncertainty": EXACT}).scenarios[1]
    ends = drive_of("single_pospelov_2").saving_kwh, drive_of("single_affinity").saving_kwh
    assert drive.saving_range_kwh == approx(ends)
    assert bars(drive) == {"speed_model": approx(ends)}
    assert "Test “main” at" in drive.measure_next.message


def test_a_multistage_pump_is_spared_the_parameters_of_single_stage_ones():
    data = case("single_sarbu_borza")
    data["pumps"]["main"]["stages"] = 3
    assert audit(data).scenarios[1].saving_range_kwh[0] > drive_of("single_pospelov_3").saving_kwh


def test_every_figure_lies_in_its_range_and_the_baseline_has_none():
    baseline, *others = audit(case("mixed_three")).scenarios
    assert (baseline.saving_range_kwh, baseline.sensitivity, baseline.measure_next) == ((0, 0), [], None)
    for each in others:
        assert each.saving_range_kwh[0] < each.saving_kwh < each.saving_range_kwh[1]
        assert each.yearly_saving_range_cost == approx(0.12 * np.array(each.saving_range_kwh))
        assert each.payback_range_years == approx(each.investment / np.array(each.yearly_saving_range_cost[::-1]))
        widths = [abs(high - low) for low, high in bars(each).values()]
        assert widths == sorted(widths, reverse=True)
        assert each.measure_next.code == each.sensitivity[0].input


def test_the_range_follows_the_seed_and_not_the_other_scenarios():
    data = case("single_sarbu_borza")
    data["scenarios"].insert(1, {"name": "cycle", **CYCLE})
    usual = drive_of("single_sarbu_borza").saving_range_kwh
    assert audit(data).scenarios[2].saving_range_kwh == usual
    reseeded = audit(data | {"uncertainty": {"seed": 1}}).scenarios[2].saving_range_kwh
    assert reseeded != usual
    assert reseeded == approx(usual, rel=0.02)


def test_the_range_narrows_as_tests_are_added():
    data = case("single_sarbu_borza")
    true_pump = StationBuilder.of(parse_document(data)).pumps["main"].pump
    widths = [width(drive_of("single_sarbu_borza"))]
    for count in (2, 24):
        data["pumps"]["main"] |= {"speed_model": {"name": "auto"}}
        data["pumps"]["main"]["tests"] = noisy_tests(true_pump, count, np.random.default_rng(1))
        widths.append(width(audit(data).scenarios[1]))
    assert widths[0] > 1.5 * widths[1] > 1.5 * widths[2]


def test_an_error_in_efficiency_alone_scales_the_saving():
    cycle = audit(station_t([50], [THROTTLE, CYCLE], uncertainty=EXACT | {"efficiency_pct": 10})).scenarios[1]
    # 10 % is 1.96 standard deviations, and the middle 90 % of a normal law lie within 1.645.
    factor = 1.1 ** (1.645 / 1.96)
    assert cycle.saving_range_kwh == approx((cycle.saving_kwh / factor, cycle.saving_kwh * factor), rel=0.004)


@pytest.mark.parametrize("scenario", [CYCLE, DRIVE, {"control": "bypass"}])
@pytest.mark.parametrize("static_head", [0, 25])
def test_a_bar_ends_at_the_saving_of_the_station_with_that_input_changed(scenario, static_head):
    def result(head=1.0, static=1.0, flow=1.0):
        pump = pump_t()
        pump["curve"]["head_m"] = [head * each for each in pump["curve"]["head_m"]]
        flows = [70 * flow, 85 * flow]
        blocks = {"static_head": static * static_head, "resistance": (42 - static_head) / 1e4, "pump": pump}
        return audit(station_t(flows, [THROTTLE, scenario], **blocks)).scenarios[1]

    found = bars(result())
    assert found["head"][1] == approx(result(head=1.03).saving_kwh, rel=1e-3)
    assert found["flow"][0] == approx(result(flow=1 / 1.03).saving_kwh, rel=1e-3)
    if static_head:
        assert found["static_head"][1] == approx(result(static=1.05).saving_kwh, rel=1e-3)


def test_a_station_at_the_edge_of_its_capacity_gets_no_false_saving():
    drive = audit(station_t([100], [THROTTLE, DRIVE], hours=[1000])).scenarios[1]
    assert drive.saving_range_kwh[0] == approx(0, abs=1)
    # With every tolerance in its favour the pump has 5 m of its 40 m to spare.
    assert 0 < drive.saving_range_kwh[1] < drive.energy_kwh * 5 / 40


def test_a_trim_that_may_fall_short_is_compared_on_equal_volumes_and_flagged():
    trim = {**THROTTLE, "changes": {"A": {"impeller_diameter_pct": 90}}}
    baseline, trimmed = audit(station_t([100], [THROTTLE, trim], static_head=30.3)).scenarios
    assert trimmed.unmet_volume_m3 == 0
    # The trim's own rule of thumb is a separate term, which adds in squares.
    whole, own = (np.array(ends) / trimmed.saving_kwh - 1 for ends in (trimmed.saving_range_kwh, bars(trimmed)["trim"]))
    assert whole[0] < 0 < whole[1] and (np.sqrt(whole**2 - own**2) < 0.2).all() and (np.abs(own) < 0.2).all()
    assert "little_margin" in codes(trimmed.warnings) - codes(baseline.warnings)


def test_a_saving_that_may_vanish_has_no_longest_payback():
    data = station_t([97], [THROTTLE, DRIVE | {"investment": 500}], hours=[8760])
    data["station"]["units"][0]["drive"] = {"efficiency_pct": 99.5}
    drive = audit(data).scenarios[1]
    assert drive.payback_range_years[0] < drive.payback_years
    assert drive.payback_range_years[1] is None
    assert "may_not_pay" in codes(drive.warnings)


def test_a_new_pump_has_an_error_of_its_own():
    data = station_t([80], [THROTTLE, {**THROTTLE, "changes": {"A": {"pump": "twin"}}}])
    data["pumps"]["twin"] = pump_t()
    twin = audit(data | {"uncertainty": EXACT | {"efficiency_pct": 3}}).scenarios[1]
    half = twin.energy_kwh * 0.03 * 2**0.5 * 1.645 / 1.96
    assert twin.saving_range_kwh == approx((-half, half), rel=0.06)


def test_a_nameplate_is_taken_to_be_eight_percent_off_unless_more_is_given():
    def width_at(percent):
        blocks = {"pump": {"nameplate": {"flow_m3h": 100, "head_m": 40}}, "static_head": 35}
        blocks["uncertainty"] = {"head_pct": percent, "efficiency_pct": percent}
        return width(audit(station_t([50], [THROTTLE, CYCLE], **blocks)).scenarios[1])

    assert width_at(3) == width_at(8) < width_at(9)


def test_a_series_under_a_demand_charge_has_its_cost_inside_the_range():
    data = case("single_sarbu_borza") | {"demand": {"file": "flows.csv"}}
    data["tariff"] |= {
        "demand_charge_per_kw_month": 9,
        "periods": [{"from_hour": 22, "to_hour": 6, "price_per_kwh": 0}],
    }

    def drive(**blocks):
        table = hourly_year(np.random.default_rng(0), 760)
        return compute_audit(parse_document(data | blocks), lambda name: table).scenarios[1]

    found = drive(uncertainty=EXACT).yearly_saving_range_cost[1]
    data["pumps"]["main"]["speed_model"] = {"name": "affinity"}
    assert found == approx(drive().yearly_saving_cost, rel=1e-3)


def test_a_log_leaves_the_meters_and_the_speed_model_in_doubt():
    log = MadeUpLog(rows=300)
    best = log.audit(scenarios=[{"name": "best", "control": "optimal", "drives": log.names}]).scenarios[1]
    assert best.saving_range_kwh[0] < best.saving_kwh < best.saving_range_kwh[1]
    assert set(bars(best)) == {"calibration", "efficiency", "shape", "speed_model"}


def test_a_log_rules_out_speed_models_that_would_need_a_pump_better_than_new():
    log = MadeUpLog(rows=300, wear=(1, 1, 1))
    study = Study.of(parse_document(log.document()), lambda name: log.csv())
    models = build_tolerances(study).pumps["T"].models
    assert Affinity() in models
    assert Pospelov3(gamma=0.5) not in models


@pytest.mark.parametrize("name", ["On and off", "Drives, no tests, truly affinity"])
def test_the_range_holds_the_truth_about_nine_times_in_ten(name):
    held, _ = coverage(EXPERIMENTS[name], stations=60, seed=1)
    # Of 60 draws at 90 %, from 49 to 59 hold, 99 times in 100.
    assert 49 <= round(60 * held) <= 59
