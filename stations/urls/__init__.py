from stations.urls import data, station, surveys

app_name = "stations"
urlpatterns = [*station.urlpatterns, *data.urlpatterns, *surveys.urlpatterns]
