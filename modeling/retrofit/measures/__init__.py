"""What the search can buy for a station. A new measure is one file here and one line in the registry."""

from modeling.retrofit.measures.base import RetrofitMeasure, Site, StationMeasure, UnitMeasure
from modeling.retrofit.measures.converter import Converter
from modeling.retrofit.measures.drive import NewDrive
from modeling.retrofit.measures.main import CleanedMain, LargerMain
from modeling.retrofit.measures.motor import NewMotor
from modeling.retrofit.measures.motor_class import MotorClass
from modeling.retrofit.measures.overhaul import Overhaul
from modeling.retrofit.measures.setpoint import Setpoint
from modeling.retrofit.measures.storage import LargerStorage
from modeling.retrofit.measures.trim import Trim

__all__ = ["MEASURES", "STATION_MEASURES", "UNIT_MEASURES", "RetrofitMeasure", "Site", "StationMeasure", "UnitMeasure"]

_REGISTRY: tuple[type[RetrofitMeasure], ...] = (
    NewDrive,
    Trim,
    Overhaul,
    NewMotor,
    MotorClass,
    Converter,
    Setpoint,
    LargerStorage,
    CleanedMain,
    LargerMain,
)
MEASURES = {measure.name: measure for measure in _REGISTRY}
UNIT_MEASURES = {name: measure for name, measure in MEASURES.items() if issubclass(measure, UnitMeasure)}
STATION_MEASURES = {name: measure for name, measure in MEASURES.items() if issubclass(measure, StationMeasure)}
