from stations.models.demand import DemandProfile
from stations.models.log import Log
from stations.models.station import Station, Unit
from stations.models.tariff import Tariff
from stations.models.upload import Upload

__all__ = ["DemandProfile", "Log", "Station", "Tariff", "Unit", "Upload"]
