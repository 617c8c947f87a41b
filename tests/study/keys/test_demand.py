import pytest

from tests.documents import audit, shaft_t, slowed_t, station_t, water_kw
from tests.study.keys.covering import SPEED, THROTTLE, alone, baseline, close, covers, csv

DRIVEN_KWH = slowed_t(50, 30) + slowed_t(80, 35)


def from_table(block, table, scenario=THROTTLE):
    return baseline(station_t([1], [scenario], demand={"file": "d.csv"} | block), {"d.csv": table})


def hourly(header, *rows):
    return csv(["Time", *header], *([f"2023-01-01 {hour:02}:00", *row] for hour, row in enumerate(rows)))


@covers("demand.regimes.{flow_m3h,hours,head_m}")
def test_regimes_with_their_own_heads():
    found = alone([1], SPEED, demand={"regimes": {"flow_m3h": [50, 80], "hours": [3, 7], "head_m": [30, 35]}})
    assert (found.volume_m3, found.energy_kwh) == close((710, 3 * slowed_t(50, 30) + 7 * slowed_t(80, 35)))


@covers("demand.series.{start,step_minutes,flow_m3h,head_m}")
def test_a_series_over_the_end_of_a_month():
    series = {"start": "2023-03-31T22:00", "step_minutes": 120, "flow_m3h": [50, 80], "head_m": [30, 35]}
    months = alone([1], SPEED, demand={"series": series}).months
    assert [(month.month, month.hours, month.volume_m3) for month in months] == [
        ("2023-03", 2, 100),
        ("2023-04", 2, 160),
    ]
    assert [month.energy_kwh for month in months] == close([2 * slowed_t(50, 30), 2 * slowed_t(80, 35)])


@covers("demand.typical_days.{name,months,days,flow_m3h}")
def test_typical_days_fill_their_seasons_whatever_their_names():
    days = [
        {"name": "summer", "months": [1], "flow_m3h": [100, 50]},
        {"name": "summer", "months": [2], "days": "weekdays", "flow_m3h": [80]},
    ]
    expected = 31 * 12 * (shaft_t(100) + shaft_t(50)) + 20 * 24 * shaft_t(80)
    assert alone([1], demand={"typical_days": days}).energy_kwh == close(expected)


@covers("demand.range.{min_flow_m3h,max_flow_m3h,hours}")
def test_a_range_has_every_flow_equally_often():
    result = audit(station_t([1], [THROTTLE], demand={"range": {"min_flow_m3h": 40, "max_flow_m3h": 90, "hours": 10}}))
    found, mean_cube = result.scenarios[0], (90**4 - 40**4) / (4 * 50)
    assert found.volume_m3 == close(650)
    assert found.losses.useful_kwh + found.losses.control_kwh == close(10 * water_kw(1, 50 * 65 - 0.001 * mean_cube))


@covers("demand.{file,flow,flow_unit,head,head_unit}")
def test_columns_and_their_units():
    table = hourly(["a", "b", "c"], [1, 50 / 3.6, 30 / 0.3048], [2, 80 / 3.6, 35 / 0.3048])
    found = from_table({"flow": "b", "flow_unit": "l/s", "head": "c", "head_unit": "ft"}, table, SPEED)
    assert found.energy_kwh == close(DRIVEN_KWH)


@covers("demand.volume_is")
@pytest.mark.parametrize(("kind", "flows"), [("interval", [20, 50, 90]), ("cumulative", [30, 40])])
def test_volumes_of_intervals_or_of_a_meter(kind, flows):
    found = from_table({"volume_is": kind}, hourly(["Volume (m3)"], [20], [50], [90]))
    assert found.energy_kwh == close(sum(map(shaft_t, flows)))


@covers("demand.keep_spikes")
@pytest.mark.parametrize(("keep", "volume"), [(False, 240), (True, 320)])
def test_a_spike_is_bridged_unless_it_is_kept(keep, volume):
    table = hourly(["Flow (m3/h)"], *([90 if hour == 9 else 10] for hour in range(24)))
    assert from_table({"keep_spikes": keep}, table).volume_m3 == close(volume)
