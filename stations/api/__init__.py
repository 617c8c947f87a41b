from rest_framework.routers import SimpleRouter

from stations.api.station import StationViewSet

router = SimpleRouter()
router.register("stations", StationViewSet, basename="station")
