from stations.models.demand import DemandProfile
from stations.models.log import Log
from stations.models.readings import Chunk, Readings
from stations.models.station import Station, Unit
from stations.models.survey import Survey, SurveyPhoto
from stations.models.tariff import Tariff
from stations.models.upload import Upload

__all__ = ["Chunk", "DemandProfile", "Log", "Readings", "Station", "Survey", "SurveyPhoto", "Tariff", "Unit", "Upload"]
