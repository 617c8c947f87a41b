"""What every retrofit measure provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from modeling.messages import Message, Notice
from modeling.speed_models.base import Parameter
from modeling.stations.station import Unit


@dataclass(frozen=True)
class Site:
    """One unit as a measure finds it, with any new pump already in place.

    size_kw: the motor's rated power, or else the most that the pump takes.
    diameter_pct: of the impeller, against the full one.
    is_new: the unit is not one of the station's own.
    has_new_motor: its motor comes with the new pump.
    is_measured: False where its wear is a guess: a log could not calibrate it, or a survey found too little to tell.
    """

    unit: Unit
    size_kw: float
    diameter_pct: float = 100.0
    is_new: bool = False
    has_new_motor: bool = False
    is_measured: bool = True


@dataclass(frozen=True)
class RetrofitMeasure(ABC):
    """A kind of measure. Its fields are the `parameters` that the user gives beside its price.

    `name` is its key in the audit file's `retrofit` block, and `label` heads its part of the form. A measure that
    `competes` goes for the same loss as others do, so the search also starts afresh with it and without it.
    """

    name: ClassVar[str]
    label: ClassVar[str]
    parameters: ClassVar[tuple[Parameter, ...]] = ()
    competes: ClassVar[bool] = True

    def priced_as(self) -> Message:
        """What the report's list of prices calls it."""
        return Message(self.label)

    def cautions(self) -> Iterator[Notice]:
        """Warnings for every option that holds it."""
        yield from ()


@dataclass(frozen=True)
class UnitMeasure(RetrofitMeasure):
    """Work on one unit, at a fixed price and a price per kW. One that is `graded` comes in several steps."""

    graded: ClassVar[bool] = False
    adds_drive: ClassVar[bool] = False

    @abstractmethod
    def steps(self, site: Site) -> int:
        """How many steps the unit can take: 0 where the measure does not apply, and at most 1 unless graded."""

    @abstractmethod
    def change(self, site: Site, step: int) -> dict[str, Any]:
        """What it does to the unit, as an entry of a scenario's `changes`."""

    @abstractmethod
    def title(self, units: list[str] | Message) -> Message:
        """Its part of an option's short name."""

    @abstractmethod
    def sentence(self, units: list[str], change: Mapping[str, Any]) -> Message:
        """The instruction for the units that get this `change`."""


@dataclass(frozen=True)
class StationMeasure(RetrofitMeasure):
    """Work on the station as a whole, at one price."""

    @abstractmethod
    def change(self, scenario: Mapping[str, Any]) -> dict[str, Any]:
        """The keys that it sets in this scenario of the audit file."""

    @abstractmethod
    def title(self) -> Message:
        """Its part of an option's short name."""

    @abstractmethod
    def sentence(self) -> Message:
        """The instruction to the client."""
