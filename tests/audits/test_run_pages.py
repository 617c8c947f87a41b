import pytest
from django.db.models import ProtectedError
from django.urls import reverse

from audits.guide import audit_url
from audits.importing import import_audit
from audits.models import Audit, Run
from audits.running import run_audit
from pumps.models import Pump
from stations.models import Upload
from tests.audits.every_key import every_key
from tests.audits.run_documents import case
from tests.html_forms import form_values, save, submit

QUICK = {
    "nameplate_flow_m3h": "800",
    "nameplate_head_m": "56",
    "unit_count": "2",
    "static_head_m": "20",
    "range_min_flow_m3h": "500",
    "range_max_flow_m3h": "1500",
    "price_per_kwh": "0,12",
    "drive_price": "18000",
}


def page_of(client, run):
    return client.get(reverse("audits:run", args=[run.pk]))


def raise_the_curve(audit):
    [pump] = audit.station.pumps
    pump.spec["curve"]["head_m"] = [head + 10 for head in pump.spec["curve"]["head_m"]]
    pump.save()


def test_after_a_curve_is_edited_new_runs_use_it_and_old_ones_stay_marked(signed_in, audit, finish):
    old = finish(audit)
    assert "Out of date" not in page_of(signed_in, old).text
    raise_the_curve(audit)
    assert "Out of date" in page_of(signed_in, old).text
    signed_in.post(reverse("audits:run-repeat", args=[old.pk]))
    new = finish(audit.latest_run)
    assert new.parsed_result.scenarios[0].energy_kwh > 1.1 * old.parsed_result.scenarios[0].energy_kwh
    assert Run.objects.get(pk=old.pk).result == old.result


def test_retrofit_prices_do_not_date_a_run_that_made_no_search(signed_in, audit, finish):
    run = finish(audit)
    save(signed_in, audit_url("retrofit", audit), drive_per_kw="100")
    assert "Out of date" not in page_of(signed_in, run).text


def test_two_runs_are_compared_by_their_inputs_and_scenarios(signed_in, audit, finish):
    finish(audit)
    save(signed_in, audit_url("tariff", audit), price_per_kwh=1.5 * audit.tariff.block["price_per_kwh"])
    finish(Audit.objects.get())
    shown = signed_in.get(reverse("audits:compare")).context
    changes = {row.label: row.change for row in shown["scenarios"][0].rows}
    assert shown["changes"] == ["Tariff: changed"]
    assert (changes["Energy a year"], changes["Cost a year"]) == ("same", "+50.0\u00a0%")


def test_a_waiting_run_shows_progress_and_can_be_cancelled(signed_in, audit):
    run = run_audit(audit)
    assert "<progress" in page_of(signed_in, run).text
    assert "was cancelled" in signed_in.post(reverse("audits:run-cancel", args=[run.pk]), follow=True).text


def test_a_failed_run_links_to_the_input_to_correct(workspace, signed_in, finish):
    document = case() | {"demand": {"file": "flows.csv"}}
    del document["station"]["system"]
    flows = b"time,flow (m3/h)\n2024-01-01 00:00,500\n2024-01-01 01:00,600\n2024-01-01 02:00,550\n"
    audit = import_audit(workspace, document, {"flows.csv": flows})
    [fault] = page_of(signed_in, finish(audit)).context["faults"]
    assert (fault.place, fault.url.split("?")[0]) == ("Station", reverse("stations:edit", args=[audit.station.pk]))


def test_one_click_turns_a_retrofit_option_into_a_scenario_with_its_saving(signed_in, audit, finish):
    audit.scenarios = audit.scenarios[:1]
    audit.save()
    save(signed_in, audit_url("retrofit", audit), drive_per_kw="100", trim_fixed="2000", search="")
    search = finish(audit.latest_run)
    option = next(each for each in search.parsed_result.retrofits if each.measures)
    adopt_url = reverse("audits:adopt-option", args=[search.pk])
    assert adopt_url in page_of(signed_in, search).text
    signed_in.post(adopt_url, {"rank": option.rank})
    scenario = finish(Audit.objects.get()).parsed_result.scenarios[-1]
    assert (scenario.name, scenario.investment) == (option.title.message, option.investment)
    assert scenario.saving_kwh == pytest.approx(option.saving_kwh, rel=0.005)


def test_nothing_that_an_audit_uses_can_be_deleted(workspace):
    flows = b"time,flow (m3/h)\n2024-01-01 00:00,500\n2024-01-01 01:00,600\n2024-01-01 02:00,550\n"
    audit = import_audit(workspace, every_key() | {"demand": {"file": "flows.csv"}}, {"flows.csv": flows})
    for part in [*Pump.objects.all(), audit.station, audit.demand, audit.tariff, Upload.objects.get()]:
        with pytest.raises(ProtectedError):
            part.delete()
    audit.retrofit = None
    audit.save()
    assert Pump.objects.get(name="candidate").delete()


def test_a_report_outlives_its_audit_and_all_its_inputs(signed_in, audit, finish):
    run = finish(audit)
    for part in [audit, audit.station, audit.demand, audit.tariff, Pump.objects.get()]:
        part.delete()
    assert "Download PDF" in page_of(signed_in, run).text
    assert reverse("audits:run", args=[run.pk]) in signed_in.get(reverse("audits:runs")).text


def test_a_quick_audit_answers_with_a_range_and_is_a_full_audit(signed_in, finish):
    url = save(signed_in, reverse("audits:quick"), QUICK)
    run = finish(Run.objects.get())
    drives = run.parsed_result.scenarios[1]
    assert drives.saving_kwh > 0 and drives.saving_range_kwh[0] < drives.saving_kwh < drives.saving_range_kwh[1]
    assert (drives.investment, drives.hours, drives.volume_m3) == pytest.approx((36_000, 8760, 8_760_000))
    assert "Add data-sheet points" in signed_in.get(url).text
    assert form_values(signed_in.get(audit_url("demand", run.audit)))["range_max_flow_m3h"] == "1500"


@pytest.mark.parametrize(
    "field, typed",
    [
        ("static_head_m", "60"),
        ("nameplate_flow_m3h", "-1"),
        ("range_min_flow_m3h", "2000"),
        ("motor_efficiency_pct", "0.9"),
    ],
)
def test_a_quick_audits_fault_is_shown_once_on_its_field(signed_in, field, typed):
    errors = submit(signed_in, reverse("audits:quick"), QUICK | {field: typed}).context["form"].errors
    assert {name: len(texts) for name, texts in errors.items()} == {field: 1}
    assert not Pump.objects.exists()
