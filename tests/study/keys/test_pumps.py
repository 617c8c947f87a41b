from math import exp, log10

import pytest

from tests.documents import FLOWS_T, audit, efficiency_t, head_t, pump_t, shaft_t, station_t, water_kw
from tests.study.keys.covering import SPEED, THROTTLE, alone, baseline, close, covers, duty

HEADS = {"flow_m3h": FLOWS_T, "head_m": [head_t(flow) for flow in FLOWS_T]}
OWN_FLOWS = [20, 45, 70, 95, 120, 145]
POWERS = [8 + 0.06 * flow for flow in OWN_FLOWS]
PARABOLA = [50, 0, -0.001]


def shape(load, exponent):
    """Vyazunov's efficiency over its peak."""
    return (1 - abs(1 - load) ** exponent) ** exp(load / exponent)


@covers("pumps.curve.{flow_m3h,head_m,efficiency_pct,efficiency_flow_m3h,shaft_power_kw,power_flow_m3h,density_kg_m3}")
@pytest.mark.parametrize(
    ("lists", "power"),
    [
        (
            {"efficiency_flow_m3h": OWN_FLOWS, "efficiency_pct": [100 * efficiency_t(flow) for flow in OWN_FLOWS]},
            shaft_t(60),
        ),
        ({"power_flow_m3h": OWN_FLOWS, "shaft_power_kw": POWERS}, 11.6),
        ({"power_flow_m3h": OWN_FLOWS, "shaft_power_kw": POWERS, "density_kg_m3": 800}, 11.6 / 0.8),
    ],
)
def test_a_curve_by_its_points(lists, power):
    found = duty(alone([60], pump={"curve": HEADS | lists}))
    assert (found.head_m, found.power_kw) == close((46.4, power))


@covers("pumps.curve.electrical_power_kw")
def test_an_electrical_curve_holds_the_motors_losses():
    data = station_t(
        [60], [THROTTLE], pump={"curve": HEADS | {"power_flow_m3h": OWN_FLOWS, "electrical_power_kw": POWERS}}
    )
    data["station"]["units"][0]["motor"] = {"efficiency_pct": 90}
    found = duty(baseline(data))
    assert (found.power_kw, found.shaft_power_kw) == close((11.6, 0.9 * 11.6))


@covers("pumps.fit")
@pytest.mark.parametrize(("fit", "head"), [("piecewise-linear", 49), ("power-law", 50 - 2 * 0.5**3)])
def test_the_fit_decides_the_head_between_points(fit, head):
    curve = {"flow_m3h": [0, 50, 100], "head_m": [50, 48, 34], "efficiency_pct": [0, 60, 80]}
    assert duty(alone([25], pump={"curve": curve, "fit": fit})).head_m == close(head)


@covers("pumps.coefficients.{head_m,efficiency_pct,shaft_power_kw,best_efficiency_pct,best_flow_m3h,shape_exponent}")
@pytest.mark.parametrize(
    ("given", "power"),
    [
        ({"efficiency_pct": [0, 1.6, -0.008]}, shaft_t(60)),
        ({"shaft_power_kw": [8, 0.06]}, 11.6),
        (
            {"best_efficiency_pct": 75, "best_flow_m3h": 120, "shape_exponent": 3},
            water_kw(60, 46.4) / 0.75 / shape(0.5, 3),
        ),
    ],
)
def test_a_curve_by_its_coefficients(given, power):
    found = duty(alone([60], pump={"coefficients": {"head_m": PARABOLA} | given}))
    assert (found.head_m, found.power_kw) == close((46.4, power))


@covers("pumps.nameplate.{flow_m3h,head_m,efficiency_pct,shaft_power_kw,shutoff_head_m}")
@pytest.mark.parametrize(
    ("given", "best"), [({"efficiency_pct": 70}, 0.7), ({"shaft_power_kw": 18}, water_kw(120, 42) / 18)]
)
def test_a_nameplate_is_the_best_point_of_a_parabola(given, best):
    found = duty(alone([60], pump={"nameplate": {"flow_m3h": 120, "head_m": 42, "shutoff_head_m": 58} | given}))
    assert (found.head_m, found.efficiency_pct) == close((54, 100 * best * shape(0.5, 2.3)))


@covers("pumps.double_suction")
def test_a_double_suction_pump_is_estimated_from_the_flow_of_one_eye():
    eye = 360 / 2 / 3600
    specific = 3.65 * 1450 * eye**0.5 / 45**0.75
    hydraulic = 1 - 0.42 / (log10(4250 * (eye / 1450) ** (1 / 3)) - 0.172) ** 2
    expected = 0.97 * hydraulic / (1 + 0.68 * specific**-0.66) / (1 + 820 / specific**2)
    pump = {"rated_speed_rpm": 1450, "double_suction": True, "nameplate": {"flow_m3h": 360, "head_m": 45}}
    assert duty(alone([360], pump=pump)).efficiency_pct == close(100 * expected)


@covers("pumps.limits.{min,max}_flow_{m3h,parabola}")
@pytest.mark.parametrize(
    "limits",
    [{"min_flow_m3h": 50, "max_flow_m3h": 100}, {"min_flow_parabola": 47.5 / 50**2, "max_flow_parabola": 40 / 100**2}],
)
def test_hours_outside_the_flow_limits(limits):
    result = audit(station_t([49, 51, 99, 101], [THROTTLE], [1, 2, 4, 8], static_head=20, pump=pump_t(limits=limits)))
    assert (result.pumps[0].min_flow_m3h, result.pumps[0].max_flow_m3h) == close((50, 100))
    assert result.scenarios[0].units[0].outside_field_hours == 9


@covers("pumps.limits.{min_speed,max_speed}")
def test_a_drive_throttles_at_its_lowest_speed_and_falls_short_at_its_highest():
    found = alone([30, 300], SPEED, static_head=30, pump=pump_t(limits={"min_speed": 0.85, "max_speed": 1.1}))
    most = ((50 * 1.1**2 - 30) / 0.001) ** 0.5
    assert found.regimes[0].power_kw == close(shaft_t(30, 0.85))
    assert (found.unmet_volume_m3, found.unmet_hours) == close((300 - most, 1))


@covers("pumps.limits.limited_time_head_m")
def test_hours_above_the_limited_time_line():
    # 42.5 + 0.1·Q meets the curve at 50 m³/h.
    found = alone([49, 51], hours=[3, 5], pump=pump_t(limits={"limited_time_head_m": [42.5, 0.1]}))
    assert found.units[0].limited_time_hours == 3
