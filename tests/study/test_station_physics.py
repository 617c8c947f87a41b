"""What each curve includes, and what the reader is told of starts, saddles, gravity and checks that were not made."""

import numpy as np
import pytest
from pytest import approx

from tests.documents import FLOWS_T, audit, codes, efficiency_t, head_t, pump_t, shaft_t, slowed_t, station_t
from tests.study.checks.audits import YEAR, decisive
from tests.study.keys.covering import SPEED, THROTTLE, close

FLOWS = np.array(FLOWS_T[1:])
SHAFT, EFFICIENCY = shaft_t(FLOWS), 100 * efficiency_t(FLOWS)
OPTIMAL = {"control": "optimal", "drives": ["A", "B"]}


def sheet(**lists):
    lists = {key: list(values) for key, values in lists.items()}
    return pump_t(curve={"flow_m3h": FLOWS.tolist(), "head_m": list(head_t(FLOWS)), "density_kg_m3": 1000} | lists)


def with_motor(pump, percent, scenarios=(THROTTLE,)):
    data = station_t([100], scenarios, [YEAR], pump=pump)
    data["station"]["units"][0]["motor"] = percent and {"efficiency_pct": percent}
    return data


@pytest.mark.parametrize(
    ("lists", "motor", "divisor", "warned"),
    [
        ({"efficiency_pct": EFFICIENCY, "shaft_power_kw": SHAFT}, 85, 0.85, set()),
        ({"efficiency_pct": EFFICIENCY, "electrical_power_kw": SHAFT / 0.85}, 85, 0.85, set()),
        ({"efficiency_pct": EFFICIENCY, "electrical_power_kw": SHAFT / 0.85}, None, 0.85, set()),
        ({"shaft_power_kw": SHAFT, "electrical_power_kw": SHAFT / 0.85}, None, 0.85, set()),
        ({"efficiency_pct": EFFICIENCY * 0.85, "electrical_power_kw": SHAFT / 0.85}, 85, 0.85, set()),
        (
            {"efficiency_pct": EFFICIENCY * 0.85, "shaft_power_kw": SHAFT, "electrical_power_kw": SHAFT / 0.85},
            85,
            0.85,
            set(),
        ),
        ({"efficiency_pct": EFFICIENCY * 0.85, "shaft_power_kw": SHAFT}, 85, 0.85, {"lists_disagree"}),
        ({"efficiency_pct": EFFICIENCY, "shaft_power_kw": SHAFT / 0.85}, 85, 0.85, {"lists_disagree"}),
        ({"efficiency_pct": EFFICIENCY, "shaft_power_kw": SHAFT / 2}, 85, 0.85, {"lists_disagree"}),
        ({"shaft_power_kw": SHAFT, "electrical_power_kw": SHAFT}, 85, 0.85, {"lists_disagree"}),
        ({"efficiency_pct": EFFICIENCY, "electrical_power_kw": SHAFT / 0.8}, 95, 0.95, {"other_motor"}),
    ],
)
def test_a_motors_losses_count_once_whatever_the_lists(lists, motor, divisor, warned):
    result = audit(with_motor(sheet(**lists), motor))
    assert (result.scenarios[0].energy_kwh, decisive(result)) == (close(YEAR * shaft_t(100) / divisor, 5e-4), warned)


@pytest.mark.parametrize("motor", [0.7, 0.82, 0.95])
@pytest.mark.parametrize("how", ["changed", "added", "searched"])
def test_the_same_pump_is_not_sold_for_its_unknown_motor(motor, how):
    measures = {
        "changed": [THROTTLE | {"changes": {"A": {"pump": "new"}}, "investment": 2000}],
        "added": [THROTTLE | {"added_units": [{"name": "N", "pump": "new"}], "order": ["N"], "investment": 2000}],
        "searched": [],
    }
    data = with_motor(sheet(electrical_power_kw=SHAFT / motor), None, [THROTTLE, *measures[how]])
    data["pumps"]["new"] = sheet(shaft_power_kw=SHAFT)
    data["retrofit"] = {"pumps": [{"pump": "new", "price": 2000}]} if how == "searched" else None
    result = audit(data)
    assert (result.recommendation.scenario, result.recommendation.retrofit_rank) == (None, None)
    assert "unknown_motor" in decisive(result)


def test_an_added_unit_with_no_motor_has_the_losses_of_its_like():
    added = THROTTLE | {"added_units": [{"name": "N", "pump": "T"}], "order": ["N"]}
    assert audit(with_motor(pump_t(), 90, [THROTTLE, added])).scenarios[1].saving_kwh == close(0)


def test_a_new_motor_does_not_come_on_top_of_an_electrical_curve():
    changed = THROTTLE | {"changes": {"A": {"motor": {"efficiency_pct": 96}}}}
    result = audit(with_motor(sheet(electrical_power_kw=SHAFT / 0.9), None, [THROTTLE, changed]))
    low, high = result.scenarios[1].saving_range_kwh
    assert 0 < low < YEAR * shaft_t(100) * (1 / 0.9 - 1 / 0.96) < high
    assert "unknown_motor" in decisive(result)


def series(flows):
    return {"series": {"start": "2025-03-01T00:00", "step_minutes": 60, "flow_m3h": list(flows)}}


@pytest.mark.parametrize("offset", [0, 0.5, 4])
def test_a_pump_at_rest_draws_nothing_whatever_its_meter_reads(offset):
    noise = np.abs(np.random.default_rng(0).normal(offset, 0.2, 300))
    result = audit(station_t([1], [THROTTLE, SPEED], demand=series([*noise, *[80] * 100])))
    assert result.scenarios[0].energy_kwh == close(100 * shaft_t(80))
    assert "standstill" in codes(result.warnings)
    assert ("standstill" in {each.input for each in result.scenarios[1].sensitivity}) == (offset == 4)


def test_a_demand_that_tails_off_to_nothing_is_real():
    flows = np.linspace(0.2, 90, 450)
    result = audit(station_t([1], [THROTTLE], demand=series(flows)))
    assert result.scenarios[0].energy_kwh == close(shaft_t(flows).sum(), 1e-3)


@pytest.mark.parametrize("allowed", [True, False])
def test_gravity_flow_is_stated_as_assumed(allowed):
    data = station_t([60, 120], [THROTTLE], static_head=-10, resistance=0.001)
    data["station"]["gravity_flow"] = allowed
    result = audit(data)
    assert ("gravity_flow" in codes(result.assumptions), "gravity_flow" in codes(result.warnings)) == (allowed, allowed)


@pytest.mark.parametrize(("heads", "head", "missed"), [([20, 30, 33, 34], 30, False), ([20, 34, 24, 36], None, True)])
def test_system_points_are_followed_or_the_miss_is_reported(heads, head, missed):
    data = station_t([50], [SPEED])
    data["station"]["system"] = {"points": {"flow_m3h": [20, 50, 80, 110], "head_m": heads}}
    result = audit(data)
    assert ("system_missed" in decisive(result), "system_followed" in codes(result.assumptions)) == (missed, not missed)
    assert missed or result.scenarios[0].energy_kwh == close(slowed_t(50, head))


def shaped(heads):
    flows = np.linspace(0, 200, len(heads))
    return pump_t(curve={"flow_m3h": list(flows), "head_m": heads, "shaft_power_kw": list(14 + 0.06 * flows)})


@pytest.mark.parametrize(("static_head", "fails"), [(35, False), (37.5, True)])
@pytest.mark.parametrize("scenario", [THROTTLE, SPEED, {"control": "cycle"}])
def test_a_pump_that_cannot_open_its_check_valve(scenario, static_head, fails):
    data = station_t([100], [scenario], static_head=static_head, pump=shaped([36, 40, 41, 39, 34, 26]))
    assert ("cannot_start" in decisive(audit(data))) == fails


def test_a_second_unit_starts_against_the_first_ones_head():
    data = station_t([230], [{"control": "cycle"}], units=2, static_head=30, resistance=1.7e-4)
    data["pumps"]["T"] = shaped([33, 40, 41, 39, 34, 26])
    (warning,) = [each for each in audit(data).scenarios[0].warnings if each.code == "cannot_start"]
    assert warning.message.startswith("B cannot start")


def test_a_trim_after_which_the_pump_cannot_start_is_not_recommended():
    trim = THROTTLE | {"changes": {"A": {"impeller_diameter_pct": 93}}, "investment": 100}
    pump = shaped([33, 40, 41, 39, 34, 26])
    result = audit(station_t([80], [THROTTLE, trim], [8760], static_head=30, pump=pump))
    trimmed = result.scenarios[1]
    assert trimmed.npv > 0 and trimmed.unmet_volume_m3 == 0
    assert "cannot_start" in {each.code for each in trimmed.warnings} and result.recommendation.scenario is None


@pytest.mark.parametrize("fit", ["polynomial", "piecewise-linear"])
@pytest.mark.parametrize(("flow", "units", "hours"), [(85, 1, 1), (160, 1, 0), (170, 2, 1)])
def test_running_on_a_saddle(fit, flow, units, hours):
    pump = shaped([44, 40, 37, 35.5, 36.5, 37, 34, 28, 20]) | {"fit": fit}
    data = station_t(
        [flow], [THROTTLE | {"staging_flows_m3h": [100][: units - 1]}], units=units, static_head=20, pump=pump
    )
    result = audit(data)
    assert [unit.saddle_hours for unit in result.scenarios[0].units] == [hours] * units
    assert ("saddle" in decisive(result)) == bool(hours)


def guarded(scenarios, rated_kw=None, npsh=None, **blocks):
    """One unit is the cheaper at 110 m³/h and 35 m, where it takes 13.2 kW and 3.5 m of NPSH."""
    pump = pump_t()
    pump["curve"]["npshr_m"] = [1 + flow**2 / 4750 for flow in FLOWS_T]
    data = station_t([110], scenarios, [YEAR], 2, static_head=35, pump=pump, **blocks)
    data["station"]["npsh_available_m"] = npsh
    for unit in data["station"]["units"]:
        unit["motor"]["rated_power_kw"] = rated_kw
    return data


def test_checks_that_lack_data_are_named():
    unchecked = {"overloaded_unchecked", "low_npsh_unchecked"}
    bare, full = audit(guarded([THROTTLE])), audit(guarded([THROTTLE], 20, 9))
    assert (codes(bare.assumptions) & unchecked, codes(full.assumptions) & unchecked) == (unchecked, set())
    assert [each.scenarios[0].units[0].unchecked for each in (bare, full)] == [
        ["overloaded", "low_npsh", "min_flow"],
        ["min_flow"],
    ]


@pytest.mark.parametrize(("limits", "count"), [({}, 1), ({"rated_kw": 13.5}, 2), ({"npsh": 3}, 2)])
def test_optimal_dispatch_avoids_overload_by_torque_and_lack_of_npsh(limits, count):
    (found,) = audit(guarded([OPTIMAL], **limits)).scenarios
    assert found.energy_kwh == approx(YEAR * count * slowed_t(110 / count, 35), rel=1e-3)
    assert not any(unit.overloaded_hours or unit.low_npsh_hours for unit in found.units)


@pytest.mark.parametrize(("limits", "restaged"), [({}, True), ({"rated_kw": 13}, False), ({"npsh": 3}, False)])
def test_the_search_adds_no_overload_and_no_lack_of_npsh(limits, restaged):
    data = guarded([THROTTLE | {"staging_flows_m3h": [80]}], retrofit={"restaging_price": 100}, **limits)
    saving = max(option.saving_kwh for option in audit(data).retrofits)
    assert saving == approx(restaged * YEAR * (2 * shaft_t(55) - shaft_t(110)), abs=5)
