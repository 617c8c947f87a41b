import pytest

from tests.documents import audit, codes
from tests.study.checks.audits import asked, decisive, drive_audit, saving_kwh

PEAK = {"from_hour": 8, "to_hour": 20}


@pytest.mark.parametrize(
    ("tariff", "warned"),
    [
        ({"currency": "EUR", "price_per_kwh": 6.8}, True),
        ({"currency": "€", "price_per_kwh": 0}, True),
        ({"currency": "руб.", "price_per_kwh": 6800}, True),
        ({"currency": "RUB", "price_per_kwh": 6.8}, False),
        ({"currency": "doubloons", "price_per_kwh": 6.8}, False),
        ({"currency": "", "price_per_kwh": 6.8}, False),
        ({"currency": "USD", "price_per_kwh": 0.1, "periods": [PEAK | {"price_per_kwh": 16}]}, True),
        ({"currency": "USD", "price_per_kwh": 0.1, "periods": [PEAK | {"price_per_kwh": 0}]}, False),
    ],
)
def test_a_price_is_judged_by_its_currency(tariff, warned):
    assert ("implausible_price" in decisive(audit(drive_audit(tariff=tariff)))) == warned


def test_a_price_file_is_judged():
    data = drive_audit(tariff={"currency": "EUR", "prices": {"file": "p.csv"}})
    rows = "".join(f"2024-01-01 {hour:02}:00,{60 + hour}\n" for hour in range(24))
    assert "implausible_price" in decisive(audit(data, {"p.csv": f"Time,Price (EUR/kWh)\n{rows}".encode()}))


def test_a_wrong_price_holds_back_the_advice_only_where_it_decides():
    in_cents = {"currency": "EUR", "price_per_kwh": 6.8}
    assert asked(drive_audit(payback=2, tariff=in_cents)) == []
    (question,) = audit(drive_audit(payback=20, tariff=in_cents)).recommendation.questions
    assert question.answers[1].yearly_saving_cost == pytest.approx(0.068 * saving_kwh(80, 20), rel=0.01)
    assert asked(drive_audit(payback=2, tariff={"currency": "EUR", "price_per_kwh": 0.0001})) == ["price"]


@pytest.mark.parametrize("investment", [0, 9])
@pytest.mark.parametrize(("head", "questions"), [(20, []), (43.3, ["drive_price"])])
def test_a_drive_for_nothing(investment, head, questions):
    data = drive_audit(head=head)
    data["scenarios"][1]["investment"] = investment
    assert "implausible_investment" in decisive(audit(data))
    assert asked(data) == questions


def test_a_drive_that_is_there_already_costs_nothing():
    data = drive_audit()
    data["scenarios"][0]["drives"], data["scenarios"][1]["investment"] = ["A"], 0
    assert "implausible_investment" not in codes(audit(data).scenarios[1].warnings)


@pytest.mark.parametrize(("rated", "fault"), [(1.5, "too small"), (18.5, None), (1850, "too large")])
def test_a_motor_of_the_wrong_size(rated, fault):
    data = drive_audit()
    data["station"]["units"][0]["motor"] = {"efficiency_pct": 92, "rated_power_kw": rated}
    found = [note.message for note in audit(data).warnings if note.code == "implausible_motor"]
    assert [fault in text for text in found] == [True] * bool(fault)


def test_other_values_in_the_wrong_unit():
    data = drive_audit(economics={"discount_rate_pct": 0.08})
    data["station"]["units"][0]["drive"] = {"efficiency_pct": 3}
    data["tariff"]["demand_charge_per_kw_month"] = 9000
    assert decisive(audit(data)) >= {"implausible_discount", "implausible_efficiency", "implausible_demand_charge"}
