"""A file given to the wrong page, route or command; and what US workspaces type."""

import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from audits.models import Audit
from languages.locale import Locale
from pumpaudit.cli import main
from pumps.models import Pump
from stations.models import Upload
from tests.documents import case
from tests.intake.tables.samples import hourly
from tests.intake.test_pump_layouts import FILES
from tests.stations.test_importer import PUMP, send, submit


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


AUDIT = json.dumps(case("single_affinity")).encode()
NETWORK, CURVE = (FILES / "constant_power.inp").read_bytes(), (FILES / "quantities_as_rows.csv").read_bytes()
SERIES, BACKUP = hourly([5, 7, 6]).encode(), zipped({"manifest.json": "{}", "records.jsonl": ""})


def give(client, page, content):
    if page != "audit":
        return send(client, page, "file.txt", content)
    return client.post(reverse("audits:import"), {"audit_file": SimpleUploadedFile("file.txt", content)}, follow=True)


@pytest.mark.parametrize("page", ["audit", "demand", "pumps", "epanet"])
def test_every_page_sends_a_file_on(signed_in, page):
    for content, kind in ((NETWORK, "epanet"), (CURVE, "pumps"), (SERIES, "demand")):
        opened = give(signed_in, page, content)
        assert opened.wsgi_request.GET["kind"] == kind and opened.context["preview"]
    assert "pumpaudit restore" in give(signed_in, page, BACKUP).text
    assert Upload.objects.count() == 3


@pytest.mark.parametrize("content", [AUDIT, zipped({"audit.json": AUDIT})], ids=["file", "bundle"])
def test_an_audit_is_kept_for_its_own_page(signed_in, content):
    opened = give(signed_in, "log", content)
    assert "already uploaded" in opened.text
    assert signed_in.post(opened.wsgi_request.get_full_path()).url == Audit.objects.get().get_absolute_url()


@pytest.mark.parametrize(
    ("route", "content", "words"),
    [("pumps", NETWORK, "imports/epanet"), ("pumps", SERIES, "time series"), ("epanet", AUDIT, "an audit file")],
    ids=range(3),
)
def test_the_api_says_where_a_file_belongs(api, workspace, route, content, words):
    upload = Upload.store(workspace, "file", content)
    assert words in api.post(f"/api/v1/imports/{route}/", {"upload": upload.pk}, format="json").text


def test_the_commands_say_where_a_file_belongs(tmp_path, capsys):
    for command, content, words in [
        ("run", NETWORK, "import-epanet"),
        ("run", SERIES, "is a table"),
        ("run", BACKUP, "restore"),
        ("import-epanet", CURVE, "is a table"),
    ]:
        (tmp_path / "file").write_bytes(content)
        assert main([command, str(tmp_path / "file")]) == 2
        assert words in capsys.readouterr().err


@pytest.mark.parametrize("path", sorted(FILES.iterdir()), ids=lambda path: path.stem)
def test_each_field_file_is_one_pump_in_the_browser_and_the_api(signed_in, api, path):
    units = {"flow": "m3/h", "head": "m"} if "diameter" in path.name else {}
    page = send(signed_in, "pumps", path.name, path.read_bytes())
    assert submit(signed_in, page, **{f"{role}_unit": unit for role, unit in units.items()}).status_code == 302
    route, body = ("epanet", {}) if path.suffix == ".inp" else ("pumps", {"options": {"units": units}})
    api.post(f"/api/v1/imports/{route}/", {"upload": Upload.objects.get().pk} | body, format="json")
    first, second = Pump.objects.all()
    assert first.spec == second.spec


def test_pasted_amps_and_volts_are_named_before_they_go(signed_in, workspace):
    pump = Pump.create_from_block(workspace, "Large", PUMP)
    typed = {"speed_columns": "none", "head_columns": "head_m", "power_columns": "none"}
    typed["points"] = "Flow (m3/h)\tHead (m)\tCurrent (A)\tVoltage (V)\n700\t58\t230\t400\n800\t55\t250\t401"
    url = reverse("pumps:series", args=[pump.pk])
    asked = signed_in.post(url, typed)
    assert "not used: Current (A), Voltage (V)" in asked.text and 'name="columns_left_out" value=' in asked.text
    assert signed_in.post(url, asked.context["form"].data.dict()).status_code == 302


def test_a_us_workspace_has_thousands_and_horsepower(signed_in, engineer):
    engineer.units = "us"
    engineer.save()
    points = "0\t200\t0\n750\t180\t70\n1,500\t120\t75"
    signed_in.post(reverse("pumps:create"), {"name": "Typed", "points": points, "limits_max_flow_m3h": "1,500"})
    page = send(signed_in, "pumps", "sheet.txt", f"Flow (gpm)\tHead (ft)\tEff\n{points}")
    submit(signed_in, page)
    assert [pump.spec["curve"]["flow_m3h"][-1] for pump in Pump.objects.all()] == pytest.approx([340.687] * 2)
    assert Pump.objects.get(name="Typed").spec["limits"]["max_flow_m3h"] == pytest.approx(340.687)
    page = signed_in.get("/pumps/low-flow/")
    typed = {field.name: field.value() for field in page.context["form"]}
    pasted = (f"9\t10\t1\t{pressure}\t0\n9\t10\t9\t30\t2" for pressure in ("1,500", "1500", "15"))
    grouped, plain, other = (signed_in.post("/pumps/low-flow/", typed | {"points": each}) for each in pasted)
    assert grouped.context["result"] == plain.context["result"] != other.context["result"]
    us = Locale(units="us")
    assert us.stored("motor_rated_power_kw", 100) == pytest.approx(74.57)
    assert [us.symbol(key) for key in ("rated_power_kw", "electrical_power_kw", "per_kw")] == ["hp", "kW", "kW"]
