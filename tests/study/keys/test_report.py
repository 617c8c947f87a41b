"""The keys that change no figure reach the result or the report."""

import base64
import io
import json

import pytest
from PIL import Image

from intake.document import parse_document
from languages.locale import Locale
from modeling.messages import InputError
from pumpaudit.cli import main
from reporting.page import render_page
from tests.documents import audit, pump_t, station_t
from tests.study.keys.covering import THROTTLE, covers


def page(data):
    return render_page(parse_document(data), audit(data), Locale())


@covers("format", "name")
def test_the_format_is_checked_and_the_name_is_kept():
    assert audit(station_t([100], [THROTTLE], name="Hill Road")).name == "Hill Road"
    with pytest.raises(InputError, match="format"):
        audit(station_t([100], [THROTTLE], format="pumpaudit/0"))


@covers("description", "pumps.description", "report.{client,auditor,remarks,logo_base64}")
def test_the_users_texts_and_logo_stand_in_the_report():
    Image.new("RGB", (3, 2), "red").save(logo := io.BytesIO(), "PNG")
    report = {"client": "Town", "auditor": "Firm", "remarks": "The valve leaks."}
    report["logo_base64"] = base64.b64encode(logo.getvalue()).decode()
    pump = pump_t(description="Cast iron.")
    found = page(station_t([100], [THROTTLE], pump=pump, description="Built on a hill.", report=report))
    sections = {section["anchor"]: str(section["blocks"]) for section in found.sections}
    assert "The valve leaks." in sections["remarks"]
    assert "Built on a hill." in sections["station"]
    assert "Cast iron." in sections["inputs"]
    assert (dict(found.parties)["Client"], dict(found.parties)["Auditor"]) == ("Town", "Firm")
    shown = Image.open(io.BytesIO(base64.b64decode(found.logo_url.split(",")[1])))
    assert (shown.size, shown.getpixel((0, 0))) == ((3, 2), (255, 0, 0, 255))


@covers("report.units")
def test_us_units_in_the_summary(tmp_path, capsys):
    # 100 m³/h for 3,785.41 hours are a hundred million US gallons.
    file = tmp_path / "audit.json"
    file.write_text(json.dumps(station_t([100], [THROTTLE], [3785.411784], report={"units": "us"})))
    assert main(["run", str(file)]) == 0
    assert "Demand: 100,000 kgal" in capsys.readouterr().out
