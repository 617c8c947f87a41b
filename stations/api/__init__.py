from rest_framework.routers import SimpleRouter

from stations.api.imports import ImportViewSet
from stations.api.photos import SurveyPhotoViewSet
from stations.api.sources import DemandProfileViewSet, LogViewSet, TariffViewSet
from stations.api.station import StationViewSet
from stations.api.uploads import UploadViewSet

router = SimpleRouter()
router.register("stations", StationViewSet, basename="station")
router.register("survey-photos", SurveyPhotoViewSet, basename="survey-photo")
router.register("uploads", UploadViewSet, basename="upload")
router.register("imports", ImportViewSet, basename="import")
router.register("demand-profiles", DemandProfileViewSet, basename="demand-profile")
router.register("logs", LogViewSet, basename="log")
router.register("tariffs", TariffViewSet, basename="tariff")
