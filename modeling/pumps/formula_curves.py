"""A pump's curve from published coefficients, or guessed from its nameplate."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import Polynomial

from modeling.messages import InputError, message
from modeling.physics import Array, hydraulic_power
from modeling.pumps.curve import MAX_EFFICIENCY, Curve
from modeling.pumps.curve_fitting import RUN_OUT_HEAD, extended_power
from modeling.pumps.efficiency_shape import shaped_efficiency

Formula = Callable[[Array], Array]
NAMEPLATE_REACH = 1.35  # a curve guessed from a nameplate is used up to this multiple of the rated flow
_LEAST_SHARE_OF_PEAK = 0.5  # past the BEP, a formula is trusted down to this share of the best efficiency
_TABLE_POINTS = 2049


def first_positive_root(polynomial: Polynomial) -> float | None:
    """The smallest real root above zero; None if there is none."""
    roots = polynomial.trim().roots()
    real = roots.real[(np.abs(roots.imag) <= 1e-9 * np.abs(roots)) & (roots.real > 0)]
    return float(real.min()) if real.size else None


def run_out_flow(head: Sequence[float]) -> float:
    """The flow [m³/h] at which H = Σ aᵢ·Qⁱ [m] has fallen to 2 % of the shut-off head. `head` holds a₀, a₁, …"""
    end = first_positive_root(Polynomial(head) - RUN_OUT_HEAD * head[0]) if head[0] > 0 else None
    if end is None or not 1e-6 < end < 1e8:
        text = message("The head must start above zero and fall to zero at some flow. Check the coefficients' signs.")
        raise InputError("head_m", text)
    return end


def efficiency_from_power(head: Sequence[float], power: Sequence[float], density: float) -> Formula:
    """Efficiency [fraction] as a function of flow [m³/h], from polynomials for head [m] and power [kW].

    Coefficients start with the constant term. density [kg/m³].
    """

    def efficiency(flows: Array) -> Array:
        powers = Polynomial(power)(flows)
        useful = hydraulic_power(flows, Polynomial(head)(flows), density)
        return np.divide(useful, powers, out=np.zeros_like(useful), where=powers > 0)

    return efficiency


def curve_from_formulas(head: Sequence[float], efficiency: Formula, key: str, last_flow: float | None = None) -> Curve:
    """A pump's curve from a head polynomial [m] and an efficiency formula [fraction], both in flow [m³/h].

    The formulas are trusted up to `last_flow`, or else until efficiency has fallen to half of its peak. Past that,
    power follows its tangent. `key` names the efficiency's formula in errors.
    """
    flows = np.linspace(0, run_out_flow(head), _TABLE_POINTS)
    heads, values = Polynomial(head)(flows), efficiency(flows)
    reach = flows <= (last_flow or np.inf)
    peak = int(np.where(reach, values, -np.inf).argmax())
    if last_flow is None:
        reach[peak:] = np.logical_and.accumulate(values[peak:] >= _LEAST_SHARE_OF_PEAK * values[peak])
    # An efficiency above zero at shut-off would mean no power there.
    inside = reach & (flows > (0.02 * flows[reach][-1] if values[0] > 0 else 0)) & (values > 0)
    if not 0.01 < values[peak] < 1 or inside.sum() < max(20, reach.sum() / 2):
        text = message("With these figures the efficiency is not between 1 and 100 %. Check them and their units.")
        raise InputError(key, text)
    useful = flows * heads
    efficiencies = useful / extended_power(flows, flows[inside], useful[inside] / values[inside])
    ceiling = min(values[peak], MAX_EFFICIENCY)
    return Curve(flows, heads, np.minimum(efficiencies, ceiling), (0.0, float(flows[inside][-1])))


def typical_shutoff_ratio(specific_speed: float) -> float:
    """Shut-off head over BEP head, from the specific speed n_s. A rule of thumb: a low n_s gives a flat curve."""
    return float(np.clip(1.1 + 0.0012 * specific_speed, 1.15, 1.8))


def curve_from_nameplate(flow: float, head: float, efficiency: float, shutoff_head: float) -> Curve:
    """A curve guessed from the rated duty point, which is taken as the BEP.

    Head is a parabola from shut-off through that point, and efficiency has Vyazunov and Putin's shape with a typical
    exponent. flow [m³/h], head and shutoff_head [m], efficiency [fraction].
    """
    parabola = (shutoff_head, 0.0, (head - shutoff_head) / flow**2)
    last_flow = min(NAMEPLATE_REACH * flow, (flow + run_out_flow(parabola)) / 2)
    return curve_from_formulas(parabola, shaped_efficiency(flow, efficiency), "efficiency_pct", last_flow)
