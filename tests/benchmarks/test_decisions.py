"""The benchmark of decisions runs, its truth is independent and right, and its score excuses nothing lightly."""

import ast
import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.decisions.__main__ import main
from benchmarks.decisions.cases import case_of
from benchmarks.decisions.equipment import Motor, Pump, Unit, water_power
from benchmarks.decisions.scoring import judge
from benchmarks.decisions.solver import Plant, System, solve
from benchmarks.decisions.spoilers import SPOILERS
from benchmarks.decisions.stations import made_up_station
from benchmarks.peers import EPANET_WATER_DENSITY, epanet
from tests.needs import ROOT

PRODUCT = {path.parent.name for path in ROOT.glob("*/__init__.py")} | {"benchmarks"}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_only_the_worker_imports_the_product():
    assert {"modeling", "study", "intake"} <= PRODUCT
    foreign = {
        (path.name, name)
        for path in (ROOT / "benchmarks" / "decisions").glob("*.py")
        for name in imported(path)
        if name.endswith(".worker") or (name.split(".")[0] in PRODUCT and not name.startswith("benchmarks.decisions"))
    }
    assert foreign == {("worker.py", "pumpaudit.cli")}


def by_epanet(duties, outlet):
    """Each pump's flow and shaft power, and the header's head. EPANET gets the curves at rated speed."""
    lines = ["[RESERVOIRS]", "SOURCE 0", *outlet]
    for duty in duties:
        unit, name = duty.unit, duty.unit.name
        lines += ["[PUMPS]", f"{name} SOURCE HEADER HEAD H{name} SPEED {duty.speed}"]
        lines += ["[ENERGY]", f"PUMP {name} EFFIC E{name}", "[CURVES]"]
        grid = np.linspace(0, 1.6 * unit.pump.best_flow, 161)
        lines += [f"H{name} {flow} {unit.head(flow)}" for flow in grid]
        lines += [
            f"E{name} {flow} {100 * water_power(flow, unit.head(flow)) / unit.shaft_power(flow)}" for flow in grid
        ]
    with epanet("\n".join([*lines, "[OPTIONS]", "UNITS CMH", "ACCURACY 0.00001", "[END]", ""])) as toolkit:
        toolkit.ENopenH()
        toolkit.ENinitH(0)
        toolkit.ENrunH()
        links = [toolkit.ENgetlinkindex(duty.unit.name) for duty in duties]
        flows, powers = ([toolkit.ENgetlinkvalue(link, code) for link in links] for code in (8, 13))
        head = toolkit.ENgetnodevalue(toolkit.ENgetnodeindex("HEADER"), 10)
        toolkit.ENcloseH()
    return flows, [power * 1000 / EPANET_WATER_DENSITY for power in powers], head


def outlet_of(plant, flow):
    """A set demand; or else a tank, behind a pipe of 1 m bore whose minor loss is the system's friction."""
    if plant.control not in ("bypass", "cycle"):
        return ["[JUNCTIONS]", f"HEADER 0 {flow}"]
    system = plant.system if plant.control == "cycle" else System(plant.system.head(flow), 0)
    loss = system.resistance * 2 * 9.81 * (3600 * np.pi / 4) ** 2
    pipe = f"MAIN HEADER TANK 0.001 1000 150 {loss}"
    return [f"TANK {system.static_head}", "[JUNCTIONS]", "HEADER 0 0", "[PIPES]", pipe]


@pytest.mark.parametrize("number", range(18))
def test_the_solver_agrees_with_epanet(number):
    station = made_up_station(number)
    units = [replace(unit, pump=replace(unit.pump, loss_exponent=0, flow_exponent=1)) for unit in station.plant.units]
    plant = replace(station.plant, units=tuple(units))
    for flow in np.quantile([each for each in station.flows if each], [0.2, 0.9]):
        states = solve(plant, flow)
        state = states[-1]
        flows, powers, head = by_epanet(state.duties, outlet_of(plant, flow))
        assert head == pytest.approx(state.head, rel=1e-3)
        assert flows == pytest.approx([duty.flow for duty in state.duties], abs=2e-3 * state.flow)
        assert head >= plant.system.head(flow) * 0.999
        if plant.control != "bypass":
            assert sum(each.share * each.flow for each in states) == pytest.approx(flow)
        # At lower speed EPANET takes off efficiency by Sarbu and Borza, which is undone here.
        for duty, power in zip(state.duties, powers, strict=True):
            efficiency = water_power(duty.flow, state.head) / duty.unit.shaft_power(duty.flow, duty.speed)
            if efficiency > 0.3:
                expected = water_power(duty.flow, state.head) / (1 - (1 - efficiency) * duty.speed**-0.1)
                assert power == pytest.approx(expected, rel=3e-3)


def test_brute_force_shares_the_flow_evenly_between_like_units_on_drives():
    pump = Pump(100, 40, 0.8, shut_off=1.25, slope=0, idle_power=0.5)
    units = tuple(Unit(name, "A", pump, Motor(20, 1, 0, 1, 0, 0), on_drive=True) for name in "AB")
    (state,) = solve(Plant(units, System(40 * 0.9**2, 0), "optimal"), 180)
    assert [duty.speed for duty in state.duties] == pytest.approx([0.9, 0.9])
    assert state.power == pytest.approx(water_power(180, 40 * 0.9**2) / 0.8)


@pytest.mark.parametrize("name", SPOILERS)
def test_a_spoiler_changes_what_the_auditor_sees(name):
    station = next(each for each in map(made_up_station, range(30)) if SPOILERS[name].applies(each))
    assert case_of(station, (name,)).evidence != case_of(station).evidence


def note(code, text="", decisive=True):
    return {"code": code, "message": text, "decisive": decisive}


def verdict(payback_years, chosen, warnings=(), withheld=False):
    case = case_of(made_up_station(8), ("frozen",))
    measure = replace(case.measures[0], name="it", investment=1000 * payback_years, yearly_saving_cost=1000)
    scenario = {"name": "it", "yearly_saving_kwh": 1, "yearly_saving_range_cost": [0, 1]}
    advice = {"scenario": chosen, "note": note("", decisive=withheld)}
    result = {"recommendation": advice, "scenarios": [{}, scenario], "warnings": list(warnings)}
    return judge(replace(case, measures=[measure]), {"result": result})


@pytest.mark.parametrize(
    ("payback_years", "chosen", "wrong"), [(9, "it", True), (8, "it", False), (1.9, None, True), (2.1, None, False)]
)
def test_a_decision_is_wrong_if_it_loses_or_passes_over_a_quick_payback(payback_years, chosen, wrong):
    assert verdict(payback_years, chosen).confidently_wrong == wrong


@pytest.mark.parametrize(
    ("warning", "excuses"),
    [
        (note("scaled_to_a_year", "The week is repeated."), False),
        (note("overload", "P1 is overloaded."), False),
        (note("rows", "Some rows are frozen.", decisive=False), False),
        (note("rows", "Some rows are frozen."), True),
        (note("may_not_pay"), True),
    ],
)
def test_only_a_decisive_warning_on_the_cause_excuses(warning, excuses):
    judged = verdict(20, "it", [warning])
    assert judged.fault
    assert judged.confidently_wrong != excuses


def test_a_withheld_recommendation_and_a_refusal_are_no_decision():
    for judged in (verdict(1, None, withheld=True), judge(case_of(made_up_station(8)), {"refusal": "Which column?"})):
        assert judged.undecided
        assert not judged.fault


def test_the_benchmark_audits_a_log_and_a_demand(capsys):
    main(["--station", "22", "26", "--spoiler", "none", "--misses"])
    output = capsys.readouterr().out
    assert "the range holds the true saving" in output
    assert "| log " in output
    assert "crash" not in output
    assert "refusal" not in output


def test_a_station_is_written_with_its_truth(tmp_path):
    main(["--station", "0", "--spoiler", "gaps", "--write", str(tmp_path)])
    folder = tmp_path / "0-gaps"
    document, truth = (json.loads((folder / name).read_text()) for name in ("audit.json", "truth.json"))
    assert (folder / document["log"]["file"]).exists()
    assert [each["name"] for each in truth["measures"]] == [each["name"] for each in document["scenarios"][1:]]
