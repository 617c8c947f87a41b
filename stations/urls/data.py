from django.urls import URLPattern, path

from stations.views import data, importer, readings, uploads


def _source_patterns(key: str, folder: str) -> list[URLPattern]:
    views = {"": data.source_detail, "edit": data.source_edit, "delete": data.source_delete}
    return [
        path(f"data/{folder}/<uuid:pk>/{step and f'{step}/'}", view, {"key": key}, name=f"{key}-{step}".strip("-"))
        for step, view in views.items()
    ]


def _readings_patterns(key: str, folder: str) -> list[URLPattern]:
    views = {"": readings.rows, "csv": readings.download, "delete": readings.delete}
    return [
        path(
            f"data/{folder}/<uuid:pk>/readings/{step and f'{step}/'}",
            view,
            {"key": key},
            name=f"{key}-readings-{step}".strip("-"),
        )
        for step, view in views.items()
    ]


urlpatterns = [
    path("data/", data.data_list, name="data"),
    path("data/demand/new/", data.source_create, {"key": "demand"}, name="demand-create"),
    path("data/tariffs/new/", data.source_create, {"key": "tariff"}, name="tariff-create"),
    *_source_patterns("demand", "demand"),
    *_source_patterns("log", "logs"),
    *_source_patterns("tariff", "tariffs"),
    *_readings_patterns("demand", "demand"),
    *_readings_patterns("log", "logs"),
    path("data/import/", importer.choose_file, name="import"),
    path("data/import/<uuid:pk>/", importer.check_file, name="import-file"),
    path("data/files/<uuid:pk>/", uploads.upload_download, name="upload"),
    path("data/files/<uuid:pk>/delete/", uploads.upload_delete, name="upload-delete"),
]
