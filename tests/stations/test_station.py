import numpy as np
import pytest
from django.urls import reverse

from languages.locale import Locale
from pumps.models import Pump
from stations.models import Station
from stations.station_chart import station_chart
from tests.html_forms import form_values, save, submit

CREATE = "/stations/new/"
STATIONS = "/api/v1/stations/"
# H = 50 − 0.001Q²
CURVE = {"flow_m3h": [0, 50, 100, 150], "head_m": [50, 47.5, 40, 27.5], "efficiency_pct": [0, 60, 80, 60]}
TYPED = {"name": "Riverside", "system_static_head_m": "30", "system_point_flow_m3h": "100", "system_point_head_m": "40"}


@pytest.fixture
def pump(workspace):
    return Pump.create_from_block(workspace, "T", {"curve": CURVE})


def two_units(pump, **settings):
    station = Station(workspace=pump.workspace, name="Two")
    system = {"static_head_m": 30, "point": {"flow_m3h": 100, "head_m": 40}}
    station.store({"system": system, "units": [{"name": name, "pump": pump} for name in ("A", "B")], **settings})
    return station


@pytest.mark.parametrize(
    "typed, head_at_200",
    [
        ({}, 70),
        ({"system_kind": "proportional"}, 50),
        ({"system_kind": "constant", "system_point_head_m": "hidden, so it does not count"}, 30),
        ({"system_kind": "measured", "system_static_head_m": "", "system_points": "50 32,5\n100\t40\n150; 52,5"}, 70),
        ({"system_kind": "measured", "system_points": "Flow (l/s)\tHead (m)\n25\t38.1\n50\t62.4"}, 70),
        ({"system_kind": "measured", "system_points": "100 40"}, 70),
    ],
)
def test_each_kind_of_system_gives_its_head(signed_in, pump, typed, head_at_200):
    page = signed_in.get(save(signed_in, CREATE, TYPED | typed))
    assert page.context["system"].head(200) == pytest.approx(head_at_200)


def test_us_units_are_stored_in_si(signed_in, engineer, pump):
    engineer.units = "us"
    engineer.save()
    save(
        signed_in, CREATE, TYPED, system_kind="measured", system_static_head_m="100", system_points="1000 150\n2000 300"
    )
    system = Station.objects.get().settings["system"]
    assert (system["static_head_m"], system["points"]["flow_m3h"][0]) == pytest.approx((30.48, 227.1247))


@pytest.mark.parametrize(
    "typed, cause",
    [
        ({"system_point_head_m": "20"}, "must not be below the static head"),
        ({"system_point_flow_m3h": ""}, "required"),
        ({"system_kind": "measured", "system_points": "50 32\n100"}, "exactly 2 numbers"),
        ({"system_kind": "measured", "system_points": "Q (m3/h)\tp (bar)\n50\t3\n100\t4"}, "is needed in m"),
        ({"units-0-motor_efficiency_pct": "0.95"}, "in percent"),
        ({"units-0-standby": "on"}, "Every unit is on standby"),
        ({"units-0-DELETE": "on"}, "at least one unit"),
        ({"density_kg_m3": "1"}, "at least 300"),
    ],
)
def test_bad_input_gets_its_cause_and_nothing_typed_is_lost(signed_in, pump, typed, cause):
    response = submit(signed_in, CREATE, TYPED | typed)
    assert cause in response.text and form_values(response).items() >= (TYPED | typed).items()
    assert not Station.objects.exists()


def test_saving_returns_to_the_page_that_asked_for_the_station(signed_in, pump):
    url = save(signed_in, f"{CREATE}?next=/audits/new/", TYPED)
    assert url.startswith("/audits/new/?") and f"station={Station.objects.get().pk}" in url


def test_two_pumps_in_parallel_meet_the_system_curve_where_the_closed_form_says(pump):
    _, both, system = station_chart(two_units(pump), Locale()).series
    surplus = both.y - np.interp(both.x, system.x, system.y)
    assert np.interp(0, -surplus, both.x) == pytest.approx(126.49, rel=1e-3)


def test_in_series_the_heads_add_up(pump):
    _, both, _ = station_chart(two_units(pump, arrangement="series"), Locale()).series
    assert np.interp(100, both.x, both.y) == pytest.approx(80, rel=1e-3)


def test_a_pump_in_a_station_cannot_be_deleted_until_the_station_is(api, signed_in, pump):
    station = two_units(pump)
    assert api.delete(f"/api/v1/pumps/{pump.pk}/").status_code == 409
    signed_in.post(reverse("stations:delete", args=[station.pk]))
    assert api.delete(f"/api/v1/pumps/{pump.pk}/").status_code == 204


def test_the_api_stores_a_block_and_changes_one_field_at_a_time(api, pump):
    block = {"system": {"static_head_m": 30}, "units": [{"name": "P1", "pump": str(pump.pk), "wear_factor": 0.9}]}
    url = f"{STATIONS}{api.post(STATIONS, {'name': 'Riverside', 'block': block}).json()['id']}/"
    changed = api.patch(url, {"version": 1, "fluid": {"density_kg_m3": 860}}).json()
    assert (changed["block"], changed["fluid"], changed["version"]) == (block, {"density_kg_m3": 860}, 2)
    assert api.get(STATIONS, {"pump": pump.pk}).json()["count"] == 1


def test_the_api_refuses_another_workspaces_pump_and_a_seventeenth_unit(api, pump, other_workspace):
    foreign = Pump.create_from_block(other_workspace, "T", {"curve": CURVE})
    for pumps, field in (([foreign], "block.units[0].pump"), ([pump] * 17, "block.units")):
        units = [{"name": f"P{at}", "pump": str(each.pk)} for at, each in enumerate(pumps)]
        response = api.post(STATIONS, {"name": "Riverside", "block": {"units": units}})
        assert (response.status_code, response.json()["errors"][0]["field"]) == (400, field)
