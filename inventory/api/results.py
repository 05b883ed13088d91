"""A year's results and its draft report."""

import datetime
from typing import Any, Literal

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import Router, Status

from ..access import get_record, signed_in
from ..downloads import download
from ..exchange.refusal import RefusedError
from ..exchange.results_json import results_document
from ..jobs.failures import failure_text
from ..jobs.requests import request_document
from ..models import Job, Site
from ..reports.writers import CONTENT_TYPES
from ..snapshot import calculate_site
from .errors import ApiError
from .plant import Year
from .schemas import REFUSALS, Errors, Progress

router = Router(tags=["Results"])

_RETRY_AFTER_S = 2
_FAILURE_TOLD_FOR = datetime.timedelta(hours=1)
_FILE = {"schema": {"type": "string", "format": "binary"}}
_FILES = {"description": "The report", "content": dict.fromkeys(CONTENT_TYPES.values(), _FILE)}


@router.get("/sites/{int:pk}/results/{int:year}", response={200: dict[str, Any], **REFUSALS})
def read_results(request: HttpRequest, pk: int, year: Year) -> Any:
    """The same JSON as `calculate --json`: unrounded g/s and t/yr, and findings."""
    return results_document(calculate_site(get_record(signed_in(request), Site, pk), year))


@router.get(
    "/sites/{int:pk}/reports/{int:year}",
    response={202: Progress, frozenset({429, 503}): Errors, **REFUSALS},
    openapi_extra={"responses": {200: _FILES}},
)
def fetch_report(
    request: HttpRequest,
    response: HttpResponse,
    pk: int,
    year: Year,
    format: Literal["pdf", "docx", "xlsx"] = "pdf",
    language: Literal["ru", "en"] = "ru",
) -> Any:
    """The draft report. While it is being made the answer is 202: ask again after Retry-After."""
    user = signed_in(request)
    try:
        job = request_document(user, "report", get_record(user, Site, pk), year, format, language)
    except RefusedError as error:
        raise ApiError(429, error.messages[0]) from None
    if job.state == "done":
        return download(bytes(job.content or b""), job.file_name)
    # Asking again after a failure starts a new job, so the failure must be looked up.
    recent = Job.objects.filter(created__gt=timezone.now() - _FAILURE_TOLD_FOR)
    if failed := recent.filter(site=job.site, fingerprint=job.fingerprint, state="failed").last():
        raise ApiError(503, failure_text(failed.failure))
    response["Retry-After"] = str(_RETRY_AFTER_S)
    return Status(202, job)
