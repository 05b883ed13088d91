"""An organisation's declarations and payments, and the download of all its forms."""

from collections.abc import Callable, Sequence

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from .._document_kinds import DOCUMENT_KINDS
from .._yearly.filed import filings
from ..access import get_record, signed_in
from ..exchange.refusal import RefusedError
from ..forms._yearly import FeeSettingsForm, PaymentsGrid
from ..jobs._yearly_requests import find_declaration, request_declaration, request_everything
from ..models import Job, Organisation, Role
from ..reports import _declaration, _fee_section, _fee_summary
from .editing import edit_record, writing
from .home import year_for
from .pages import go_back, render_page, return_url, year_choices

_BLOCKS_PER_PAGE = 10


def asked_document(request: HttpRequest, formats: Sequence[str]) -> tuple[str, str]:
    file_format, _, language = request.POST.get("document", f"{formats[0]}:ru").partition(":")
    if file_format not in formats or language not in dict(settings.LANGUAGES):
        raise Http404
    return file_format, language


def follow(request: HttpRequest, ask: Callable[[], Job], back: str) -> HttpResponse:
    try:
        job = ask()
    except RefusedError as error:
        messages.error(request, str(error))
        return redirect(back)
    return redirect("job-file" if job.state == "done" else "job", job.pk)


@require_POST
def everything(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    record = get_record(user, Organisation, pk)
    year = year_for(request, record.sites.all())
    _, language = asked_document(request, ("zip",))
    back = f"{record.get_absolute_url()}?year={year}"
    return follow(request, lambda: request_everything(user, record, year, language), back)


def declaration(request: HttpRequest, pk: int, region: str) -> HttpResponse:
    user = signed_in(request)
    record = get_record(user, Organisation, pk)
    year = year_for(request, record.sites.all())
    back = f"{record.get_absolute_url()}?year={year}"
    paper = find_declaration(record, year, region)
    if paper is None:
        messages.info(
            request, gettext("No site of this region owes a fee for %(year)s.") % {"year": year}
        )
        return redirect(back)
    if request.method == "POST":
        asked = asked_document(request, DOCUMENT_KINDS["declaration"].formats)
        return follow(request, lambda: request_declaration(user, record, paper, *asked), back)
    sites = list(paper.sites.values())
    blocks = [(site, block) for site in sites for block in _fee_section.blocks_of(site)]
    rows = Paginator(blocks, _BLOCKS_PER_PAGE).get_page(request.GET.get("rows"))
    shown = {site: [block for own, block in rows if own is site] for site, _ in rows}
    context = {
        "organisation": record,
        "year": year,
        "years": year_choices(year),
        "paper": paper,
        "remarks": [*_declaration.gaps(sites), *_declaration.to_check(sites)],
        "filing": filings(pk, year, [paper])[0],
        "tables": [*_fee_summary.summary_tables(sites), _fee_summary.advances_table(sites)],
        "rows": rows,
        "sections": [_fee_section.section_1(site, own) for site, own in shown.items()],
    }
    return render_page(request, "organisations/declaration.html", record, context)


def payments(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = signed_in(request), request.method == "POST"
    record = get_record(user, Organisation, pk, Role.ENGINEER)
    year, back = year_for(request, record.sites.all()), reverse("organisation", args=[pk])
    with writing(request):
        sites = record.sites.order_by("pk")
        form = PaymentsGrid(
            request.POST if posted else None, sites.select_for_update() if posted else sites, year
        )
        if form.is_valid():
            form.save(user)
            messages.success(request, gettext("Saved."))
            return go_back(request, back)
    context = {
        "organisation": record,
        "form": form,
        "year": year,
        "cancel_url": return_url(request, back),
    }
    return render_page(request, "organisations/payments.html", record, context)


def fee_settings(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Organisation, pk, Role.ENGINEER)
    return edit_record(
        request, FeeSettingsForm, record, gettext("How the organisation pays the fee")
    )
