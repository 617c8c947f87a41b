"""The 40 readings that Protopopov, Abdrakhmanova and Yavorovsky published for their low-flow rig."""

import csv
from importlib.resources import files
from typing import Any

import numpy as np

from modeling.physics import WATER_DENSITY_KG_M3
from modeling.pumps.low_flow import DcMotor
from modeling.pumps.readings import pressure_head, torque_power

# The authors take a metre of head as 10 kPa.
KPA_PER_M = 10.0


def rig_readings() -> dict[str, list[float]]:
    rows = list(csv.DictReader(files(__package__).joinpath("low_flow_rig.csv").read_text("utf-8").splitlines()))
    return {key: [float(row[key]) for row in rows] for key in rows[0]}


def rig_block() -> dict[str, Any]:
    """The pump at its highest supply voltage, with speed and shaft power from the motor's constants."""
    columns = {key: np.array(values) for key, values in rig_readings().items()}
    top = {key: values[columns["series"] == columns["series"].max()][::-1] for key, values in columns.items()}
    motor = DcMotor()
    speeds = motor.speed_rpm(top["voltage_v"], top["current_a"])
    curve = {
        "flow_m3h": (top["flow_l_min"] * 0.06).round(5).tolist(),
        "head_m": pressure_head(top["pressure_kpa"], WATER_DENSITY_KG_M3).round(3).tolist(),
        "shaft_power_kw": torque_power(motor.torque_nm(top["current_a"]), speeds).round(5).tolist(),
    }
    return {"rated_speed_rpm": round(float(np.median(speeds)), -2), "curve": curve}
