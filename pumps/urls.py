from django.urls import path

from pumps.views import catalog, detail, editing, low_flow, testing

app_name = "pumps"
urlpatterns = [
    path("pumps/", catalog.pump_list, name="list"),
    path("pumps/new/", editing.edit, name="create"),
    path("pumps/preview/", editing.preview, name="preview"),
    path("pumps/library/", catalog.add_from_library, name="library"),
    path("pumps/import/", catalog.import_file, name="import"),
    path("pumps/export/", catalog.export, name="export"),
    path("pumps/low-flow/", low_flow.low_flow, name="low-flow"),
    path("pumps/<uuid:pk>/", detail.detail, name="detail"),
    path("pumps/<uuid:pk>/edit/", editing.edit, name="edit"),
    path("pumps/<uuid:pk>/preview/", editing.preview, name="preview"),
    path("pumps/<uuid:pk>/copy/", catalog.copy, name="copy"),
    path("pumps/<uuid:pk>/export/", catalog.export, name="export"),
    path("pumps/<uuid:pk>/delete/", catalog.delete, name="delete"),
    path("pumps/<uuid:pk>/tests/", testing.test_list, name="tests"),
    path("pumps/<uuid:pk>/tests/edit/", testing.edit_series, name="series"),
    path("pumps/<uuid:pk>/calibration/", testing.calibration, name="calibration"),
]
