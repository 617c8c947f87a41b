"""A unit's drive train and own pipes, on pump T: H = 50x² − 0.001·Q²."""

from math import exp, sqrt

import numpy as np
import pytest

from modeling.messages import InputError
from tests.documents import audit, codes, head_t, pump_t, shaft_t, slowed_t, speed_t, station_t, water_kw
from tests.storage_documents import level, tank_t
from tests.study.keys.covering import SPEED, THROTTLE, close, covers, csv, duty

PLACES = "{station.units,scenarios.changes,scenarios.added_units}"
OPTIMAL = {"control": "optimal", "drives": ["A"]}
PIPES = {"pipe_loss": {"flow_m3h": 100, "head_m": 5}}
FLUID = {"coupling": {"kind": "fluid", "fixed_loss_pct": 0}}
LOSSLESS = {"motor": {"efficiency_pct": 100}, "drive": {"efficiency_pct": 100}}


def run(keys, flows, control=THROTTLE, place="units", **options):
    """The keys on unit A: as the station's own, as a scenario's change, or on a unit that it adds."""
    data = station_t(flows, [control], **{"static_head": 30} | options)
    (scenario,), units = data["scenarios"], data["station"]["units"]
    if place == "units":
        units[0] |= keys
    elif place == "changes":
        scenario["changes"] = {"A": keys}
    else:
        units[0]["name"] = "old"
        scenario |= {"added_units": [{"name": "A", "pump": "T"} | LOSSLESS | keys], "order": ["A"]}
    found = audit(data).scenarios[0]
    assert sum(found.losses.model_dump().values()) == close(found.energy_kwh)
    return found


everywhere = pytest.mark.parametrize("place", ["units", "changes", "added_units"])


@covers(f"{PLACES}.{{fixed_speed,transmission_pct,coupling.{{kind,fixed_loss_pct}}}}")
@everywhere
def test_a_coupling_keeps_the_torque_behind_a_gear_on_a_faster_motor(place):
    motor = {"rated_power_kw": 40, "efficiency_pct": 100}
    coupling = {"kind": "eddy-current", "fixed_loss_pct": 2}
    keys = {"fixed_speed": 1.2, "transmission_pct": 95, "coupling": coupling, "motor": motor}
    found = run(keys | {"drive": {"efficiency_pct": 90}}, [80], SPEED, place)
    shaft = slowed_t(80, 30)
    given = shaft / 0.95 / (speed_t(80, 30) / 1.2) + 0.8
    assert (found.energy_kwh, found.losses.transmission_kwh, found.losses.drive_kwh) == close((given, given - shaft, 0))


@covers(f"{PLACES}.{{pipe_loss.{{flow_m3h,head_m}},recirculation_m3h}}")
@everywhere
def test_the_pump_passes_the_valves_flow_and_only_what_is_delivered_meets_the_pipes(place):
    found = run(PIPES | {"recirculation_m3h": 60}, [40], SPEED, place)
    assert found.energy_kwh == close(slowed_t(60, 30.8), rel=2e-4)
    assert (duty(found).flow_m3h, duty(found).head_m) == close((60, 30.8))
    assert (found.losses.pipes_kwh, found.losses.control_kwh) == close((water_kw(40, 0.8), water_kw(20, 30.8)))


@covers(f"{PLACES}.belt")
@pytest.mark.parametrize(
    ("place", "kind", "share"), [("units", "v", 1), ("changes", "notched", 5 / 7), ("added_units", "toothed", 2 / 7)]
)
def test_a_belt_loses_by_its_kind_and_the_motors_power(place, kind, share):
    given = run({"belt": kind}, [100], place=place).energy_kwh
    hp = given / 0.7457
    loss = 3.9963 + 0.68759 * exp(-0.019791 * hp) + 3.7558 * exp(-0.21507 * hp)
    assert given * (1 - share * loss / 100) == close(shaft_t(100))


def test_a_v_belt_at_50_hp_is_95_75_percent_efficient():
    density = 1000 * 50 * 0.7457 * 0.9575 / shaft_t(100)
    found = run({"belt": "v"}, [100], fluid={"density_kg_m3": density})
    assert 1 - found.losses.transmission_kwh / found.energy_kwh == close(0.9575)


def borehole(**motor):
    return {"motor": {"efficiency_pct": 85, "voltage_v": 400} | motor, "cable": {"length_m": 120, "area_mm2": 25}}


@covers(f"{PLACES}.cable.{{length_m,area_mm2}}")
@everywhere
def test_64_amps_through_120_m_of_25_mm2_lose_1_47_kw(place):
    keys = borehole(rated_power_kw=shaft_t(100), voltage_v=180, current_a=64)
    found = run(keys, [100], place=place)
    assert (found.losses.transmission_kwh, found.energy_kwh) == close((1.4746, shaft_t(100) / 0.85 + 1.4746), rel=1e-4)


def test_on_a_converter_the_cables_current_follows_the_torque():
    current = 1000 * slowed_t(60, 30) / 0.85 / (sqrt(3) * 400 * speed_t(60, 30) * 0.8)
    found = run(borehole(power_factor=0.8), [60], SPEED)
    assert found.losses.transmission_kwh == close(3 * current**2 * 0.025 * 120 / 25 / 1000)


def test_a_scenario_takes_each_of_them_out():
    keys = borehole() | PIPES | FLUID | {"belt": "v", "recirculation_m3h": 70, "fixed_speed": 1.1}
    out = {"belt": "none", "recirculation_m3h": 0, "fixed_speed": 1, "coupling": {"kind": "none"}}
    out |= {"pipe_loss": {"flow_m3h": 1, "head_m": 0}, "cable": {"length_m": 0, "area_mm2": 1}}
    data = station_t([50], [SPEED, SPEED | {"changes": {"A": out}}], static_head=30)
    data["station"]["units"][0] |= keys
    result = audit(data)
    assert result.scenarios[1].energy_kwh == close(slowed_t(50, 30) / 0.85)
    assert {"belt_loss", "cable_power_factor"} <= codes(result.assumptions)


OPEN = sqrt((72 - 30) / 0.0015)  # at a speed of 1.2, through its own pipes


@pytest.mark.parametrize(
    ("control", "powers"),
    [
        (THROTTLE, [shaft_t(60, 1.2), shaft_t(150, 1.2)]),
        ({"control": "optimal"}, [shaft_t(60, 1.2), shaft_t(150, 1.2)]),
        ({"control": "bypass"}, [shaft_t(OPEN, 1.2)] * 2),
        ({"control": "cycle"}, [shaft_t(OPEN, 1.2) * flow / OPEN for flow in (20, 150)]),
        (SPEED, [slowed_t(60, 30.2), slowed_t(150, 41.25)]),
        (OPTIMAL, [slowed_t(60, 30.2), slowed_t(150, 41.25)]),
    ],
)
@pytest.mark.parametrize("arrangement", ["parallel", "series"])
def test_every_control(control, powers, arrangement):
    data = station_t([20, 150], [control], static_head=30)
    data["station"]["arrangement"] = arrangement
    data["station"]["units"][0] |= PIPES | {"fixed_speed": 1.2, "recirculation_m3h": 60, "transmission_pct": 90}
    found = audit(data).scenarios[0]
    assert [0.9 * each.power_kw for each in found.regimes] == close(powers, rel=3e-4)
    assert (found.unmet_volume_m3, found.units[0].dead_headed_hours) == (0, 0)


def test_the_unit_with_the_longer_pipes_takes_less_of_the_flow():
    flows = [each.flow_m3h for each in run(PIPES, [200], units=2, static_head=35).regimes[0].units]
    assert flows == close([200 / (1 + sqrt(1.5)), 200 / (1 + 1 / sqrt(1.5))], rel=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_optimal_dispatch_equals_a_search_over_every_split(seed):
    random = np.random.default_rng(seed)
    loses, least, static = random.uniform(0, 1e-3, 2), random.uniform(20, 70, 2), random.uniform(18, 28)
    demands = [15, 60, 100, 140, 180]
    data = station_t(demands, [{"control": "optimal", "drives": ["A", "B"]}], units=2, static_head=static)
    for unit, loss, flow in zip(data["station"]["units"], loses.tolist(), least.tolist(), strict=True):
        unit |= {"pipe_loss": {"flow_m3h": 1, "head_m": loss}, "recirculation_m3h": flow}
    data["station"]["units"][0] |= FLUID

    def power(row, flow):
        own = np.maximum(flow, least[row])
        speed = speed_t(own, static + loses[row] * flow**2)
        drawn = shaft_t(own, speed) / (1 if row else speed)
        return np.where((speed <= 1) & (own <= 150 * speed), drawn, np.inf) * (flow > 0)

    shares = np.linspace(0, 1, 2001)
    best = [(power(0, flow * shares) + power(1, flow * (1 - shares))).min() for flow in demands]
    assert [each.power_kw for each in audit(data).scenarios[0].regimes] == close(best, rel=1e-3)


@pytest.mark.parametrize("control", [SPEED, OPTIMAL])
def test_own_pipes_are_friction_under_a_model_that_is_not_the_affinity_laws(control):
    pump = pump_t(speed_model={"name": "pospelov-3", "gamma": 0.5})
    own = run(PIPES, [30, 60, 90], control, pump=pump, static_head=25)
    common = run({}, [30, 60, 90], control, pump=pump, static_head=25, resistance=5e-4)
    assert [each.power_kw for each in own.regimes] == close([each.power_kw for each in common.regimes], rel=2e-4)


@pytest.mark.parametrize("control", [THROTTLE, SPEED])
def test_a_model_that_ends_at_rated_speed_is_carried_up_by_the_affinity_laws(control):
    pump = pump_t(speed_model={"name": "pospelov-3", "gamma": 0.5})
    found = run({"fixed_speed": 1.2}, [120], control, pump=pump, static_head=head_t(120, 1.2) - 1e-3)
    assert (found.energy_kwh, duty(found).speed) == close((shaft_t(120, 1.2), 1.2), rel=2e-4)


@pytest.mark.parametrize("control", [level(), {"control": "schedule"}])
def test_a_tank_is_filled_through_the_units_own_pipes(control):
    data = tank_t([50] * 24, [control], static_head=30)
    data["station"]["units"][0] |= PIPES | {"fixed_speed": 1.2, "transmission_pct": 90}
    found = audit(data).scenarios[0]
    assert found.units[0].energy_kwh / found.units[0].volume_m3 == close(shaft_t(OPEN, 1.2) / 0.9 / OPEN, rel=2e-4)
    assert found.losses.pipes_kwh == close(water_kw(found.units[0].volume_m3, 5e-4 * OPEN**2), rel=2e-4)


def test_the_range_of_a_converter_in_a_couplings_place_holds_the_slip():
    data = station_t([80], [SPEED, SPEED | {"changes": {"A": {"coupling": {"kind": "none"}}}}], static_head=25)
    data["station"]["units"][0] |= FLUID | PIPES
    found = audit(data).scenarios[1]
    slip = slowed_t(80, 28.2) * (1 / speed_t(80, 28.2) - 1)
    assert found.saving_kwh == close(slip)
    assert 0.6 * slip < found.saving_range_kwh[0] < slip < found.saving_range_kwh[1] < 1.4 * slip


def replayed(keys, rows, scenarios, columns):
    data = station_t([1], scenarios, static_head=25, resistance=0.001)
    data["station"]["units"][0] |= keys
    data |= {"demand": None, "log": {"file": "log.csv", "units": {"A": {"flow": "Q", "power": "P"} | columns}}}
    rows = [[f"2023-01-01 {hour:02}:00", *row] for hour, row in enumerate(rows)]
    return audit(data, {"log.csv": csv(["Time", "Q (m3/h)", "P (kW)", "n (rpm)"], *rows)})


IN_RPM = {"frequency": "n", "rated_speed_rpm": 1450}


@pytest.mark.parametrize("columns", [{}, IN_RPM])
def test_a_log_takes_neither_slip_nor_pipes_nor_recirculation_for_wear(columns):
    duties = [(flow, max(flow, 55), 25 + 0.0015 * flow**2) for flow in [30, 45, 60, 70, 80, 90] * 2]
    rows = [(flow, slowed_t(*own) / speed_t(*own), 1450 * speed_t(*own)) for flow, *own in duties]
    logged = {"control": "as-logged", "drives": ["A"]}
    converter = logged | {"changes": {"A": {"coupling": {"kind": "none"}}}}
    result = replayed(FLUID | PIPES | {"recirculation_m3h": 55}, rows, [logged, converter, SPEED], columns)
    metered, on_converter = sum(row[1] for row in rows), sum(slowed_t(*own) for _, *own in duties)
    assert result.unit_calibrations[0].wear_factor == close(1, rel=1e-3)
    assert [each.energy_kwh for each in result.scenarios] == close([metered, on_converter, metered], rel=1e-3)


@pytest.mark.parametrize("columns", [{}, IN_RPM])
@pytest.mark.parametrize("speed", [1.2, 0.9])
def test_a_log_of_a_belted_unit_at_its_fixed_speed(columns, speed):
    rows = [(flow, shaft_t(flow, speed) / 0.95, 1450 * speed) for flow in [40, 50, 60, 70, 75, 80] * 2]
    result = replayed({"fixed_speed": speed, "transmission_pct": 95}, rows, [{"control": "as-logged"}], columns)
    found = result.scenarios[0]
    assert (result.unit_calibrations[0].wear_factor, duty(found).speed) == close((1, speed), rel=1e-3)
    assert (found.units[0].running_hours, found.units[0].has_drive) == (close(12), False)


def test_amps_and_a_run_signal_of_a_fast_borehole_unit_show_no_wear():
    shaft = shaft_t(100, 1.2)
    data = station_t([1], [{"control": "as-logged"}], static_head=head_t(100, 1.2))
    motor = borehole(rated_power_kw=shaft, voltage_v=300, current_a=64, power_factor=shaft / 0.85 / (sqrt(3) * 19.2))
    data["station"]["units"][0] |= motor | {"fixed_speed": 1.2}
    block = {"file": "log.csv", "total_flow": "Q", "units": {"A": {"current": "I", "running": "On"}}}
    rows = [[f"2023-01-01 {hour:02}:00", *((0, 0, 0) if hour % 8 == 7 else (100, 64, 1))] for hour in range(24)]
    result = audit(data | {"demand": None, "log": block}, {"log.csv": csv(["Time", "Q (m3/h)", "I (A)", "On"], *rows)})
    found = (result.unit_calibrations[0].wear_factor, result.scenarios[0].energy_kwh)
    assert found == close((1, 21 * (shaft / 0.85 + 1.4746)), rel=1e-3)


def test_a_survey_reads_the_pump_behind_its_belt_and_before_its_pipes():
    reading = {"flow_m3h": [120], "head_m": [head_t(120, 1.2)], "electrical_power_kw": [shaft_t(120, 1.2) / 0.85]}
    data = station_t([120], [THROTTLE], static_head=30)
    data["station"]["units"][0] |= PIPES | {"fixed_speed": 1.2, "transmission_pct": 85, "tests": reading}
    (found,) = audit(data).surveys
    assert (found.head_factor, found.wear_factor, found.readings[0].pump_efficiency_pct) == close((1, 1, 80))


@pytest.mark.parametrize(
    ("keys", "field"),
    [
        ({"belt": "v", "transmission_pct": 95}, "belt"),
        ({"transmission_pct": 0.95}, "transmission_pct"),
        ({"recirculation_m3h": 160}, "recirculation_m3h"),
        ({"cable": {"length_m": 100, "area_mm2": 25}}, "motor.voltage_v"),
        (borehole(rated_power_kw=15, current_a=10), "motor.current_a"),
    ],
)
def test_what_cannot_be_is_refused_at_its_key(keys, field):
    with pytest.raises(InputError) as raised:
        run(keys, [50])
    assert raised.value.problems[0].field == f"station.units[0].{field}"


def test_a_replay_refuses_a_change_that_moves_the_duty():
    with pytest.raises(InputError, match="Choose another control"):
        replayed({}, [], [{"control": "as-logged", "changes": {"A": PIPES}}], {})
