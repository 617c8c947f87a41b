import numpy as np
import pytest

from intake.document.files import LogSpec
from intake.log_file import load_log_file
from modeling.messages import InputError
from tests.intake.tables.samples import findings, hourly
from tests.needs import public_file

UNIT = {"P1": {"flow": "Q", "power": "N", "frequency": "F"}}


def load(content, **block):
    content = content.encode() if isinstance(content, str) else content
    return load_log_file(LogSpec.parse({"file": "log", **block}), content, 1000)


def test_hsy_totals():
    units = {
        name: {"flow": f"Pump flow {name}", "power": f"Pump efficiency {name}", "frequency": f"Pump frequency {name}"}
        for name in ("1.1", "1.2", "1.3", "1.4", "2.1", "2.2", "2.3", "2.4")
    }
    content = public_file("station_log/hsy_blominmaki.csv").read_bytes()
    log, quality = load(content, units=units, total_flow="Sum of pumped flow", suction_level="Water level")
    assert log.hours.sum() == 8 * 24
    assert sum(unit.power_kw @ log.hours for unit in log.units.values()) == pytest.approx(118_141, abs=1)
    assert log.total_flow_m3h @ log.hours == pytest.approx(933_573, abs=1)
    assert log.suction_level_m.min() < 0
    assert findings(quality).keys() == {"negatives"}


def test_units_are_converted_and_blanks_stay_blank():
    text = hourly(["100,50000,45,-0.2,2.8", ",60000,50,0,3"], "Q (l/s),N (W),F (Hz),In (bar),Out (bar)")
    log, quality = load(text, units=UNIT, suction_pressure="In", discharge_pressure="Out", calibrate_until="2024-01-16")
    np.testing.assert_equal(log.units["P1"].flow_m3h, [360, np.nan])
    assert log.units["P1"].power_kw.tolist() == [50, 60]
    assert log.units["P1"].speed.tolist() == [0.9, 1]
    assert log.head_m == pytest.approx(30.591, abs=1e-3)
    assert log.calibrate_until == np.datetime64("2024-01-16")
    assert quality.coverage_pct == 50


def test_totals_alone_from_running_meters():
    text = hourly([f"{100 * hour},{20 * hour}" for hour in range(24)], "Water (m3),Energy (kWh)")
    log, _ = load(text, total_flow="Water", total_power="Energy")
    assert (log.total_flow_m3h[:-1] == 100).all() and (log.total_power_kw[:-1] == 20).all()


@pytest.mark.parametrize(
    ("header", "field", "answer", "speed"),
    [
        ("F (Hz)", "rated_frequency_hz", {"rated_frequency_hz": 60}, 1),
        ("F", "column_units.F", {"column_units": {"F": "%"}}, 0.6),
        ("F (rpm)", "units.P1.rated_speed_rpm", {"units": {"P1": UNIT["P1"] | {"rated_speed_rpm": 120}}}, 0.5),
    ],
)
def test_a_speed_that_cannot_be_told_is_asked_about(header, field, answer, speed):
    text = hourly(["100,50,60"] * 2, f"Q (m3/h),N (kW),{header}")
    with pytest.raises(InputError) as refusal:
        load(text, units=UNIT)
    assert refusal.value.problems[0].field == field
    assert load(text, **({"units": UNIT} | answer))[0].units["P1"].speed[0] == speed


def test_a_log_needs_power():
    with pytest.raises(InputError, match="total_power"):
        LogSpec.parse({"file": "log", "total_flow": "Q"})
