"""The importer as a browser uses it: send a file, keep the guesses, answer the questions, save."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from pumps.models import Pump
from stations.models import DemandProfile, Log, Station, Tariff, Upload
from tests.conftest import client_of
from tests.intake.tables.samples import as_xlsx, hourly, rows
from tests.needs import public_file

PUMP = {"rated_speed_rpm": 1450, "nameplate": {"flow_m3h": 800, "head_m": 56}}


def send(client, kind, name, content, query=""):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return client.post(reverse("stations:import") + query, {"kind": kind, "file": file}, follow=True)


def submit(client, page, button="save", **changes):
    values = {name: value for name, value in page.context["form"].data.items() if value is not None}
    for stale in ("save", "preview", "reread"):
        values.pop(stale, None)
    return client.post(page.wsgi_request.get_full_path(), values | changes | {button: ""})


def import_public(client, kind, name, **answers):
    path = public_file(name)
    page = send(client, kind, path.name, path.read_bytes())
    assert bool(page.context["form"].errors) == bool(answers)
    saved = submit(client, page, **answers)
    assert saved.status_code == 302, saved.context["form"].errors
    return client.get(saved.url)


def test_bwdf_needs_only_its_district(signed_in):
    page = import_public(signed_in, "demand", "demand/BWDF_2022.csv", flow="DMA 5 (L/s)")
    demand = DemandProfile.objects.get()
    assert demand.figures["hours"] == 8760
    assert demand.files() == {"BWDF_2022.csv": public_file("demand/BWDF_2022.csv").read_bytes()}
    assert "66 blank readings were filled" in page.text


def test_entsoe_prices_need_no_answer(signed_in):
    import_public(signed_in, "prices", "prices/entsoe_PL_2022.csv")
    tariff = Tariff.objects.get()
    assert (tariff.currency, tariff.figures["mean_price"]) == ("EUR", pytest.approx(0.16672, abs=1e-5))


def test_every_column_of_the_hsy_log_is_guessed(signed_in):
    import_public(signed_in, "log", "station_log/hsy_blominmaki.csv")
    log = Log.objects.get()
    assert len(log.unit_names) == 8
    assert log.block["units"]["P2.3"]["power"] == "Pump efficiency 2.3 (kW)"
    assert log.block["suction_level"].startswith("Water level") and log.block["total_flow"].startswith("Sum")
    assert log.figures["energy_kwh"] == pytest.approx(118_141, abs=1)
    edit = signed_in.get(reverse("stations:log-edit", args=[log.pk]), follow=True)
    assert submit(signed_in, edit, calibrate_until="2024-11-20").status_code == 302
    assert Log.objects.get().block == log.block | {"calibrate_until": "2024-11-20"}


KSB_ANSWERS = {"flow_unit": "m3/h", "head_unit": "m", "power_unit": "kW", "power_is": "shaft"}


@pytest.mark.parametrize(
    ("name", "count", "answers"),
    [
        ("catalog/wilo_curves.csv", 18, {}),
        ("catalog/KSB_MEGALINE_40-250_1750rpm.csv", 5, KSB_ANSWERS),
        ("station_log/curve_large.csv", 1, {}),
        ("station_log/curve_small.csv", 1, {}),
        ("multi_speed/HC10000_water.xlsx", 1, {}),
        ("multi_speed/P37_water.xlsx", 1, {}),
        ("multi_speed/P62_water.xlsx", 1, {}),
        ("multi_speed/water_tidy.csv", 3, {}),
        ("multi_speed/P37_viscous.xlsx", 32, {}),
        ("epanet/Net1.inp", 1, {}),
        ("epanet/Net3.inp", 2, {}),
        ("epanet/Anytown.inp", 3, {}),
        ("epanet/van_zyl.inp", 3, {}),
    ],
)
def test_public_pump_files_load_as_they_are(signed_in, name, count, answers):
    import_public(signed_in, "pumps", name, **answers)
    assert Pump.objects.count() == count
    assert Tariff.objects.count() == ("van_zyl" in name)


def test_pasted_cells_are_asked_about_and_then_return_to_the_guided_path(signed_in):
    pasted = {"kind": "demand", "pasted": "Дата\tРасход\r\n01/02/2024 00:00\t5,5\r\n01/02/2024 01:00\t7\r\n"}
    page = signed_in.post(reverse("stations:import") + "?next=/audits/new/%3Fa%3D1", pasted, follow=True)
    assert list(page.context["form"].errors) == ["flow_unit"]
    assert list(submit(signed_in, page, flow_unit="l/s").context["form"].errors) == ["date_order"]
    saved = submit(signed_in, page, flow_unit="l/s", date_order="day-first")
    demand = DemandProfile.objects.get()
    assert demand.figures["volume_m3"] == pytest.approx(45)
    assert saved.url == f"/audits/new/?a=1&created={demand.pk}&demand={demand.pk}"


def test_a_preview_saves_nothing_and_a_foreign_next_is_ignored(signed_in):
    page = send(signed_in, "demand", "flows.csv", hourly([5, 7]), "?next=//example.test/")
    assert "Data quality" in submit(signed_in, page, "preview").text
    assert not DemandProfile.objects.exists()
    assert submit(signed_in, page).url == DemandProfile.objects.get().get_absolute_url()


def test_another_sheet_gets_its_own_guesses(signed_in):
    book = as_xlsx(North=rows(), South=rows(header=("When", "Q (l/s)"))[:20])
    page = submit(signed_in, send(signed_in, "demand", "flows.xlsx", book), "reread", sheet="South", name="Mine")
    assert submit(signed_in, page).status_code == 302
    demand = DemandProfile.objects.get(name="Mine")
    assert demand.block == {"file": "flows.xlsx", "sheet": "South", "time": "When", "flow": "Q (l/s)"}


def test_a_log_asks_for_a_missing_unit_on_the_right_field(signed_in):
    page = send(signed_in, "log", "log.csv", hourly(["100,20,1400"] * 2, "Flow 1,Power 1 (kW),Speed 1 (rpm)"))
    assert list(page.context["form"].errors) == ["flow_unit"]
    asked = submit(signed_in, page, flow_unit="l/s").context["form"]
    assert asked.rows.errors == [
        {"rated_speed_rpm": ["“Speed 1 (rpm)” is in rpm, so the unit's rated speed is needed."]}
    ]
    assert submit(signed_in, page, flow_unit="l/s", **{"units-0-rated_speed_rpm": "1450"}).status_code == 302
    assert Log.objects.get().figures["volume_m3"] == 720


def test_a_log_of_amps_and_a_level_is_guessed_kept_and_edited(signed_in):
    text = hourly(
        ["1.5,28,1,0,0,7", "1.2,0,0,27,1,8"], "Level (m),P1 current (A),P1 run,P2 current (A),P2 run,P2 run hours"
    )
    saved = submit(signed_in, send(signed_in, "log", "log.csv", text), well_area_m2="8")
    log = Log.objects.get()
    assert log.block["units"]["P2"] == {"current": "P2 current (A)", "running": "P2 run"}
    assert log.block["well_area_m2"] == 8 and log.figures == {"hours": 2} and "kWh" not in log.summary
    assert "P2 current (A)" in signed_in.get(saved.url).text
    edit = signed_in.get(reverse("stations:log-edit", args=[log.pk]), follow=True)
    assert submit(signed_in, edit).status_code == 302 and Log.objects.get().block == log.block


def test_readings_are_added_to_a_pump(signed_in, workspace):
    pump = Pump.create_from_block(workspace, "Large", PUMP)
    text = "Frequency (Hz);Flow (m3/h);Head (m);Shaft power (kW)\n40;640;35,8;77\n45;720;45;109\n"
    assert submit(signed_in, send(signed_in, "tests", "site.csv", text, f"?pump={pump.pk}")).status_code == 302
    assert Pump.objects.get().test_series[0]["speed_rpm"] == [1160, 1305]


def test_a_file_that_is_no_table_is_refused_and_not_kept(signed_in):
    page = send(signed_in, "demand", "scan.pdf", b"%PDF-1.7 1 2")
    assert "not a table" in page.context["form"].errors["file"][0]
    assert not Upload.objects.exists()


def test_another_workspace_cannot_use_an_upload(workspace, outsider):
    upload = Upload.store(workspace, "flows.csv", hourly([5, 7]).encode())
    page = client_of(outsider).post(reverse("stations:import"), {"kind": "demand", "upload": upload.pk})
    assert list(page.context["form"].errors) == ["upload"] and "flows.csv" not in page.text


def test_a_demand_from_an_audit_file_can_be_edited(signed_in, workspace):
    block = {"file": "data/flows.csv", "flow": "flow", "flow_unit": "л/с"}
    demand = DemandProfile.create_from(workspace, "Town", block, {"data/flows.csv": hourly([5, 7]).encode()})
    page = signed_in.get(reverse("stations:demand-edit", args=[demand.pk]), follow=True)
    assert submit(signed_in, page, name="City").status_code == 302
    assert DemandProfile.objects.get(name="City").figures == demand.figures
    assert "Someone else" in submit(signed_in, page, name="Village").text


def test_a_logs_units_take_the_stations_names(signed_in, workspace):
    pump, station = Pump.create_from_block(workspace, "Large", PUMP), Station(workspace=workspace, name="Lift")
    units = [{"name": name, "pump": pump, "motor": {"efficiency_pct": 95}} for name in ("Агрегат 2", "Агрегат 1")]
    station.store({"system": {"static_head_m": 30}, "units": units})
    text = hourly(["1,2,3,4"] * 2, "Подача Н1 (м3/ч),Мощность Н1 (кВт),Подача Н2 (м3/ч),Мощность Н2 (кВт)")
    assert submit(signed_in, send(signed_in, "log", "log.csv", text, f"?station={station.pk}")).status_code == 302
    assert Log.objects.get().block["units"]["Агрегат 2"] == {"flow": "Подача Н2 (м3/ч)", "power": "Мощность Н2 (кВт)"}
