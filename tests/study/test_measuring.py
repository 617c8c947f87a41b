"""What to measure next, on pump T: H = 50x² − 0.001·Q²."""

import pytest

from tests.documents import audit, head_t, pump_t, shaft_t, station_t

EXACT = {"head_pct": 0, "efficiency_pct": 0, "static_head_pct": 0, "flow_pct": 0}
THROTTLE, SPEED = {"control": "throttle"}, {"control": "speed", "drives": ["A"]}


def advice(data):
    note = audit(data | {"uncertainty": EXACT}).scenarios[-1].measure_next
    assert note.code == "speed_model"
    return note


def proposed(note):
    """The values of the sentence that names the duty."""
    found = note.as_message()
    while "second" in found.values:
        found = found.values["second"]
    return found.values["speed_pct"] / 100, found.values["flow_m3h"]


@pytest.mark.parametrize(("static_head", "resistance"), [(5, 0.002), (25, 0.001), (38, 0)])
def test_a_station_with_no_drive_is_told_so_and_gets_a_duty_that_lifts_its_head(static_head, resistance):
    note = advice(station_t([40, 90], [THROTTLE, SPEED], static_head=static_head, resistance=resistance))
    speed, flow = proposed(note)
    assert head_t(flow, speed) > static_head + resistance * flow**2
    assert speed < 0.98 and 0 < flow <= 90
    assert "hire a drive" in note.message and "maker" in note.message


def test_a_station_with_a_drive_uses_its_own_and_its_own_pipes_count():
    data = station_t([40, 90], [THROTTLE | {"drives": ["A"]}, SPEED], static_head=25)
    data["station"]["units"][0]["pipe_loss"] = {"flow_m3h": 100, "head_m": 15}
    speed, flow = proposed(note := advice(data))
    assert head_t(flow, speed) > 25 + 0.0015 * flow**2
    assert "hire" not in note.message


def test_in_series_the_other_unit_helps_to_lift():
    data = station_t([60, 90], [THROTTLE, SPEED], units=2, static_head=65)
    data["station"]["arrangement"] = "series"
    speed, flow = proposed(advice(data))
    assert head_t(flow, speed) + head_t(flow) > 65


def test_where_a_slowed_pump_lifts_nothing_that_leaves_the_maker_and_a_shut_off_test():
    text = advice(station_t([30], [THROTTLE | {"drives": ["A"]}, SPEED], static_head=46.5)).message
    assert "maker" in text and "shut-off test" in text and "Test “T”" not in text


def test_a_pump_that_is_yet_to_be_bought_cannot_be_tested():
    data = station_t([40, 90], [THROTTLE, SPEED | {"changes": {"A": {"pump": "new"}}}], static_head=20)
    data["pumps"]["new"] = pump_t()
    assert "does not run at the station today" in advice(data).message


def test_the_next_point_of_a_tested_pump_is_within_the_stations_reach_too():
    flows = [60, 100, 120]
    tests = {"speed_rpm": [1450] * 3, "flow_m3h": flows, "head_m": list(map(head_t, flows))}
    pump = pump_t(tests=tests | {"shaft_power_kw": list(map(shaft_t, flows))})
    test = audit(station_t([40, 90], [THROTTLE], static_head=35, pump=pump)).pumps[0].calibration.next_test
    assert test.flow_m3h > 0 and head_t(test.flow_m3h, test.speed) > 35
