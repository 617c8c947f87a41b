"""A pump that can be asked for its duty."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from intake.document.pumps import FluidSpec, PumpSpec
from intake.document.station import MAX_UNITS, SystemSpec
from languages.notes import Note
from modeling.messages import InputError, message, within
from modeling.physics import Array
from modeling.stations.system import System
from pumpaudit.scripting.duty import Duty, duty_columns, flow_at_head, flow_on_system
from pumpaudit.scripting.plain import plain
from study.builders.pumps import build_pump, fluid_density

MAX_DUTIES = 100_000
_RANGES = {"speed": (0.01, 1.5), "speed_rpm": (1.0, 1e5), "flow_m3h": (0.0, 1e7), "head_m": (0.0, 1e4)}


class Pump:
    """From an entry of the audit file's `pumps`, and optionally its `fluid` and `station.system` blocks."""

    def __init__(
        self,
        block: Mapping[str, Any] | PumpSpec,
        *,
        name: str = "pump",
        fluid: Mapping[str, Any] | FluidSpec | None = None,
        system: Mapping[str, Any] | SystemSpec | None = None,
        in_series: bool = False,
    ) -> None:
        with within("fluid"):
            liquid = FluidSpec.parse({} if fluid is None else plain(fluid))
        built = build_pump(name, PumpSpec.parse(plain(block)), liquid)
        self.name, self._liquid = name, liquid
        self.warnings = [Note.of(each) for each in built.warnings]
        self._pump, self._density = built.pump, fluid_density(liquid)
        self._system, self._in_series = _system(system, liquid), in_series

    def __repr__(self) -> str:
        pump, best = self._pump, self._pump.reference.best_flow
        point = f"{100 * pump.efficiency(best):.1f} % at {best:.5g} m³/h and {pump.head(best):.4g} m"
        return f"<Pump {self.name!r}: {point}, speeds {pump.min_speed:.3g} to {pump.max_speed:.3g}>"

    def duty(
        self,
        speed: ArrayLike | None = None,
        *,
        speed_rpm: ArrayLike | None = None,
        flow_m3h: ArrayLike | None = None,
        head_m: ArrayLike | None = None,
        system: Mapping[str, Any] | SystemSpec | None = None,
        running: int = 1,
        outside_limits: bool = False,
    ) -> Duty:
        """One unit's duty at `speed`, a share of rated speed that is 1 by default. Arrays are broadcast.

        The duty is at the given flow, or at the given head, or else where `running` alike units meet the system curve.
        Given both flow and head, the speed is found. Outside the pump's limits the figures are NaN, unless
        `outside_limits` asks for them; off the curve they always are.
        """
        asked = {"speed": speed, "speed_rpm": speed_rpm, "flow_m3h": flow_m3h, "head_m": head_m}
        given, shape = _arrays({key: value for key, value in asked.items() if value is not None})
        _require_one_question(
            list(given), system_key="running" if running != 1 else "system" if system is not None else ""
        )
        pump, rated_rpm = self._pump, self._pump.rated_speed_rpm
        if "speed_rpm" in given:
            if not rated_rpm:
                raise InputError("speed_rpm", message("A speed in rpm needs the pump's rated speed."))
            given["speed"] = given["speed_rpm"] / rated_rpm
        speeds = given.get("speed", np.ones(shape).ravel())
        if "flow_m3h" in given:
            flows = given["flow_m3h"]
            if "head_m" in given:
                speeds = np.asarray(pump.speed(flows, given["head_m"]))
        elif "head_m" in given:
            flows = flow_at_head(pump, speeds, given["head_m"])
        else:
            flows = self._flow_on_system(speeds, _system(system, self._liquid) or self._system, running)
        columns = duty_columns(pump, self._density, speeds, flows, outside_limits) | given
        if not {"flow_m3h", "head_m"} <= given.keys():
            columns["speed"] = speeds
        if rated_rpm:
            columns.setdefault("speed_rpm", rated_rpm * columns["speed"])
        return Duty(
            **{name: values.reshape(shape) if shape else values.item() for name, values in columns.items()},
            warnings=tuple(note.message for note in self.warnings),
        )

    def _flow_on_system(self, speeds: Array, system: System | None, running: int) -> Array:
        if system is None:
            raise InputError("system", message("There is no one system curve here. Give one, or a flow, or a head."))
        if not (isinstance(running, Integral) and 1 <= running <= MAX_UNITS):
            raise InputError("running", message("Give a whole number of units from 1 to {limit}.", limit=MAX_UNITS))
        return flow_on_system(self._pump, speeds, system, *((1, running) if self._in_series else (running, 1)))


def _system(block: Mapping[str, Any] | SystemSpec | None, fluid: FluidSpec) -> System | None:
    with within("system"):
        return None if block is None else SystemSpec.parse(plain(block)).build(fluid)


def _require_one_question(keys: list[str], system_key: str) -> None:
    speeds = [key for key in keys if key.startswith("speed")]
    places = len(keys) - len(speeds)
    if len(speeds) > 1:
        raise InputError(speeds[1], message("Give exactly one of: {keys}.", keys=speeds))
    if (speeds and places > 1) or (places and system_key):
        text = message("Give a speed with a flow, a head or a system curve; or give a flow and a head alone.")
        raise InputError(system_key or keys[-1], text)


def _arrays(asked: dict[str, Any]) -> tuple[dict[str, Array], tuple[int, ...]]:
    """The arguments as flat arrays of one length, and their common shape."""
    arrays: dict[str, Array] = {}
    shape: tuple[int, ...] = ()
    for key, value in asked.items():
        low, high = _RANGES[key]
        try:
            array = np.asarray(value, dtype=float)
        except (TypeError, ValueError):
            array = np.array(np.nan)
        if not ((array >= low) & (array <= high)).all():
            text = message("Give numbers from {low} to {high}.", low=low, high=high)
            if key == "speed":
                text = message("{problem} This is a share of rated speed; for rpm, use speed_rpm.", problem=text)
            raise InputError(key, text)
        try:
            shape = np.broadcast_shapes(shape, array.shape)
        except ValueError:
            raise InputError(key, message("The arrays differ in length.")) from None
        if np.prod(shape) > MAX_DUTIES:
            text = message("Too many items. The limit is {max_length}.", max_length=MAX_DUTIES)
            raise InputError(key, text, "too_large")
        arrays[key] = array
    return {key: np.broadcast_to(array, shape).flatten() for key, array in arrays.items()}, shape
