import json
import re

import numpy as np
import pytest
from wntr.epanet.toolkit import ENepanet

from intake.document.fluid import FluidSpec
from intake.document.pumps import PumpSpec
from intake.epanet import read_epanet
from languages.locale import Locale
from modeling.messages import InputError
from modeling.physics import hydraulic_power
from pumpaudit.cli import main
from study.builders.pumps import build_pump
from tests.needs import public_file

EN_FLOW, EN_HEADLOSS, EN_SETTING, EN_ENERGY = 8, 10, 12, 13
GPM, LPS = (0.22712470704, 0.3048), (3.6, 1.0)
NETWORK = """
[JUNCTIONS]
J 0 {demand}
[RESERVOIRS]
R 0
[PUMPS]
P R J {pump}
[CURVES]
{curve}
E 20 40
E 60 80
E 100 70
[PATTERNS]
{pattern}
[ENERGY]
{energy}
[TIMES]
{times}
[OPTIONS]
Units {units}
Specific Gravity {gravity}
Accuracy 0.000001
[END]
"""
THREE_POINTS = "C 0 60\nC 50 52\nC 100 30"


def network(**changes):
    usual = {"demand": 70, "pump": "HEAD C", "curve": THREE_POINTS, "units": "LPS", "gravity": 1}
    return NETWORK.format(**(usual | dict.fromkeys(("pattern", "energy", "times"), "") | changes)).encode()


def epanet_duties(path, pumps, folder):
    """Pump, flow, head, speed and kW at every step where it runs, in the file's units."""
    solver = ENepanet()
    solver.ENopen(str(path), str(folder / "out.rpt"), "")
    solver.ENopenH()
    solver.ENinitH(0)
    duties = []
    while True:
        solver.ENrunH()
        for name in pumps:
            link = solver.ENgetlinkindex(name)
            values = [solver.ENgetlinkvalue(link, code) for code in (EN_FLOW, EN_HEADLOSS, EN_SETTING, EN_ENERGY)]
            if values[0] > 1e-3 and values[3] > 0:
                duties.append((name, values[0], -values[1], *values[2:]))
        if solver.ENnextH() <= 0:
            break
    solver.ENclose()
    return duties


def assert_agrees_with_epanet(path, scales, folder):
    imported = read_epanet(path.read_bytes())
    fluid = FluidSpec.parse(imported.fluid)
    pumps = {name: build_pump(name, PumpSpec.parse(block), fluid).pump for name, block in imported.pumps.items()}
    duties = epanet_duties(path, pumps, folder)
    assert duties
    for name, flow, head, speed, power in duties:
        pump, flow = pumps[name], flow * scales[0]
        if "moved to that speed" in imported.pumps[name].get("description", ""):
            speed = 1.0
        rated_point = (flow / speed, pump.curve.head(flow / speed), pump.curve.efficiency(flow / speed))
        our_head, efficiency = rated_point[1] * speed**2, rated_point[2]
        if imported.pumps[name]["speed_model"]["name"] == "sarbu-borza":
            efficiency = 1 - (1 - efficiency) * speed**-0.1
        assert our_head == pytest.approx(head * scales[1], rel=1e-3)
        assert hydraulic_power(flow, our_head, fluid.density_kg_m3) / efficiency == pytest.approx(power, rel=1e-3)


@pytest.mark.parametrize(("name", "scales"), [("Net1", GPM), ("Net3", GPM), ("van_zyl", LPS)])
def test_public_networks_give_epanets_head_and_power_at_every_step(name, scales, tmp_path):
    assert_agrees_with_epanet(public_file(f"epanet/{name}.inp"), scales, tmp_path)


def test_anytown_gives_epanets_head_and_power(tmp_path):
    # The file's patterns keep every pump off.
    path = tmp_path / "Anytown.inp"
    path.write_bytes(re.sub(rb"PATTERN [234]", b"", public_file("epanet/Anytown.inp").read_bytes()))
    assert list(read_epanet(path.read_bytes()).pumps) == ["78", "79", "80"]
    assert_agrees_with_epanet(path, GPM, tmp_path)


@pytest.mark.parametrize("energy", ["", "Global Efficiency 62", "PUMP P EFFIC E"])
@pytest.mark.parametrize(("demand", "speed"), [(21, 1), (70, 1), (99, 1), (50, 0.8)])
@pytest.mark.parametrize(
    "curve", ["C 70 40", THREE_POINTS, "C 20 58\nC 50 52\nC 100 30", "C 0 60\nC 100 30", f"{THREE_POINTS}\nC 120 15"]
)
def test_every_kind_of_curve_is_read_as_epanet_reads_it(curve, demand, speed, energy, tmp_path):
    path = tmp_path / "net.inp"
    path.write_bytes(network(curve=curve, demand=demand, energy=energy, pump=f"HEAD C SPEED {speed}", gravity=0.85))
    assert_agrees_with_epanet(path, LPS, tmp_path)


@pytest.mark.parametrize("energy", ["", "PUMP P EFFIC E"])
@pytest.mark.parametrize("curve", ["C 70 40", THREE_POINTS])
def test_a_power_law_holds_past_its_last_point(curve, energy, tmp_path):
    (tmp_path / "net.inp").write_bytes(network(curve=curve, demand=125, energy=energy))
    assert_agrees_with_epanet(tmp_path / "net.inp", LPS, tmp_path)


@pytest.mark.parametrize(
    ("units", "flow_m3h", "head_m"),
    [("CFS", 101.9406, 0.3048), ("MGD", 157.7255, 0.3048), ("IMGD", 189.4204, 0.3048), ("AFD", 51.3951, 0.3048)]
    + [("lpm", 0.06, 1), ("MLD", 41.6667, 1), ("CMH", 1, 1), ("CMD", 0.0416667, 1)],
)
def test_flow_units_also_choose_the_unit_of_head(units, flow_m3h, head_m):
    curve = read_epanet(network(units=units)).pumps["P"]["curve"]
    assert (curve["flow_m3h"][2], curve["head_m"][2]) == pytest.approx((100 * flow_m3h, 30 * head_m), rel=1e-5)


def test_van_zyl_has_a_night_price():
    imported = read_epanet(public_file("epanet/van_zyl.inp").read_bytes())
    assert imported.tariffs["pmp1, pmp2, pmp6"]["periods"] == [
        {"from_hour": 0, "to_hour": 17, "price_per_kwh": 0.1194},
        {"from_hour": 17, "to_hour": 24, "price_per_kwh": 0.0244},
    ]


def test_a_price_pattern_follows_its_step_and_the_starting_clock():
    energy, times = (
        "Global Price 0.1\nGlobal Pattern T\nDemand Charge 8",
        "Pattern Timestep 12:00\nStart ClockTime 7 am",
    )
    tariff = read_epanet(network(pattern="T 2 1", energy=energy, times=times)).tariffs["P"]
    assert [tuple(period.values()) for period in tariff["periods"]] == [(0, 7, 0.1), (7, 19, 0.2), (19, 24, 0.1)]
    assert tariff["demand_charge_per_kw_month"] == 8


def test_what_is_left_out_is_named():
    content = network(
        pump="HEAD C\nQ R Nowhere POWER 50", pattern="T 1 2 3 4 5", energy="Global Price 1\nGlobal Pattern T"
    )
    imported = read_epanet(content)
    said = " ".join(map(Locale().render, imported.notes))
    assert list(imported.pumps) == ["P"]
    assert "“Q” was left out" in said and "“T” does not fit daily periods" in said
    assert imported.tariffs["P"] == {"price_per_kwh": 3}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"pump": "HEAD X"}, "Line 7: “X” is not defined"),
        ({"curve": "C 70 4,5"}, "“4,5” is not a number"),
        ({"curve": "C 70 nan"}, "not a number"),
        ({"curve": "C 70"}, "missing"),
        ({"curve": "C 70 40\nC 10 50"}, "must increase"),
        ({"curve": "C 10 40\nC 70 50"}, "head must fall"),
        ({"units": "BPH"}, "flow units"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        read_epanet(network(**changes))


def test_the_command_prints_pumps_by_id(tmp_path, capsys):
    (tmp_path / "net.inp").write_bytes(network().decode().replace("\n", "\r\n").encode("utf-16"))
    assert main(["import-epanet", str(tmp_path / "net.inp")]) == 0
    printed = capsys.readouterr()
    assert np.allclose(json.loads(printed.out)["P"]["curve"]["flow_m3h"], [0, 180, 360])
    assert "left out" in printed.err
    assert main(["import-epanet", str(tmp_path / "absent.inp")]) == 2
