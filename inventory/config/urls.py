from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("admin/", admin.site.urls),
    path("", include("inventory.urls.accounts")),
    path("", include("inventory.urls.plant")),
    path("", include("inventory.urls.emission_tests")),
    path("", include("inventory.urls.exchange")),
    path("", include("inventory.urls.paperwork")),
    path("", include("inventory.urls.filings")),
    path("", include("inventory.urls._yearly")),
    path("", include("inventory.urls._site_map")),
    path("", include("inventory.urls._dispersion")),
]

handler400 = "inventory.views.errors.bad_request"
handler403 = "inventory.views.errors.forbidden"
handler404 = "inventory.views.errors.not_found"
handler500 = "inventory.views.errors.server_error"
