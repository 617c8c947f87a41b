import re

import pytest
from pytest import approx

from study.checks import registry
from tests.documents import audit, codes, pump_t, shaft_t, slowed_t, station_t
from tests.needs import ROOT
from tests.study.checks.audits import YEAR, asked, bars, decisive, drive_audit, saving_kwh, static_alone


def test_a_complete_audit_has_no_doubt():
    result = audit(drive_audit())
    assert result.recommendation.scenario == "drive"
    assert not result.recommendation.questions and not decisive(result)
    assert not bars(result.scenarios[1]).keys() & {"drive_loss", "motor", "staging", "friction"}


def test_an_assumed_drive_loss_widens_the_range_by_its_square():
    data = drive_audit()
    data["station"]["units"][0]["drive"] = {"efficiency_pct": 97}
    known = audit(data).scenarios[1]
    del data["station"]["units"][0]["drive"]
    result = audit(data)
    drive = result.scenarios[1]
    spread = 0.02 * drive.energy_kwh
    assert bars(drive)["drive_loss"] == pytest.approx((drive.saving_kwh - spread, drive.saving_kwh + spread))
    above = known.saving_range_kwh[1] - known.saving_kwh
    assert drive.saving_range_kwh[1] - drive.saving_kwh == pytest.approx((above**2 + spread**2) ** 0.5, rel=0.05)
    assert "drive" in codes(result.assumptions) and not decisive(result)


def test_a_missing_motor_is_listed_and_in_the_range():
    data = drive_audit()
    del data["station"]["units"][0]["motor"]
    result = audit(data)
    assert "motor" in codes(result.assumptions)
    assert result.scenarios[1].saving_range_kwh[1] > bars(result.scenarios[1])["motor"][1] > saving_kwh(80, 20) / 0.85


def test_friction_that_can_reverse_the_decision_is_asked_for():
    advice = audit(static_alone(flow=100, payback=4)).recommendation
    assert (advice.scenario, advice.retrofit_rank, advice.note.decisive) == (None, None, True)
    assert "friction" in advice.note.message and "Change nothing" not in advice.note.message
    (question,) = advice.questions
    # The pump gives 40 m at its best flow, so 20 m are to spare.
    expected = [saving_kwh(100, head) for head in (20, 30, 39)]
    assert [each.yearly_saving_kwh for each in question.answers] == pytest.approx(expected, rel=0.01)
    assert [each.scenario for each in question.answers] == ["drive", "drive", None]
    assert question.answers[1].payback_years == pytest.approx(4 * expected[0] / expected[1], rel=0.01)


def test_a_likely_set_point_is_only_spread():
    result = audit(static_alone(flow=100, head=30, payback=6))
    assert result.recommendation.scenario == "drive"
    assert bars(result.scenarios[1])["friction"][0] == pytest.approx(saving_kwh(100, 35), rel=0.01)
    assert result.scenarios[1].saving_range_kwh[0] < saving_kwh(100, 35)


def test_change_nothing_is_not_said_where_an_answer_makes_a_measure_pay_well():
    data = drive_audit(payback=3)
    data["tariff"]["price_per_kwh"] = 0.01
    assert audit(data).recommendation.note.message.startswith("Change nothing")
    data["tariff"]["price_per_kwh"] = 0.001
    (question,) = audit(data).recommendation.questions
    assert [each.scenario for each in question.answers[:2]] == [None, "drive"]
    assert question.answers[1].payback_years == pytest.approx(3, rel=0.01)


def two_units(last_flow):
    flows = [0, 25, 50, 75, last_flow]
    curve = {"flow_m3h": flows, "head_m": [50 - 0.001 * flow**2 for flow in flows]}
    curve["efficiency_pct"] = [1.6 * flow - 0.008 * flow**2 for flow in flows]
    drives = {"name": "drives", "control": "speed", "drives": ["A", "B"], "investment": 20000}
    return station_t([118], [{"control": "throttle"}, drives], [YEAR], 2, static_head=33, pump=pump_t(curve=curve))


def test_staging_that_is_guessed_is_asked_for_by_its_key():
    (question,) = audit(two_units(110)).recommendation.questions
    assert question.input == "staging"
    assert "B" in question.question.message and "staging_flows_m3h" in question.question.message
    late, early = (YEAR * (power - slowed_t(118, 33)) for power in (shaft_t(118), 2 * shaft_t(59)))
    assert [each.yearly_saving_kwh for each in question.answers] == pytest.approx([late, late, early], abs=1000)


def test_given_staging_flows_close_the_doubt():
    data = two_units(110)
    data["scenarios"][0]["staging_flows_m3h"] = [110]
    result = audit(data)
    assert (result.recommendation.scenario, result.recommendation.questions) == ("drives", [])
    assert "staging" not in codes(result.assumptions) | set(bars(result.scenarios[1]))
    assert "staging_in_doubt" not in decisive(result)


def test_a_third_unit_with_no_staging_flow_is_still_in_doubt():
    data = two_units(110)
    data["station"]["units"].append(data["station"]["units"][0] | {"name": "C"})
    data["demand"]["regimes"]["flow_m3h"] = [236]
    data["scenarios"][0]["staging_flows_m3h"] = [110]
    (warning,) = [each for each in audit(data).scenarios[1].warnings if each.code == "staging_in_doubt"]
    assert "flow C starts" in warning.message


def test_staging_that_cannot_matter_is_not_warned_of():
    data = two_units(110)
    data["demand"]["regimes"]["flow_m3h"] = [70]
    result = audit(data)
    assert "staging" in codes(result.assumptions) and "staging_in_doubt" not in decisive(result)


def test_a_marginal_measure_is_still_recommended():
    data = drive_audit(payback=8.5)
    result = audit(data)
    assert (result.recommendation.scenario, decisive(result)) == ("drive", {"may_not_pay"})


def test_retrofit_options_are_judged_too():
    data = static_alone(flow=100)
    data |= {"scenarios": data["scenarios"][:1], "retrofit": {"drive": {"fixed": 0.4 * saving_kwh(100, 20)}}}
    result = audit(data)
    assert result.recommendation.retrofit_rank is None
    assert result.recommendation.questions[0].retrofit_rank == 1
    assert "friction" in bars(result.retrofits[0])


@pytest.mark.parametrize(("factor", "questions"), [(1.0, []), (0.6, ["bills"])])
def test_a_model_that_fails_against_the_bills_recommends_nothing(factor, questions):
    data = drive_audit(demand={"typical_days": [{"flow_m3h": [80]}]})
    data["bills"] = {"month": ["2024-01"], "energy_kwh": [factor * 744 * shaft_t(80)]}
    advice = audit(data).recommendation
    assert [each.input for each in advice.questions] == questions
    assert (advice.scenario is None) == bool(questions)
    for question in advice.questions:
        assert question.answers[1].yearly_saving_kwh == pytest.approx(factor * saving_kwh(80, 20), rel=0.01)


def test_the_manuals_doubt_works(monkeypatch):
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs" / "checks.md").read_text(), re.DOTALL)[1], names)
    monkeypatch.setattr(registry, "DOUBTS", (names["doubts"],))
    data = drive_audit(fluid={})
    assert bars(audit(data).scenarios[1])["liquid"][1] == pytest.approx(1.2 * saving_kwh(80, 20), rel=0.01)
    assert asked(data) == []


def test_a_trim_may_cost_no_efficiency_or_twice_as_much():
    trim = {"control": "throttle", "changes": {"A": {"impeller_diameter_pct": 90}}}
    data = station_t([90], [{"control": "throttle"}, trim], static_head=20)
    as_by_affinity = 0.9**3 * shaft_t(100)
    low, high = bars(audit(data).scenarios[1])["trim"]
    assert low == approx(shaft_t(90) - as_by_affinity / 0.95, rel=1e-3)
    assert high == approx(shaft_t(90) - min(as_by_affinity, 0.9**3.5 * shaft_t(90 / 0.9**1.5) / 0.975), rel=1e-3)


def test_the_range_allows_for_a_reserve_in_todays_staging():
    drives = {"control": "speed", "drives": ["A", "B"]}
    data = station_t([100, 200], [{"control": "throttle"}, drives], units=2, static_head=35)
    found = audit(data).scenarios[1]
    low, high = bars(found)["early_staging"]
    assert (low, high - low) == approx((found.saving_kwh, 2 * shaft_t(50) - shaft_t(100)), rel=1e-3)
