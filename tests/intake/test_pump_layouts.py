"""Catalog tables whose columns could be mixed up."""

from pathlib import Path

import pytest

from intake.pasted_points import read_pasted
from intake.pump_file import load_pump_file
from intake.pump_tables.options import PumpTableOptions
from modeling.messages import InputError
from tests.intake.tables.samples import as_xlsx
from tests.intake.test_pump_file import curve_of, load

FILES = Path(__file__).parents[1] / "field_cases" / "imports"
HEADS = [62, 61, 58, 52.5, 44.5, 34]
KEYS = ("flow_m3h", "head_m", "efficiency_pct", "npshr_m")


def text_of(name):
    return (FILES / f"{name}.csv").read_text()


@pytest.mark.parametrize(
    "options", [{}, {"columns": {"flow": "Flow (m3/h)", "head": "Head", "efficiency": "Efficiency"}}]
)
def test_efficiency_has_its_own_flows(options):
    [block] = load(text_of("two_flow_columns"), **options).values()
    assert block["curve"]["efficiency_flow_m3h"] == [0, 100, 250, 400, 600, 850]
    assert curve_of(block).efficiency(600) == pytest.approx(0.80, abs=0.01)


@pytest.mark.parametrize("size", ["250 mm", "Ø250mm", "9.5 in", "1450 rpm", "D250"])
def test_a_size_in_a_name_is_no_unit(size):
    text = text_of("diameter_in_the_name").replace("250 mm", size)
    with pytest.raises(InputError, match="units.head"):
        load(text, units={"flow": "m3/h"})
    [(name, block)] = load(text, units={"flow": "m3/h", "head": "m"}).items()
    assert (name, block["curve"]["head_m"], block["curve"]["efficiency_pct"][-1]) == (size, HEADS, 80)


def test_digitised_lines_of_two_impellers_stay_apart():
    text = "Head 250 mm,,Head 225 mm,,Eff 225 mm,\nX,Y,X,Y,X,Y\n0,62,0,50,1,5\n9,50,8,40,7,70\n"
    pumps = load(text, units={"flow": "l/s", "head": "m"})
    assert pumps["225 mm"]["curve"]["head_m"] == [50, 40] and "efficiency_pct" not in pumps["250 mm"]["curve"]


def test_each_impeller_is_a_pump():
    pumps = load(text_of("head_for_each_impeller"))
    assert list(pumps) == ["D225", "D250"] and "efficiency_pct" not in pumps["D225"]["curve"]
    assert (pumps["D250"]["curve"]["head_m"], pumps["D250"]["curve"]["efficiency_pct"][3]) == (HEADS, 80)
    with pytest.raises(InputError, match="different impellers"):
        load(
            text_of("head_for_each_impeller"), columns={"flow": "Flow", "head": "Head D225", "efficiency": "Efficiency"}
        )


@pytest.mark.parametrize(
    ("header", "field"),
    [
        ("Q (l/s),Head D225 (m),Head D250 (m),Eff (%)", "columns.head"),
        ("Q (l/s),H new (m),H worn (m),Eff (%)", "columns.head"),
        ("Q (l/s),H (m),Eff A (%),Eff B (%)", "columns.efficiency"),
        ("Flow 1 (l/s),Flow 2 (l/s),H (m),Eff (%)", "columns.flow"),
    ],
)
def test_rival_columns_are_asked_about(header, field):
    text = f"{header}\n0,50,62,0\n20,48,61,42\n40,46,58,68\n"
    with pytest.raises(InputError) as refusal:
        load(text)
    assert (refusal.value.problems[0].field, refusal.value.problems[0].code) == (field, "ambiguous")
    with pytest.raises(InputError, match="Keep one"):
        read_pasted(text, KEYS, {})


ROWS = [line.split(",") for line in text_of("quantities_as_rows").splitlines()]


@pytest.mark.parametrize(
    "content",
    [
        text_of("quantities_as_rows"),
        "Насос Д-1\n\nПодача;м3/ч;0;200;400;600;800;1000\nНапор;м;62;61;58;52,5;44,5;34\nКПД;%;;42;68;80;78;60\n",
        as_xlsx(Curve=[["", row[0], *map(float, row[1:])] for row in ROWS]),
    ],
    ids=["csv", "russian", "xlsx"],
)
def test_quantities_as_rows(content):
    [block] = load(content).values()
    assert block["curve"]["head_m"] == HEADS and block["curve"]["efficiency_pct"][-3:] == [80, 78, 60]
    assert curve_of(block).efficiency(600) == pytest.approx(0.80, abs=0.015)


def test_groups_of_columns_are_pumps_and_hydraulic_power_is_no_input():
    text = ",Pump A,,Pump B,\nQ (l/s),H (m),Eff (%),H (m),Eff (%)\n0,10,0,40,0\n5,8,50,39,40\n"
    assert {name: block["curve"]["head_m"] for name, block in load(text).items()} == {"A": [10, 8], "B": [40, 39]}
    text = "Q (l/s),H (m),Hydraulic power (kW),Shaft power (kW)\n0,10,0,2\n5,8,0.4,3\n"
    assert load(text)[""]["curve"]["shaft_power_kw"] == [2, 3]


def test_unused_columns_are_named():
    text, notes = "Q (m3/h),Q (l/s),H (m),Eff,Current (A),Voltage (V)\n0,0,62,0,30,400\n36,10,55,70,45,399\n", []
    load_pump_file(PumpTableOptions(), text.encode(), notes)
    assert (
        notes[0].values["names"]
        == read_pasted(text, KEYS, {}).unused(KEYS)
        == ["Q (l/s)", "Current (A)", "Voltage (V)"]
    )


def test_pasted_efficiency_keeps_its_own_flows():
    pasted = read_pasted(text_of("two_flow_columns"), KEYS, {})
    assert (600, 80) in zip(pasted.listed("flow_m3h"), pasted.listed("efficiency_pct"), strict=True)
    assert read_pasted(text_of("quantities_as_rows"), KEYS, {}).listed("head_m") == HEADS


@pytest.mark.parametrize(
    "header",
    [
        "Débit (m3/h);HMT (m);Rendement (%);Rendement global (%)",
        "Caudal (m3/h);Altura (m);Rendimiento (%);Rendimiento motor (%)",
        "Portata (m3/h);Prevalenza (m);Rendimento (%);Rendimento gruppo (%)",
    ],
)
def test_headers_in_other_languages(header):
    [block] = load(f"{header}\n0;41;0;0\n40;37;71;64\n80;23;66;60\n").values()
    assert (block["curve"]["head_m"], block["curve"]["efficiency_pct"][-2:]) == ([41, 37, 23], [71, 66])
