"""The eight oil trunk-line pumps whose coefficients Vyazunov and Putin published."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from modeling.messages import InputError, message
from modeling.pumps.formula_curves import run_out_flow
from modeling.pumps.head_surface import HeadSurface
from modeling.pumps.specific_speed import Construction


@dataclass(frozen=True)
class TrunkLinePump:
    """`head` gives H(Q), `parabolas` the least and most flow, and `limited_time` the corner; in m and m³/h.

    `doubtful` names the limits that cannot be right as printed. They are shown, and not enforced.
    """

    name: str
    specific_speed: float
    head: tuple[float, float, float]
    parabolas: tuple[float, float]
    shape_exponent: float
    limited_time: tuple[float, ...] = ()
    best_flow: float | None = None
    doubtful: tuple[str, ...] = ()

    @property
    def printed_limits(self) -> dict[str, Any]:
        limits = {"min_flow_parabola": self.parabolas[0], "max_flow_parabola": self.parabolas[1]}
        return limits | ({"limited_time_head_m": list(self.limited_time)} if self.limited_time else {})

    def block(
        self, best_efficiency_pct: float | None, rated_rpm: float | None, best_flow: float | None
    ) -> dict[str, Any]:
        """The source gives no peak efficiency and no rated speed, so these come from the user."""
        if best_efficiency_pct is None:
            text = message("The source does not give this pump's best efficiency. Take it from the data sheet.")
            raise InputError("best_efficiency_pct", text, "required")
        coefficients = {
            "head_m": list(self.head),
            "best_flow_m3h": best_flow or self.best_flow or self._best_flow_at(rated_rpm),
            "best_efficiency_pct": best_efficiency_pct,
            "shape_exponent": self.shape_exponent,
        }
        limits = {key: value for key, value in self.printed_limits.items() if key not in self.doubtful}
        return {"rated_speed_rpm": rated_rpm, "double_suction": True, "coefficients": coefficients, "limits": limits}

    def _best_flow_at(self, rated_rpm: float | None) -> float:
        """The flow at which the pump has its published specific speed."""
        if not rated_rpm:
            raise InputError("rated_speed_rpm", message("Give the rated speed or the best flow."), "required")
        flows = np.linspace(0, run_out_flow(self.head), 4000)
        speeds = Construction(double_suction=True).specific_speed(flows, HeadSurface(self.head).head(flows), rated_rpm)
        return round(float(np.interp(self.specific_speed, speeds, flows)), -1)


TRUNK_LINE_PUMPS = {
    "hpdm-600-610": TrunkLinePump(
        "Sulzer HPDM 600-610-1d/33",
        120,
        (506.9, 2.464e-2, -4.262e-6),
        (1.145e-4, 3.755e-6),
        2.5,
        (220.5, -198.6e-4, 0.123e-6),
        doubtful=("limited_time_head_m",),
    ),
    "hpdm-600-615": TrunkLinePump(
        "Sulzer HPDM 600-615-1d/27",
        99,
        (457.7, 3.263e-2, -8.17e-6),
        (2.558e-4, 9.09e-6),
        2.75,
        (178.1, 36.75e-4, 0.223e-6),
        best_flow=5334.6,
        doubtful=("limited_time_head_m",),
    ),
    "hpdm-600-680": TrunkLinePump(
        "Sulzer HPDM 600-680-1d/36",
        131,
        (670.6, 0.4893e-2, -1.195e-6),
        (35.81e-4, 0.7454e-6),
        2.76,
        (186.3, 5.658e-4, 4.305e-6),
        doubtful=("min_flow_parabola",),
    ),
    "nm-10000-a": TrunkLinePump("НМ-10000/0,7-380а-2", 162, (393.2, 0.2375e-2, -2.792e-6), (0.169e-4, 4.226e-6), 2.81),
    "nm-10000-b": TrunkLinePump("НМ-10000/0,7-380б-2", 174, (358.4, 0.8097e-2, -3.279e-6), (0.1616e-4, 3.811e-6), 2.88),
    "nm-10000-v": TrunkLinePump("НМ-10000/0,7-380в-2", 176, (309.3, 1.049e-2, -2.943e-6), (0.1463e-4, 3.638e-6), 2.25),
    "nm-10000-g": TrunkLinePump("НМ-10000/0,7-380г-2", 188, (296.9, 0.9056e-2, -2.769e-6), (0.1377e-4, 3.311e-6), 2.25),
    "nm-10000-e": TrunkLinePump("НМ-10000/0,7-380е-2", 195, (283.7, 0.324e-2, -1.962e-6), (0.1258e-4, 3.128e-6), 2.16),
}
