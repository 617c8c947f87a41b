"""The station, and the same blocks where a scenario replaces or adds to it."""

import pytest

from tests.documents import audit, head_t, pump_t, shaft_t, slowed_t, speed_t, station_t
from tests.study.keys.covering import SPEED, THROTTLE, alone, baseline, close, covers, duty

SHAFT = shaft_t(100)
UNITS = "{station.units,scenarios.changes,scenarios.added_units}"
BY_LOAD = {"load_pct": [100, 50], "efficiency_pct": [94, 86]}
AT_20_KW = 0.86 + 0.08 * (SHAFT / 20 - 0.5) / 0.5
LOAD = SHAFT / 25
# The part-load loss factor of the US DOE pump test procedure.
LOSS_SHARE = -0.4508 * LOAD**3 + 1.2399 * LOAD**2 - 0.4301 * LOAD + 0.641
LOSSLESS = {"efficiency_pct": 100}


@covers(
    UNITS + ".{pump,wear_factor,motor.rated_power_kw}",
    UNITS + ".{motor,drive}.{efficiency_pct,by_load.{load_pct,efficiency_pct}}",
)
@pytest.mark.parametrize("place", ["units", "changes", "added_units"])
@pytest.mark.parametrize(
    ("given", "power"),
    [
        ({"pump": "taller"}, 1.5 * SHAFT),
        ({"wear_factor": 0.9}, SHAFT / 0.9),
        ({"motor": {"efficiency_pct": 92}, "drive": {"efficiency_pct": 96}}, SHAFT / 0.92 / 0.96),
        ({"motor": {"efficiency_pct": 90, "rated_power_kw": 25}}, SHAFT + LOSS_SHARE * 25 * (1 / 0.9 - 1)),
        ({"motor": {"rated_power_kw": 20, "by_load": BY_LOAD}}, SHAFT / AT_20_KW),
        ({"motor": {"rated_power_kw": 20, "efficiency_pct": 100}, "drive": {"by_load": BY_LOAD}}, SHAFT / AT_20_KW),
    ],
)
def test_a_units_pump_wear_motor_and_drive(place, given, power):
    data = station_t([100], [THROTTLE | {"drives": ["A"]}])
    data["pumps"]["taller"] = {"coefficients": {"head_m": [75, 0, -0.0015], "efficiency_pct": [0, 1.6, -0.008]}}
    scenario = data["scenarios"][0]
    if place == "units":
        data["station"]["units"][0] |= given
    elif place == "changes":
        scenario["changes"] = {"A": given}
    else:
        added = {"name": "N", "pump": "T", "motor": LOSSLESS, "drive": LOSSLESS} | given
        scenario |= {"added_units": [added], "order": ["N"], "drives": ["N"]}
    assert baseline(data).energy_kwh == close(power)


@covers("{station,scenarios}.system.{static_head_m,rise,{point,points}.{flow_m3h,head_m}}")
@pytest.mark.parametrize("place", ["station", "scenario"])
@pytest.mark.parametrize(
    ("system", "head"),
    [
        ({"static_head_m": 25}, 25),
        ({"static_head_m": 20, "point": {"flow_m3h": 120, "head_m": 36}}, 24),
        ({"static_head_m": 20, "point": {"flow_m3h": 120, "head_m": 36}, "rise": "linear"}, 28),
        ({"points": {"flow_m3h": [50, 100], "head_m": [22.5, 30]}}, 23.6),
        ({"points": {"flow_m3h": [30, 60, 90], "head_m": [22, 28, 28]}, "rise": "linear"}, 28),
        ({"points": {"flow_m3h": [30, 60, 90], "head_m": [23, 26.3, 29]}, "rise": "linear"}, 26.1),
        ({"points": {"flow_m3h": [120], "head_m": [30]}, "static_head_m": 18}, 21),
    ],
)
def test_the_head_that_the_system_needs(place, system, head):
    data = station_t([60], [SPEED])
    (data["station"] if place == "station" else data["scenarios"][0])["system"] = system
    found = baseline(data)
    assert (found.regimes[0].head_m, found.energy_kwh) == close((head, slowed_t(60, head)))


@covers("station.arrangement")
@pytest.mark.parametrize(("arrangement", "flow", "head"), [("parallel", 160, 40), ("series", 80, 70)])
def test_two_units_share_the_flow_or_the_head(arrangement, flow, head):
    data = station_t([flow], [THROTTLE], units=2, static_head=head)
    data["station"]["arrangement"] = arrangement
    found = baseline(data)
    assert (found.volume_m3, found.energy_kwh) == close((flow, 2 * shaft_t(80)))


@covers("station.npsh_available_m", "pumps.curve.{npshr_m,npshr_flow_m3h}")
@pytest.mark.parametrize(("margin", "hours"), [(1.002, 0), (0.998, 7)])
def test_npsh_required_goes_as_the_square_of_speed(margin, hours):
    pump, speed = pump_t(), speed_t(60, 20)
    pump["curve"] |= {"npshr_flow_m3h": [20, 80, 140], "npshr_m": [3, 6, 9]}
    data = station_t([60], [SPEED], [7], static_head=20, pump=pump)
    data["station"]["npsh_available_m"] = margin * (2 + 0.05 * 60 / speed) * speed**2
    assert baseline(data).units[0].low_npsh_hours == hours


@covers("station.storage_m3")
def test_starts_follow_from_filling_and_emptying_the_storage():
    data = station_t([25], [{"control": "cycle"}], [160])
    data["station"]["storage_m3"] = 30
    assert baseline(data).units[0].starts == 160 / (30 / 25 + 30 / 75)


@covers("{station.units,scenarios.added_units}.{name,standby}", "scenarios.order")
@pytest.mark.parametrize(
    ("order", "volumes"), [([], {"B": 80, "on duty": 80}), (["spare", "A"], {"spare": 80, "A": 80})]
)
def test_standby_units_run_only_where_the_order_names_them(order, volumes):
    added = [{"name": "spare", "pump": "T", "standby": True}, {"name": "on duty", "pump": "T"}]
    data = station_t([160], [THROTTLE | {"added_units": added, "order": order}], units=2)
    data["station"]["units"][0]["standby"] = True
    units = baseline(data).units
    assert [unit.name for unit in units] == list(volumes)
    assert {unit.name: unit.volume_m3 for unit in units} == close(volumes)


@covers("scenarios.{name,control,drives}")
def test_only_the_named_units_slow_down():
    found = alone([160], {"name": "one drive", "control": "speed", "drives": ["B"]}, units=2)
    assert (found.name, found.control) == ("one drive", "speed")
    assert [unit.energy_kwh for unit in found.units] == close([shaft_t(100), slowed_t(60, 40)])


@covers("scenarios.head_reduction_m")
def test_a_lower_head_at_every_flow():
    found = alone([60], SPEED | {"head_reduction_m": 7}, static_head=30, resistance=0.001)
    assert found.energy_kwh == close(slowed_t(60, 26.6))


@covers("scenarios.changes.impeller_diameter_pct")
def test_a_trim_moves_the_curve_and_costs_efficiency():
    data = station_t([80], [THROTTLE | {"changes": {"A": {"impeller_diameter_pct": 80}}}], static_head=20)
    result = audit(data)
    found, (pump,) = duty(result.scenarios[0]), result.pumps
    assert (found.head_m, found.efficiency_pct) == close((head_t(80, 0.8), 80 * (1 - 0.25 * 0.2)))
    assert (pump.name, pump.max_flow_m3h) == ("T (⌀ 80 %)", close(120))
