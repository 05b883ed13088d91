"""The pages for requests that cannot be served."""

import logging
from typing import Any

from django.conf import settings
from django.core import exceptions
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.encoding import escape_uri_path
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

logger = logging.getLogger(__name__)

_TOO_MUCH = (
    exceptions.RequestDataTooBig,
    exceptions.TooManyFieldsSent,
    exceptions.TooManyFilesSent,
)


def _page(
    request: HttpRequest,
    status: int,
    title: StrOrPromise,
    advice: StrOrPromise,
    *,
    bare: bool = False,
) -> HttpResponse:
    """A bare page uses neither the session nor the database, which may be what failed."""
    language = translation.get_language_from_request(request)
    with translation.override(language):
        if request.path_info.startswith("/api/") and not _wants_html(request):
            return JsonResponse({"detail": f"{title}. {advice}"}, status=status)
        context = {
            "title": title,
            "advice": advice,
            "status": status,
            "bare": bare,
            "LANGUAGE_CODE": language,
        }
        html = render_to_string("errors/page.html", context, None if bare else request)
    return HttpResponse(html, status=status)


def _wants_html(request: HttpRequest) -> bool:
    return "text/html" in request.headers.get("Accept", "")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, _TOO_MUCH):
        return too_large(request)
    if isinstance(exception, exceptions.DisallowedHost):
        host = escape_uri_path(request.META.get("HTTP_HOST", ""))
        logger.warning("Refused the host name %s. DIESEL_INVENTORY_HOSTS can allow it.", host)
        advice = _(
            "The application does not answer to this name. "
            "An administrator can add it to DIESEL_INVENTORY_HOSTS."
        )
    else:
        advice = _("Go back, reload the page and try again.")
    return _page(request, 400, _("The request was not understood"), advice, bare=True)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _("Your role does not allow this. An owner of the organisation can change your role.")
    return _page(request, 403, _("You may not do this"), advice)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = _(
        "Nothing was saved. The form was opened before you last signed in, or the browser blocks "
        "cookies. Go back, copy what you typed, reload the page and send it again."
    )
    return _page(request, 403, _("The form is out of date"), advice)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _(
        "The address may be mistyped, or the record was deleted or belongs to an organisation "
        "that you are not a member of."
    )
    return _page(request, 404, _("There is no such page"), advice)


def too_large(request: HttpRequest) -> HttpResponse:
    with translation.override(translation.get_language_from_request(request)):
        advice = _(
            "Nothing was saved. A file or a form may hold up to %(megabytes)s MB. "
            "Go back and send a smaller one."
        ) % {"megabytes": settings.MAX_UPLOAD_BYTES // 2**20}
    return _page(request, 413, _("Too much was sent at once"), advice, bare=True)


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    advice = _(
        "Try again in %(minutes)s min, or ask an administrator for a link to set a new password."
    ) % {"minutes": seconds // 60}
    response = _page(request, 429, _("Too many attempts to sign in"), advice)
    response["Retry-After"] = seconds
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    advice = _(
        "What you saved earlier is safe. Try again in a minute. If this happens again, tell your "
        "administrator the time: the cause is in the log."
    )
    return _page(request, 500, _("Something went wrong"), advice, bare=True)
