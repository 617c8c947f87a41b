"""Every coefficient of a method is set, so that its published formula can be worked out here."""

import pytest

from modeling.classic import METHODS
from tests.documents import audit, efficiency_t, shaft_t, speed_t, station_t, water_kw
from tests.study.keys.covering import THROTTLE, close, covers

VALUES = {
    "pump_efficiency_pct": 70,
    "motor_efficiency_pct": 90,
    "drive_efficiency_pct": 96,
    "wear_factor": 0.95,
    "top_flow_m3h": 108,
    "mean_flow_m3h": 66,
    "running_flow_m3h": 72,
    "top_head_m": 32,
    "running_head_m": 28,
    "pump_head_m": 44,
    "static_head_m": 16,
    "shut_off_head_m": 48,
    "top_shaft_power_kw": 14,
    "throttled_power_kw": 13,
    "full_speed_power_kw": 15,
    "full_speed_flow_m3h": 120,
    "flow_ratio": 0.4,
    "extra_motor_loss": 0.03,
    "staging_factor": 0.75,
    "use_factor": 0.8,
    "energy_factor": 0.6,
    "friction_factor": 0.5,
    "peak_factor": 1.3,
    "friction_head_m": 9,
    "pipe_length_m": 700,
    "pipe_diameter_m": 0.15,
}
MEAN_KW = {
    "usachev": 60 * (46.4 - 32 / 0.96) / (367 * 0.63 * 0.95),
    "grishin": water_kw(60, 32) / efficiency_t(60, speed_t(60, 32)) / (0.9 * 0.96),
    "belarus": 0.8 * (13 - 9.81 * 0.02 * 28 / (0.63 * 0.96)),
    "cube-law": shaft_t(60) - 15 / 8 / 0.96,
    "leznov": 14 / 0.9 * (1.4 / 4 * (1.5 - 0.5) * (1 - 0.4**2) - (1 + 0.03 - 0.96)) * 0.75,
    "preger": 0.955 * 24 * 66 * 44 / 0.63 / 8760,
    "ilyin": 0.6 * 32 * 0.03 * 86400 * 365 / (102 * 3.6 * 0.63) / 8760,
    "moshnin": 1.4822 / 102e9 * 0.5 * 700 * 30**3 / (0.63 * 0.15**5.33),
    "abramov": 0.5 * water_kw(1, 9 / 60**2) * (66 * 1.3) ** 3 / 0.63,
}


@covers("classic")
@pytest.mark.parametrize("method", METHODS)
def test_a_method_uses_the_users_coefficients(method):
    given = {method: {key: VALUES[key] for key in METHODS[method].coefficients}}
    estimates = audit(station_t([60], [THROTTLE], [100], classic=given)).classic_estimates
    assert [each.estimate_kwh for each in estimates if each.method == method] == close([100 * MEAN_KW[method]])
