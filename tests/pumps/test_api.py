import pytest

from pumps.library.low_flow_rig import rig_readings
from tests.pump_blocks import LARGE, readings_of

PUMPS = "/api/v1/pumps/"
POSPELOV_2 = {"name": "pospelov-2", "a": 2.3, "k": 0.3}
READINGS = readings_of(POSPELOV_2, [0.9, 0.8, 0.7, 0.6], [1.0, 0.7, 1.1, 0.85])


def post(api, path, data):
    return api.post(PUMPS + path, data, format="json")


def refused_field(response):
    assert response.status_code == 400
    return response.json()["errors"][0]["field"]


def test_a_pump_is_created_changed_and_deleted(api):
    pump = post(api, "", {"name": "Large", "block": LARGE}).json()
    assert pump["block"] == LARGE and pump["best_efficiency_pct"] == pytest.approx(83)
    url, change = f"{PUMPS}{pump['id']}/", {"version": 1, "block": {"nameplate": {"flow_m3h": 5, "head_m": 9}}}
    assert api.patch(url, change, format="json").json()["is_estimate"]
    assert api.patch(url, change, format="json").status_code == 409
    assert api.delete(url).status_code == 204


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"name": "Large", "block": LARGE}, "name"),
        (
            {"name": "P", "block": LARGE | {"curve": LARGE["curve"] | {"flow_m3h": [0, -1, 2, 3]}}},
            "block.curve.flow_m3h[1]",
        ),
        ({"name": "P", "block": [1]}, "block"),
    ],
)
def test_a_fault_names_its_field(api, pump, body, field):
    assert refused_field(post(api, "", body)) == field


def test_the_list_filters_by_duty(api, pump):
    def count(**query):
        return api.get(PUMPS, query).json()["count"]

    assert [count(flow_m3h=640, head_m=40), count(flow_m3h=640, head_m=90), count(search="larg")] == [1, 0, 1]
    assert refused_field(api.get(PUMPS, {"flow_m3h": 640})) == "head_m"


def test_tests_lead_to_a_calibration_that_can_be_adopted(api, pump):
    assert post(api, f"{pump.pk}/tests/", READINGS).json() == {"version": 2, "tests": [READINGS]}
    calibration = api.get(f"{PUMPS}{pump.pk}/calibration/").json()
    assert calibration["speed_model"] == pytest.approx(POSPELOV_2, abs=1e-3)
    assert {fit["speed_model"]["name"] for fit in calibration["fits"] if fit["plausible"]} == {"pospelov-2"}
    adopted = post(api, f"{pump.pk}/calibration/", {"version": 2, "speed_model": "auto"}).json()
    assert adopted["block"]["speed_model"] == {"name": "auto"}
    duty = api.get(f"{PUMPS}{pump.pk}/duty/", {"flow_m3h": 800, "head_m": 56 * 0.8**2.3}).json()
    assert duty["speed_rpm"] == pytest.approx(1160, rel=1e-3)
    assert api.put(f"{PUMPS}{pump.pk}/tests/", {"version": 3, "tests": []}, format="json").json()["tests"] == []


def test_the_study_works_out_each_reading(api, pump):
    post(api, f"{pump.pk}/tests/", readings_of({"name": "affinity"}, [0.8, 0.6], [1, 0.5]))
    study = api.get(f"{PUMPS}{pump.pk}/study/", {"density_kg_m3": 850}).json()
    near_best, far = study["tests"][0]["readings"]
    assert near_best["efficiency_pct"] == pytest.approx(83) and near_best["loss_split"] and not far["loss_split"]
    assert study["surface"]["coefficients"] == pytest.approx([70, 0, -14 / 800**2], abs=1e-4)
    assert study["best_power_kw"] == pytest.approx(850 * 9.80665 * 800 * 56 / 3.6e6 / 0.83, rel=1e-3)


def test_copy_export_import_and_the_library(api, pump):
    assert post(api, f"{pump.pk}/copy/", {}).json()["name"] == "Large (2)"
    assert len(post(api, "import/", api.get(f"{PUMPS}export/").json()).json()) == 2
    assert sum(entry["needs_figures"] for entry in api.get(f"{PUMPS}library/").json()) == 8
    assert refused_field(post(api, "library/", {"key": "hpdm-600-615"})) == "best_efficiency_pct"
    added = post(api, "library/", {"key": "hpdm-600-615", "best_efficiency_pct": 85}).json()
    assert added["best_head_m"] == pytest.approx(399.27, rel=1e-3)


def test_low_flow(api):
    assert post(api, "low-flow/", rig_readings() | {"kpa_per_m": 10}).json()["alpha"] == pytest.approx(
        0.0045, rel=0.015
    )
