"""Twelve hours of a unit that draws 1/0.9 of its data sheet's power, against H = 25 + 0.001·Q²."""

import pytest

from tests.documents import audit, slowed_t, speed_t, station_t
from tests.study.keys.covering import close, covers, csv

FLOWS = [50, 60, 70, 80, 90, 100] * 2
LEVELS = [1, 3, 2, 0.5] * 3
KPA = 9.80665


def logged(block, levels=(0,) * 12, later_wear=0.9, system=True):
    """The audit of the log, and its metered energy."""
    header = ["Time", "Q (m3/h)", "P (kW)", "f (Hz)", "n (rpm)", "H (m)", "In (kPa)", "Out (kPa)", "Level (m)", "Bare"]
    rows = []
    for hour, (flow, level) in enumerate(zip(FLOWS, levels, strict=True)):
        head = 25 - level + 0.001 * flow**2
        speed, power = speed_t(flow, head), slowed_t(flow, head) / (0.9 if hour < 6 else later_wear)
        pressures = [30 + hour, 30 + hour + KPA * (head - 2)]
        rows.append(
            [f"2023-01-01 {hour:02}:00", flow, power, 60 * speed, 1480 * speed, head, *pressures, level, flow / 3.6]
        )
    data = station_t([1], [{"control": "as-logged", "drives": ["A"]}], static_head=25, resistance=0.001)
    data |= {"demand": None, "log": {"file": "log.csv"} | block}
    if not system:
        del data["station"]["system"]
    return audit(data, {"log.csv": csv(header, *rows)}), sum(row[2] for row in rows)


def unit(**columns):
    return {"units": {"A": {"flow": "Q", "power": "P"} | columns}}


IN_RPM = unit(frequency="n", rated_speed_rpm=1480)


@covers(
    "log.{file,rated_frequency_hz,column_units,total_flow,total_power,units.{flow,power,frequency,rated_speed_rpm}}"
)
@pytest.mark.parametrize(
    "block",
    [
        unit(frequency="f") | {"rated_frequency_hz": 60},
        IN_RPM,
        unit(flow="Bare") | {"column_units": {"Bare": "l/s"}},
        {"total_flow": "Q", "total_power": "P", "units": {"A": {"frequency": "f"}}, "rated_frequency_hz": 60},
    ],
)
def test_the_columns_give_the_wear_the_speeds_and_the_energy(block):
    result, metered = logged(block)
    (found,) = result.unit_calibrations
    assert (found.wear_factor, result.scenarios[0].energy_kwh) == close((0.9, metered), rel=2e-4)
    assert result.scenarios[0].volume_m3 == close(900)


@covers("log.{head,suction_pressure,discharge_pressure,gauge_height_m}")
@pytest.mark.parametrize(
    "block", [{"head": "H"}, {"suction_pressure": "In", "discharge_pressure": "Out", "gauge_height_m": 2}]
)
def test_a_logged_head_stands_in_for_the_system_curve(block):
    result, _ = logged(IN_RPM | block, system=False)
    useful = sum(KPA * flow * (25 + 0.001 * flow**2) / 3600 for flow in FLOWS)
    assert (result.unit_calibrations[0].head_factor, result.scenarios[0].losses.useful_kwh) == close(
        (1, useful), rel=2e-4
    )


@covers("log.suction_level")
def test_the_level_lowers_the_static_head_row_by_row():
    # With no speed logged, the speed and so the power rest on the head.
    result, metered = logged(unit() | {"suction_level": "Level"}, LEVELS)
    assert (result.unit_calibrations[0].wear_factor, result.scenarios[0].energy_kwh) == close((0.9, metered), rel=2e-4)


@covers("log.calibrate_until")
def test_later_rows_only_judge_the_calibration():
    result, _ = logged(IN_RPM | {"calibrate_until": "2023-01-01T06:00"}, later_wear=0.81)
    assert (result.validation.rows, result.validation.nmbe_pct) == (6, close(-10, rel=1e-3))
