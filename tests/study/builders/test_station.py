import pytest
from pytest import approx

from tests.documents import audit, codes, station_t

THROTTLE, DRIVE = {"control": "throttle"}, {"control": "speed", "drives": ["A"]}
KW_AT_100 = 9.80665 * 100 * 40 / 3600 / 0.8


@pytest.mark.parametrize(
    ("system", "head"),
    [
        ({"static_head_m": 30}, 30),
        ({"static_head_m": 20, "point": {"flow_m3h": 100, "head_m": 40}}, 25),
        ({"static_head_m": 20, "point": {"flow_m3h": 100, "head_m": 40}, "rise": "linear"}, 30),
        ({"points": {"flow_m3h": [30, 60, 90], "head_m": [21.8, 27.2, 36.2]}}, 25),
        ({"static_head_m": 20, "points": {"flow_m3h": [90], "head_m": [36.2]}}, 25),
    ],
)
def test_the_needed_head_follows_the_system(system, head):
    data = station_t([50], [DRIVE])
    data["station"]["system"] = system
    assert audit(data).scenarios[0].regimes[0].units[0].head_m == approx(head)


def test_a_head_for_each_regime_needs_no_system_and_can_be_lowered():
    data = station_t([50, 60], [DRIVE, DRIVE | {"head_reduction_m": 2}])
    del data["station"]["system"]
    data["demand"]["regimes"]["head_m"] = [33, 21]
    assert [[regime.head_m for regime in each.regimes] for each in audit(data).scenarios] == [[33, 21], [31, 19]]


def test_wear_raises_the_power_and_an_overhaul_or_a_new_motor_lowers_it():
    changes = [{"wear_factor": 1}, {"motor": {"efficiency_pct": 95}}]
    data = station_t([100], [THROTTLE, *(THROTTLE | {"changes": {"A": each}} for each in changes)])
    data["station"]["units"][0] |= {"wear_factor": 0.9, "motor": {"efficiency_pct": 85}}
    energies = [each.energy_kwh / KW_AT_100 for each in audit(data).scenarios]
    assert energies == approx([1 / 0.9 / 0.85, 1 / 0.85, 1 / 0.9 / 0.95], rel=1e-5)


def test_a_trimmed_impeller_gives_less_head():
    result = audit(station_t([50], [THROTTLE | {"changes": {"A": {"impeller_diameter_pct": 90}}}], static_head=30))
    assert result.scenarios[0].regimes[0].units[0].head_m == approx(50 * 0.81 - 2.5, rel=1e-5)
    assert result.scenarios[0].units[0].pump == result.pumps[0].name


def test_an_added_unit_meets_more_demand_and_that_is_said():
    scenario = audit(
        station_t([150], [THROTTLE, THROTTLE | {"added_units": [{"name": "new", "pump": "T"}]}])
    ).scenarios[1]
    assert scenario.unmet_volume_m3 == 0
    assert "different_volume" in codes(scenario.warnings)


def test_a_missing_motor_is_not_passed_over_in_silence():
    data = station_t([100], [THROTTLE])
    del data["station"]["units"][0]["motor"]
    assert "no_motor" in codes(audit(data).warnings)
