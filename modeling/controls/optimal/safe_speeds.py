"""The speeds above which a unit is overloaded or short of NPSH."""

from functools import lru_cache

import numpy as np

from modeling.physics import Array, Values
from modeling.speed_models.base import LOWEST_SPEED
from modeling.stations.station import Unit

_POINTS = 513
_PASSES = 8


@lru_cache(maxsize=128)
def safe_speeds(unit: Unit, density: float, npsh_available: float | None) -> tuple[Array, Array] | None:
    """Flows [m³/h] at rated speed, and the highest safe speed [share of rated] of each, which never rises with flow.

    The flows end where even the lowest speed is too high. None where the unit is safe throughout, or nowhere.
    density [kg/m³], npsh_available [m].
    """
    if not unit.motor.rated_power and npsh_available is None:
        return None
    pump = unit.running_pump
    rated_flows = np.linspace(pump.min_flow, pump.max_flow, _POINTS)

    def used(speed: Values) -> Array:
        flows = rated_flows * speed**pump.flow_exponent
        npsh = 0.0 if npsh_available is None else pump.npshr(flows, speed) / max(npsh_available, 1e-9)
        return np.asarray(np.maximum(unit.motor_load(unit.shaft_power(flows, speed, density), speed), npsh))

    if used(unit.max_speed).max() <= 1:
        return None
    speeds = np.full(_POINTS, unit.max_speed)
    for _ in range(_PASSES):
        # Torque and NPSH go about as the square of speed, and power as its cube.
        speeds = np.clip(speeds * np.maximum(used(speeds), 1e-9) ** -0.42, LOWEST_SPEED / 2, 1.5)
    # Strain at low flow is left to the check of each solved set.
    speeds = np.maximum.accumulate(speeds[::-1])[::-1]
    if speeds[0] <= unit.min_speed:
        return None
    safe = speeds > unit.min_speed
    if safe.all():
        return rated_flows, speeds
    last = np.interp(-unit.min_speed, -speeds, rated_flows)
    return np.append(rated_flows[safe], last), np.append(speeds[safe], unit.min_speed)
