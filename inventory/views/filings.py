"""The Report tab, and the pages of issued reports."""

import hashlib
import json
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculations.method.totals import known_sum
from calculations.numbers import in_russian

from .._previous import previous_report, review_of
from ..access import get_record, signed_in
from ..differences import input_differences
from ..downloads import download
from ..exchange.refusal import RefusedError
from ..filings._recalculation import corrections_to
from ..filings.corrections import _notice_as_listed
from ..filings.issuing import job_issuing, latest_report, request_issue
from ..forms.filings import IssueForm
from ..frozen import FrozenInputs
from ..jobs.requests import file_name_for
from ..models import IssuedReport, Role, Site
from ._checklist import shown_review
from .comparison import Masses, compare_totals, issued_masses, masses_of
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
    standing = last or previous_report(site.uid, year)
    corrected = bool(standing and corrections_to(standing))
    reason = request.POST.get("reason", _CORRECTED_RULES if last and corrected else "")
    review = shown_review(request, review_of(site, result), pk, year)
    findings = Paginator(review["findings"], _PER_PAGE).get_page(request.GET.get("findings"))
    context: dict[str, Any] = {
        "year": year,
        "form": IssueForm(
            initial={"revision": revision, "seen_sha256": inputs.sha256, "reason": reason}
        ),
        "refusal": refusal,
        "memo_language": "ru" if in_russian() else "en",
        "revision": revision,
        "error_count": len(result.errors),
        "findings": findings,
        "clauses": review["clauses"],
        "unmet": sum(clause["state"] == "not-met" for clause in review["clauses"]),
        "standing": standing,
        "correction": _notice_as_listed(site, result),
        "last": last,
        "corrected": corrected,
        "under_way": job_issuing(site, year),
        "reports": IssuedReport.objects.filter(site_uid=site.uid),
        "jobs": site.jobs.filter(issued_report=None)
        .exclude(kind="isolines")
        .order_by("-pk")[:_RECENT_JOBS],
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
    review = _review_at_issuing(report)
    context: dict[str, Any] = {
        "report": report,
        "clauses": review["clauses"],
        "findings": Paginator(review["findings"], _PER_PAGE).get_page(request.GET.get("findings")),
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


def _review_at_issuing(report: IssuedReport) -> dict[str, Any]:
    """Release 1.0 kept the findings only, in Russian and with the results."""
    if report.review:
        review: dict[str, Any] = report.review["ru" if in_russian() else "en"]
        return review
    findings = json.loads(report.results).get("findings", ())
    return {"findings": [each | {"place": each["where"]} for each in findings], "clauses": []}


def _changes(
    request: HttpRequest, since: IssuedReport, inputs: FrozenInputs, masses: Masses
) -> dict[str, Any]:
    differences = input_differences(FrozenInputs.from_json(since.inputs), inputs, since.year)
    return {
        "differences": Paginator(differences, _PER_PAGE).get_page(request.GET.get("changes")),
        "comparison": compare_totals(issued_masses(since), masses, inputs.reference),
    }
