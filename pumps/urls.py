from django.urls import URLPattern

app_name = "pumps"
urlpatterns: list[URLPattern] = []
