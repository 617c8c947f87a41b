"""One combination of measures."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

Measure = Literal["restaging", "drive", "trim", "overhaul", "motor", "setpoint", "replacement", "addition"]


@dataclass(frozen=True, order=True)
class UnitPlan:
    """What is done to one unit. `pump` counts the candidates from 1, and `trim` the cuts; 0 is none."""

    drive: bool = False
    pump: int = 0
    trim: int = 0
    overhaul: bool = False
    motor: bool = False


UNTOUCHED = UnitPlan()


@dataclass(frozen=True)
class Plan:
    """`units` ends with the place for an added unit, which is empty until it has a pump.

    A station is restaged by optimal dispatch, or by another `order` of those places under today's control.
    """

    units: tuple[UnitPlan, ...]
    setpoint: bool = False
    optimal: bool = False
    order: tuple[int, ...] = ()

    @property
    def places(self) -> tuple[int, ...]:
        """Those that hold a unit, in staging order."""
        return self.order or tuple(range(len(self.units) - (not self.units[-1].pump)))

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """One for each thing that is bought or done."""
        counts: dict[Measure, int] = {
            "restaging": self.optimal or bool(self.order),
            "drive": sum(unit.drive for unit in self.units),
            "trim": sum(unit.trim > 0 for unit in self.units),
            "overhaul": sum(unit.overhaul for unit in self.units),
            "motor": sum(unit.motor for unit in self.units),
            "setpoint": self.setpoint,
            "replacement": sum(unit.pump > 0 for unit in self.units[:-1]),
            "addition": self.units[-1].pump > 0,
        }
        return tuple(measure for measure, count in counts.items() for _ in range(count))

    @property
    def purchases(self) -> frozenset[Measure]:
        """The kinds of measure apart from restaging, which goes with any of them."""
        return frozenset(self.measures) - {"restaging"}
