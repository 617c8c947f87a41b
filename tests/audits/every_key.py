"""A document that sets every key of the blocks which the pages of stations and audits edit."""

from copy import deepcopy

_CURVE = {"flow_m3h": [0, 400, 800, 1200], "head_m": [70, 66.5, 56, 38.5], "efficiency_pct": [0, 62, 83, 62]}
_BY_LOAD = {"load_pct": [25, 50, 100], "efficiency_pct": [91.5, 94.25, 95.125]}
_PLATE = {"voltage_v": 400, "current_a": 437, "power_factor": 0.87, "efficiency_class": "IE3", "poles": 4}
_EQUIPMENT = {
    "motor": {"efficiency_pct": 95, "rated_power_kw": 250, "by_load": _BY_LOAD, **_PLATE},
    "drive": {"efficiency_pct": 97, "by_load": _BY_LOAD},
    "wear_factor": 0.95,
    "head_factor": 0.97,
    **{"fixed_speed": 0.98, "transmission_pct": 97, "belt": "none", "recirculation_m3h": 120},
    **{"coupling": {"kind": "eddy-current", "fixed_loss_pct": 0.5}, "cable": {"length_m": 40, "area_mm2": 240}},
    "pipe_loss": {"flow_m3h": 800, "head_m": 1.25},
}
_TIMED = {"fall_m": [0.8], "fall_seconds": [120], "rise_m": [0.7], "rise_seconds": [360]}
_READINGS = {
    **{"name": "Spring", "date": "2025-03-14", "notes": "Noisy.", "speed_rpm": [1450], "frequency_hz": [50]},
    **{"flow_m3h": [800], "head_m": [55], "pressure_rise_kpa": [540], "valve_pressure_kpa": [500], "valve_kv": [999]},
    **{"inlet_pressure_kpa": [10], "inlet_gauge_height_m": 0.5, "inlet_diameter_m": 0.3, "inlet_loss_k": 0.5},
    **{"outlet_pressure_kpa": [550], "outlet_gauge_height_m": 1, "outlet_diameter_m": 0.25, "outlet_loss_k": 1},
    **{"shaft_power_kw": [150], "torque_nm": [988], "electrical_power_kw": [158], "efficiency_pct": [80]},
    **{"voltage_v": [398], "current_a": [280], "power_factor": [0.82], "time_share_pct": [100]},
    **{"motor": {"efficiency_pct": 95}, "drive": {"efficiency_pct": 97}, "fluid": {"density_kg_m3": 998}},
    "drawdown": {"area_m2": 25, **_TIMED},
}
_SURVEY = {"running_hours": 5000, "tests": [_READINGS, {"drawdown": {"diameter_m": 5.6, **_TIMED}}]}
_PIPES = [
    {"length_m": 1500, "diameter_mm": 600, "roughness_mm": 0.8, "fittings": {"elbow_90": 4, "exit": 1}},
    {"length_m": 20, "diameter_mm": 500, "hazen_williams": 120, "fittings_k": 2.5},
]
_MAINS = [{"diameter_mm": 700, "roughness_mm": 0.1}, {"hazen_williams": 140}]
_PRICE = {"fixed": 1234.5, "per_kw": 80}
_DOCUMENT = {
    "format": "pumpaudit/1",
    "name": "Every key",
    "description": "All that can be set.",
    "fluid": {"density_kg_m3": 987.654321, "viscosity_cst": 2},
    "pumps": {name: {"rated_speed_rpm": 1450, "curve": _CURVE} for name in ("own", "swapped", "added", "candidate")},
    "station": {
        "system": {"static_head_m": 32.123456789, "point": {"flow_m3h": 1900, "head_m": 52}, "rise": "linear"},
        "units": [
            {"name": "P1", "pump": "own", **_EQUIPMENT, **_SURVEY},
            {"name": "P, 2", "pump": "own", "standby": True},
        ],
        "arrangement": "parallel",
        "npsh_available_m": 7,
        "storage_m3": 300,
        "gravity_flow": False,
        "stopped_below_m3h": 3.5,
    },
    "demand": {"regimes": {"flow_m3h": [600.123456789, 900], "hours": [5000, 3760]}},
    "bills": {"month": ["2024-01", "2024-02"], "energy_kwh": [123456, 98765.5]},
    "tariff": {
        "currency": "EUR",
        "price_per_kwh": 0.12,
        "co2_kg_per_kwh": 0.3,
        "fixed_charge_per_month": 120,
        "demand_charges": [{"price_per_kw_month": 4, "ratchet_pct": 80, "ratchet_months": 6}],
        "holidays": ["12-25"],
        "period_repeats": True,
    },
    "scenarios": [
        {
            "name": "today",
            "control": "throttle",
            "order": ["P1", "P, 2"],
            "staging_flows_m3h": [812.3456789],
            "system": {"static_head_m": 32, "pipes": _PIPES},
            "main": _MAINS[0],
        },
        {
            "name": "rebuilt",
            "control": "optimal",
            "drives": ["P1", "P3"],
            "order": ["P3", "P, 2", "P1"],
            "investment": 18000,
            "yearly_upkeep": 300,
            "changes": {"P1": {"pump": "swapped", "impeller_diameter_pct": 95, **_EQUIPMENT}},
            "added_units": [{"name": "P3", "pump": "added", "standby": False, **_EQUIPMENT}],
            "system": {"static_head_m": 30, "points": {"flow_m3h": [500, 1500], "head_m": [33.3, 45]}},
            "head_reduction_m": 1.5,
        },
        {"name": "slowed", "control": "cycle", "drives": ["P1"], "run_speed": 0.87},
        {
            "name": "thrifty",
            "control": "cycle",
            "drives": ["P1"],
            "run_speed": "best",
            "system": {"static_head_m": 32, "pipes": _PIPES},
            "main": _MAINS[1],
        },
    ],
    "economics": {"discount_rate_pct": 6, "lifetime_years": 12, "price_growth_pct": 2},
    "uncertainty": {"head_pct": 2, "efficiency_pct": 4, "static_head_pct": 0, "flow_pct": 1, "seed": 7},
    "retrofit": {
        "drive": _PRICE,
        "trim": _PRICE | {"min_diameter_pct": 85},
        "overhaul": {},
        "motor": _PRICE | {"efficiency_pct": 96.5},
        "motor_class": _PRICE | {"ie_class": 3},
        "converter": _PRICE,
        "cleaning": {"roughness_mm": 0.25, "price": 8000},
        "larger_main": {"diameter_mm": 800, "roughness_mm": 0.05, "price": 90000},
        "setpoint": {"head_reduction_m": 2, "price": 500},
        "pumps": [{"pump": "candidate", "price": 30000, "motor": _EQUIPMENT["motor"]}],
        "restaging_price": 900,
        "budget": 100000,
    },
    "report": {"client": "A client", "auditor": "An auditor", "remarks": "Two\nlines", "units": "us"},
}


def every_key():
    return deepcopy(_DOCUMENT)


def every_storage_key(shape):
    """The keys of storage, which need a demand in time and a baseline of their own. A tank has one of `SHAPES`."""
    data = every_key()
    levels = {"min_level_m": 0.5, "max_level_m": 6, "start_level_m": 4.123456789}
    data["station"]["storage"] = {"side": "discharge", "over_the_top": True, **levels, **shape}
    data["demand"] = {"typical_days": [{"flow_m3h": [300, 900, 1000, 600]}]}
    switches = {"P1": {"start_m": 2.5, "stop_m": 5.25, "run_speed": 0.9}}
    period = {"from_hour": 22, "to_hour": 6, "months": [2], "days": "weekdays", "levels": switches}
    rules = {"step_minutes": 30, "min_run_minutes": 10, "min_rest_minutes": 5, "max_starts_per_hour": 4}
    rules |= {"min_flow_m3h": 100, "max_flow_m3h": 2000, "max_flow_change_m3h": 1500, "daily_level_m": 3}
    data["scenarios"] = [
        {
            "name": "floats",
            "control": "level",
            "drives": ["P1"],
            "levels": switches,
            "level_periods": [period | {"from_price_per_kwh": 0.05, "to_price_per_kwh": 0.15}],
            "alternate": True,
            "system": data["scenarios"][0]["system"],
        },
        {"name": "plan", "control": "schedule", "rules": rules | {"never_stop": True}, "added_storage_m3": 750.5},
    ]
    data["retrofit"]["storage"] = {"added_m3": 1500.25, "price": 200000}
    del data["pumps"]["swapped"], data["pumps"]["added"]
    return data


SHAPES = [{"area_m2": 450}, {"diameter_m": 24}, {"volumes": {"level_m": [0, 3, 6], "volume_m3": [0, 900, 2700]}}]
