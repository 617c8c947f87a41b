import numpy as np
import pytest

from benchmarks.peers import slsqp_power, unlike_pumps
from modeling.controls.optimal import OPTIMAL
from modeling.simulation.limits import inside_limits
from modeling.simulation.operation import operate
from modeling.stations.duty import Need
from modeling.stations.motor import Drive, Motor
from modeling.stations.station import Station, Unit
from tests.modeling.random_stations import pump_of


def station_of(shapes, drives, in_series=False):
    pairs = enumerate(zip(shapes, drives, strict=True))
    units = tuple(Unit(f"P{at}", pump_of(shape), Motor(0.95), Drive(0.97), driven) for at, (shape, driven) in pairs)
    return Station(units, density=1000, in_series=in_series)


@pytest.mark.parametrize("in_series", [False, True])
@pytest.mark.parametrize("drives", [[True] * 4, [True, False, True, False], [False] * 4])
def test_it_matches_slsqp_over_all_sets(drives, in_series):
    shapes, random = unlike_pumps(4, seed=sum(drives)), np.random.default_rng(1)
    flows = random.uniform(250, 450, 5) if in_series else random.uniform(150, 1500, 5)
    heads = random.uniform(40, 150, 5) if in_series else random.uniform(20, 50, 5)
    operation = operate(station_of(shapes, drives, in_series), OPTIMAL, Need(flows, heads))
    expected = np.array([slsqp_power(shapes, drives, *duty, in_series) for duty in zip(flows, heads, strict=True)])
    feasible = np.isfinite(expected)
    assert feasible.sum() >= 4
    assert inside_limits(operation)[feasible].all()
    assert operation.power[feasible] == pytest.approx(expected[feasible], rel=1e-3)


def test_sixteen_unlike_units_do_no_worse_than_any_eight_of_them():
    shapes, drives = unlike_pumps(16, seed=5), [True, False] * 8
    need = Need(np.linspace(200, 3000, 12), np.full(12, 40.0))
    whole = operate(station_of(shapes, drives), OPTIMAL, need)
    assert inside_limits(whole).all()
    for half in (slice(0, 8), slice(8, 16), slice(4, 12)):
        assert (whole.power <= operate(station_of(shapes[half], drives[half]), OPTIMAL, need).power * 1.0005).all()
