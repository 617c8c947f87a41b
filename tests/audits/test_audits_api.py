import pytest

from audits.importing import import_audit
from audits.jobs.execution import compute_run
from tests.audits.every_key import every_key
from tests.audits.run_documents import case

AUDITS = "/api/v1/audits/"


def first_error(response):
    error = response.json()["errors"][0]
    return response.status_code, error["field"], error["code"]


def parts_of(audit):
    return {"station": audit.station_id, "demand": audit.demand_id, "tariff": audit.tariff_id}


def computed(api, accepted):
    assert accepted.status_code == 202, accepted.text
    compute_run(accepted.json()["id"])
    return api.get(accepted["Location"]).json()


def test_an_audit_of_stored_parts_runs_and_then_goes_out_of_date(api, audit):
    url = f"{AUDITS}{api.post(AUDITS, {'name': 'Mine', **parts_of(audit)}).json()['id']}/"
    run = computed(api, api.post(f"{url}runs/"))
    assert [each["control"] for each in run["result"]["scenarios"]] == ["throttle", "speed"]
    stored = api.get(url).json()
    assert (stored["latest_run"]["id"], stored["is_out_of_date"]) == (run["id"], False)
    assert api.patch(url, {"version": 1, "economics": {"lifetime_years": 5}}).json()["is_out_of_date"]
    assert first_error(api.patch(url, {"version": 1, "name": "Late"})) == (409, "version", "version_conflict")


def test_a_draft_says_what_it_lacks_and_does_not_run(api):
    draft = api.post(AUDITS, {"name": "Draft"}).json()
    assert [each["field"] for each in draft["missing"]] == ["station", "demand", "tariff", "scenarios"]
    assert first_error(api.post(f"{AUDITS}{draft['id']}/runs/")) == (400, "station", "required")


def test_what_was_read_can_be_put_back(api):
    stored = api.post(f"{AUDITS}import/", every_key()).json()
    url = f"{AUDITS}{stored['id']}/"
    assert api.put(url, stored).status_code == 200
    assert api.get(f"{url}audit-file/").json()["scenarios"] == every_key()["scenarios"]
    copy = api.post(f"{url}copy/").json()
    assert (copy["name"], copy["scenarios"]) == ("Every key (copy)", stored["scenarios"])


@pytest.mark.parametrize(
    "change, field",
    [
        ({"scenarios": [{"name": "a", "control": "speed", "drives": ["P9"]}]}, "scenarios[0].drives[0]"),
        ({"scenarios": [{"name": "a", "control": "throtle"}]}, "scenarios[0].control"),
        ({"scenarios": "many"}, "scenarios"),
        ({"economics": {"lifetime": 5}}, "economics.lifetime"),
        ({"retrofit": {"pumps": [{"pump": "large", "price": 1}]}}, "retrofit.pumps[0].pump"),
    ],
)
def test_a_bad_block_is_refused_by_its_path_and_nothing_changes(api, audit, change, field):
    url = f"{AUDITS}{audit.pk}/"
    before = api.get(url).json()
    assert first_error(api.patch(url, {"version": 1, **change}))[:2] == (400, field)
    assert api.get(url).json() == before


def test_another_workspaces_pump_cannot_be_named_in_a_scenario(api, audit, other_workspace):
    foreign = import_audit(other_workspace, case(), {}).station.pumps[0]
    scenario = {"name": "a", "control": "throttle", "changes": {"P1": {"pump": str(foreign.pk)}}}
    response = api.patch(f"{AUDITS}{audit.pk}/", {"version": 1, "scenarios": [scenario]})
    assert first_error(response) == (400, "scenarios[0].changes.P1.pump", "does_not_exist")


def test_a_retrofit_search_needs_prices_and_its_option_becomes_a_scenario(api, audit):
    url = f"{AUDITS}{audit.pk}/"
    assert first_error(api.post(f"{url}retrofit-searches/")) == (400, "retrofit", "required")
    api.patch(url, {"version": 1, "retrofit": {"drive": {"per_kw": 100}}})
    search = computed(api, api.post(f"{url}retrofit-searches/"))
    assert first_error(api.post(f"{url}adopt-option/", {"run": search["id"], "rank": 99}))[:2] == (400, "rank")
    scenarios = api.post(f"{url}adopt-option/", {"run": search["id"], "rank": 1}).json()["scenarios"]
    assert (search["kind"], len(scenarios), scenarios[-1]["drives"]) == (
        "retrofit-search",
        len(audit.scenarios) + 1,
        ["P1"],
    )


def test_a_station_in_use_answers_409_and_names_the_audit(api, audit):
    response = api.delete(f"/api/v1/stations/{audit.station_id}/")
    assert first_error(response) == (409, "", "in_use") and audit.name in response.text
