"""The site's page: a year's figures and findings."""

from collections.abc import Mapping
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.views.decorators.http import require_safe

from calculations.method.results import Emission
from calculations.method.totals import annual_total
from calculations.models import Edition

from .._checklist.review import acceptances, key_of
from ..access import get_record, signed_in
from ..filings.corrections import correction_notice
from ..filings.issuing import latest_report
from ..models import Site
from ..snapshot import calculate_site
from ..wording.figures import g_s, t_yr
from .findings import shown_findings
from .pages import chosen_year, render_page

_ROWS_PER_PAGE = 50
_FINDINGS_SHOWN = 12


@require_safe
def site(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, record)
    result = calculate_site(record, year)
    substances = result.reference.substances
    codes = [code for code, substance in substances.items() if substance.pollutant]
    engines = Paginator(result.engines, _ROWS_PER_PAGE).get_page(request.GET.get("engines"))
    stacks = Paginator(result.stacks, _ROWS_PER_PAGE).get_page(request.GET.get("stacks"))
    engine_rows = []
    for engine in engines:
        url = f"{reverse('engine', args=[engine.engine.id])}?year={year}"
        engine_rows.append((engine, url, _cells(engine.substances, codes, url)))
    reasons = acceptances(result)
    open_findings = [
        each
        for each in result.findings
        if each.level == "error" or not (reasons and key_of(each) in reasons)
    ]
    # What puts the tonnes beside them in doubt comes before the paperwork.
    open_findings.sort(key=lambda each: not each.bears_on_annual_masses)
    findings = shown_findings(request, open_findings, pk, year)
    context: dict[str, Any] = {
        "year": year,
        "result": result,
        "totals": [(substances[code], emission) for code, emission in result.totals.items()],
        "total_t_yr": annual_total(result.totals),
        "incomplete": not result.complete,
        "columns": [substances[code] for code in codes],
        "engines": engines,
        "engine_rows": engine_rows,
        "stacks": stacks,
        "stack_rows": [(stack, _cells(stack.substances, codes)) for stack in stacks],
        "others": [
            (o.source, [(substances[c], e) for c, e in o.substances.items()])
            for o in (*result.other_sources, *result.mobile_sources)
        ],
        "findings": findings[:_FINDINGS_SHOWN],
        "accepted": len(result.findings) - len(open_findings),
        "more_findings": max(len(findings) - _FINDINGS_SHOWN, 0),
        "issued": latest_report(record, year),
        "correction": correction_notice(record, result),
        "has_other_editions": Edition.objects.count() > 1,
    }
    return render_page(request, "sites/emissions.html", record, context)


def _cells(emissions: Mapping[str, Emission], codes: list[str], url: str = "") -> SafeString:
    """g/s over t/yr for each substance. A template loop would be most of the page's time."""
    figures = "{0}<br><span>{1}</span>"
    cell = f'<a href="{{2}}#working-{{3}}">{figures}</a>' if url else figures
    return format_html_join(
        "",
        f'<td class="num">{cell}</td>',
        ((g_s(emissions[code].g_s), t_yr(emissions[code].t_yr), url, code) for code in codes),
    )
