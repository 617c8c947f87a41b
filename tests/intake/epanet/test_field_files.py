"""Files as EPANET's own parser takes them, held against EPANET."""

import json
from pathlib import Path

import pytest
import wntr

from intake.document import parse_document
from intake.epanet import read_epanet
from modeling.messages import InputError
from pumpaudit.cli import main
from study.audit import compute_audit
from tests.intake.epanet.test_epanet_import import GPM, LPS, assert_agrees_with_epanet, epanet_duties, network

FILES = Path(__file__).parents[2] / "field_cases" / "imports"
POWERED = (FILES / "constant_power.inp").read_text()


@pytest.mark.parametrize("control", ["throttle", "cycle"])
@pytest.mark.parametrize(
    ("name", "power_kw", "said"),
    [
        ("flat_efficiency", 23.236, ""),
        ("curve_on_the_pump_line", 23.900, ""),
        ("speed_in_status", 12.461, "speed 0.85"),
        ("constant_power", 28.571, "estimated"),
    ],
)
def test_the_printed_pump_takes_epanets_power_at_full_speed(name, power_kw, said, control, tmp_path, capsys):
    [(_, flow_l_s, head, _, _)] = epanet_duties(FILES / f"{name}.inp", ["PU"], tmp_path)
    assert main(["import-epanet", str(FILES / f"{name}.inp"), "--all"]) == 0
    printed, flow = capsys.readouterr(), 3.6 * flow_l_s
    audit = json.loads(printed.out) | {
        "format": "pumpaudit/1",
        "name": name,
        "station": {
            "units": [{"name": "P", "pump": "PU", "motor": {"efficiency_pct": 100}}],
            "system": {"static_head_m": 25, "point": {"flow_m3h": flow, "head_m": head}},
        },
        "demand": {"regimes": {"flow_m3h": [0.9999 * flow], "hours": [8760]}},
        "tariff": {"price_per_kwh": 0.1},
        "scenarios": [{"name": "now", "control": control}],
    }
    assert compute_audit(parse_document(audit)).scenarios[0].energy_kwh / 8760 == pytest.approx(power_kw, rel=2e-3)
    assert said in printed.err and said in audit["pumps"]["PU"].get("description", "")


def through_valve(valve):
    nodes = "A 0 0\nB 5 0\n[RESERVOIRS]\nR3 3\nR1 0\nR2 25\n"
    return f"{nodes}[VALVES]\nV A B 150 {valve}\n[PIPES]\nLA J1 A 50 150 120\nLB B R3 200 150 120"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("POWER 20", "20"),
        ("POWER 20", "40 40"),
        ("POWER 20", "POWER 20 SPEED 0.8"),
        ("POWER 20", "POWER 20 PATTERN S\n[PATTERNS]\nS 0.9 0.9"),
        ("POWER 20", "40 40\n[STATUS]\nPA PZ 0.9"),
        ("POWER 20", "40 40\n[STATUS]\nPU 0.9\nPU OPEN"),
        ("POWER 20", "POWER 20\nP2 R1 J1 48 40 40 22 70"),
        ("200 120", "200 0.5 3\n[OPTIONS]\nHeadloss D-W"),
        ("200 120", "200 0.012\n[OPTIONS]\nHeadloss C-M"),
        ("J1 0 0", "J1 0 20\n[PATTERNS]\n1 1.5 1\n[OPTIONS]\nDemand Multiplier 0.8"),
        ("R2 25", "[TANKS]\nR2 20 4 0 9 20 0"),
        ("Units LPS", "Units LPS\nSpecific Gravity 1.2"),
        *(
            ("[RESERVOIRS]\nR1 0\nR2 25", through_valve(each))
            for each in ("PRV 2", "PRV 90", "PSV 30", "FCV 10", "TCV 50", "PBV 20")
        ),
    ],
)
def test_other_files_of_these_kinds(old, new, tmp_path):
    (tmp_path / "net.inp").write_text(POWERED.replace(old, new))
    assert_agrees_with_epanet(tmp_path / "net.inp", LPS, tmp_path)


def test_a_town_with_a_pump_of_constant_power(tmp_path):
    town = (Path(wntr.__file__).parent / "library" / "networks" / "ky4.inp").read_bytes()
    (tmp_path / "net.inp").write_bytes(town)
    pumps = read_epanet(town).pumps
    name, flow, head, _, _ = epanet_duties(tmp_path / "net.inp", pumps, tmp_path)[0]
    curve = pumps[name]["curve"]
    assert len(pumps) == 2
    assert (curve["flow_m3h"][1], curve["head_m"][1]) == pytest.approx((flow * GPM[0], head * GPM[1]), rel=1e-3)


def test_a_pump_of_several_speeds_keeps_its_curve_and_says_so():
    pump = read_epanet(network(times="[CONTROLS]\nLINK P 0.7 AT TIME 5")).pumps["P"]
    assert pump["curve"]["head_m"] == [60, 52, 30] and "from 0.7 to 1" in pump["description"]


@pytest.mark.parametrize("times", ["Pattern Time Step 12:00\nStart 6 AM", "PATT TIME 720 min\nStart Clock Time 6:00"])
def test_times_are_the_end_of_their_line(times):
    tariff = read_epanet(network(pattern="T 2 1", energy="Global Price 1\nGlobal Pattern T", times=times)).tariffs["P"]
    assert [tuple(period.values()) for period in tariff["periods"]] == [(0, 6, 1), (6, 18, 2), (18, 24, 1)]


def test_swmm_is_named():
    with pytest.raises(InputError, match="SWMM"):
        read_epanet(b"[OPTIONS]\nFLOW_UNITS CMS\n[JUNCTIONS]\nJ 0 2\n[PUMPS]\nP W J C ON 0 0\n")
