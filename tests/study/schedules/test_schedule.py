import json

import numpy as np
import pytest
from pytest import approx

from benchmarks.schedule_cases import made_up_series, series_files, unlike_units
from benchmarks.schedule_replay import replay
from benchmarks.schedules import WORKED_CASES, worked_case
from intake.document import parse_document
from languages.locale import Locale
from modeling.messages import InputError
from reporting.headline import recommended
from reporting.summary import render_summary
from study.audit import compute_audit
from tests.documents import audit, codes, pump_t, shaft_t
from tests.storage_documents import level, schedule_of, tank_t

NIGHT = {"price_per_kwh": 0.2, "periods": [{"from_hour": 0, "to_hour": 6, "price_per_kwh": 0.05}]}


def schedule(**rules):
    return {"name": "plan", "control": "schedule", "rules": {"step_minutes": 60} | rules}


@pytest.mark.parametrize("drives", [False, True])
def test_the_tower_is_as_cheap_as_recomputed_and_holds_in_epanet(drives):
    case = worked_case("tower", drives)
    found = case.planned()
    assert found.cost == approx(case.recomputed, rel=3e-3)
    again = replay(case.document, found.storage.stretches, case.minutes, case.demand, case.prices, seconds=60)
    assert (again.cost, again.past_limits_m) == (approx(found.cost, rel=2e-3), approx(0, abs=0.03))


@pytest.fixture(scope="module")
def tower():
    data = json.loads((WORKED_CASES / "tower.json").read_text())
    return audit(data | {"scenarios": data["scenarios"][:2]})


def test_only_the_saving_without_foresight_is_recommended(tower):
    plan = tower.scenarios[1]
    left = plan.storage.schedule.without_foresight
    assert 0.7 * plan.saving_cost < left.saving_cost < 0.99 * plan.saving_cost
    assert 1 <= left.lowest_level_m < left.highest_level_m <= 6
    assert (recommended(tower).name, recommended(tower).npv) == ("schedule", left.npv)


def test_the_rules_stand_beside_the_saving(tower):
    after_figures = render_summary(tower, Locale()).split("\n\n")[3]
    assert after_figures.startswith("Under the rules: steps of 60 min. The schedule knows the future")


def test_a_plan_that_pays_only_with_foresight_is_not_recommended():
    # The last evening draws 350 m³ more than the unit gives, and no earlier day tells so.
    result = audit(tank_t([40] * 66 + [275] * 2 + [0] * 4, [level(), schedule()], tariff=NIGHT))
    plan = result.scenarios[1]
    assert plan.unmet_volume_m3 == 0
    assert plan.storage.schedule.without_foresight.npv < 0 < plan.npv
    assert result.recommendation.scenario != "plan"


def test_a_plan_that_holds_the_levels_only_with_foresight_says_so():
    # The draw stops just when the cheap hours have filled the tank, and a unit must run on.
    flows = [143] * 54 + [0] * 3 + [143] * 15
    plan = audit(tank_t(flows, [schedule(never_stop=True)], units=2, tariff=NIGHT)).scenarios[0]
    assert (plan.unmet_volume_m3, plan.as_reached()) == (0, None)
    assert "not_reachable" in codes(plan.warnings)


def test_rules_that_cannot_be_met_are_named_with_the_time():
    # From noon the tank gains 55 m³ an hour, and its 300 m³ of room are used up within the hour from 17:00.
    data = tank_t([100] * 12 + [45] * 12, [schedule(never_stop=True, min_rest_minutes=120, max_flow_m3h=500)])
    with pytest.raises(
        InputError, match=r"past 2025-03-03 17:00 .* under: a unit always runs \(never_stop\)\."
    ) as error:
        audit(data)
    assert "rules.never_stop" in str(error.value)


def test_two_rules_that_conflict_are_both_named():
    # One unit at full speed fills the tank, and one that is slowed to the demand gives too little.
    rules = {"never_stop": True, "min_flow_m3h": 90, "min_rest_minutes": 120}
    data = tank_t([70] * 48, [schedule(**rules) | {"drives": ["A"]}])
    with pytest.raises(InputError, match=r"under: at least 90.*\(min_flow_m3h\), a unit always runs \(never_stop\)\."):
        audit(data)


def test_a_step_too_long_for_the_storage_is_named():
    with pytest.raises(InputError, match="In steps of 60 min no plan"):
        audit(tank_t([50] * 24, [schedule()], storage={"area_m2": 5}))


def test_a_demand_beyond_the_station_is_unmet_and_not_refused():
    found = audit(tank_t([150] * 6, [schedule()])).scenarios[0]
    assert found.unmet_volume_m3 == approx(200, rel=1e-3)


def test_the_daily_level_is_waived_where_the_demand_forbids_it():
    found = audit(tank_t([0.5] * 24 + [40] * 24, [schedule(daily_level_m=0.5)])).scenarios[0]
    (waived,) = (note.message for note in found.warnings if note.code == "daily_level_waived")
    assert "2025-03-03. Days in all: 1 of 2" in waived
    assert found.storage.lowest_level_m <= 0.5


def test_eight_unlike_units_are_planned_and_nine_refused():
    files = series_files("2025-03-03T00:00", 30, *made_up_series(1, 2000))
    eight, nine = (data | {"scenarios": data["scenarios"][1:]} for data in (unlike_units(n, False) for n in (8, 9)))
    assert audit(eight, files).scenarios[0].unmet_volume_m3 == 0
    with pytest.raises(InputError, match="512 different sets, and a schedule takes up to 256"):
        audit(nine, files)


def test_a_long_plan_tells_its_progress_and_can_be_cancelled():
    document, shares = parse_document(tank_t([40] * 24 * 20, [schedule()], tariff=NIGHT)), []
    compute_audit(document, progress=shares.append)
    assert shares == sorted(shares)
    assert np.diff(shares).max() < 0.05

    def cancel(share):
        if share > 0.3:
            raise InterruptedError(share)

    with pytest.raises(InterruptedError, match=r"^0\.3"):
        compute_audit(document, progress=cancel)


def test_the_trials_of_a_range_can_be_cancelled_too():
    shares = []
    compute_audit(parse_document(tank_t([40] * 12, [level(), schedule()])), progress=shares.append)
    assert shares.count(shares[-2]) > 10


def test_a_plan_keeps_the_stated_lowest_speed_though_the_log_ran_slower():
    # At 0.8 of its speed pump T gives 77.5 m³/h against 26 m, and the least kWh/m³ is near that speed.
    flow = (1000 * (50 * 0.8**2 - 26)) ** 0.5
    rows = [f"2025-03-03 {hour:02}:00,{flow},{shaft_t(flow, 0.8)},40,2" for hour in range(24)]
    scenarios = [{"control": "as-logged", "drives": ["A"]}, schedule() | {"drives": ["A"]}]
    data = tank_t([0], scenarios, static_head=26, pump=pump_t(limits={"min_speed": 0.9}))
    columns = {"flow": "Flow (m3/h)", "power": "Power (kW)", "frequency": "Frequency (Hz)"}
    log = {"file": "log.csv", "time": "Time", "rated_frequency_hz": 50, "discharge_level": "Level (m)"}
    data |= {"demand": None, "log": log | {"units": {"A": columns}}}
    text = "\n".join([",".join(["Time", *columns.values(), "Level (m)"]), *rows])
    speeds = schedule_of(audit(data, {"log.csv": text.encode()}))["speed A"]
    assert 0.9 <= speeds[speeds > 0].min() < 0.92
