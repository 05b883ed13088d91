"""A report's details, its attachments and the site plan."""

import io
import re

from django.http import FileResponse, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from ..access import get_record, lock, signed_in
from ..forms.report_parts import AttachmentForm, ReportDetailsForm, SitePlanForm
from ..models import Attachment, ReportDetails, Role, Site, SitePlan, StoredFile
from ..reports.content.site_map import map_blocks
from ..reports.document import Drawing
from ..snapshot import calculate_site
from .editing import delete_record, edit_record, writing
from .pages import chosen_year, return_url

_PNG_SIGNATURE = b"\x89PNG"
_MOST_NAME_CHARACTERS = 100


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


def add_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    title, context = gettext("New attachment"), _cancel(request, site)
    return edit_record(request, AttachmentForm, Attachment(site=site), title, context=context)


def edit_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    attachment = get_record(signed_in(request), Attachment, pk, Role.ENGINEER)
    return edit_record(request, AttachmentForm, attachment, attachment.title)


def delete_attachment(request: HttpRequest, pk: int) -> HttpResponse:
    return _delete(request, get_record(signed_in(request), Attachment, pk, Role.ENGINEER))


@require_safe
def download_attachment(request: HttpRequest, pk: int) -> FileResponse:
    attachment = get_record(signed_in(request), Attachment, pk)
    name = re.sub(r'[\\/:*?"<>|]', "_", attachment.title)[:_MOST_NAME_CHARACTERS]
    return _uploaded(_content(attachment), f"{name}.pdf", "application/pdf", as_attachment=True)


def edit_plan(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    with writing(request):
        if request.method == "POST":
            lock(site)
        return edit_record(
            request,
            SitePlanForm,
            SitePlan.objects.filter(site=site).first() or SitePlan(site=site),
            gettext("Site plan under the map"),
            template="paperwork/plan_form.html",
            context=_cancel(request, site) | {"draw_map": lambda: _map(request, site)},
            after_save=lambda plan: request.path,  # to see whether the sources fit the plan
        )


def _map(request: HttpRequest, site: Site) -> Drawing | None:
    result = calculate_site(site, chosen_year(request, site))
    files = StoredFile.read([result.plant.plan.file] if result.plant.plan else [])
    return next((block for block in map_blocks(result, files) if isinstance(block, Drawing)), None)


def delete_plan(request: HttpRequest, pk: int) -> HttpResponse:
    return _delete(request, get_record(signed_in(request), SitePlan, pk, Role.ENGINEER))


@require_safe
def plan_image(request: HttpRequest, pk: int) -> FileResponse:
    content = _content(get_record(signed_in(request), SitePlan, pk))
    kind = "png" if content.startswith(_PNG_SIGNATURE) else "jpeg"
    return _uploaded(content, f"plan.{kind}", f"image/{kind}", as_attachment=False)


def _delete(request: HttpRequest, record: Attachment | SitePlan) -> HttpResponse:
    kept = gettext("Reports that are already issued keep their copy.")
    return delete_record(request, record, consequences=[kept], back=_report_tab(record.site))


def _content(record: Attachment | SitePlan) -> bytes:
    return StoredFile.read([record.file_id])[record.file_id]


def _uploaded(content: bytes, name: str, content_type: str, *, as_attachment: bool) -> FileResponse:
    """A user's file must neither run as a page of this site nor stay in a shared cache."""
    return FileResponse(
        io.BytesIO(content),
        as_attachment=as_attachment,
        filename=name,
        content_type=content_type,
        headers={
            "Cache-Control": "private, no-store",
            "Content-Security-Policy": "default-src 'none'; sandbox",
            "X-Content-Type-Options": "nosniff",
        },
    )
