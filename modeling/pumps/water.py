"""Water at a temperature."""

import numpy as np

_KELL = (999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12)


def water_viscosity(temperature_c: float) -> float:
    """The kinematic viscosity of water [cSt] at a temperature [°C], by Vogel's equation.

    >>> round(water_viscosity(20), 2), round(water_viscosity(80), 2)
    (1.0, 0.36)
    """
    return float(24.14 * 10 ** (247.8 / (temperature_c + 133.15)) / water_density(temperature_c))


def water_density(temperature_c: float) -> float:
    """The density of water [kg/m³] at a temperature [°C], by Kell's equation for air-free water from 0 to 150 °C.

    >>> round(water_density(20), 1), round(water_density(80), 1)
    (998.2, 971.8)
    """
    return float(np.polynomial.polynomial.polyval(temperature_c, _KELL) / (1 + 16.879850e-3 * temperature_c))
