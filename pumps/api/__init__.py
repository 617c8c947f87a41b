from rest_framework.routers import SimpleRouter

from pumps.api.views import PumpViewSet

router = SimpleRouter()
router.register("pumps", PumpViewSet)
