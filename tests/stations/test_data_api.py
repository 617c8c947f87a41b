import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from pumps.models import Pump
from stations.models import DemandProfile, Log, Upload
from tests.intake.tables.samples import hourly

TOTALS = {"total_flow": "Flow", "total_power": "Power"}


def upload(api, name, text):
    answer = api.post("/api/v1/uploads/", {"file": SimpleUploadedFile(name, text.encode())}, format="multipart")
    assert answer.status_code == 201
    return answer.json()


def post(api, path, **body):
    return api.post(f"/api/v1/{path}/", body, format="json")


def batch(clocks, zone="", **columns):
    return {"time": [f"2024-01-15T{clock}{zone}" for clock in clocks], "columns": columns}


@pytest.fixture
def log(api):
    file = upload(api, "scada.csv", hourly(["100,20,7"] * 2, "Flow (m3/h),Power (kW),Other").replace(",", ";"))
    return post(api, "logs", name="Lift", block={"file": file["name"], **TOTALS}).json()


def test_an_ambiguity_names_its_field_and_choices(api):
    file = upload(api, "flows.csv", hourly([5, 7], "Flow"))
    assert api.get(f"/api/v1/uploads/{file['id']}/preview/").json()["sheets"][0]["columns"] == ["Time", "Flow"]
    [error] = post(api, "demand-profiles", name="Town", block={"file": "flows.csv"}).json()["errors"]
    assert (error["field"], error["code"]) == ("block.flow_unit", "ambiguous") and "l/s" in error["choices"]
    made = post(api, "demand-profiles", name="Town", block={"file": "flows.csv", "flow_unit": "m3/h"}).json()
    assert (made["figures"]["volume_m3"], made["quality"]["rows"], made["upload"]) == (12, 2, file["id"])
    assert api.delete(f"/api/v1/uploads/{file['id']}/").status_code == 409


def test_a_block_can_name_only_the_workspaces_uploads(api, other_workspace):
    Upload.store(other_workspace, "theirs.csv", hourly([5, 7]).encode())
    for name in ("theirs.csv", __file__):
        [error] = post(api, "demand-profiles", name="Town", block={"file": name}).json()["errors"]
        assert (error["field"], error["code"]) == ("block.file", "unknown_file")


def test_a_tariff_is_changed_only_with_its_version(api):
    made = post(api, "tariffs", name="Flat", block={"price_per_kwh": 0.1}).json()
    change = {"block": {"price_per_kwh": 0.2}, "version": made["version"]}
    assert api.patch(f"/api/v1/tariffs/{made['id']}/", change, format="json").json()["figures"]["max_price"] == 0.2
    assert api.patch(f"/api/v1/tariffs/{made['id']}/", change, format="json").status_code == 409


def test_a_batch_sent_twice_changes_nothing(api, log):
    readings = batch(["03:00", "02:00"], Flow=[300, 200], Power=[40, None])
    assert post(api, f"logs/{log['id']}/readings", **readings).json() == {"added": 2, "changed": 0, "version": 2}
    stored = Log.objects.get()
    assert post(api, f"logs/{log['id']}/readings", **readings).json() == {"added": 0, "changed": 0, "version": 2}
    assert Log.objects.get().files() == stored.files()
    assert stored.figures == {"hours": 4, "volume_m3": 700, "energy_kwh": 80}


def test_a_correction_replaces_a_value_and_only_the_original_and_the_latest_table_stay(api, log):
    post(api, f"logs/{log['id']}/readings", **batch(["02:00"], Flow=[200]))
    assert post(api, f"logs/{log['id']}/readings", **batch(["00:00"], Flow=[150])).json()["changed"] == 1
    assert Log.objects.get().figures == {"hours": 3, "volume_m3": 450, "energy_kwh": 40}
    assert sorted(each.is_generated for each in Upload.objects.all()) == [False, True]


def test_a_demand_can_start_from_readings_with_offsets(api):
    first = batch(["00:00", "01:00"], "+01:00", **{"Q (l/s)": [1, 2]})
    made = post(api, "demand-profiles", name="Live", block={}, readings=first).json()
    answer = post(api, f"demand-profiles/{made['id']}/readings", **batch(["00:00", "01:00"], "Z", Q=[2, 3]))
    assert (answer.json()["added"], answer.json()["changed"]) == (1, 0)
    assert DemandProfile.objects.get().figures["volume_m3"] == pytest.approx(6 * 3.6)


@pytest.mark.parametrize(
    ("readings", "field"),
    [
        (batch(["02:00"], Flwo=[1]), "columns.Flwo"),
        (batch(["02:00"], Flow=[1, 2]), "columns.Flow"),
        (batch(["02:00"], "Z", Flow=[1]), "time"),
        (batch(["noon"], Flow=[1]), "time[0]"),
    ],
)
def test_a_faulty_batch_is_refused_whole(api, log, readings, field):
    assert post(api, f"logs/{log['id']}/readings", **readings).json()["errors"][0]["field"] == field
    assert Log.objects.get().version == 1


def test_pumps_and_tests_are_imported_from_uploads(api):
    curve = upload(api, "K100.csv", "Q,H (m),Efficiency\n0,70,0\n400,66.5,62\n800,56,83\n1200,38.5,62\n")
    assert post(api, "imports/pumps", upload=curve["id"]).json()["errors"][0]["field"] == "options.units.flow"
    [pump] = post(api, "imports/pumps", upload=curve["id"], options={"units": {"flow": "m3/h"}}).json()["pumps"]
    readings = upload(api, "site.csv", "Q (m3/h),H (m)\n800,54\n")
    assert post(api, "imports/tests", upload=readings["id"], pump=pump).status_code == 201
    assert Pump.objects.get(name="K100").test_series == [{"name": "site", "flow_m3h": [800], "head_m": [54]}]


def test_an_epanet_file_gives_pumps_and_tariffs(api):
    file = upload(api, "net.inp", "[PUMPS]\n9 a b HEAD 1\n[CURVES]\n1 1500 250\n[ENERGY]\nGlobal Price 0.1\n")
    imported = post(api, "imports/epanet", upload=file["id"]).json()
    assert (len(imported["pumps"]), len(imported["tariffs"])) == (1, 1)
    assert "left out" in imported["notes"][-1]
