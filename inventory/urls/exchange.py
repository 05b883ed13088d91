from django.urls import path

from ..api import root as api
from ..views import exchange, sheet_import, tokens

urlpatterns = [
    path("sites/<int:pk>/exchange/", exchange.site_exchange, name="site-exchange"),
    path("sites/<int:pk>/exchange/preview/", sheet_import.sheet_preview, name="sheet-preview"),
    path("sites/<int:pk>/exchange/sheet/", exchange.sheet_export, name="sheet-export"),
    path(
        "sites/<int:pk>/exchange/site-file/", exchange.site_file_download, name="site-file-download"
    ),
    path(
        "organisations/<int:pk>/import/", exchange.organisation_import, name="organisation-import"
    ),
    path(
        "organisations/<int:pk>/import/preview/",
        sheet_import.organisation_preview,
        name="organisation-preview",
    ),
    path("sites/upload/", exchange.site_file_upload, name="site-file-upload"),
    path("sheet-template/", exchange.sheet_template, name="sheet-template"),
    path("tokens/", tokens.tokens, name="tokens"),
    path("api/v1/", api.urls),
]
