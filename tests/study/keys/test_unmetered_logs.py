"""Logs that lack a power meter, a flow meter or a data sheet, made by stepping a known station through time."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from modeling.messages import InputError
from tests.documents import audit, codes, head_t, shaft_t, station_t
from tests.study.keys.covering import covers, csv
from tests.surveys import PLATE, motor_amps, motor_kw

AREA, FLOW, WEAR = 8.0, 100.0, 0.92
HEADER = ["Time", "Level (m)", "Total (m3/h)", *(f"{key} {name}" for key in ("Run", "Amps", "kW") for name in "AB")]
KW, AMPS = motor_kw(shaft_t(FLOW) / WEAR), motor_amps(shaft_t(FLOW) / WEAR)


@cache
def well(averaged=False, seconds=60):
    """A day of two units that take turns between 1 and 2 m, with the level to the centimetre; and its true totals."""
    level, running, turn, steps = 1.5, False, 0, []
    for step in range(0, 86_400, 5):
        if level > 2 and not running or level < 1 and running:
            running, turn = not running, turn + (not running)
        steps.append([level, running and turn % 2, running and not turn % 2])
        level += (40 + 20 * np.sin(step / 13_751) - FLOW * running) * 5 / 3600 / AREA
    steps = np.array(steps, dtype=float)
    rows = steps.reshape(-1, seconds // 5, 3)
    rows = rows.mean(axis=1) if averaged else rows[:, 0]
    times = np.datetime64("2025-01-01T00:00:00") + seconds * np.arange(len(rows))
    lines = [
        [time, round(row[0], 2), FLOW * row[1:].sum(), *row[1:], *AMPS * row[1:], *KW * row[1:]]
        for time, row in zip(times, rows, strict=True)
    ]
    return csv(HEADER, *lines), steps[:, 1:].sum() * 5 / 3600


def lift_station(columns, **block):
    data = station_t([1], [{"control": "as-logged"}], static_head=head_t(FLOW), units=2)
    for unit in data["station"]["units"]:
        unit["motor"] = PLATE
    words = {"running": "Run", "current": "Amps", "power": "kW"}
    units = {name: {key: f"{words[key]} {name}" for key in columns} for name in "AB"}
    log = {
        "file": "log.csv",
        "units": units,
        "column_units": {"kW A": "kW", "kW B": "kW"} if "power" in columns else {},
    }
    return data | {"demand": None, "log": log | block}


BY_LEVEL = {"suction_level": "Level", "well_area_m2": AREA}


@covers("log.{well_area_m2,units.{current,running}}")
@pytest.mark.parametrize("averaged", [False, True])
@pytest.mark.parametrize(
    "columns, block",
    [(["current"], BY_LEVEL), (["running", "power"], BY_LEVEL), (["running", "current"], {"total_flow": "Total"})],
)
def test_volume_energy_and_wear_with_no_meter(columns, block, averaged):
    content, hours = well(averaged)
    result = audit(lift_station(columns, **block), {"log.csv": content})
    assert (result.scenarios[0].volume_m3, result.scenarios[0].energy_kwh) == approx((FLOW * hours, KW * hours), 0.02)
    assert [each.wear_factor for each in result.unit_calibrations] == approx([WEAR, WEAR], 0.01)
    assert ("power_from_amps" in codes(result.warnings)) == ("current" in columns)
    assert ("flow_from_level" in codes(result.warnings)) == (block is BY_LEVEL)


def test_a_flow_from_the_level_gives_each_units_head_though_it_is_level_within_a_run():
    # B has lost a tenth of its head, and both lift against 33 m − level + 0.0007·Q².
    level, running, turn, lines, factors = 1.5, False, 0, [], np.array([1, 0.9])
    for step in range(0, 2 * 86_400, 10):
        if level > 2.4 and not running or level < 0.8 and running:
            running, turn = not running, turn + (not running)
        flows = np.sqrt((50 * factors - 33 + level) / (0.001 * factors + 0.0007)) * running * (np.arange(2) == turn % 2)
        if step % 60 == 0:
            time = np.datetime64("2025-01-01T00:00:00") + step
            lines.append([time, round(level, 2), *(motor_amps(shaft_t(each)) if each else 0 for each in flows)])
        level += (40 + 20 * np.sin(step / 13_751) - flows.sum()) * 10 / 3600 / AREA
    data = lift_station(["current"], **BY_LEVEL)
    data["station"]["system"] = {"static_head_m": 33, "point": {"flow_m3h": 100, "head_m": 40}}
    result = audit(data, {"log.csv": csv(["Time", "Level (m)", "Amps A", "Amps B"], *lines)})
    assert sorted(each.head_factor for each in result.unit_calibrations) == approx([0.9, 1], abs=0.02)


def test_the_stations_own_well_stands_for_the_area():
    data = lift_station(["current"], suction_level="Level")
    storage = {"side": "suction", "area_m2": AREA, "min_level_m": 1.2, "max_level_m": 2.2, "start_level_m": 1.5}
    data["station"]["storage"] = storage
    assert audit(data, {"log.csv": well()[0]}).scenarios[0].volume_m3 == approx(FLOW * well()[1], 0.02)


def test_the_error_of_amps_widens_the_range():
    def width(column):
        data = lift_station(["running", column], total_flow="Total")
        data["scenarios"].append({"name": "new", "control": "as-logged", "changes": {"A": {"wear_factor": 1}}})
        data["uncertainty"] = {"head_pct": 0, "efficiency_pct": 0, "flow_pct": 0}
        return np.ptp(audit(data, {"log.csv": well()[0]}).scenarios[1].saving_range_kwh)

    assert width("current") > 1.3 * width("power")


@pytest.mark.parametrize(
    "change, field",
    [
        (lambda data: data["scenarios"][0].update(drives=["A"]), "log.units.A.current"),
        (lambda data: data["station"]["units"][1].pop("motor"), "station.units[1].motor"),
        (lambda data: data["log"]["units"]["A"].update(current="kW A"), "log.units.A.current"),
        (lambda data: data["log"]["units"].pop("A"), "log.suction_level"),
        (lambda data: data["log"]["units"]["A"].update(current="Total"), "log.units.A.current"),
        (lambda data: data["log"]["units"]["A"].update(running="Amps B"), "log.units.A.running"),
        (lambda data: data["log"].pop("well_area_m2"), "log.well_area_m2"),
    ],
)
def test_what_cannot_be_worked_out_is_refused_at_its_field(change, field):
    change(data := lift_station(["current"], **BY_LEVEL))
    with pytest.raises(InputError) as refusal:
        audit(data, {"log.csv": well()[0]})
    assert refusal.value.problems[0].field == field


def test_rows_longer_than_the_runs_give_no_flow():
    with pytest.raises(InputError) as refusal:
        audit(lift_station(["running", "power"], **BY_LEVEL), {"log.csv": well(True, 900)[0]})
    assert refusal.value.problems[0].field == "log.suction_level"


def driven(flows, head=head_t):
    random = np.random.default_rng(1)
    rated, speeds = random.uniform(*flows, 300), random.uniform(0.75, 1, 300)
    times = np.datetime64("2025-01-01T00:00") + 60 * np.arange(300)
    noise = random.normal(1, 0.01, (2, 300))
    columns = (
        times,
        rated * speeds,
        head(rated) * speeds**2 * noise[0],
        shaft_t(rated) * speeds**3 * noise[1],
        50 * speeds,
    )
    pump = {"nameplate": {"flow_m3h": 120, "head_m": 30, "efficiency_pct": 70}, "speed_model": {"name": "affinity"}}
    data = station_t([1], [{"control": "as-logged", "drives": ["A"]}], static_head=10, pump=pump)
    log = {"file": "log.csv", "head": "H", "units": {"A": {"flow": "Q", "power": "P", "frequency": "f"}}}
    content = csv(["Time", "Q (m3/h)", "H (m)", "P (kW)", "f (Hz)"], *zip(*columns, strict=True))
    return audit(data | {"demand": None, "log": log}, {"log.csv": content})


def test_a_pump_with_no_data_sheet_gets_its_curve_from_the_log():
    result = driven((60, 125))
    [pump] = result.pumps
    assert (pump.best_flow_m3h, pump.best_head_m, pump.best_efficiency_pct) == approx((100, 40, 80), 0.03)
    assert result.unit_calibrations[0].wear_factor == approx(1, abs=0.01) and result.validation.cv_rmse_pct < 2
    assert "curve_from_log" in codes(result.warnings) and "nameplate_estimate" not in codes(result.warnings)


@pytest.mark.parametrize("flows, head", [((98, 102), head_t), ((60, 125), lambda flow: 20 + flow / 20)])
def test_one_duty_or_a_gauge_behind_a_valve_leaves_the_nameplates_curve(flows, head):
    result = driven(flows, head)
    assert "curve_not_from_log" in codes(result.pumps[0].notes) and "nameplate_estimate" in codes(result.warnings)
