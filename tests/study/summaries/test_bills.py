import pytest
from pytest import approx

from modeling.messages import InputError
from tests.documents import audit, codes, station_t
from tests.made_up_logs import MadeUpLog

# Pump T at 100 m³/h gives 40 m at 80 %.
POWER_KW = 9.80665 * 100 * 40 / 3600 / 0.8
JANUARY_KWH, APRIL_KWH = 744 * POWER_KW, 720 * POWER_KW


def billed(months, energies, demand=None):
    document = station_t([100], [{"control": "throttle"}], bills={"month": months, "energy_kwh": energies})
    return audit(document | {"demand": demand or {"typical_days": [{"flow_m3h": [100] * 24}]}})


def test_bills_that_agree_raise_no_warning():
    result = billed(["2025-04", "2019-01"], [APRIL_KWH / 1.02, JANUARY_KWH])
    assert [(each.month, each.deviation_pct) for each in result.bills] == [
        ("2019-01", approx(0, abs=0.01)),
        ("2025-04", approx(2, abs=0.01)),
    ]
    assert "bills_disagree" not in codes(result.warnings)


@pytest.mark.parametrize(
    ("factors", "words", "decisive"),
    [((1.2, 1.2), "under the bills", True), ((0.8, 0.8), "over the bills", True), ((1.3, 0.7), "2024-04", False)],
)
def test_bills_that_disagree_do(factors, words, decisive):
    result = billed(["2024-01", "2024-04"], [factors[0] * JANUARY_KWH, factors[1] * APRIL_KWH])
    warning = next(note for note in result.warnings if note.code == "bills_disagree")
    assert words in warning.message and warning.decisive == decisive


def test_regimes_have_no_months_to_compare():
    result = billed(["2024-01"], [1000], {"regimes": {"flow_m3h": [100], "hours": [8760]}})
    assert result.bills == [] and "bills_unused" in codes(result.warnings)


def test_a_part_of_a_month_is_scaled_and_does_not_judge_the_baseline():
    log = MadeUpLog(minutes=60, rows=744 + 72)
    power = log.columns["Power (kW)"]
    bills = {"month": ["2024-02", "2024-03", "2024-04"], "energy_kwh": [1.0, power[:744].sum(), 1.0]}
    result = log.audit(log.document() | {"bills": bills})
    march, april = result.bills
    assert march.deviation_pct == approx(0, abs=0.2)
    assert (april.coverage_pct, april.predicted_kwh) == approx((10, 10 * power[744:].sum()), rel=0.005)
    assert codes(result.warnings) & {"bills_unused", "bills_partial", "bills_disagree"} == {
        "bills_unused",
        "bills_partial",
    }


@pytest.mark.parametrize(
    ("months", "energies", "field"),
    [
        (["2024-13"], [1], "bills.month[0]"),
        (["2024-01", "2024-01"], [1, 2], "bills.month[1]"),
        (["2024-01"], [1, 2], "bills.energy_kwh"),
        (["2024-01"], [0], "bills.energy_kwh[0]"),
    ],
)
def test_a_bad_bill_names_its_field(months, energies, field):
    with pytest.raises(InputError) as caught:
        billed(months, energies)
    assert caught.value.problems[0].field == field
