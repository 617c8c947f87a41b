from django.urls import path

from stations.views import surveys

urlpatterns = [
    path("surveys/", surveys.survey_list, name="surveys"),
    path("surveys/new/", surveys.create, name="survey-create"),
    path("surveys/sheet/", surveys.sheet, name="survey-blank-sheet"),
    path("surveys/worker.js", surveys.worker, name="survey-worker"),
    path("surveys/<uuid:pk>/", surveys.detail, name="survey"),
    path("surveys/<uuid:pk>/entries/", surveys.entries, name="survey-entries"),
    path("surveys/<uuid:pk>/photos/", surveys.add_photo, name="survey-add-photo"),
    path("surveys/<uuid:pk>/assessment/", surveys.assessment, name="survey-assessment"),
    path("surveys/<uuid:pk>/sheet/", surveys.sheet, name="survey-sheet"),
    path("surveys/<uuid:pk>/delete/", surveys.delete, name="survey-delete"),
    path("survey-photos/<uuid:pk>/", surveys.photo, name="survey-photo"),
    path("survey-photos/<uuid:pk>/delete/", surveys.delete_photo, name="survey-photo-delete"),
]
