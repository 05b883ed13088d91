"""A report's details and its attachments."""

import re

from django.http import FileResponse, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from ..access import get_record, lock, signed_in
from ..forms._rows import RegimesForm, SeasonsForm
from ..forms.report_parts import AttachmentForm, ReportDetailsForm
from ..models import Attachment, FuelRecord, ReportDetails, Role, Site
from ._site_plan import delete_plan, edit_plan, plan_image  # noqa: F401 (released from here)
from ._uploads import content_of, delete_upload, uploaded_file
from .editing import edit_record, writing
from .pages import chosen_year, return_url

_MOST_NAME_CHARACTERS = 100
_ROWS_FORM = "paperwork/rows_form.html"


def _report_tab(site: Site) -> str:
    return reverse("filing", args=[site.pk])


def _cancel(request: HttpRequest, site: Site) -> dict[str, object]:
    return {"cancel_url": return_url(request, _report_tab(site))}


def report_details(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    year = chosen_year(request, site)
    title = gettext("Details of the report for %(year)s") % {"year": year}
    with writing(request):
        if request.method == "POST":  # before looking, or two people could each add the record
            lock(site)
        details = site.reports.filter(year=year).first() or ReportDetails(site=site, year=year)
        return edit_record(
            request, ReportDetailsForm, details, title, context=_cancel(request, site)
        )


def _edit_regimes(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), FuelRecord, pk, Role.ENGINEER)
    facts = {"number": record.engine.number, "year": record.year}
    title = gettext("Regimes of engine %(number)s in %(year)s") % facts
    return edit_record(request, RegimesForm, record, title, template=_ROWS_FORM)


def _edit_seasons(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    title = gettext("Seasons of work")
    return edit_record(
        request,
        SeasonsForm,
        site,
        title,
        template=_ROWS_FORM,
        context=_cancel(request, site),
        after_save=_report_tab,
    )


def add_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    title, context = gettext("New attachment"), _cancel(request, site)
    return edit_record(request, AttachmentForm, Attachment(site=site), title, context=context)


def edit_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    attachment = get_record(signed_in(request), Attachment, pk, Role.ENGINEER)
    return edit_record(request, AttachmentForm, attachment, attachment.title)


def delete_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    return delete_upload(request, get_record(signed_in(request), Attachment, pk, Role.ENGINEER))


@require_safe
def download_attachment(request: HttpRequest, pk: int) -> FileResponse:
    attachment = get_record(signed_in(request), Attachment, pk)
    name = re.sub(r'[\\/:*?"<>|]', "_", attachment.title)[:_MOST_NAME_CHARACTERS]
    return uploaded_file(
        content_of(attachment), f"{name}.pdf", "application/pdf", as_attachment=True
    )
