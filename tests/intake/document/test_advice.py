"""Audit files as people save them from Notepad and Word."""

import json

import pytest
import yaml

from intake.document import load_document
from intake.document.syntax import read_data
from modeling.messages import InputError
from tests.documents import case

DATA = case("single_affinity") | {"name": "Station", "tariff": {"price_per_kwh": 0.12}}
YAML, JSON = yaml.safe_dump(DATA, default_flow_style=None, sort_keys=False), json.dumps(DATA, indent=1)


@pytest.mark.parametrize(("name", "code_page"), [("Насосная", "cp1251"), ("Pumpwerk Süd", "cp1252")])
def test_a_code_page_is_never_guessed(name, code_page):
    assert load_document(f"# {name}\n{YAML}".encode(code_page)) == load_document(YAML.encode())
    for text in (YAML, JSON):
        with pytest.raises(InputError, match=f"{name}.*Save As"):
            load_document(text.replace("Station", name).encode(code_page))


@pytest.mark.parametrize(
    ("text", "old", "new", "advice"),
    [
        (JSON, "0.12", '"0.12"', "price_per_kwh: .*without quotation marks"),
        (YAML, "0.12", "“0.12”", "without quotation marks"),
        (JSON, "0.12", "0,12", "comma in it"),
        (YAML, "0.12", "0,12", "number with a comma"),
        (YAML, "{price_per_kwh: 0.12}", "\n  price_per_kwh: 0,12", "decimal point"),
        (YAML, "0.12", "0.12 EUR", "number alone"),
        (YAML, "0.12", "[62,5, 58,3]", "one number or two"),
        (YAML, "\n  main", "\n\tmain", "indented with a tab"),
        (YAML, "pumpaudit/1", "“pumpaudit/1”", "curly"),
        (JSON, '"Station"', "“Station”", "curly"),
        (JSON.replace('"', "”"), "", "", "curly"),
        (JSON, "0.12", "0.12,", "comma before"),
        (JSON, "Station", "C:\\data", "forward slashes"),
        (YAML, "flow_m3h", "flow_gpm", r"SI units.*flow_m3h.* 0\.22712"),
        (YAML, "flow_m3h", "flow_ls", r"SI units.*flow_m3h.* 3\.6"),
        (YAML, "static_head_m", "static_head_ft", r"SI units.*static_head_m.* 0\.3048"),
        (YAML, "motor: {", "motor: {power_hp: 5, ", r"SI units.*rated_power_kw.* 0\.7457"),
        (YAML, "name: Station", "name:28", "space after the colon: “name: 28”"),
        (YAML, ": pumpaudit", ":pumpaudit", "space after the colon"),
        (YAML, "price_per_kwh: ", "price_per_kwh:", "“price_per_kwh: 0.12”"),
        (YAML, "{price_per_kwh: 0.12}", "\n  price_per_kwh:0.12", "“price_per_kwh: 0.12”"),
        (YAML, "name: Station", "name = Station", "lacks its colon"),
        (YAML, "Station", "Station: north", "colon is out of place"),
        (YAML, "0.12}", "0.12,, currency: EUR}", "comma too many"),
        (YAML, "Station", '"Station', "ends before"),
        (JSON, '"Station",', '"Station",,', "comma too many"),
        (JSON, '"Station",', '"Station"', "comma or a closing bracket is missing"),
        (JSON[:-2], "", "", "ends before"),
        (JSON + "}", "", "", "bracket too many"),
        (JSON, '"Station"', "'Station'", "A value is needed"),
        (JSON, '"Station"', '"Station', "close its quotation marks"),
        (JSON, '"tariff"', "tariff", "A key is needed"),
    ],
    ids=range(32),
)
def test_a_slip_gets_plain_advice(text, old, new, advice):
    assert old in text
    with pytest.raises(InputError, match=advice):
        load_document(text.replace(old, new).encode())


def test_untidy_spaces_in_a_list_are_no_decimal_commas():
    data = read_data(b"flow_m3h: [0,200, 400,600]\nefficiency_pct: [0,62, 83,62]")
    assert data == {"flow_m3h": [0, 200, 400, 600], "efficiency_pct": [0, 62, 83, 62]}
