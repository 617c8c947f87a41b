"""The kinds of simulation."""

from modeling.controls import Control
from modeling.simulation.base import Simulation
from modeling.simulation.outcome import Outcome
from modeling.simulation.replay import LogReplay
from modeling.simulation.steady import SteadyRegimes

Running = Simulation | Control | Outcome
"""A simulation. A control stands for steady regimes under it, and a logged outcome for its replay."""


def simulation_of(running: Running) -> Simulation:
    """The simulation that this stands for."""
    if isinstance(running, Control):
        return SteadyRegimes(running)
    return LogReplay(running) if isinstance(running, Outcome) else running
