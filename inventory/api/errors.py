"""Every refusal has one shape: {"errors": [{"field": …, "message": …}]}."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError

from calculations.snapshot import UnusableEditionError

from ..rules import Problem


class ApiError(Exception):
    def __init__(self, status: int, problems: str | Iterable[Problem]):
        super().__init__(status)
        self.status = status
        self.problems = [Problem("", problems)] if isinstance(problems, str) else list(problems)


def _as_api_error(error: object) -> ApiError:
    if isinstance(error, ApiError):
        return error
    if isinstance(error, ValidationError):
        return ApiError(422, (Problem(str(each["loc"][-1]), each["msg"]) for each in error.errors))
    if isinstance(error, AuthenticationError):
        return ApiError(401, gettext("Send a valid token as “Authorization: Bearer TOKEN”."))
    if isinstance(error, HttpError):
        return ApiError(error.status_code, str(error))
    if isinstance(error, PermissionDenied):
        return ApiError(403, gettext("Your role in this organisation does not allow changes."))
    if isinstance(error, RequestDataTooBig):
        return ApiError(413, gettext("The request is too large."))
    if isinstance(error, UnusableEditionError):
        return ApiError(409, str(error))
    return ApiError(404, gettext("There is no such record in your organisations."))


def _explaining_methods(view: Callable[..., Any]) -> Callable[..., HttpResponse]:
    """Ninja refuses a method in plain text, and asks no handler."""

    @wraps(view)
    def answer(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = view(request, *args, **kwargs)
        if response.status_code != 405:
            return response
        allowed = ", ".join(sorted(response["Allow"].split(", ")))
        message = gettext("This address takes only %(methods)s.") % {"methods": allowed}
        errors = [{"field": None, "message": message}]
        return JsonResponse({"errors": errors}, status=405, headers={"Allow": allowed})

    return answer


def handle_errors(api: NinjaAPI) -> None:
    def answer(request: HttpRequest, error: object) -> HttpResponse:
        refusal = _as_api_error(error)
        errors = [
            {"field": each.field or None, "message": each.message} for each in refusal.problems
        ]
        body: dict[str, Any] = {"errors": errors}
        if type(error) is HttpError:  # clients may have come to read Ninja's own key
            body["detail"] = str(error)
        response = api.create_response(request, body, status=refusal.status)
        if refusal.status == 401:
            response["WWW-Authenticate"] = "Bearer"
        return response

    for kind in (
        *(ApiError, ValidationError, AuthenticationError, PermissionDenied),
        *(RequestDataTooBig, UnusableEditionError, Http404, HttpError),
    ):
        api.add_exception_handler(kind, answer)
