"""A kind of simulation whose steps depend on each other needs only `outcome` to get a range and a search."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from modeling.controls import CONTROLS
from modeling.simulation.base import Simulation
from modeling.simulation.steady import simulate
from study.study import Study
from tests.documents import audit, station_t

# Pump T lifts 100 m³/h by 40 m at 80 %, and on and off it needs half of the time for 50 m³/h.
DAILY_KWH = 12 * 13.6203
TARIFF = {"price_per_kwh": 0.3, "periods": [{"from_hour": 0, "to_hour": 16, "price_per_kwh": 0.1}]}
DAY = {"series": {"start": "2024-01-01T00:00", "step_minutes": 60, "flow_m3h": [50] * 24}}


class CheapHours(Simulation):
    """Pumps the whole day's volume in its first sixteen hours."""

    def outcome(self, station, demand):
        flows = np.where(np.arange(24) < 16, demand.volume_m3 / 16, 0.0)
        return replace(simulate(station, CONTROLS["cycle"], replace(demand, flow_m3h=flows)), demand=demand)


@pytest.fixture
def shifted(monkeypatch):
    usual = Study.simulation
    monkeypatch.setattr(Study, "simulation", lambda self, each: CheapHours() if each.order else usual(self, each))


def test_the_range_follows_the_price_of_the_hours_in_which_it_pumps(shifted):
    exact = {"head_pct": 0, "efficiency_pct": 0, "static_head_pct": 0, "flow_pct": 10}
    scenarios = [{"control": "cycle"}, {"control": "cycle", "order": ["A"]}]
    found = audit(station_t([], scenarios, demand=DAY, tariff=TARIFF, uncertainty=exact)).scenarios[1]
    saving = 365 * DAILY_KWH * 0.2 / 3
    assert found.yearly_saving_cost == approx(saving, rel=1e-3)
    spread = 1.1 ** (1.645 / 1.96)
    assert found.yearly_saving_range_cost == approx((saving / spread, saving * spread), rel=0.01)


def test_the_search_values_a_measure_at_those_prices_too(shifted):
    scenarios = [{"control": "cycle", "order": ["A"]}]
    document = station_t(
        [], scenarios, demand=DAY, tariff=TARIFF, retrofit={"overhaul": {"fixed": 1000}, "restaging_price": 1}
    )
    document["station"]["units"][0]["wear_factor"] = 0.8
    best = audit(document).retrofits[0]
    assert [measure.code for measure in best.measures] == ["overhaul"]
    assert best.yearly_saving_cost == approx(365 * DAILY_KWH * 0.25 * 0.1, rel=1e-3)
