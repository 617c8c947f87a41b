"""One combination of measures."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from modeling.retrofit.measures import STATION_MEASURES, UNIT_MEASURES

Measure = str
"""A name from the registry of measures, or else `restaging`, `replacement` or `addition`, which any plan can hold."""


class _Steps:
    """A step for each measure, by name: in the field of that name if there is one, and otherwise among `others`."""

    others: tuple[tuple[str, int], ...]

    def step(self, name: str) -> int:
        """How far the measure is taken; 0 for not at all."""
        return int(vars(self)[name]) if name in vars(self) else dict(self.others).get(name, 0)

    def with_steps(self, **steps: int) -> Self:
        """The same, with these measures at these steps."""
        own: dict[str, Any] = {name: step for name, step in steps.items() if name in vars(self)}
        others = dict(self.others) | {name: step for name, step in steps.items() if name not in own}
        own["others"] = tuple(sorted(each for each in others.items() if each[1]))
        return replace(self, **own)  # type: ignore[type-var]


@dataclass(frozen=True, order=True)
class UnitPlan(_Steps):
    """What is done to one unit. `pump` counts the candidate pumps from 1, and `trim` the cuts; 0 is none."""

    drive: bool = False
    pump: int = 0
    trim: int = 0
    overhaul: bool = False
    motor: bool = False
    others: tuple[tuple[str, int], ...] = ()


UNTOUCHED = UnitPlan()


@dataclass(frozen=True)
class Plan(_Steps):
    """What is done to a station. `units` ends with the place for an added unit, which is empty until it has a pump.

    A station is restaged by optimal dispatch, or by another `order` of those places under today's control.
    """

    units: tuple[UnitPlan, ...]
    setpoint: bool = False
    optimal: bool = False
    order: tuple[int, ...] = ()
    others: tuple[tuple[str, int], ...] = ()

    @property
    def places(self) -> tuple[int, ...]:
        """The places that hold a unit, in staging order."""
        return self.order or tuple(range(len(self.units) - (not self.units[-1].pump)))

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """One name for each thing that is bought or done."""
        counts = {
            "restaging": self.optimal or bool(self.order),
            **{name: sum(unit.step(name) > 0 for unit in self.units) for name in UNIT_MEASURES},
            **{name: self.step(name) for name in STATION_MEASURES},
            "replacement": sum(unit.pump > 0 for unit in self.units[:-1]),
            "addition": self.units[-1].pump > 0,
        }
        return tuple(measure for measure, count in counts.items() for _ in range(count))

    @property
    def purchases(self) -> frozenset[Measure]:
        """The kinds of measure apart from restaging, which goes with any of them."""
        return frozenset(self.measures) - {"restaging"}
