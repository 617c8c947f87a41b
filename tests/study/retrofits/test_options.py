import itertools
from functools import cache

import pytest
from pytest import approx

from benchmarks.made_up_audits import made_up_pump
from intake.document import parse_document
from modeling.retrofit import search
from study.audit import compute_audit, no_files
from study.study import Study
from tests.documents import audit, case, codes, pump_t, station_t
from tests.made_up_logs import MadeUpLog

THROTTLE = {"control": "throttle"}
ANNUITY = (1 - 1.08**-15) / 0.08


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setitem(search.EFFORTS, 4, search.Effort(regimes=64, work=100))


def every_measure():
    data = case("mixed_three")
    data["scenarios"] = [{"name": "today", "control": "throttle", "investment": 500, "yearly_upkeep": 100}]
    data["station"]["units"][1]["wear_factor"] = 0.9
    data["pumps"]["spare"] = made_up_pump(350, 52, 82)
    data["station"]["units"][2]["wear_factor"] = 0.8
    data["retrofit"] = {
        "drive": {"fixed": 3000, "per_kw": 90},
        "trim": {"fixed": 2500},
        "overhaul": {"fixed": 9000},
        "motor": {"per_kw": 70, "efficiency_pct": 96.5},
        "setpoint": {"head_reduction_m": 5},
        "pumps": [{"pump": "spare", "price": 25000}],
        "restaging_price": 2000,
    }
    return data


@cache
def searched():
    return audit(every_measure())


def bought(option):
    return codes(option.measures) - {"restaging"}


def test_options_are_ranked_by_npv_with_doing_nothing_among_them():
    result = searched()
    assert [option.rank for option in result.retrofits] == list(range(1, len(result.retrofits) + 1))
    assert [each.npv for each in result.retrofits] == sorted((each.npv for each in result.retrofits), reverse=True)
    assert [(each.npv, each.investment) for each in result.retrofits if not each.measures] == [(0, 0)]
    assert result.recommendation.retrofit_rank == 1
    assert len(result.retrofits) <= 16


def test_each_kind_of_measure_is_shown_alone_and_the_best_combines_several():
    options = searched().retrofits
    alone = {kind for option in options if len(bought(option)) == 1 for kind in bought(option)}
    assert alone == {"drive", "trim", "overhaul", "motor", "setpoint", "replacement", "addition"}
    assert any(codes(option.measures) == {"restaging"} for option in options)
    assert len(bought(options[0])) > 1


def test_each_option_gives_the_same_figures_as_a_scenario():
    data, options = every_measure(), searched().retrofits
    data["scenarios"] += [option.scenario for option in options]
    for option, scenario in zip(options, audit(data | {"retrofit": None}).scenarios[1:], strict=True):
        for key in ("energy_kwh", "investment", "npv", "saving_range_kwh", "payback_years", "cash_flow"):
            assert getattr(option, key) == approx(getattr(scenario, key))
        assert scenario.unmet_volume_m3 == 0


@pytest.mark.parametrize(("drive_price", "static_head"), [(2500, 25), (9000, 25), (6000, 33)])
def test_the_search_agrees_with_trying_every_option(drive_price, static_head):
    prices = {"drive": drive_price, "trim": 900, "overhaul": 5000, "restaging": 1500}
    data = station_t([45, 90, 150, 185], [THROTTLE], [2500, 3000, 2500, 760], 2, static_head, 1e-4)
    data["station"]["units"][0]["wear_factor"] = 0.9
    study = Study.of(parse_document(data), no_files)
    baseline, values = study.simulate(study.document.scenarios[0]), []
    sizes = 100, 97.5, 95
    ways = "AB", "BA", "optimal"
    for drives, a, b, overhaul, way in itertools.product(("", "A", "B", "AB"), sizes, sizes, (0, 1), ways):
        scenario = {
            "name": "tried",
            "control": "optimal" if way == "optimal" else "speed" if drives else "throttle",
            "drives": list(drives),
            "order": list(way) if way == "BA" else [],
            "changes": {
                "A": {"impeller_diameter_pct": a, "wear_factor": (0.9, 1)[overhaul]},
                "B": {"impeller_diameter_pct": b},
            },
        }
        outcome = study.simulate(study.document.scenarios[0].parse(scenario))
        counts = {"drive": len(drives), "trim": (a < 100) + (b < 100), "overhaul": overhaul, "restaging": way != "AB"}
        if outcome.unmet_volume_m3 == 0:
            saving = 0.1 * (baseline.energy_kwh - outcome.energy_kwh)
            values.append(ANNUITY * saving - sum(prices[key] * count for key, count in counts.items()))
    data["retrofit"] = {key: {"fixed": prices[key]} for key in ("drive", "trim", "overhaul")}
    data["retrofit"]["trim"]["min_diameter_pct"] = 95
    data["retrofit"]["restaging_price"] = prices["restaging"]
    assert audit(data).retrofits[0].npv == approx(max(values))


def test_a_well_sized_pump_on_mostly_static_head_is_told_to_buy_no_drive():
    data = station_t([94, 97, 100], [THROTTLE], [2000, 4000, 2760], static_head=38, resistance=2e-4)
    data["station"]["units"][0]["drive"] = {"efficiency_pct": 97}
    result = audit(data | {"retrofit": {"drive": {"fixed": 1000, "per_kw": 100}, "trim": {"fixed": 500}}})
    nothing, drive = result.retrofits
    assert (nothing.measures, bought(drive)) == ([], {"drive"})
    assert drive.npv < 0
    assert (result.recommendation.scenario, result.recommendation.retrofit_rank) == (None, None)
    assert "Buy no drive" in result.recommendation.note.message


def test_a_drive_is_priced_by_the_motor_and_one_that_is_there_costs_nothing():
    data = station_t([60, 150], [{"control": "speed", "drives": ["A"]}], [4380, 4380], 2, 25)
    data["station"]["units"][1]["motor"] = {"efficiency_pct": 92, "rated_power_kw": 22}
    options = audit(data | {"retrofit": {"drive": {"fixed": 100, "per_kw": 10}}}).retrofits
    assert (options[0].scenario["drives"], options[0].investment) == (["A", "B"], 100 + 10 * 22)


def test_a_brief_peak_of_a_long_series_limits_the_trim():
    flows = [60 + hour % 24 for hour in range(2000)]
    flows[700] = 110
    data = station_t(flows, [THROTTLE], static_head=30, retrofit={"trim": {"fixed": 10}})
    best = audit(data).retrofits[0]
    # At 110 m³/h a diameter D gives 50·D² − 12.1 m, which is 30 m from D = 0.918.
    assert best.scenario["changes"]["A"]["impeller_diameter_pct"] == 92.5
    assert best.unmet_volume_m3 == 0


def test_where_the_baseline_falls_short_no_option_falls_shorter():
    data = station_t([60, 130], [THROTTLE], [8000, 760], retrofit={"trim": {"fixed": 10}, "drive": {"fixed": 10}})
    result = audit(data)
    assert {option.unmet_volume_m3 for option in result.retrofits} == {result.scenarios[0].unmet_volume_m3}
    assert {kind for option in result.retrofits for kind in bought(option)} == {"drive"}


@pytest.mark.parametrize(("hours", "offered"), [(100, True), (2000, False)])
def test_running_further_outside_the_limits_is_flagged_and_much_of_it_is_refused(hours, offered):
    pump = pump_t(limits={"max_flow_m3h": 110})
    data = station_t([70, 108], [THROTTLE], [8760 - hours, hours], static_head=20, pump=pump)
    options = audit(data | {"retrofit": {"trim": {"fixed": 10}}}).retrofits
    trims = [option for option in options if bought(option)]
    assert bool(trims) == offered
    assert all("further_outside_limits" in codes(option.warnings) for option in trims)


def test_a_budget_is_kept():
    data = station_t([60, 150], [THROTTLE], [4380, 4380], 2, 25, retrofit={"drive": {"fixed": 100}, "budget": 150})
    assert max(option.investment for option in audit(data).retrofits) == 100


def test_options_build_on_the_baselines_own_changes():
    today = THROTTLE | {"changes": {"A": {"impeller_diameter_pct": 96}}, "head_reduction_m": 1, "order": ["A"]}
    retrofit = {"trim": {"min_diameter_pct": 90}, "setpoint": {"head_reduction_m": 2}}
    best = audit(station_t([100], [today], [8760], 2, 33, retrofit=retrofit)).retrofits[0].scenario
    assert (best["changes"], best["head_reduction_m"]) == ({"A": {"impeller_diameter_pct": 91}}, 3)
    assert best["order"] == ["A"]


def test_a_cycling_station_is_restaged_without_losing_its_storage():
    data = station_t([50], [{"control": "cycle"}], [8760], 2, retrofit={})
    data["station"]["units"][0]["wear_factor"] = 0.8
    best = audit(data).retrofits[0]
    assert (best.scenario["control"], best.scenario["order"]) == ("cycle", ["B", "A"])
    assert best.saving_kwh == approx(best.energy_kwh * (1 / 0.8 - 1))


def test_a_shaft_curve_does_not_win_by_leaving_out_the_motor():
    flows = [25, 50, 75, 100, 125, 150]
    heads = [50 - 0.001 * flow**2 for flow in flows]
    powers = [9.80665 / 3600 * head / (0.016 - 0.00008 * flow) / 0.95 for flow, head in zip(flows, heads, strict=True)]
    pump = {"curve": {"flow_m3h": flows, "head_m": heads, "electrical_power_kw": powers}}
    data = station_t(
        [100], [THROTTLE], [8760], pump=pump, static_head=35, retrofit={"pumps": [{"pump": "bare", "price": 1}]}
    )
    del data["station"]["units"][0]["motor"]
    data["pumps"]["bare"] = pump_t()
    assert all(option.saving_kwh < 0.01 * option.energy_kwh for option in audit(data).retrofits)


def test_an_unpriced_drive_does_not_beat_the_search():
    scenarios = [THROTTLE, {"control": "speed", "drives": ["A"]}]
    data = station_t([60], scenarios, [8760], static_head=25)
    assert "No investment is given" in audit(data).recommendation.note.message
    assert audit(data | {"retrofit": {"drive": {"fixed": 900}}}).recommendation.retrofit_rank == 1


def test_with_a_log_drives_are_paid_for_and_an_overhaul_comes_with_a_caution():
    log = MadeUpLog(rows=300, wear=(0.8, 0.85, 0.7))
    options = log.audit(log.document() | {"retrofit": {"overhaul": {"fixed": 50}, "drive": {"fixed": 1}}}).retrofits
    assert {kind for option in options for kind in bought(option)} == {"overhaul"}
    assert options[0].scenario["drives"] == log.names
    # Two of the three units suffice, so B, the least worn, is the one to keep as it is.
    (changes,) = [each.scenario["changes"] for each in options if each.investment == 50]
    assert changes in ({"A": {"wear_factor": 1}}, {"C": {"wear_factor": 1}})
    assert "shortfall_as_wear" in codes(options[0].warnings)


def test_progress_rises_and_an_exception_from_it_cancels():
    class Cancelled(Exception):
        pass

    shares = []

    def progress(share):
        shares.append(share)
        if len(shares) == 40:
            raise Cancelled

    with pytest.raises(Cancelled):
        compute_audit(parse_document(every_measure()), progress=progress)
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] < 0.5
