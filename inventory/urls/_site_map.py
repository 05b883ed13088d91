from django.urls import path

from ..views import _site_map

urlpatterns = [
    path("sites/<int:pk>/map/", _site_map.site_map, name="site-map"),
    path("sites/<int:pk>/map/check/", _site_map.check_map, name="site-map-check"),
    path("sites/<int:pk>/map/printed/", _site_map.printed_map, name="site-map-printed"),
]
