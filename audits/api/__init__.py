from rest_framework.routers import SimpleRouter

from audits.api.audits import AuditViewSet
from audits.api.portfolio import PortfolioViewSet
from audits.api.runs import RunViewSet
from audits.api.site_surveys import SiteSurveyViewSet
from audits.api.surveys import SurveyViewSet

router = SimpleRouter()
router.register("audits", AuditViewSet)
router.register("portfolio", PortfolioViewSet, basename="portfolio")
router.register("runs", RunViewSet)
router.register("site-surveys", SiteSurveyViewSet, basename="site-survey")
router.register("surveys", SurveyViewSet, basename="survey")
