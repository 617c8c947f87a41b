from pytest import approx

from benchmarks.peers import Parabolic
from tests.documents import audit, codes, pump_t, station_t

THROTTLE = {"control": "throttle"}


def test_hours_beyond_each_limit_are_counted():
    pump = pump_t(limits={"min_flow_m3h": 30, "max_flow_m3h": 140})
    pump["curve"]["npshr_m"] = [2, 2, 2, 3, 4, 6, 9]
    data = station_t([20, 60, 100, 130, 145, 160], [THROTTLE], [1, 2, 4, 8, 16, 32], static_head=10, pump=pump)
    data["station"]["npsh_available_m"] = 7
    data["station"]["units"][0]["motor"]["rated_power_kw"] = 15
    scenario = audit(data).scenarios[0]
    unit = scenario.units[0]
    assert (unit.outside_field_hours, unit.outside_preferred_hours, unit.running_hours) == (49, 59, 63)
    assert (unit.low_npsh_hours, unit.beyond_data_hours, unit.overloaded_hours) == (48, 32, 56)
    assert {"outside_field", "low_npsh", "beyond_data", "overloaded"} <= codes(scenario.warnings)


def test_left_of_a_hump_is_flagged_and_the_speed_still_gives_the_head():
    shape = Parabolic(50, 100, 44, 0.8, rise=0.2)
    data = station_t([15, 80], [{"control": "speed", "drives": ["A"]}], [3, 5], pump=shape.block())
    scenario = audit(data).scenarios[0]
    assert scenario.units[0].unstable_hours == 3
    assert shape.head(15, scenario.regimes[0].units[0].speed) == approx(40, rel=1e-4)


def test_a_weak_unit_behind_a_strong_one_is_dead_headed():
    data = station_t([50], [THROTTLE], units=2, static_head=45)
    data["pumps"]["weak"] = Parabolic(30, 100, 24, 0.8).block()
    data["station"]["units"][0]["pump"] = "weak"
    scenario = audit(data).scenarios[0]
    assert [unit.dead_headed_hours for unit in scenario.units] == [1, 0]
    assert scenario.regimes[0].units[0].power_kw == approx(9.80665 * 30 / 3600 / 0.016, rel=2e-3)


def test_starts_are_counted_over_a_time_series():
    series = {"start": "2024-01-01T00:00", "step_minutes": 60, "flow_m3h": [50, 150, 50, 0, 150, 150, 50, 150]}
    scenario = audit(station_t([1], [THROTTLE], units=2, demand={"series": series})).scenarios[0]
    assert [(unit.starts, unit.running_hours) for unit in scenario.units] == [(1, 7), (3, 4)]


def test_a_wet_well_starts_its_pump_most_often_at_half_its_flow():
    data = station_t([50], [{"control": "cycle"}], [1000])
    data["station"]["storage_m3"] = 5
    assert audit(data).scenarios[0].units[0].starts == 1000 * 100 / (4 * 5)


def test_a_standby_unit_runs_only_when_it_is_ordered_to():
    data = station_t([150], [THROTTLE, THROTTLE | {"order": ["B", "A"]}], units=2)
    data["station"]["units"][1]["standby"] = True
    assert [scenario.unmet_volume_m3 for scenario in audit(data).scenarios] == approx([50, 0], abs=0.01)


def test_switch_flows_and_gaps_are_reported():
    data = station_t([180], [THROTTLE], units=2, pump=pump_t(limits={"min_flow_m3h": 60}))
    bands = audit(data).scenarios[0].staging
    assert [(band.units, band.inside_limits) for band in bands] == [
        (["A"], False),
        (["A"], True),
        (["A", "B"], False),
        (["A", "B"], True),
    ]
    assert [band.from_flow_m3h for band in bands] == approx([0, 60, 100, 120], abs=0.1)


def test_no_unit_is_dead_headed_to_bring_a_fixed_one_inside_its_limits():
    scenarios = [{"control": "speed", "drives": ["A"]}]
    data = station_t([190], scenarios, units=3, static_head=30, pump=pump_t(limits={"max_flow_m3h": 135}))
    units = audit(data).scenarios[0].units
    assert [(unit.running_hours, unit.outside_field_hours) for unit in units] == [(1, 0), (1, 1), (0, 0)]
