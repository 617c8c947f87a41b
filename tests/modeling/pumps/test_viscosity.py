import numpy as np
import pytest

from modeling.messages import InputError
from modeling.pumps.viscosity import ViscousCorrection
from study.builders.fluid import FluidSpec, fluid_density
from tests.pump_blocks import built

CURVE = {"flow_m3h": [0, 55, 110, 165], "head_m": [89, 86, 77, 62], "efficiency_pct": [0, 51, 68, 51]}
PUMP = {"rated_speed_rpm": 2950, "curve": CURVE, "speed_model": {"name": "affinity"}}


def test_the_published_values():
    correction = ViscousCorrection.of(120, 110, 77, 2950)
    factors = correction.parameter, correction.flow_factor(), correction.efficiency_factor()
    assert factors == pytest.approx((5.521, 0.938, 0.738), abs=5e-4)


def test_the_whole_curve_and_its_limits_are_corrected():
    result = built(PUMP, viscosity_cst=120, density_kg_m3=900)
    pump = result.pump
    assert pump.head(np.array([0, 55, 110]) * 0.938) == pytest.approx(
        [89, 86 * (1 - 0.062 * 0.5**0.75), 77 * 0.938], rel=1e-3
    )
    assert (pump.efficiency(110 * 0.938), pump.max_flow) == pytest.approx((0.68 * 0.738, 165 * 0.938), rel=1e-3)
    assert [note.code for note in result.notes] == ["viscosity"]


@pytest.mark.parametrize("speed", [0.55, 0.7, 0.9])
def test_a_slowed_pump_agrees_with_correcting_its_slowed_water_curve(speed):
    exact = ViscousCorrection.of(120, 110 * speed, 77 * speed**2, 2950 * speed)
    pump, flow = built(PUMP, viscosity_cst=120).pump, 110 * speed * exact.flow_factor()
    assert pump.head(flow, speed) == pytest.approx(77 * speed**2 * exact.flow_factor(), rel=0.005)
    assert pump.efficiency(flow, speed) == pytest.approx(0.68 * exact.efficiency_factor(), rel=0.02)


def test_head_is_taken_per_stage():
    staged = PUMP | {"stages": 4, "curve": CURVE | {"head_m": [4 * head for head in CURVE["head_m"]]}}
    assert built(staged, viscosity_cst=120).pump.viscous.parameter == pytest.approx(5.521, abs=2e-3)


def test_a_thin_liquid_changes_nothing_and_a_very_thick_one_is_refused():
    assert built(PUMP, viscosity_cst=2).pump.head(110) == pytest.approx(77)
    assert [warning.code for warning in built(PUMP, viscosity_cst=1000).warnings] == ["very_viscous"]
    with pytest.raises(InputError, match="too viscous"):
        built(PUMP, viscosity_cst=7000)


@pytest.mark.parametrize(("celsius", "density"), [(4, 999.97), (20, 998.21), (60, 983.20), (100, 958.35)])
def test_water_by_temperature_agrees_with_the_steam_tables(celsius, density):
    assert fluid_density(FluidSpec(water_temperature_c=celsius)) == pytest.approx(density, abs=0.03)
