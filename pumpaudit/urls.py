from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.decorators.cache import cache_page
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

import audits.api
import pumps.api
import stations.api
from accounts.api.history import HistoryViewSet
from accounts.api.team import InvitationViewSet, MemberViewSet, TokenViewSet
from pumpaudit import error_pages, health

SCHEMA_CACHE_S = 600

router = SimpleRouter()
router.register("history", HistoryViewSet)
router.register("members", MemberViewSet, "member")
router.register("invitations", InvitationViewSet)
router.register("tokens", TokenViewSet)
for app_api in (pumps.api, stations.api, audits.api):
    router.registry.extend(app_api.router.registry)

api_patterns = [
    path("schema/", cache_page(SCHEMA_CACHE_S)(SpectacularJSONAPIView.as_view()), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    *router.urls,
]
urlpatterns = [
    path("healthz", login_not_required(health.alive), name="health"),
    path("readyz", login_not_required(health.ready), name="ready"),
    path("api/v1/", include((api_patterns, "api"))),
    path("", include("accounts.urls")),
    path("", include("pumps.urls")),
    path("", include("stations.urls")),
    path("", include("audits.urls")),
]

handler400 = error_pages.bad_request
handler403 = error_pages.forbidden
handler404 = error_pages.not_found
handler500 = error_pages.server_error
