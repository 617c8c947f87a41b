"""A metered demand, without what its meter reads while the pumps stand."""

from intake.document import AuditDocument
from intake.document.demand import InlineDemand
from modeling.simulation.demand import Demand
from modeling.simulation.standstill import noise_floor
from modeling.stations.station import Station


def least_best_flow(station: Station) -> float:
    return min(unit.pump.curve.best_flow for unit in station.units)


def is_typed(document: AuditDocument) -> bool:
    return isinstance(document.demand, InlineDemand) and document.demand.series is None


def stopped_below(document: AuditDocument, station: Station, demand: Demand) -> float:
    """As given or, in a series, as its readings show. Typed regimes and days are meant as they stand.

    So is the demand on storage, which is not the pumps' flow.
    """
    if (given := document.station.stopped_below_m3h) is not None:
        return given
    return 0.0 if is_typed(document) or station.storage else noise_floor(demand, least_best_flow(station))
