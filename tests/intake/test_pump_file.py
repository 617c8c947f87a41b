import csv
import io

import numpy as np
import pytest

from intake.document.fluid import FluidSpec
from intake.document.pumps import PumpSpec
from intake.pump_file import load_pump_file, load_tests_file
from intake.pump_tables.options import PumpTableOptions
from modeling.messages import InputError
from study.builders.pumps import build_pump
from tests.needs import public_file

KSB = "catalog/KSB_MEGALINE_40-250_1750rpm.csv"
KSB_ANSWERS = {"units": {"flow": "m3/h", "head": "m", "npshr": "m", "power": "kW"}, "power_is": "shaft"}


def load(content, **options):
    return load_pump_file(PumpTableOptions.parse(options), content.encode() if isinstance(content, str) else content)


def load_public(name, **options):
    return load(public_file(name).read_bytes(), **options)


def curve_of(block):
    return build_pump("", PumpSpec.parse(block), FluidSpec()).pump.curve


def test_a_russian_data_sheet_in_other_units():
    text = "Насос Д-1\nПодача, л/с;Давление, кгс/см²;КПД\n0;7;0\n100;6,5;0,62\n200;5,6;0,83\nСреднее;6,4;0,5\n"
    curve = load(text.encode("cp1251", errors="ignore").replace(b"\xf1\xec;", b"\xf1\xec2;"), density_kg_m3=1000)[""][
        "curve"
    ]
    assert curve["flow_m3h"] == [0, 360, 720]
    assert curve["head_m"] == pytest.approx([70, 65, 56])
    assert curve["efficiency_pct"] == [0, 62, 83]


@pytest.mark.parametrize(
    ("header", "field"),
    [("Q,H (m),Eff", "units.flow"), ("Q (gpm),H (ft),Power (hp)", "power_is"), ("a,b,c", "columns.flow")],
)
def test_what_the_header_leaves_open_is_asked(header, field):
    with pytest.raises(InputError) as refusal:
        load(f"{header}\n0,70,20\n400,66,62\n800,56,83\n")
    assert (refusal.value.problems[0].field, refusal.value.problems[0].code) == (field, "ambiguous")


def test_a_mistyped_point_is_named():
    with pytest.raises(InputError, match="“6б” in row 3 of “H"):
        load("Q (m3/h),H (m),Eff\n0,70,0\n400,6б,62\n800,56,83\n")


def test_site_tests_from_gauges_and_hertz():
    text = "Frequency (Hz),Flow (m3/h),Inlet (kPa),Outlet (kPa),Shaft power (kW)\n40,100,50,350,12\n45,120,50,400,-\n"
    tests = load_tests_file(PumpTableOptions(rated_speed_rpm=1450, density_kg_m3=1000), text.encode())
    assert tests["speed_rpm"] == [1160, 1305]
    assert tests["head_m"][0] == pytest.approx(30.591, abs=1e-3)
    assert tests["shaft_power_kw"] == [12, None]


def test_wilo_is_18_pumps_with_electrical_power():
    pumps = load_public("catalog/wilo_curves.csv")
    assert len(pumps) == 18
    first = pumps["CronolineIL80slash220dash4slash4"]["curve"]
    assert (first["flow_m3h"][0], first["head_m"][0]) == pytest.approx((10.924, 17.184), rel=1e-4)
    assert all(curve_of(block).electrical for block in pumps.values())


def test_ksb_is_five_impellers_once_its_units_are_given():
    with pytest.raises(InputError, match="units.flow"):
        load_public(KSB)
    pumps = load_public(KSB, **KSB_ANSWERS)
    assert list(pumps) == ["261_1", "249_1", "233_1", "215_1", "197_1"]
    assert curve_of(pumps["261_1"]).best_efficiency == pytest.approx(0.472, abs=0.01)
    assert all(0.3 < curve_of(block).best_efficiency < 0.5 for block in pumps.values())


@pytest.mark.parametrize(("name", "flow_l_s", "input_kw"), [("large", 925, 358.1), ("small", 464, 188.7)])
def test_grundfos_curves_pass_through_their_duty_points(name, flow_l_s, input_kw):
    file = f"station_log/curve_{name}.csv"
    assert curve_of(load_public(file)[""]).head(3.6 * flow_l_s) == pytest.approx(31.5, rel=0.01)
    curve = load_public(file, columns={"flow": "Q_l_s", "head": "H_m", "electrical_power": "P1_input_kW"})[""]["curve"]
    assert np.interp(3.6 * flow_l_s, curve["flow_m3h"], curve["electrical_power_kw"]) == pytest.approx(
        input_kw, rel=0.01
    )


@pytest.mark.parametrize("name", ["HC10000", "P37", "P62"])
def test_a_rig_workbook_agrees_with_the_worked_out_table(name):
    rows = csv.DictReader(io.StringIO(public_file("multi_speed/water_tidy.csv").read_text()))
    slower = [row for row in rows if row["pump"] == name and row["speed_rpm"] != "3500" and float(row["H_m"]) >= 0]
    for block in (load_public(f"multi_speed/{name}_water.xlsx")[name], load_public("multi_speed/water_tidy.csv")[name]):
        assert block["rated_speed_rpm"] == 3500
        assert curve_of(block).best_efficiency > 0.4
        for key, column in (("flow_m3h", "Q_m3_h"), ("head_m", "H_m"), ("shaft_power_kw", "P_shaft_kW")):
            assert sum(block["tests"][key]) == pytest.approx(sum(float(row[column]) for row in slower), rel=0.01)


def test_each_viscous_run_is_a_curve_of_its_own():
    pumps = load_public("multi_speed/P37_viscous.xlsx")
    first = next(iter(pumps))
    assert first.startswith("P37, 2400 rpm, ") and first.endswith(" cP")
    assert pumps[first]["curve"]["density_kg_m3"] == pytest.approx(1248, abs=1)
    assert all(0 < curve_of(block).best_efficiency < 0.6 for block in pumps.values())
