import itertools

import numpy as np
from pytest import approx

from tests.documents import audit, case, station_t

BOTH = {"control": "optimal", "drives": ["A", "B"]}


def power_of(count, flow, head=25):
    rated = flow / count / np.sqrt((head + 0.001 * (flow / count) ** 2) / 50)
    return 9.80665 * flow * head / 3600 / (0.016 * rated - 0.00008 * rated**2)


def test_every_switch_has_hysteresis_and_the_bands_join():
    for scenario in audit(case("mixed_three")).scenarios[3:]:
        bands = scenario.dispatch.bands
        assert len(bands) >= 4
        assert all(band.inside_limits for band in bands)
        for below, above in itertools.pairwise(bands):
            assert above.down_flow_m3h <= below.to_flow_m3h == above.from_flow_m3h <= below.up_flow_m3h
            assert below.up_flow_m3h - above.down_flow_m3h > 0.02 * bands[-1].to_flow_m3h


def test_the_switch_is_where_two_pumps_become_cheaper_than_one():
    dispatch = audit(station_t([200], [BOTH], units=2, static_head=25)).scenarios[0].dispatch
    flows = np.linspace(80, 130, 5001)
    assert dispatch.bands[0].to_flow_m3h == approx(flows[np.argmax(power_of(2, flows) < power_of(1, flows))], abs=0.8)
    assert dispatch.bands[1].units[0].to_speed == approx(np.sqrt((25 + 0.001 * 105**2) / 50), rel=1e-3)
    pair = next(each for each in dispatch.combinations if len(each.units) == 2)
    assert pair.specific_energy_kwh_m3[-1] == approx(
        power_of(2, dispatch.flow_m3h[-1]) / dispatch.flow_m3h[-1], rel=1e-4
    )


def test_the_cost_of_hysteresis_is_that_of_a_controller_following_the_table():
    flows = 110 + 12 * np.sin(np.arange(3000) / 40) + np.random.default_rng(0).normal(0, 0.5, 3000)
    flows[0] = 200
    series = {"start": "2024-01-01T00:00", "step_minutes": 60, "flow_m3h": flows.tolist()}
    scenario = audit(station_t([1], [BOTH], units=2, static_head=25, demand={"series": series})).scenarios[0]
    one, two = scenario.dispatch.bands
    count, energy = 2, 0.0
    for flow in flows:
        count = 2 if flow > one.up_flow_m3h else 1 if flow <= two.down_flow_m3h else count
        energy += power_of(count, flow)
    assert scenario.dispatch.hysteresis_kwh == approx(energy - scenario.energy_kwh, rel=0.15)
