"""Protopopov's test of a low-flow pump, with its DC motor as the meter of speed and torque."""

from dataclasses import dataclass

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import Array, Values

_SHUT_OFF_SHARE = 0.02  # a reading under this share of the series' highest flow counts as shut-off


@dataclass(frozen=True)
class DcMotor:
    """A separately excited DC motor, whose voltage and current tell its speed and torque.

    The default constants are those of the motor of Protopopov and others.
    """

    rpm_per_volt: float = 915.0
    rpm_per_amp: float = 3620.0
    offset_rpm: float = 760.0
    rpm_per_nm: float = 330_000.0

    def speed_rpm(self, voltage: Values, current: Values) -> Values:
        """Speed [rpm], n = a·U − b·I + c, from voltage [V] and current [A]."""
        return self.rpm_per_volt * voltage - self.rpm_per_amp * current + self.offset_rpm

    def torque_nm(self, current: Values) -> Values:
        """Shaft torque [N·m], M = (b·I − c)/d, from current [A]."""
        return (self.rpm_per_amp * current - self.offset_rpm) / self.rpm_per_nm


@dataclass(frozen=True, eq=False)
class LowFlowSeries:
    """The readings at one supply setting, and their head line H = H₀ − k·Q, in m and l/min.

    Input power is nearly constant, so the best point is where Q·H peaks: Q = H₀/2k and H = H₀/2.
    `shutoff_head` is as measured where the series has a reading at zero flow; torque and speed are that reading's.

    Source: Protopopov and others.
    """

    setting: float
    flows: Array
    heads: Array
    intercept: float
    slope: float
    shutoff_head: float
    speed_rpm: float
    torque_nm: float
    input_power_w: float

    @property
    def best_flow(self) -> float:
        """Flow at the BEP [l/min], H₀/2k."""
        return self.intercept / (2 * self.slope)

    @property
    def best_head(self) -> float:
        """Head at the BEP [m], H₀/2."""
        return self.intercept / 2

    @property
    def best_is_extrapolated(self) -> bool:
        """Whether the BEP lies past the highest flow that was measured."""
        return self.best_flow > self.flows.max()


@dataclass(frozen=True)
class TorqueLaw:
    """Shaft torque [N·m] against shut-off head [m], M = α·H₀^β. Source: Protopopov and others."""

    alpha: float
    beta: float

    def torque_nm(self, shutoff_head: Values) -> Values:
        """Shaft torque [N·m] at a shut-off head [m]."""
        return self.alpha * shutoff_head**self.beta


def analyse_series(
    settings: Array, voltages: Array, currents: Array, heads: Array, flows: Array, motor: DcMotor
) -> list[LowFlowSeries]:
    """The head line of each supply setting, from the highest setting down. Source: Protopopov and others.

    Each array has a value for each reading: voltages [V], currents [A], heads [m], flows [l/min].
    """
    found = []
    for setting in np.unique(settings)[::-1].tolist():
        rows = settings == setting
        found.append(_series(setting, voltages[rows], currents[rows], heads[rows], flows[rows], motor))
    return found


def _series(setting: float, volts: Array, amps: Array, heads: Array, flows: Array, motor: DcMotor) -> LowFlowSeries:
    if np.ptp(flows) <= 1e-6 * flows.max():
        text = message("The series “{series}” has readings at one flow only. Add one at another flow.", series=setting)
        raise InputError("flow_l_min", text)
    intercept, rise = np.polynomial.polynomial.polyfit(flows, heads, 1).tolist()
    if -rise * flows.max() <= 1e-6 * heads.max():
        text = message(
            "In the series “{series}” the pressure does not fall as the flow rises. Give the pump's own pressure.",
            series=setting,
        )
        raise InputError("pressure_kpa", text)
    # Of several readings at the least flow, the one with the most head is the truly closed valve.
    closed = np.lexsort((-heads, flows))[0]
    shutoff_head = heads[closed] if flows[closed] <= _SHUT_OFF_SHARE * flows.max() else intercept
    speed, torque = float(motor.speed_rpm(volts[closed], amps[closed])), float(motor.torque_nm(amps[closed]))
    if min(speed, torque, shutoff_head) <= 0:
        text = message(
            "The motor's constants give no speed or no torque in the series “{series}”. Check them.", series=setting
        )
        raise InputError("motor", text)
    power = float(np.mean(volts * amps))
    return LowFlowSeries(setting, flows, heads, intercept, -rise, float(shutoff_head), speed, torque, power)


def fit_torque_law(shutoff_heads: Array, torques: Array) -> TorqueLaw | None:
    """M = α·H₀^β through shut-off heads [m] and torques [N·m]; None without two different heads.

    Least squares on the torque itself, not on its logarithm. Source: Protopopov and others, with these points:

    >>> law = fit_torque_law(np.array([3.85, 2.8, 1.65, 1.05]), np.array([0.017, 0.012, 0.00746, 0.00472]))
    >>> round(law.alpha, 4), round(law.beta, 3)
    (0.0045, 0.986)
    """
    from scipy.optimize import minimize_scalar  # Slow to import, and not needed by an audit.

    if np.ptp(shutoff_heads) <= 0.01 * shutoff_heads.max():
        return None

    def law(beta: float) -> TorqueLaw:
        powers = shutoff_heads**beta
        return TorqueLaw(float(powers @ torques / (powers @ powers)), float(beta))

    def squares(beta: float) -> float:
        return float(np.sum((law(beta).torque_nm(shutoff_heads) - torques) ** 2))

    return law(minimize_scalar(squares, bounds=(-5, 5), method="bounded").x)
