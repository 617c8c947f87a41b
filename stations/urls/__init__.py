from stations.urls import data, station

app_name = "stations"
urlpatterns = [*station.urlpatterns, *data.urlpatterns]
