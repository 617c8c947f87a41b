import numpy as np
import pytest
from numpy.testing import assert_allclose

from modeling.controls import CONTROLS
from modeling.simulation.limits import breaches, inside_limits
from modeling.simulation.operation import operate
from modeling.stations.arrangements import arrangement
from tests.modeling.random_stations import random_station

SEEDS = range(32)


@pytest.mark.parametrize("seed", SEEDS)
def test_flows_add_up_and_no_loss_is_negative_under_every_control(seed):
    station, need = random_station(seed)
    for control in CONTROLS.values():
        operation = operate(station, control, need)
        delivered = operation.need.flow
        pumped = operation.mean([arrangement(station).delivered(phase) for phase in operation.phases])
        assert (delivered <= need.flow).all()
        if control.name == "bypass":
            assert (pumped >= delivered * (1 - 1e-4)).all()
        else:
            assert_allclose(pumped, delivered, rtol=1e-4, err_msg=control.name)
        for kind, power in operation.losses().items():
            assert (power >= -1e-3 * operation.power).all(), (control.name, kind)
        assert ((operation.power > 0) == (delivered > 0)).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_units_run_on_their_curves_and_within_their_speeds(seed):
    station, need = random_station(seed)
    for control in CONTROLS.values():
        for phase in operate(station, control, need).phases:
            for unit, on, speed, flow, head in zip(
                station.units, phase.running, phase.speeds, phase.flows, phase.heads, strict=True
            ):
                pump = unit.running_pump
                assert ((speed[on] >= unit.min_speed - 1e-9) & (speed[on] <= unit.max_speed + 1e-9)).all()
                steady = on & (pump.rated_flow(flow, np.where(on, speed, 1)) >= pump.reference.peak_flow)
                assert_allclose(head[steady], pump.head(flow[steady], speed[steady]), rtol=2e-3, err_msg=control.name)


@pytest.mark.parametrize("seed", SEEDS)
def test_optimal_is_never_worse_than_throttle_or_speed_inside_the_limits(seed):
    station, need = random_station(seed)
    best = operate(station, CONTROLS["optimal"], need)
    order = np.random.default_rng(seed).permutation([unit.name for unit in station.units])
    reordered = station.operated([unit.name for unit in station.units if unit.on_drive], list(order))
    for staged, name in [(station, "throttle"), (station, "speed"), (reordered, "throttle"), (reordered, "speed")]:
        other = operate(staged, CONTROLS[name], need)
        stable = ~breaches(other)["unstable"].any(axis=0) | (other.running_share.sum(axis=0) == 1)
        spared = ~breaches(other)["overloaded"].any(axis=0)
        fair = inside_limits(other) & stable & spared & (other.need.flow == need.flow)
        assert not breaches(best)["overloaded"][:, fair].any()
        assert (best.need.flow[fair] == need.flow[fair]).all()
        assert inside_limits(best)[fair].all()
        assert (best.power[fair] <= other.power[fair] * (1 + (1e-6 if staged is station else 1e-3))).all()
