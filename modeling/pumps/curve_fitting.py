"""Data-sheet points into a whole curve, extended to shut-off and to run-out."""

from collections.abc import Callable

import numpy as np

from modeling.messages import InputError, message
from modeling.physics import WATER_DENSITY_KG_M3, Array, Mask, hydraulic_power
from modeling.pumps.curve import LEAST_HEAD, LEAST_POWER, MAX_EFFICIENCY, Curve, FitQuality
from modeling.pumps.efficiency_shape import shaped_efficiency
from modeling.pumps.point_fits import (
    GOOD_FIT,
    Fit,
    Points,
    dips,
    fit_linear,
    fit_polynomial,
    fit_power_law,
    fit_smooth,
    largest_dip,
)

RUN_OUT_HEAD = 0.02  # the curve ends where head has fallen to this share of its peak
_DEEPEST_SADDLE = 0.2  # a deeper dip, as a share of the peak head, is taken for a typing error
_TYPICAL_SHAPE_REACH = 1.6  # the typical efficiency shape is used up to this multiple of the BEP flow
_LEAST_EFFICIENCY = 0.01  # no working pump is below this [fraction]
_COUNTERPART_POINTS, _FAR_CLOSER = 4, 4.0


def fit_curve(
    head: Points,
    power: Points,
    method: str = "polynomial",
    density: float = WATER_DENSITY_KG_M3,
    npshr: Points | None = None,
) -> Curve:
    """A pump's whole curve at rated speed, from its data sheet's points against flow [m³/h].

    Head [m] and the quantity given as `power` are fitted, and the rest is derived. `power.key` is `efficiency_pct`,
    `shaft_power_kw` or `electrical_power_kw`; `density` [kg/m³] is that of the liquid which a power holds for; `npshr`
    is the NPSH required [m]. `method` is `polynomial`, `piecewise-linear` or `power-law`.

    Source: polynomials after Preger and Sedlukha, as reviewed by Voitov and Yalovik; the other two methods as in
    EPANET.
    """
    if len(head.flows) == 1 and method != "polynomial" and head.flows[0] > 0:
        head, method = _one_point_curve(head), "power-law"
    head_fit = _fit_head(head, method)
    flows, heads = _head_table(head, head_fit, power.flows)
    useful = hydraulic_power(flows, heads, density)
    smooth = method == "polynomial"
    if power.key == "efficiency_pct":
        power = _up_to_run_out(power)
        power_fit = _or_by_its_counterpart(_fit_efficiency(power, smooth), power, flows, useful)
        covered = _efficiency_range(power, head, power_fit, smooth)
        inside = _inside(flows, covered, power) & (flows > 0)
        efficiencies = power_fit.line(flows[inside]) / 100
        if not smooth:
            efficiencies = np.maximum(efficiencies, np.minimum(_LEAST_EFFICIENCY, flows[inside] / flows[-1] / 10))
        known = useful[inside] / efficiencies
    else:
        _require_possible(power, hydraulic_power(power.flows, np.interp(power.flows, flows, heads), density))
        power_fit = _or_by_its_counterpart(_fit_power(power, smooth), power, flows, useful)
        covered = (power.flows[0], power.flows[-1])
        inside = _inside(flows, covered, power)
        known = power_fit.line(flows[inside])
    efficiencies = useful / extended_power(flows, flows[inside], known)
    return Curve(
        flows,
        heads,
        np.minimum(efficiencies, min(efficiencies[inside].max(), MAX_EFFICIENCY)),
        data_range=(float(max(head.flows[0], covered[0])), float(min(head.flows[-1], covered[1]))),
        electrical=power.key == "electrical_power_kw",
        npshr=None if npshr is None else _extended_npshr(flows, npshr),
        fits=(head_fit.quality, power_fit.quality),
    )


def _or_by_its_counterpart(fit: Fit, points: Points, flows: Array, useful: Array) -> Fit:
    """Power and efficiency are each the useful power over the other, so where one is a parabola the other is none.

    Points that such a parabola follows far better are fitted by it, and the pump is the same whichever list is given.
    """
    flowing = (points.flows > 0) & (points.values > 0)
    if fit.quality.method != "polynomial" or fit.quality.rms_error < 1e-6 or flowing.sum() < _COUNTERPART_POINTS:
        return fit
    other = np.interp(points.flows[flowing], flows, useful) / points.values[flowing]
    counterpart = Points.of(points.key, points.flows[flowing], other)
    parabola = fit_polynomial(counterpart, 2, through_origin=points.key != "efficiency_pct").line

    def line(at: Array) -> Array:
        at = np.maximum(at, 1e-9 * flows[-1])
        return np.asarray(np.interp(at, flows, useful) / parabola(at))

    is_positive = parabola(np.linspace(max(points.flows[0], 1e-9 * flows[-1]), points.flows[-1], 201)).min() > 0
    if is_positive and _FAR_CLOSER * (error := points.error_of(line)) < fit.quality.rms_error:
        return Fit(line, FitQuality(points.key, "counterpart", error))
    return fit


def _extended_npshr(flows: Array, npshr: Points) -> Array:
    """Past its last point it goes on rising."""
    slope = np.diff(npshr.values[-2:]) / np.diff(npshr.flows[-2:])
    beyond = np.maximum(flows - npshr.flows[-1], 0)
    return np.asarray(np.interp(flows, npshr.flows, npshr.values) + slope.max(initial=0) * beyond)


def _one_point_curve(head: Points) -> Points:
    """EPANET's rule: a third more head at shut-off, and none at twice the flow."""
    return Points.of(head.key, head.flows[0] * np.array([0, 1, 2]), head.values[0] * np.array([1.33334, 1, 0]))


def _fit_head(head: Points, method: str) -> Fit:
    head.require(3 if method == "polynomial" else 2)
    peak = head.values.max()
    if head.values[-1] >= peak:
        text = message("The head must fall towards the highest flow. Check that the heads are in the flows' order.")
        raise InputError(head.key, text)
    if (head.values[:-1] < LEAST_HEAD).any():
        raise InputError(head.field(head.values.argmin()), message("Only the last point can have no head."))
    if (saddle := largest_dip(head.values)) > _DEEPEST_SADDLE * peak:
        text = message(
            "The head drops here and rises again further than any pump's does. Check this point and the next."
        )
        raise InputError(head.field(dips(head.values).argmax()), text)
    if method == "power-law":
        return fit_power_law(head)
    if method == "piecewise-linear":
        return fit_linear(head)

    def is_physical(heads: Array) -> bool:
        positive = heads[:190].min() > 0
        # A parabola may peak between coarse points; a higher degree must not bend a flat top into a hump.
        is_parabola = np.ptp(np.diff(heads, 2)) < 1e-9 * peak
        invents_hump = not is_parabola and _rise(head.values) <= GOOD_FIT < _rise(heads)
        falls = heads[-1] < heads[-2] and largest_dip(heads) <= saddle + GOOD_FIT * peak
        return bool(positive and falls and not invents_hump)

    return fit_smooth(head, is_physical)


def _rise(heads: Array) -> float:
    """How far the head climbs to its peak, as a share."""
    return float(heads.max() / max(heads[: heads.argmax() + 1].min(), 1e-12) - 1)


def _head_table(head: Points, fit: Fit, other_flows: Array) -> tuple[Array, Array]:
    first, last = head.flows[0], head.flows[-1]
    even = [np.linspace(0, last, 1025), np.linspace(last, 2 * last, 257)]
    flows = np.unique(np.concatenate([*even, head.flows, other_flows[other_flows < 2 * last]]))
    heads = fit.line(np.clip(flows, first, last))
    step = (last - first) * 1e-3
    before, after = flows < first, flows > last
    if before.any():
        heads[before] = _towards_shut_off(fit, flows[before], first, step)
    heads[after] = _towards_run_out(fit, flows[after], head, step)
    run_out = (heads < RUN_OUT_HEAD * heads.max()) & (flows > flows[heads.argmax()])
    end = run_out.argmax() if run_out.any() else len(flows)
    return flows[:end], heads[:end]


def _slope_and_bend(line: Callable[[Array], Array], flow: float, step: float) -> tuple[float, float]:
    """The coefficients of d and d² in the line's value at `flow + d`, from one side."""
    here, near, far = line(flow + step * np.arange(3))
    return float((4 * near - 3 * here - far) / (2 * step)), float((here - 2 * near + far) / (2 * step**2))


def _towards_run_out(fit: Fit, flows: Array, head: Points, step: float) -> Array:
    """A power law goes on as it is, as in EPANET; any other curve keeps its slope, and its bend if that is downward."""
    if fit.quality.method == "power-law":
        return fit.line(flows)
    last = head.flows[-1]
    slope, bend = _slope_and_bend(fit.line, last, -step)
    gentlest = -0.2 * head.values.max() / last
    return fit.line(np.array([last])) + min(slope, gentlest) * (flows - last) + min(bend, 0.0) * (flows - last) ** 2


def _towards_shut_off(fit: Fit, flows: Array, first: float, step: float) -> Array:
    """A line or a concave parabola goes on as it is; any other curve levels off towards zero flow."""
    start = float(fit.line(np.array([first]))[0])
    slope, bend = _slope_and_bend(fit.line, first, step)
    if fit.quality.method == "piecewise-linear" and slope <= 0:
        return start + slope * (flows - first)
    if fit.quality.degree == 2 and bend <= 0 and fit.line(flows)[0] >= 0.9 * start:
        return fit.line(flows)
    return start + min(slope, 0.0) * (flows**2 - first**2) / (2 * first)


def _up_to_run_out(efficiency: Points) -> Points:
    """Of several zeros that end the list, the first says it all."""
    end = len(np.trim_zeros(efficiency.values, "b")) + 1
    return Points(efficiency.key, efficiency.flows[:end], efficiency.values[:end], efficiency.positions[:end])


def _fit_efficiency(efficiency: Points, smooth: bool) -> Fit:
    if efficiency.values.max() <= 1:
        raise InputError(efficiency.key, message("Give the efficiency in percent, such as 95, and not as a fraction."))
    idle = (efficiency.values == 0) & (efficiency.flows > 0)
    if idle[:-1].any():
        raise InputError(efficiency.field(idle.argmax()), message("A pump that delivers has an efficiency above zero."))
    if smooth and np.count_nonzero(efficiency.flows) == 1 and not efficiency.values[:-1].any():
        shape = shaped_efficiency(efficiency.flows[-1], efficiency.values[-1])
        return Fit(shape, FitQuality(efficiency.key, "typical-shape", 0))
    flowing = efficiency.values[efficiency.flows > 0]
    if not smooth or _is_constant(efficiency) or (len(flowing) > 2 and np.ptp(flowing) == 0):
        return fit_linear(efficiency)
    from_zero = efficiency.flows[0] == 0 and efficiency.values[0] == 0
    efficiency.require(3 if from_zero else 2)
    ceiling = min(99.9, 1.1 * efficiency.values.max() if len(efficiency.flows) > 3 else 100)

    def is_physical(values: Array) -> bool:
        last = -1 if idle[-1] else None
        return bool(values[1:last].min() > 0 and values.max() < ceiling and largest_dip(values) <= 1)

    return fit_smooth(efficiency, is_physical, through_origin=bool(from_zero or len(efficiency.flows) == 2))


def _is_constant(points: Points) -> bool:
    return bool(np.ptp(points.values) == 0)


def _efficiency_range(efficiency: Points, head: Points, fit: Fit, smooth: bool) -> tuple[float, float]:
    """Where the fitted efficiency gives the power. Piecewise curves hold their end values, as in EPANET."""
    low, high = efficiency.flows[0], efficiency.flows[-1]
    if fit.quality.method == "typical-shape":
        return 0.0, _TYPICAL_SHAPE_REACH * float(high)
    if not smooth or _is_constant(efficiency):
        low, high = 0.0, max(high, head.flows[-1])
    if low == 0 and efficiency.values[0] > 0:
        # An efficiency above zero at shut-off would mean no power there.
        low = 0.02 * min(high, head.flows[-1])
    if efficiency.values[-1] == 0:
        high = 0.95 * efficiency.flows[-1]
    elif not smooth:
        high = np.inf
    return float(low), float(high)


def _inside(flows: Array, covered: tuple[float, float], points: Points) -> Mask:
    inside = (flows >= covered[0]) & (flows <= covered[1])
    if inside.sum() < 20:
        text = message("These points cover other flows than the head curve does. Check the unit of their flows.")
        raise InputError(points.key, text)
    return inside


def _require_possible(power: Points, useful: Array) -> None:
    if power.values.min() < LEAST_POWER:
        text = message("A running pump takes power even at zero flow. Enter it, or leave this point's power out.")
        raise InputError(power.field(power.values.argmin()), text)
    implied = useful / power.values
    if implied.max() >= 1:
        worst = implied.argmax()
        text = message(
            "{power_kw} at {flow_m3h} implies an efficiency of {efficiency_pct}. Check the power, head and flow units.",
            power_kw=float(power.values[worst]),
            flow_m3h=float(power.flows[worst]),
            efficiency_pct=100 * float(implied[worst]),
        )
        raise InputError(power.field(worst), text)
    if implied.max() < _LEAST_EFFICIENCY:
        text = message("These powers imply an efficiency under 1 %. They may be in watts; give them in kW.")
        raise InputError(power.key, text)


def _fit_power(power: Points, smooth: bool) -> Fit:
    power.require(2)
    if not smooth:
        return fit_linear(power)
    floor, ceiling = 0.7 * power.values.min(), 1.2 * power.values.max()
    return fit_smooth(power, lambda values: bool(values.min() > floor and values.max() < ceiling))


def extended_power(flows: Array, known_flows: Array, known: Array) -> Array:
    """Power at all `flows` [m³/h], from the `known` power at `known_flows`, and in the same unit.

    Outside its points it follows its tangent, but never falls towards run-out, and at shut-off it is 0.35 to 1.5 times
    the first known value.
    """
    power = np.interp(flows, known_flows, known)
    reach = max(1, len(known) // 20)
    left_slope = (known[reach] - known[0]) / (known_flows[reach] - known_flows[0])
    right_slope = (known[-1] - known[-1 - reach]) / (known_flows[-1] - known_flows[-1 - reach])
    shut_off = np.clip(known[0] - left_slope * known_flows[0], 0.35 * known[0], 1.5 * known[0])
    before = flows < known_flows[0]
    power[before] = np.interp(flows[before], [0, known_flows[0]], [shut_off, known[0]])
    return power + max(right_slope, 0.0) * np.maximum(flows - known_flows[-1], 0)
