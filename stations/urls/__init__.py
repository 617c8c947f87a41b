from stations.urls import station

app_name = "stations"
urlpatterns = [*station.urlpatterns]
