"""The Report tab, and the pages of issued reports."""

import hashlib
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculations.method.results import SiteResult
from calculations.method.totals import known_sum

from ..access import get_record, signed_in
from ..differences import input_differences
from ..downloads import download
from ..exchange.refusal import RefusedError
from ..filings._recalculation import corrections_to
from ..filings.corrections import correction_notice
from ..filings.issuing import job_issuing, latest_report, request_issue
from ..forms.filings import IssueForm
from ..frozen import FrozenInputs
from ..jobs.requests import file_name_for
from ..models import IssuedReport, Role, Site
from .comparison import Masses, compare_totals, issued_masses, masses_of
from .findings import shown_findings
from .pages import chosen_year, render_page

_PER_PAGE = 50
_RECENT_JOBS = 5
_CORRECTED_RULES = "Уточнён расчёт выбросов"  # a reason is printed in the Russian report


def filing(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = signed_in(request), request.method == "POST"
    site = get_record(user, Site, pk, Role.ENGINEER if posted else Role.VIEWER)
    year = chosen_year(request, site)
    refusal = ""
    if posted:
        asked = IssueForm(request.POST)
        try:
            if asked.is_valid():
                return redirect(request_issue(user, site, year, **asked.cleaned_data))
            refusal = " ".join(str(error) for errors in asked.errors.values() for error in errors)
        except RefusedError as error:
            refusal = str(error)

    inputs = FrozenInputs.of(site, year=year)
    result = inputs.calculate(year)
    last = latest_report(site, year)
    revision = last.revision + 1 if last else 1
    corrected = bool(last and corrections_to(last))
    reason = request.POST.get("reason", _CORRECTED_RULES if corrected else "")
    shown = shown_findings(request, result.findings, pk, year)
    findings = Paginator(shown, _PER_PAGE).get_page(request.GET.get("findings"))
    context: dict[str, Any] = {
        "year": year,
        "form": IssueForm(
            initial={"revision": revision, "seen_sha256": inputs.sha256, "reason": reason}
        ),
        "refusal": refusal,
        "revision": revision,
        "error_count": len(result.errors),
        "findings": findings,
        "gaps": _gaps(result),
        "correction": correction_notice(site, result),
        "last": last,
        "corrected": corrected,
        "under_way": job_issuing(site, year),
        "reports": IssuedReport.objects.filter(site_uid=site.uid),
        "jobs": site.jobs.filter(issued_report=None).order_by("-pk")[:_RECENT_JOBS],
    }
    if last:
        context |= _changes(request, last, inputs, masses_of(result))
    return render_page(request, "filings/tab.html", site, context)


@require_safe
def issued_report(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_record(signed_in(request), IssuedReport, pk)
    inputs, masses = FrozenInputs.from_json(report.inputs), issued_masses(report)
    site = Site.objects.filter(uid=report.site_uid).first()
    revisions = IssuedReport.objects.filter(site_uid=report.site_uid, year=report.year)
    context: dict[str, Any] = {
        "report": report,
        "year": report.year,
        "edition": inputs.reference.edition,
        "totals": [(inputs.reference.substances[code], mass) for code, mass in masses.items()],
        "total_t_yr": known_sum(mass["t_yr"] for mass in masses.values()),
        "newer": revisions.filter(revision__gt=report.revision).first(),
        "last": report.previous(),
        "corrected": Paginator(corrections_to(report), _PER_PAGE).get_page(
            request.GET.get("corrected")
        ),
    }
    if context["last"]:
        context |= _changes(request, context["last"], inputs, masses)
    return render_page(request, "filings/issued.html", site or report.organisation, context)


@require_safe
@never_cache
def issued_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    report = get_record(signed_in(request), IssuedReport, pk)
    content = bytes(report.pdf.content)
    if hashlib.sha256(content).hexdigest() != report.pdf_id:
        raise RuntimeError(f"the PDF of issued report {pk} is damaged; restore it from a backup")
    name = file_name_for("issue", report.site_name, report.year, "pdf", "ru", report.revision)
    return download(content, name)


def _gaps(result: SiteResult) -> dict[str, int]:
    """What does not block issuing, but is printed as missing."""
    years = [year for engine in result.plant.engines for year in engine.years]
    worked = [record for record in years if record.year == result.year and record.fuel]
    reports = [report for report in result.plant.reports if report.year == result.year]
    return {
        "hours": sum(None in (record.hours, record.hours_per_day) for record in worked),
        "previous": not any(report.previous_inventory for report in reports),
    }


def _changes(
    request: HttpRequest, since: IssuedReport, inputs: FrozenInputs, masses: Masses
) -> dict[str, Any]:
    differences = input_differences(FrozenInputs.from_json(since.inputs), inputs, since.year)
    return {
        "differences": Paginator(differences, _PER_PAGE).get_page(request.GET.get("changes")),
        "comparison": compare_totals(issued_masses(since), masses, inputs.reference),
    }
