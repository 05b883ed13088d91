"""Asking for a document, watching it being made, and fetching it."""

from django.apps import apps
from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from .._document_kinds import DOCUMENT_KINDS
from ..access import get_record, signed_in
from ..downloads import download
from ..exchange.refusal import RefusedError
from ..jobs.failures import failure_text
from ..jobs.queue import SILENCE_BEFORE_RETRY
from ..jobs.requests import FORMATS, request_document
from ..models import Job, Site
from .pages import chosen_year, render_page


@require_POST
def make_document(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    if kind not in FORMATS:
        raise Http404
    user = signed_in(request)
    record = get_record(user, apps.get_model("inventory", DOCUMENT_KINDS[kind].subject), pk)
    file_format, _, language = request.POST.get("document", "pdf:ru").partition(":")
    if file_format not in FORMATS[kind] or language not in dict(settings.LANGUAGES):
        raise Http404
    year = chosen_year(request, record) if isinstance(record, Site) else 0
    try:
        job = request_document(user, kind, record, year, file_format, language)
    except RefusedError as error:
        messages.error(request, str(error))
        return redirect(record)
    return redirect("job-file" if job.state == "done" else "job", job.pk)


@require_safe
@never_cache
def job(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Job, pk)
    if record.issued_report:
        return redirect(record.issued_report)
    context = {
        "job": record,
        "year": record.year,
        "status": _status_text(record),
        "failure": failure_text(record.failure),
        "back": _origin(record),
    }
    return render_page(request, "jobs/page.html", record.site or record.organisation, context)


@require_safe
@never_cache
def job_status(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Job, pk)
    return JsonResponse(
        {"state": record.state, "percent": record.percent, "text": _status_text(record)}
    )


@require_safe
@never_cache
def job_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    record = get_record(signed_in(request), Job, pk)
    if record.content is None:
        return redirect(record)
    return download(bytes(record.content), record.file_name)


def _origin(job: Job) -> str:
    kind = DOCUMENT_KINDS[job.kind]
    if kind.subject_option:
        page = reverse(kind.page, args=[job.options[kind.subject_option]])
        return f"{page}?year={job.year}" if kind.subject == "Organisation" else page
    return f"{reverse(kind.page, args=[job.site_id])}?year={job.year}"


def _status_text(job: Job) -> str:
    if job.state == "running":
        if job.attempts > 1:
            return gettext("The work was interrupted and has started again.")
        if job.kind in ("isolines", "dispersion"):
            return gettext("Calculating the concentrations…")
        return gettext("Laying out the pages…")
    if job.state != "waiting":
        return ""
    overdue = timezone.now() - job.heartbeat > SILENCE_BEFORE_RETRY
    if overdue and not Job.objects.filter(state="running").exists():
        return gettext("No worker has taken the job. Ask the administrator whether one is running.")
    return gettext("Waiting for its turn…")
