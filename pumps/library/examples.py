"""Generic pumps with made-up curves, for trying the product."""

from typing import Any

from modeling.messages import gettext_noop

EXAMPLE_PUMPS: dict[str, tuple[str, dict[str, Any]]] = {
    "example-booster": (
        gettext_noop("Example: small booster pump"),
        {
            "rated_speed_rpm": 2900,
            "curve": {
                "flow_m3h": [0, 30, 60, 90, 120],
                "head_m": [58, 57, 53.5, 47, 37.5],
                "efficiency_pct": [0, 46, 70, 77, 69],
            },
            "limits": {"min_flow_m3h": 25},
        },
    ),
    "example-water-main": (
        gettext_noop("Example: split-case water pump"),
        {
            "rated_speed_rpm": 1480,
            "double_suction": True,
            "nozzles": {"inlet_diameter_m": 0.35, "outlet_diameter_m": 0.25},
            "curve": {
                "flow_m3h": [0, 350, 700, 1050, 1400],
                "head_m": [76, 74.5, 70, 62, 50],
                "efficiency_pct": [0, 50, 77, 86, 79],
                "npshr_m": [3.5, 3.5, 3.9, 5, 7.5],
            },
            "limits": {"min_flow_m3h": 320},
        },
    ),
    "example-sewage": (
        gettext_noop("Example: sewage lift pump"),
        {
            "rated_speed_rpm": 980,
            "curve": {
                "flow_m3h": [0, 200, 400, 600, 800],
                "head_m": [27, 23.8, 20.2, 16.2, 11.6],
                "efficiency_pct": [0, 46, 70, 76, 66],
            },
            "limits": {"min_flow_m3h": 180, "min_speed": 0.6},
        },
    ),
}
