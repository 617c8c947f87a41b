"""The importer's forms, one for each kind of file."""

from stations.importing.base import ImportForm
from stations.importing.log import LogImport
from stations.importing.pumps import EpanetImport, PumpsImport, TestsImport
from stations.importing.series import DemandImport, PricesImport
from stations.importing.urdb import UrdbImport

IMPORTS: dict[str, type[ImportForm]] = {
    "demand": DemandImport,
    "log": LogImport,
    "prices": PricesImport,
    "urdb": UrdbImport,
    "pumps": PumpsImport,
    "tests": TestsImport,
    "epanet": EpanetImport,
}
