"""Networks in which a station fills one tank, imported whole. EPANET 2.2 gives the expected energy and cost."""

import json
from pathlib import Path

import pytest
import wntr
from wntr.epanet.toolkit import ENepanet

from intake.document import parse_document
from intake.epanet.station import ANY_TARIFF, read_station
from languages.locale import Locale
from modeling.messages import InputError
from pumpaudit.cli import main
from study.audit import compute_audit
from tests.intake.epanet.towers import FLOATS, tower

LIBRARY = Path(wntr.__file__).parent / "library" / "networks"
EN_DURATION, EN_HYDSTEP, EN_ENERGY = 0, 1, 13
HOURS = 8760
WEEK = "D " + " ".join(["0.5 1.3 1.4 0.9"] * 5 + ["0.4 0.7 0.9 0.6"] * 2)
BY_TARIFF = """
RULE 1
IF SYSTEM CLOCKTIME >= 6 AM
AND SYSTEM CLOCKTIME < 6 PM
AND TANK T LEVEL BELOW 2
THEN PUMP P1 STATUS IS OPEN
AND PUMP P2 STATUS IS OPEN
RULE 2
IF SYSTEM CLOCKTIME >= 6 AM
AND SYSTEM CLOCKTIME < 6 PM
AND TANK T HEAD ABOVE 53
THEN PUMP P1 STATUS IS CLOSED
RULE 3
IF SYSTEM CLOCKTIME < 6 AM
OR SYSTEM CLOCKTIME >= 6 PM
AND TANK T LEVEL < 5
THEN PUMP P1 STATUS IS OPEN
RULE 4
IF TANK T LEVEL > 5.8
THEN PUMP P1 STATUS IS CLOSED
RULE 5
IF TANK T LEVEL > 2.5
THEN PUMP P2 STATUS IS CLOSED
"""
NIGHT_SHIFT = "LINK P2 OPEN AT CLOCKTIME 1 AM\nLINK P2 CLOSED AT CLOCKTIME 3:30 AM\n"
NETWORKS = {
    "lead and lag": tower(),
    "unlike pumps, a shaped tank": tower(second="HEAD SMALL", tank="T 50 4 1 6 16 0 V"),
    "a weekly pattern, begun at 7": tower(pattern=WEEK, times="Start ClockTime 7 am\nPattern Start 6:00"),
    "rules by tariff period": tower(controls="", rules=BY_TARIFF),
    "a pump on a clock": tower(controls=FLOATS[: FLOATS.index("LINK P2")] + NIGHT_SHIFT, demand=40),
    "a pump on a pattern": tower(controls=FLOATS[: FLOATS.index("LINK P2")], second="HEAD SMALL PATTERN ON"),
    "a sustaining valve": tower(inlet="", valves="IN B C 300 PSV 38", demand=0),
    "Net1": (LIBRARY / "Net1.inp").read_bytes(),
}


def epanet_year(content, folder, hours=HOURS):
    """Each hour's kWh, scaled to a year."""
    (folder / "in.inp").write_bytes(content)
    solver = ENepanet()
    solver.ENopen(str(folder / "in.inp"), str(folder / "out.rpt"), "")
    solver.ENsettimeparam(EN_DURATION, 3600 * hours)
    solver.ENsettimeparam(EN_HYDSTEP, 900)
    pumps = [at for at in range(1, solver.ENgetcount(2) + 1) if solver.ENgetlinktype(at) == 2]
    solver.ENopenH()
    solver.ENinitH(0)
    steps, seconds = [], 1
    while seconds:
        time, power = solver.ENrunH(), sum(solver.ENgetlinkvalue(at, EN_ENERGY) for at in pumps)
        seconds = solver.ENnextH()
        steps.append((time / 3600, power * seconds / 3600 * HOURS / hours))
    solver.ENclose()
    return steps


@pytest.mark.parametrize("name", NETWORKS)
def test_the_imported_audit_takes_epanets_energy_and_cost(name, tmp_path):
    """Within what the import itself states of its system curve."""
    found = read_station(NETWORKS[name], name)
    [miss] = (note.values["miss_pct"] / 100 for note in found.notes if "miss_pct" in note.values)
    document = ANY_TARIFF | found.document
    [today] = compute_audit(parse_document(document | {"scenarios": document["scenarios"][:1]})).scenarios
    steps = epanet_year(NETWORKS[name], tmp_path)
    cost = sum(
        kwh * (1 if name == "Net1" else 0.1 if (hour + 6 * ("week" in name)) % 24 < 6 else 0.2) for hour, kwh in steps
    )
    print(f"{name}: energy {today.energy_kwh / sum(kwh for _, kwh in steps):.4f}, cost {today.cost / cost:.4f}")
    assert today.energy_kwh == pytest.approx(sum(kwh for _, kwh in steps), rel=miss)
    assert today.cost == pytest.approx(cost, rel=miss)
    assert today.unmet_hours == 0 and miss < 0.025


def test_net1s_tank_levels_and_demand_are_the_files_in_si_units():
    document = read_station(NETWORKS["Net1"], "Net1").document
    levels = {"start_level_m": 36.576, "min_level_m": 30.48, "max_level_m": 45.72}
    assert document["station"]["storage"] == {"side": "discharge", "diameter_m": 15.3924} | levels
    assert document["scenarios"][0]["levels"] == {"9": {"start_m": 33.528, "stop_m": 42.672}}
    [day] = document["demand"]["typical_days"]
    assert day["flow_m3h"][3] == pytest.approx(1100 * 1.6 * 0.22712470704) and "tariff" not in document


def test_a_closed_pump_is_on_standby_and_one_that_nothing_stops_is_named():
    found = read_station(tower(controls="", status="P2 Closed"), "x")
    assert [unit.get("standby") for unit in found.document["station"]["units"]] == [None, True]
    assert "no level stops pump “P1”" in found.document["description"]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ((LIBRARY / "Net3.inp").read_bytes(), "It has 3 tanks (1, 2, 3)"),
        (tower(tank="T 50", controls=""), "It has no tank."),
        (tower(inlet="IN B C 5 300 120\nBY R C 900 100 120"), "between “R” and the tank without a pump"),
        (tower(second="HEAD BIG\nP3 A B HEAD SMALL"), "Pump “P3” does not lead straight"),
        (tower(controls=FLOATS + "LINK IN CLOSED AT TIME 3"), "switches “IN”, which is no pump"),
        (tower(controls="LINK P1 OPEN IF NODE B BELOW 30"), "is not one of a pump by the tank's level"),
        (tower(controls="LINK P1 CLOSED AT TIME 30", times="Duration 72"), "is not one of a pump"),
        (tower(controls=FLOATS + NIGHT_SHIFT), "both by time and by other controls"),
        (tower(controls=FLOATS + "LINK P1 OPEN IF NODE T BELOW 5.9"), "both start and stop it"),
        (tower(controls=FLOATS + "LINK P1 0.8 IF NODE T BELOW 2"), "runs at several speeds"),
        (tower(controls="", status="P1 Closed\nP2 Closed"), "No control starts"),
        (tower(demand=-60), "more flows into its junctions"),
        (tower(inlet="IN B C 3000 170 120", demand=50), "depends on more than their flow"),
        (tower(tank="T 500 4 1 6 16 0"), "cannot lift water"),
        (tower(energy="Pump P2 Price 0.3"), "pay different prices"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_network_of_another_kind_is_refused_with_the_reason(content, reason):
    with pytest.raises(InputError) as caught:
        read_station(content, "x")
    [problem] = caught.value.problems
    assert problem.code == "not_one_station" and reason in Locale().render(problem.message)


def test_the_command_prints_an_audit_file_or_says_why_not(capsys):
    assert main(["import-epanet", str(LIBRARY / "Net1.inp"), "--audit", "--price", "0.12"]) == 0
    assert parse_document(json.loads(capsys.readouterr().out)).tariff.price_per_kwh == 0.12
    assert main(["import-epanet", str(LIBRARY / "Net1.inp")]) == 0 and "--audit" in capsys.readouterr().err
    assert main(["import-epanet", str(LIBRARY / "Net3.inp")]) == 0 and "3 tanks" in capsys.readouterr().err
    assert main(["import-epanet", str(LIBRARY / "Net3.inp"), "--audit"]) == 2 and "3 tanks" in capsys.readouterr().err
