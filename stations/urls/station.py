from django.urls import path

from stations.views import station

urlpatterns = [
    path("stations/", station.station_list, name="list"),
    path("stations/new/", station.station_create, name="create"),
    path("stations/<uuid:pk>/", station.station_detail, name="detail"),
    path("stations/<uuid:pk>/edit/", station.station_edit, name="edit"),
    path("stations/<uuid:pk>/delete/", station.station_delete, name="delete"),
]
