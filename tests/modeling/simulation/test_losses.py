"""Where the energy goes under each control, against the closed forms of pump T on H = 25 + 0.0015·Q²."""

import pytest
from pytest import approx

from tests.documents import audit, efficiency_t, head_t, speed_t, station_t, water_kw

MOTOR, DRIVE, WEAR, HOURS = 0.9, 0.96, 0.95, 10


def losses(control, flow, drives=(), units=1, resistance=0.0015, arrangement="parallel", static_head=25):
    data = station_t([flow], [{"control": control, "drives": list(drives)}], [HOURS], units, static_head, resistance)
    data["station"]["arrangement"] = arrangement
    for unit in data["station"]["units"]:
        unit |= {
            "motor": {"efficiency_pct": 100 * MOTOR},
            "drive": {"efficiency_pct": 100 * DRIVE},
            "wear_factor": WEAR,
        }
    return audit(data).scenarios[0].losses.model_dump()


def expected(flow, head, control_kw, duties):
    """A duty is a unit's flow, its speed, the share of the time that it runs, and whether it has a drive."""
    pump = motor = drive = 0
    for unit_flow, speed, share, has_drive in duties:
        water, efficiency = share * water_kw(unit_flow, head_t(unit_flow, speed)), WEAR * efficiency_t(unit_flow, speed)
        pump += water * (1 / efficiency - 1)
        motor += water / efficiency * (1 / MOTOR - 1)
        drive += water / efficiency / MOTOR * (1 / DRIVE - 1) * has_drive
    powers = {"useful": water_kw(flow, head), "control": control_kw, "pump": pump, "motor": motor, "drive": drive}
    return approx({f"{kind}_kwh": HOURS * power for kind, power in powers.items()}, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize(
    ("control", "drives", "control_kw", "duty"),
    [
        ("throttle", "", water_kw(60, 46.4 - 30.4), (60, 1, 1, False)),
        ("throttle", "A", water_kw(60, 46.4 - 30.4), (60, 1, 1, True)),
        ("bypass", "", water_kw(140 - 60, 30.4), (140, 1, 1, False)),
        ("cycle", "", water_kw(60, 40 - 30.4), (100, 1, 0.6, False)),
        ("speed", "A", 0, (60, speed_t(60, 30.4), 1, True)),
        ("optimal", "A", 0, (60, speed_t(60, 30.4), 1, True)),
        ("optimal", "", water_kw(60, 46.4 - 30.4), (60, 1, 1, False)),
    ],
)
def test_one_unit(control, drives, control_kw, duty):
    assert losses(control, 60, drives) == expected(60, 30.4, control_kw, [duty])


def test_a_drive_at_its_lowest_speed_throttles_the_rest():
    found = losses("speed", 40, "A", resistance=0, static_head=8)
    assert found == expected(40, 8, water_kw(40, 10.9 - 8), [(40, 0.5, 1, True)])


@pytest.mark.parametrize(
    ("control", "drives", "control_kw", "duties"),
    [
        ("throttle", "", water_kw(160, 43.6 - 40), [(80, 1, 1, False)] * 2),
        ("bypass", "", water_kw(40, 40), [(100, 1, 1, False)] * 2),
        ("cycle", "", 0, [(100, 1, 1, False), (100, 1, 0.6, False)]),
        ("speed", "B", 0, [(100, 1, 1, False), (60, speed_t(60, 40), 1, True)]),
        ("optimal", "AB", 0, [(80, speed_t(80, 40), 1, True)] * 2),
    ],
)
def test_two_units_in_parallel(control, drives, control_kw, duties):
    assert losses(control, 160, drives, 2, 0, static_head=40) == expected(160, 40, control_kw, duties)


def test_two_units_in_series():
    found = losses("throttle", 80, units=2, resistance=0, arrangement="series", static_head=70)
    assert found == expected(80, 70, water_kw(80, 2 * 43.6 - 70), [(80, 1, 1, False)] * 2)


def test_a_log_replayed_as_it_ran():
    power = water_kw(60, 46.4) / efficiency_t(60) / WEAR / MOTOR
    rows = [f"2023-01-01 {hour:02}:00,60,{power}" for hour in range(HOURS)]
    log = {"file": "log.csv", "units": {"A": {"flow": "Q", "power": "P"}}}
    data = station_t([1], [{"control": "as-logged"}], static_head=25, resistance=0.0015, demand=None, log=log)
    data["station"]["units"][0]["motor"] = {"efficiency_pct": 100 * MOTOR}
    found = audit(data, {"log.csv": "\n".join(["Time,Q (m3/h),P (kW)", *rows]).encode()}).scenarios[0].losses
    assert found.model_dump() == expected(60, 30.4, water_kw(60, 46.4 - 30.4), [(60, 1, 1, False)])
