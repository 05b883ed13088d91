"""A year's results and its draft report."""

import datetime
from collections.abc import Callable
from typing import Annotated, Any, Literal

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import Query, Router, Status

from .._document_kinds import KINDS_BY_COMMAND
from ..access import get_record, signed_in
from ..downloads import download
from ..exchange.refusal import RefusedError
from ..exchange.results_json import results_document
from ..jobs.failures import failure_text
from ..jobs.requests import request_document
from ..models import Job, Site
from ..reports.writers import CONTENT_TYPES
from ..rules import Problem
from ..rules.fields import not_one_of
from ..snapshot import calculate_site
from .errors import ApiError
from .plant import Year
from .schemas import REFUSALS, Errors, Progress

router = Router(tags=["Results"])

_RETRY_AFTER_S = 2
_FAILURE_TOLD_FOR = datetime.timedelta(hours=1)
_FILE = {"schema": {"type": "string", "format": "binary"}}
_FILES = {"description": "The report", "content": dict.fromkeys(CONTENT_TYPES.values(), _FILE)}
_ANSWERS: dict[Any, Any] = {202: Progress, frozenset({429, 503}): Errors, **REFUSALS}
_Kind = Annotated[str, Query(description=", ".join(KINDS_BY_COMMAND))]


@router.get("/sites/{int:pk}/results/{int:year}", response={200: dict[str, Any], **REFUSALS})
def read_results(request: HttpRequest, pk: int, year: Year) -> Any:
    """The same JSON as `calculate --json`: unrounded g/s and t/yr, and findings."""
    return results_document(calculate_site(get_record(signed_in(request), Site, pk), year))


@router.get(
    "/sites/{int:pk}/reports/{int:year}",
    response=_ANSWERS,
    openapi_extra={"responses": {200: _FILES}},
)
def fetch_report(
    request: HttpRequest,
    response: HttpResponse,
    pk: int,
    year: Year,
    format: Literal["pdf", "docx", "xlsx"] = "pdf",
    language: Literal["ru", "en"] = "ru",
    kind: _Kind = "inventory",
) -> Any:
    """The draft report, or another `kind` of document.

    While it is being made the answer is 202: ask again after Retry-After.
    """
    user = signed_in(request)
    site = get_record(user, Site, pk)
    if kind not in KINDS_BY_COMMAND:
        raise ApiError(422, [Problem("kind", not_one_of(kind, KINDS_BY_COMMAND))])
    key = KINDS_BY_COMMAND[kind]
    return _file_of(lambda: request_document(user, key, site, year, format, language), response)


def _file_of(ask: Callable[[], Job], response: HttpResponse) -> Any:
    try:
        job = ask()
    except RefusedError as error:
        raise ApiError(429, error.messages[0]) from None
    if job.state == "done":
        return download(bytes(job.content or b""), job.file_name)
    # Asking again after a failure starts a new job, so the failure must be looked up.
    recent = Job.objects.filter(created__gt=timezone.now() - _FAILURE_TOLD_FOR)
    if failed := recent.filter(
        organisation=job.organisation, fingerprint=job.fingerprint, state="failed"
    ).last():
        raise ApiError(503, failure_text(failed.failure))
    response["Retry-After"] = str(_RETRY_AFTER_S)
    return Status(202, job)
