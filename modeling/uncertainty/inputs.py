"""What is compared, and how well each input is known."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from modeling.simulation.base import Simulation
from modeling.simulation.kinds import Running, simulation_of
from modeling.speed_models import SpeedModel
from modeling.stations.station import Station, Unit

# A tolerance holds nineteen times in twenty, which is this many standard deviations.
TOLERANCE_SCORE = 1.96
ModelChoice = Mapping[str, SpeedModel]
"""A speed model for each pump; a pump that is left out keeps its own."""
UnitState = tuple[str, float, float, str]


@dataclass(frozen=True)
class PumpTolerance:
    """Shares by which a pump's curves may be off, and the speed models that are not ruled out.

    `shape` is the share by which the energy saved at another duty may be off, as the curves' slopes are.
    """

    head: float
    efficiency: float
    models: tuple[SpeedModel, ...] = ()
    shape: float = 0.0


@dataclass(frozen=True)
class Tolerances:
    """Shares, either way. `calibration` is the error of a solved case against a logged one.

    `surveyed` holds the error in power of each unit whose own readings gave it, by its `state_of`.
    """

    pumps: Mapping[str, PumpTolerance]
    static_head: float
    flow: float
    calibration: float = 0.0
    seed: int = 0
    surveyed: Mapping[UnitState, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Case:
    """A station as a scenario runs it: `running` is its simulation.

    `pumps` has each unit's key in `Tolerances.pumps`. Units that were calibrated on a log have to be calibrated again
    for other speed models, which `recalibrated` does.
    """

    station: Station
    running: Running
    pumps: tuple[str, ...]
    recalibrated: Callable[[ModelChoice], Station] | None = None

    @property
    def simulation(self) -> Simulation:
        """How the station is run."""
        return simulation_of(self.running)

    @property
    def is_logged(self) -> bool:
        """Whether it repeats what was metered, and so cannot vary."""
        return self.simulation.is_logged

    def has_the_duties_of(self, other: "Case") -> bool:
        """Whether the same pumps are run in the same way, so that only motors, drives' losses or wear differ."""
        ways = [
            (
                replace(case.station, units=()),
                [(unit.name, unit.pump, unit.on_drive, unit.head_factor) for unit in case.station.units],
            )
            for case in (self, other)
        ]
        return ways[0] == ways[1] and self.running == other.running

    @property
    def conditions(self) -> list[tuple[str, float]]:
        """Units with the same pump and wear share an error in efficiency; an overhauled unit has one of its own."""
        return [
            (pump, unit.wear_factor * unit.head_factor)
            for pump, unit in zip(self.pumps, self.station.units, strict=True)
        ]


def state_of(pump: str, unit: Unit) -> UnitState:
    """What readings hold for: this unit with this pump, until it is overhauled."""
    return pump, unit.wear_factor, unit.head_factor, unit.name


def deviation(tolerance: float) -> float:
    """The standard deviation of the logarithm of an input with this tolerance."""
    return float(np.log1p(tolerance)) / TOLERANCE_SCORE
