from rest_framework.routers import SimpleRouter

from audits.api.runs import RunViewSet

router = SimpleRouter()
router.register("runs", RunViewSet)
