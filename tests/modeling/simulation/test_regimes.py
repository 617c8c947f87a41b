from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.engine import minute_demand, minute_flows, station_of
from modeling.controls import CONTROLS
from modeling.simulation.regimes import condense
from modeling.simulation.steady import simulate
from tests.documents import case


@pytest.mark.parametrize("heads_vary", [False, True])
@pytest.mark.parametrize("control", CONTROLS)
def test_a_condensed_series_gives_the_energy_of_solving_every_step(control, heads_vary):
    flows = minute_flows(20_000, 1200)
    flows[::50] = 0
    demand = minute_demand(flows, np.random.default_rng(0).uniform(35, 50, len(flows)) if heads_vary else None)
    station = station_of(case("mixed_three"), ["P1", "P2"])
    quick, exact = (simulate(station, CONTROLS[control], each) for each in (demand, replace(demand, starts=None)))
    assert len(quick.hours) < len(exact.hours) == len(flows)
    assert (quick.energy_kwh, quick.volume_m3) == approx((exact.energy_kwh, exact.volume_m3), rel=5e-4)


def test_hours_and_volume_are_kept_and_standstill_stays_apart_despite_a_spike():
    flows = np.append(minute_flows(5000, 10), [0, 1e-6, 1e4])
    demand = minute_demand(flows)
    condensed = condense(demand, 50).demand
    assert 20 < len(condensed.hours) <= 50
    assert (condensed.total_hours, condensed.volume_m3) == approx((demand.total_hours, demand.volume_m3))
    assert condensed.hours[condensed.flow_m3h == 0] == approx([1 / 60])
