"""What every request passes through, whatever its page."""

import logging
import tempfile
import time
from collections.abc import Callable

from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import Resolver404, resolve
from django.utils.encoding import escape_uri_path

from ..config._disk import is_full, is_lack_of_space
from ._error_page import too_large
from .throttling import client_address

Handler = Callable[[HttpRequest], HttpResponse]

logger = logging.getLogger("inventory.requests")

CONTENT_SECURITY_POLICY = "; ".join(
    [
        "default-src 'self'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self' data:",  # Bootstrap's ticks and arrows are data: images
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    ]
)


def health(get_response: Handler) -> Handler:
    """Not a route, since a load balancer asks over plain HTTP and under any host name."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info not in ("/health", "/health/"):
            return get_response(request)
        state = _state()
        headers = {"Cache-Control": "no-store"}
        return JsonResponse(
            {"status": state}, status=200 if state == "ok" else 503, headers=headers
        )

    return middleware


def _state() -> str:
    for folder in (settings.DATA_HOME, tempfile.gettempdir()):  # uploads pass through the second
        if is_full(folder):
            logger.error("The disk that holds %s is full.", folder)
            return "disk full"
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except Error as error:
        logger.error("The database does not answer: %s", error)
        return "disk full" if is_lack_of_space(error) else "database unavailable"
    return "ok"


def security_headers(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        response.setdefault("Permissions-Policy", "camera=(), geolocation=(), microphone=()")
        response.setdefault("Cross-Origin-Resource-Policy", "same-origin")
        # No shared cache may keep a member's page, and a browser must ask before reusing it.
        response.setdefault("Cache-Control", "private, no-cache")
        return response

    return middleware


def size_limit(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > settings.MAX_REQUEST_BYTES:
            return too_large(request)
        return get_response(request)

    return middleware


def request_log(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        # Only a user who is loaded already: the database may be the very thing that failed.
        user = getattr(request, "_cached_user", None)
        logger.info(
            "%s %s %s %s %d %.0f ms",
            client_address(request),
            (user and user.get_username()) or "-",
            request.method,
            _path_without_token(request),
            response.status_code,
            (time.perf_counter() - started) * 1000,
        )
        return response

    return middleware


def _path_without_token(request: HttpRequest) -> str:
    """A route's `token` argument is a one-time link's secret."""
    try:
        token = (request.resolver_match or resolve(request.path_info)).kwargs.get("token")
    except Resolver404:
        token = None
    return escape_uri_path(request.path.replace(token, "***") if token else request.path)
