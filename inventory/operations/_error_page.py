"""The page that says why a request failed, for views and for middleware alike."""

from collections.abc import Sequence

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


def error_page(
    request: HttpRequest,
    status: int,
    title: StrOrPromise,
    advice: StrOrPromise,
    *,
    bare: bool = False,
    typed: Sequence[tuple[str, str]] = (),
) -> HttpResponse:
    """A bare page uses neither the session nor the database, which may be what failed."""
    language = translation.get_language_from_request(request)
    with translation.override(language):
        if request.path_info.startswith("/api/") and not _wants_html(request):
            detail = f"{title}. {advice}"
            errors = [{"field": None, "message": detail}]
            return JsonResponse({"errors": errors, "detail": detail}, status=status)
        context = {
            "title": title,
            "advice": advice,
            "status": status,
            "bare": bare,
            "typed": typed,
            "LANGUAGE_CODE": language,
        }
        html = render_to_string("errors/page.html", context, None if bare else request)
    return HttpResponse(html, status=status)


def _wants_html(request: HttpRequest) -> bool:
    return "text/html" in request.headers.get("Accept", "")


def too_large(request: HttpRequest) -> HttpResponse:
    with translation.override(translation.get_language_from_request(request)):
        advice = _(
            "Nothing was saved. A file or a form may hold up to %(megabytes)s MB. "
            "Go back and send a smaller one."
        ) % {"megabytes": settings.MAX_UPLOAD_BYTES // 2**20}
    return error_page(request, 413, _("Too much was sent at once"), advice, bare=True)
