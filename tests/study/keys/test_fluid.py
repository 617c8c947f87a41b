from math import exp, log10

import pytest

from tests.documents import pump_t, shaft_t
from tests.study.keys.covering import alone, close, covers, duty


@covers("fluid.{density_kg_m3,water_temperature_c}")
@pytest.mark.parametrize(
    ("fluid", "density"),
    [
        ({"density_kg_m3": 850}, 850),
        ({"water_temperature_c": 80}, 971.79),
        ({"water_temperature_c": 0}, 999.84),
        ({}, 998.2),
    ],
)
def test_power_goes_as_density(fluid, density):
    assert alone([100], fluid=fluid).energy_kwh == close(shaft_t(100) * density / 1000, rel=2e-5)


@covers("fluid.viscosity_cst", "pumps.{rated_speed_rpm,stages}")
def test_a_viscous_liquid_lowers_the_best_point():
    b = 16.5 * 150**0.5 * (40 / 2) ** 0.0625 / (100**0.375 * 2900**0.25)
    flow_factor, efficiency_factor = exp(-0.165 * log10(b) ** 3.15), b ** (-0.0547 * b**0.69)
    pump = pump_t(rated_speed_rpm=2900, stages=2)
    found = duty(alone([100 * flow_factor], static_head=20, pump=pump, fluid={"viscosity_cst": 150}))
    assert (found.head_m, found.efficiency_pct) == close((40 * flow_factor, 80 * efficiency_factor), rel=2e-4)
