"""The pages for requests that cannot be served."""

import logging
import sys
from typing import Any

from django.conf import settings
from django.core import exceptions
from django.http import HttpRequest, HttpResponse
from django.utils.encoding import escape_uri_path
from django.utils.translation import gettext_lazy as _

from ..config._disk import is_lack_of_space
from ..config.environment import _host_fault
from ..operations._error_page import error_page, too_large
from ._typed import typed_values

logger = logging.getLogger(__name__)

_TOO_MUCH = (
    exceptions.RequestDataTooBig,
    exceptions.TooManyFieldsSent,
    exceptions.TooManyFilesSent,
)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, _TOO_MUCH):
        return too_large(request)
    if isinstance(exception, exceptions.DisallowedHost):
        host = escape_uri_path(request.META.get("HTTP_HOST", ""))
        if "_" in host:
            logger.warning("Refused a host name: %s.", _host_fault(host))
            advice = _(
                "A name with an underscore cannot be used on the web. "
                "Open the application by the server's IP address."
            )
        else:
            logger.warning("Refused the host name %s. DIESEL_INVENTORY_HOSTS can allow it.", host)
            advice = _(
                "The application does not answer to this name. "
                "An administrator can add it to DIESEL_INVENTORY_HOSTS."
            )
    else:
        advice = _("Go back, reload the page and try again.")
    return error_page(request, 400, _("The request was not understood"), advice, bare=True)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _("Your role does not allow this. An owner of the organisation can change your role.")
    return error_page(request, 403, _("You may not do this"), advice, typed=typed_values(request))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = _(
        "Nothing was saved. The form was opened before you last signed in, or the browser blocks "
        "cookies. Go back, copy what you typed, reload the page and send it again."
    )
    return error_page(request, 403, _("The form is out of date"), advice)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if typed := typed_values(request):
        # The same words for a stranger, who must not learn whether the record exists.
        advice = _(
            "While the form was open, someone deleted the record or what it belongs to, or you "
            "ceased to be a member of its organisation."
        )
        return error_page(request, 404, _("The record is no longer there"), advice, typed=typed)
    advice = _(
        "The address may be mistyped, or the record was deleted or belongs to an organisation "
        "that you are not a member of."
    )
    return error_page(request, 404, _("There is no such page"), advice)


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    advice = _(
        "Try again in %(minutes)s min, or ask an administrator for a link to set a new password."
    ) % {"minutes": seconds // 60}
    response = error_page(request, 429, _("Too many attempts to sign in"), advice)
    response["Retry-After"] = seconds
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    if is_lack_of_space(sys.exception()):
        advice = _(
            "What you saved earlier is safe, but nothing more can be saved until an administrator "
            "frees some space. After that, reload this page to send the form again."
        )
        return error_page(request, 507, _("The server's disk is full"), advice, bare=True)
    advice = _(
        "What you saved earlier is safe. Try again in a minute. If this happens again, tell your "
        "administrator the time: the cause is in the log."
    )
    return error_page(request, 500, _("Something went wrong"), advice, bare=True)
