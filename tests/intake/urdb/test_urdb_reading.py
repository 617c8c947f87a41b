import json

import numpy as np
import pytest
from pytest import approx

from intake.urdb import read_urdb
from modeling.messages import InputError
from pumpaudit.cli import main
from study.builders.tariff import build_tariff
from tests.intake.urdb.records import as_file, record


def read(**changes):
    return read_urdb(as_file(record(**changes)))


@pytest.mark.parametrize("seed", range(3))
def test_any_schedule_comes_back_hour_for_hour(seed):
    random = np.random.default_rng(seed)
    days = np.repeat(random.integers(0, 3, (4, 8)), 3, axis=1)[random.integers(0, 4, (12, 2))]
    schedules = {
        f"{kind}{day}schedule": days[:, at].tolist()
        for kind in ("energy", "demand")
        for at, day in enumerate(["weekday", "weekend"])
    }
    tariff, _ = build_tariff(read(**schedules), None)
    prices = np.array([*(each.price_per_kwh for each in tariff.periods), tariff.price_per_kwh])
    assert prices[tariff.timetable][..., ::4] == approx(np.array([0.08, 0.11, 0.2])[days])
    for period in (1, 2):
        assert (tariff.demand_charges[period].timetable[..., ::4] == (days == period)).all()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_record_is_read_bare_in_a_list_or_as_the_api_gives_it(encoding):
    assert read_urdb(json.dumps(record()).encode(encoding)) == read_urdb(json.dumps([record()]).encode()) == read()
    assert read().not_modelled == []


def test_older_and_other_forms_of_ratchets_fixed_charges_and_units():
    summer = read(lookbackpercent=0.75, lookbackmonths=[0] * 6 + [1, 1] + [0] * 4).demand_charges[0]
    assert (summer.ratchet_pct, summer.ratchet_months, summer.ratchet_set_in) == (75, 11, [7, 8])
    assert read(demandratchetpercentage=[0.6] * 12).demand_charges[0].ratchet_pct == 60
    assert read(fixedchargefirstmeter=1.2, fixedchargeunits="$/day").fixed_charge_per_month == approx(36.5)
    assert read(flatdemandunit="hp").demand_charges[0].price_per_kw_month[0] == approx(6 / 0.7457, rel=1e-5)
    assert read(flatdemandunit="kW daily").demand_charges[0].price_per_kw_month[:2] == [186, 168]
    assert {each.interval_minutes for each in read(demandwindow=30).demand_charges} == {30}
    assert read(fueladjustmentsmonthly=[0.02] * 12).price_per_kwh == approx(0.1)


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"flatdemandstructure": [[{"rate": 0, "max": 50}, {"rate": 7}]] * 2}, "demand-tiers"),
        ({"annualmincharge": 900}, "minimum-bill"),
        ({"demandreactivepowercharge": 0.5}, "reactive-power"),
        ({"coincidentratestructure": [[{"rate": 4}]]}, "coincident-peak"),
        ({"demandrateunit": "kVA"}, "demand-unit"),
        ({"demandwindow": 20}, "demand-interval"),
        ({"lookbackpercent": 0.8, "lookbackrange": 11, "flatdemandstructure": None}, "ratchet"),
        ({"demandratchetpercentage": [0.5] * 6 + [0.8] * 6}, "ratchet"),
        ({"lookbackpercent": 0.8}, "ratchet-length"),
        ({"country": "MEX"}, "currency"),
        ({"enddate": 1451520000}, "expired"),
        ({"peakkwcapacitymax": 200}, "eligibility"),
        ({"energyattrs": [{"Discount\n": "1 %"}]}, "other-terms"),
        ({"newcharge": 3}, "unknown-fields"),
    ],
)
def test_whatever_is_not_modelled_is_named(changes, kind):
    assert [each.kind for each in read(**changes).not_modelled] == [kind]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"items": []}', "no URDB record"),
        (b'{"error": {"code": "API_KEY_MISSING"}}', "no URDB record"),
        (b"[" * 100_000, "no URDB record"),
        (b'{"energyratestructure": [', "line 1, column 26"),
        (b" " * (8 * 2**20 + 1), "larger than 8 MB"),
        (as_file(record(energyweekdayschedule=[[3] * 24] * 12)), r"energyweekdayschedule\[0\]: There is no period 3"),
        (as_file(record(demandweekendschedule=None)), "demandweekendschedule: This is required"),
        (as_file(record(energyratestructure=[[{"rate": "dear"}]])), r"energyratestructure\[0\]\[0\].rate"),
        (as_file(record(energyratestructure=None)), "no price of energy"),
        (as_file(record(fixedchargeunits="$/week")), "fixedchargeunits"),
    ],
    ids=range(10),
)
def test_a_faulty_file_is_refused_with_the_place(content, words):
    with pytest.raises(InputError, match=words):
        read_urdb(content)


def test_the_command_prints_the_block_and_what_is_left_out(tmp_path, capsys):
    (tmp_path / "rate.json").write_bytes(as_file(record(mincharge=40)))
    assert main(["import-urdb", str(tmp_path / "rate.json")]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["fixed_charge_per_month"] == 120
    assert "minimum bill" in printed.err
    assert main(["import-urdb", str(tmp_path / "absent.json")]) == 2
