"""The API's addresses, with the token check in front of them."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.urls import URLPattern
from ninja import NinjaAPI, Swagger
from ninja.renderers import BaseRenderer
from ninja.security import HttpBearer

from calculations.fields import dump_json

from ..models import ApiToken
from . import _dispersion, _records, _site_map, _yearly, plant, results
from .errors import _explaining_methods, handle_errors


class Token(HttpBearer):
    """The only way in. A browser's session is not one, so the API needs no CSRF check."""

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := ApiToken.user_of(token):
            request.user = user
        return user


class ExactRenderer(BaseRenderer):
    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        # An error may quote a key with half of a surrogate pair.
        return dump_json(data).encode(errors="replace")


class LocalSwagger(Swagger):
    template = "exchange/api.html"


api = NinjaAPI(
    title="Diesel Inventory API",
    version="1",
    description="Create a token under “API tokens” in your menu, then press Authorize.",
    urls_namespace="api",
    auth=Token(),
    renderer=ExactRenderer(),
    # Deep linking puts a link inside each operation's button, which screen readers cannot follow.
    docs=LocalSwagger(
        settings={"validatorUrl": None, "syntaxHighlight": False, "deepLinking": False}
    ),
)
api.add_router("", plant.router)
api.add_router("", _site_map.router)
api.add_router("", _records.router)
api.add_router("", results.router)
api.add_router("", _yearly.router)
api.add_router("", _dispersion.router)
handle_errors(api)

urls = api.urls
for pattern in urls[0]:
    # Operations ask for a token in place of a session; the reference holds no plant data.
    assert isinstance(pattern, URLPattern)
    pattern.callback = login_not_required(_explaining_methods(pattern.callback))
