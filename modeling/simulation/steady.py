"""Steady regimes: every step is solved on its own, under a control."""

from modeling.controls import Control
from modeling.simulation.demand import Demand
from modeling.simulation.operation import operate
from modeling.simulation.outcome import Outcome
from modeling.simulation.regimes import as_given, condense, need_of
from modeling.stations.station import Station


def simulate(station: Station, control: Control, demand: Demand) -> Outcome:
    """`station` is as `Station.operated` gives it. Only a time series is condensed; given regimes are all solved."""
    regimes = as_given(demand) if demand.starts is None else condense(demand, control.max_regimes(station))
    return Outcome(demand, regimes, operate(station, control, need_of(regimes.demand, station.system)))
