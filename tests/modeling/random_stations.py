"""Seeded stations of every kind: humped, unlike, under any speed model, in parallel or in series."""

import numpy as np

from benchmarks.peers import Parabolic
from modeling.pumps.curve import Curve
from modeling.pumps.pump import Limits, Pump
from modeling.speed_models import SPEED_MODELS
from modeling.stations.duty import Need
from modeling.stations.motor import Drive, Motor
from modeling.stations.station import Station, Unit

MODEL_VALUES = {
    "affinity": {},
    "sarbu-borza": {},
    "vyazunov": {"speeds": [0.4, 1.0], "best_efficiency_pct": [80, 84]},
    "kolesnikov": {"k": 1.3},
    "pospelov-2": {"a": 2.3, "k": 0.3},
    "pospelov-3": {"gamma": 0.5},
}


def exact_curve(head, efficiency, end_flow):
    flows = np.linspace(0, end_flow, 1025)
    return Curve(flows, head(flows), efficiency(flows), (0.0, end_flow))


def pump_of(shape, name="pump", **options):
    curve = exact_curve(shape.head, shape.efficiency, 1.6 * shape.best_flow)
    options.setdefault("limits", Limits(0.3 * shape.best_flow, 1.5 * shape.best_flow))
    return Pump(name, curve, **options)


def random_unit(random, name):
    shut_off, flow = random.uniform(45, 80), random.uniform(150, 900)
    rise = random.choice([0, random.uniform(-0.1, 0.3)]) * shut_off / flow
    shape = Parabolic(shut_off, flow, shut_off * random.uniform(0.78, 0.88), random.uniform(0.6, 0.88), rise)
    model = str(random.choice(list(MODEL_VALUES)))
    limits = Limits(
        random.choice([0, 0.3]) * flow,
        random.uniform(1.2, 1.6) * flow,
        random.uniform(0.3, 0.8),
        random.choice([1, 1, 0.95, 1.1]),
    )
    pump = pump_of(shape, name, model=SPEED_MODELS[model].from_values(MODEL_VALUES[model]), limits=limits)
    motor = Motor(0.94, random.choice([None, flow * shut_off / 250]))
    return Unit(
        name, pump, motor, Drive(random.choice([None, 0.97])), bool(random.random() < 0.6), random.uniform(0.9, 1)
    )


def random_station(seed, regimes=60):
    random = np.random.default_rng(seed)
    units = tuple(random_unit(random, f"P{position}") for position in range(random.integers(1, 6)))
    in_series = seed % 4 == 3
    flows = [unit.pump.curve.best_flow for unit in units]
    top_flow, top_head = (1.5 * min(flows), 55 * len(units)) if in_series else (1.4 * sum(flows), 55)
    flow = np.append(0, random.uniform(0, top_flow, regimes - 1))
    need = Need(flow, random.uniform(0, top_head, regimes), random.uniform(0, 0.4) * top_head / top_flow**2)
    return Station(units, density=1000, in_series=in_series), need
