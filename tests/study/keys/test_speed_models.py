"""A point of the rated curve is moved to 80 % speed by each model's equations, and the audit is asked for that duty."""

from math import pi

import pytest

from tests.documents import efficiency_t, head_t, pump_t
from tests.study.keys.covering import SPEED, alone, close, covers, duty

X, FLOW = 0.8, 80
HEAD, EFFICIENCY = head_t(FLOW), efficiency_t(FLOW)
VELOCITY_HEAD = ((FLOW / 3600 / (pi / 4)) ** 2) * (0.06**-4 - 0.1**-4) / (2 * 9.80665)
F = (HEAD / (HEAD - VELOCITY_HEAD)) ** 0.5
NOZZLES = {"published_form": True, "outlet_diameter_m": 0.06, "inlet_diameter_m": 0.1}


@covers("pumps.speed_model.{name,a,k,gamma,speeds,best_efficiency_pct,published_form,{inlet,outlet}_diameter_m}")
@pytest.mark.parametrize(
    ("model", "flow", "head", "efficiency"),
    [
        ({"name": "affinity"}, X, X**2, EFFICIENCY),
        ({"name": "sarbu-borza"}, X, X**2, 1 - (1 - EFFICIENCY) * X**-0.1),
        ({"name": "vyazunov", "speeds": [1, 0.6], "best_efficiency_pct": [84, 70]}, X, X**2, EFFICIENCY * 77 / 84),
        ({"name": "kolesnikov", "k": 0.5}, 1, X**2, (1 - 0.5 * (1 - X**2)) * 0.8 * (1 - 0.2**2.3)),
        ({"name": "pospelov-2", "a": 2.4, "k": 0.4}, 1, X**2.4, (1 - 0.4 * (1 - X**2.4)) * EFFICIENCY),
        ({"name": "pospelov-2", "k": 0.4}, 1, X**2, (1 - 0.4 * (1 - X**2)) * EFFICIENCY),
        ({"name": "pospelov-3", "gamma": -0.3}, X**1.7, X**2, EFFICIENCY * X**0.7),
        ({"name": "pospelov-3"} | NOZZLES, X**2.5 * F, X**2, EFFICIENCY * X**1.5 * F),
    ],
)
def test_a_slowed_point(model, flow, head, efficiency):
    found = duty(alone([FLOW * flow], SPEED, static_head=HEAD * head, pump=pump_t(speed_model=model)))
    assert (found.speed, found.efficiency_pct) == close((X, 100 * efficiency), rel=2e-4)
