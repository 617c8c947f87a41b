"""The fields of a survey. The page, the printed sheet, the API and the audit document all follow this table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from languages.locale import FOOT_M, PSI_KPA, US_GALLON_M3
from modeling.messages import gettext_noop as _
from modeling.physics import GRAVITY, KW_PER_HP
from modeling.survey.achievable import PUMP_TYPES
from modeling.survey.motor_classes import MOTOR_CLASSES, POLES


@dataclass(frozen=True)
class Measure:
    """The units that an instrument or a plate may show: each with its symbol and its size in the document's unit.

    The first holds where none is named. `si` and `us` are what a new unit on the page starts with.
    """

    units: Mapping[str, tuple[str, float]]
    si: str
    us: str


_FLOW = Measure({"m3/h": (_("m³/h"), 1.0), "l/s": (_("l/s"), 3.6), "gpm": (_("gpm"), 60 * US_GALLON_M3)}, "m3/h", "gpm")
_LENGTH = Measure({"m": (_("m"), 1.0), "ft": (_("ft"), FOOT_M)}, "m", "ft")
_PRESSURES = {
    "kPa": (_("kPa"), 1.0),
    "bar": (_("bar"), 100.0),
    "MPa": (_("MPa"), 1000.0),
    "kgf/cm2": (_("kgf/cm²"), 10 * GRAVITY),
    "psi": (_("psi"), PSI_KPA),
}
MEASURES = {
    "rated_flow": _FLOW,
    "rated_head": _LENGTH,
    "motor_power": Measure({"kW": (_("kW"), 1.0), "hp": (_("hp"), KW_PER_HP)}, "kW", "hp"),
    "pressure": Measure(_PRESSURES, "bar", "psi"),
    "flow": _FLOW,
    "height": _LENGTH,
    "bore": Measure({"mm": (_("mm"), 0.001), "in": (_("in"), 0.0254)}, "mm", "in"),
    "cable": _LENGTH,
    "valve": Measure({"Kv": (_("Kv"), 1.0), "Cv": (_("Cv"), 0.865)}, "Kv", "Cv"),
    "well": _LENGTH,
    "well_area": Measure({"m2": (_("m²"), 1.0), "ft2": (_("ft²"), FOOT_M**2)}, "m2", "ft2"),
}


@dataclass(frozen=True)
class Entry:
    """One field. `path` is its place in the document, under the unit's `pump`, `motor` or `tests`, or under
    `train` for the unit's own keys.

    Its unit is chosen among those of `measure`, or else is `symbol`.
    """

    key: str
    label: str
    path: str
    measure: str = ""
    symbol: str = ""
    help: str = ""
    signed: bool = False
    whole: bool = False
    choices: Mapping[Any, str] = field(default_factory=dict)

    def unit_in(self, read_in: Mapping[str, str]) -> tuple[str, float]:
        if not self.measure:
            return self.symbol, 1.0
        units = MEASURES[self.measure].units
        return units[read_in.get(self.measure) or next(iter(units))]


PUMP = (
    Entry("type", _("Type of pump"), "pump.type", choices={name: each.label for name, each in PUMP_TYPES.items()}),
    Entry("rated_flow", _("Rated flow"), "pump.nameplate.flow_m3h", "rated_flow"),
    Entry("rated_head", _("Rated head"), "pump.nameplate.head_m", "rated_head"),
    Entry("rated_speed_rpm", _("Rated speed"), "pump.rated_speed_rpm", symbol=_("rpm")),
    Entry("rated_efficiency_pct", _("Pump efficiency"), "pump.nameplate.efficiency_pct", symbol="%"),
    Entry("stages", _("Stages"), "pump.stages", whole=True),
)
MOTOR = (
    Entry("motor_power", _("Rated power"), "motor.rated_power_kw", "motor_power"),
    Entry("motor_efficiency_pct", _("Motor efficiency"), "motor.efficiency_pct", symbol="%"),
    Entry("motor_voltage_v", _("Rated voltage"), "motor.voltage_v", symbol=_("V")),
    Entry("motor_current_a", _("Rated current"), "motor.current_a", symbol=_("A")),
    Entry("motor_power_factor", _("Rated cos φ"), "motor.power_factor"),
    Entry("motor_class", _("Efficiency class"), "motor.efficiency_class", choices={n: n for n in MOTOR_CLASSES}),
    Entry("motor_poles", _("Poles"), "motor.poles", whole=True, choices={poles: str(poles) for poles in POLES}),
)
_BELTS = {"none": _("No belt"), "v": _("V-belt"), "notched": _("Notched V-belt"), "toothed": _("Toothed belt")}
TRAIN = (
    Entry("belt", _("Belt"), "train.belt", choices=_BELTS),
    Entry("cable_length", _("Cable length"), "train.cable.length_m", "cable"),
    Entry("cable_area_mm2", _("Cable's cross-section"), "train.cable.area_mm2", symbol=_("mm²")),
)
RUNNING = (
    Entry("running_hours", _("Running time a year"), "running_hours", symbol=_("h")),
    Entry("supply", _("The motor is fed"), "", choices={"mains": _("From the mains"), "drive": _("By a drive")}),
)
GAUGES = (
    Entry("inlet_gauge_height", _("Inlet gauge's height"), "tests.inlet_gauge_height_m", "height", signed=True),
    Entry("outlet_gauge_height", _("Outlet gauge's height"), "tests.outlet_gauge_height_m", "height", signed=True),
    Entry("inlet_diameter", _("Pipe at the inlet gauge"), "tests.inlet_diameter_m", "bore"),
    Entry("outlet_diameter", _("Pipe at the outlet gauge"), "tests.outlet_diameter_m", "bore"),
    Entry("inlet_loss_k", _("Inlet fittings, K"), "tests.inlet_loss_k"),
    Entry("outlet_loss_k", _("Outlet fittings, K"), "tests.outlet_loss_k"),
)
WELL = (
    Entry("well_diameter", _("Diameter of a round well"), "tests.drawdown.diameter_m", "well"),
    Entry("well_area", _("Or the well's area"), "tests.drawdown.area_m2", "well_area"),
)
USUAL_READINGS = (
    Entry("inlet_pressure", _("Inlet pressure"), "tests.inlet_pressure_kpa", "pressure", signed=True),
    Entry("outlet_pressure", _("Outlet pressure"), "tests.outlet_pressure_kpa", "pressure"),
    Entry("flow", _("Pump flow"), "tests.flow_m3h", "flow", help=_("Empty if there is no meter.")),
    Entry("current_a", _("Line current"), "tests.current_a", symbol=_("A")),
    Entry("voltage_v", _("Voltage"), "tests.voltage_v", symbol=_("V"), help=_("Between lines.")),
)
OTHER_READINGS = (
    Entry("electrical_power_kw", _("Electrical power"), "tests.electrical_power_kw", symbol=_("kW")),
    Entry("power_factor", _("Power factor"), "tests.power_factor"),
    Entry("frequency_hz", _("Drive's frequency"), "tests.frequency_hz", symbol=_("Hz")),
    Entry("speed_rpm", _("Speed"), "tests.speed_rpm", symbol=_("rpm")),
    Entry("valve_pressure", _("Pressure behind the valve"), "tests.valve_pressure_kpa", "pressure"),
    Entry("valve_kv", _("Valve's coefficient"), "tests.valve_kv", "valve", help=_("At its present opening.")),
    Entry("time_share_pct", _("Share of the running time"), "tests.time_share_pct", symbol="%"),
)
DRAWDOWN = (
    Entry("fall", _("Fall of the level"), "tests.drawdown.fall_m", "well"),
    Entry("fall_seconds", _("Time to fall"), "tests.drawdown.fall_seconds", symbol=_("s")),
    Entry(
        "rise", _("Rise of the level"), "tests.drawdown.rise_m", "well", help=_("The fall if empty; 0 with no inflow.")
    ),
    Entry("rise_seconds", _("Time to rise"), "tests.drawdown.rise_seconds", symbol=_("s")),
)

OF_UNIT = {each.key: each for each in (*PUMP, *MOTOR, *TRAIN, *RUNNING, *GAUGES, *WELL)}
OF_READING = {each.key: each for each in (*USUAL_READINGS, *OTHER_READINGS, *DRAWDOWN)}
ENTRIES = OF_UNIT | OF_READING


def usual_units(system: str) -> dict[str, str]:
    return {name: measure.us if system == "us" else measure.si for name, measure in MEASURES.items()}
