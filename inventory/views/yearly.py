"""A year's returns: the 2-ТП worksheet, the fee estimate and the permitted amounts behind it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext

from calculations.method.fees import estimate_fee, project_fee
from calculations.method.form_2tp import form_2tp
from calculations.method.results import SiteResult

from ..access import get_record, signed_in
from ..forms.substance_grids import PermitsGrid
from ..models import Role, Site
from ..reports import fee as fee_content
from ..reports import form_2tp as form_content
from ..reports.yearly import missing_figures
from ..snapshot import calculate_site
from .findings import doubts
from .pages import chosen_year, render_page
from .substance_grids import edit_grid


def worksheet(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    result = calculate_site(site, chosen_year(request, site))
    form = form_2tp(result)
    page = {
        "year": result.year,
        **_findings(request, pk, result),
        "required": form.required,
        "obligation": form_content.obligation(form, result),
        "tables": [form_content.section_1(form, result), form_content.section_2(form, result)],
        "provenance": form_content.provenance(),
    }
    return render_page(request, "paperwork/form_2tp.html", site, page)


def fee(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    result = calculate_site(site, chosen_year(request, site))
    estimate, projection = estimate_fee(result), project_fee(result)
    page = {
        "year": result.year,
        **_findings(request, pk, result),
        "gaps": fee_content.gaps(estimate),
        "lacks_rates": any(line.lacking == "no-rate" for line in estimate.lines),
        "fee_table": fee_content.fee_table(estimate, result),
        "total": fee_content.roubles(estimate.total_rub).text if estimate.complete else "",
        "working_table": fee_content.working_table(estimate, result),
        "projection_table": fee_content.projection_table(projection, result),
        "chart": fee_content.projection_chart(projection),
    }
    return render_page(request, "paperwork/fee.html", site, page)


def permits(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    year = chosen_year(request, site)
    return edit_grid(
        request,
        site,
        lambda data: PermitsGrid(data, site, year),
        reverse("fee", args=[site.pk]),
        "paperwork/permits_grid.html",
        {"title": gettext("Permitted emissions"), "year": year},
    )


def _findings(request: HttpRequest, site_id: int, result: SiteResult) -> dict[str, Any]:
    warnings = (finding for finding in result.annual_findings if finding.level == "warning")
    return {"missing": missing_figures(result), **doubts(request, warnings, site_id, result.year)}
