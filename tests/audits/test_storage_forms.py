"""A tank or a well, and its scenarios, in the browser's forms and over the API."""

import pytest
from django.urls import reverse

from audits.importing import import_audit
from audits.models import Audit
from intake.document import parse_document
from stations.models import Station
from study.audit import check_audit
from tests.html_forms import form_values, save, submit
from tests.storage_documents import level, switch, tank_t

RULES = {
    "step_minutes": 30,
    "min_run_minutes": 12.5,
    "min_rest_minutes": 0,
    "max_starts_per_hour": 4,
    "min_flow_m3h": 31.4159265358,
    "never_stop": True,
    "max_flow_m3h": 250,
    "max_flow_change_m3h": 120,
    "daily_level_m": 0,
}
PERIODS = [
    {"from_hour": 22.25, "to_hour": 6, "days": "weekends", "months": [7], "levels": {"A": switch(0, 3.987654321)}},
    {"from_price_per_kwh": 0, "to_price_per_kwh": 0.3, "months": [1], "levels": {"A": switch(1, 2, run_speed="best")}},
    {"from_price_per_kwh": 0.3, "months": [2], "levels": {}},
]
SCENARIOS = [
    level(levels={"A": switch(1.23456789, 3, run_speed=0.83)}, drives=["A"], run_speed="best", level_periods=PERIODS),
    {"control": "best-levels", "alternate": True, "rules": {"max_starts_per_hour": 6}},
    {"control": "schedule", "rules": RULES},
]
TABLE = {"level_m": [0, 1.23456789, 4], "volume_m3": [0, 50.123456789, 400]}


def stored(workspace, scenarios=None, **storage):
    return import_audit(workspace, tank_t([40] * 48, scenarios or [level()], storage=storage), {})


def document_of(audit):
    return parse_document(Audit.objects.get(pk=audit.pk).document()).model_dump()


def reading(user, language, units):
    user.language, user.units = language, units
    user.save()


@pytest.mark.parametrize(("language", "units"), [("en", "si"), ("ru", "us")])
@pytest.mark.parametrize(
    "storage", [{}, {"area_m2": None, "diameter_m": 11.123456789}, {"area_m2": None, "volumes": TABLE}]
)
def test_opening_and_saving_the_forms_loses_nothing(signed_in, engineer, workspace, storage, language, units):
    reading(engineer, language, units)
    audit = stored(workspace, SCENARIOS, **storage)
    before = document_of(audit)
    save(signed_in, reverse("stations:edit", args=[audit.station.pk]))
    for number in (1, 2, 3):
        save(signed_in, reverse("audits:scenario", args=[audit.pk, number]))
    assert document_of(audit) == before
    for page in (audit, audit.station):
        assert signed_in.get(page.get_absolute_url()).status_code == 200


def test_a_well_is_typed_in_us_units_and_what_is_hidden_does_not_count(signed_in, engineer, workspace):
    reading(engineer, "en", "us")
    url = reverse("stations:edit", args=[stored(workspace).station.pk])
    typed = {"side": "suction", "area_m2": "100", "diameter_m": "rubbish", "max_level_m": "10", "start_level_m": "5"}
    save(signed_in, url, {f"storage_{key}": value for key, value in typed.items()})
    expected = {"side": "suction", "area_m2": 9.290304, "max_level_m": 3.048, "start_level_m": 1.524}
    assert Station.objects.get().settings["storage"] == pytest.approx(expected)
    save(signed_in, url, storage_shape="volumes", storage_volumes="0 0\n10 2")
    assert Station.objects.get().settings["storage"]["volumes"]["volume_m3"] == pytest.approx([0, 7.570823568])
    save(signed_in, url, storage_side="none", storage_max_level_m="rubbish")
    assert "storage" not in Station.objects.get().settings


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"storage_start_level_m": "9"}, "storage_start_level_m"),
        ({"storage_max_level_m": ""}, "storage_max_level_m"),
        ({"storage_shape": "diameter_m"}, "storage_diameter_m"),
        ({"storage_shape": "volumes", "storage_volumes": "0 0\n2 100"}, "storage_volumes"),
    ],
)
def test_a_fault_of_the_storage_is_shown_on_its_field(signed_in, workspace, typed, field):
    response = submit(signed_in, reverse("stations:edit", args=[stored(workspace).station.pk]), typed)
    assert list(response.context["form"].errors) == [field]


def test_levels_are_typed_with_a_period_and_their_faults_are_shown_in_place(signed_in, workspace):
    audit = stored(workspace)
    url = reverse("audits:scenario", args=[audit.pk, 1])
    row = {"from_hour": "22:00", "to_hour": "6", "days": "all", "months": list(range(1, 13))}
    row |= {"level_0_start_m": "3", "level_0_stop_m": "2", "level_0_run_speed": "Best"}
    typed = {f"periods-0-{key}": value for key, value in row.items()} | {"periods-TOTAL_FORMS": 1}
    typed |= {"unit-0-has_drive": "on", "rules_min_run_minutes": "10"}
    assert list(submit(signed_in, url, typed).context["form"].level_periods[0].errors) == ["level_0_stop_m"]
    assert list(submit(signed_in, url, level_0_start_m="-1").context["form"].errors) == ["level_0_start_m"]
    assert list(submit(signed_in, url, rules_daily_level_m="7").context["form"].errors) == ["rules_daily_level_m"]
    save(signed_in, url, typed | {"periods-0-level_0_stop_m": "3.9"})
    [scenario] = Audit.objects.get().scenarios
    assert scenario["rules"] == {"min_run_minutes": 10}
    assert scenario["level_periods"] == [
        {"from_hour": 22, "to_hour": 6, "levels": {"A": switch(3, 3.9, run_speed="best")}}
    ]
    save(signed_in, url, {"control": "throttle", "level_0_stop_m": "rubbish", "periods-0-to_hour": "rubbish"})
    assert not Audit.objects.get().scenarios[0].keys() & {"levels", "level_periods", "rules"}


def test_the_controls_of_storage_are_offered_only_with_storage(signed_in, workspace, audit):
    assert "best-levels" not in signed_in.get(reverse("audits:scenario-create", args=[audit.pk])).text
    page = signed_in.get(reverse("audits:scenario-create", args=[stored(workspace).pk]))
    assert form_values(page)["control"] == "best-levels"


@pytest.mark.parametrize("storage", [{}, {"side": "suction", "over_the_top": None}])
def test_a_new_audit_of_a_station_with_storage_proposes_scenarios_that_run(api, workspace, finish, storage):
    source = stored(workspace, [{"control": "throttle"}], **storage)
    parts = {key: str(getattr(source, key).pk) for key in ("station", "demand", "tariff")}
    created = api.post(reverse("api:audit-list"), {"name": "new"} | parts, format="json").json()
    assert [each["control"] for each in created["scenarios"]] == ["level", "best-levels", "schedule", "best-levels"]
    audit = Audit.objects.get(pk=created["id"])
    check_audit(parse_document(audit.document()))
    audit.scenarios = audit.scenarios[:1]
    [today] = finish(audit).parsed_result.scenarios
    assert today.unmet_hours == today.storage.overflow_m3 == 0 < today.energy_kwh


def test_the_api_keeps_a_storage_and_names_a_fault_in_its_levels(api, workspace):
    audit = stored(workspace)
    url = reverse("api:station-detail", args=[audit.station.pk])
    block = api.get(url).json()["block"]
    block["storage"] = {"side": "discharge", "volumes": TABLE, "max_level_m": 4, "start_level_m": 2}
    assert api.patch(url, {"block": block, "version": 1}, format="json").json()["block"] == block
    scenarios = [level(name="today", levels={"A": switch(3, 1)})]
    answer = api.patch(
        reverse("api:audit-detail", args=[audit.pk]), {"scenarios": scenarios, "version": 1}, format="json"
    )
    assert answer.json()["errors"][0]["field"] == "scenarios[0].levels.A.stop_m"
