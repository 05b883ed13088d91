"""An engine's page: its figures, their working, and its records."""

from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from calculations.method.corrections import change_pct
from calculations.method.engine import calculate_engine
from calculations.method.results import EngineResult, SiteResult

from ..access import get_record, signed_in
from ..frozen import FrozenInputs
from ..models import Engine
from ..wording import working
from .findings import shown_findings
from .pages import chosen_year, record_facts, render_page


@require_safe
def engine(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), Engine, pk)
    year = chosen_year(request, record.site)
    site = FrozenInputs.of(record.site, record, year).calculate(year)
    [frozen] = site.plant.engines
    own_findings = (finding for finding in site.findings if finding.engine)
    context: dict[str, Any] = {
        "engine": record,
        "year": year,
        "edition": site.reference.edition,
        "facts": record_facts(record),
        "fuel_records": frozen.years[::-1],
        "has_load_hours": any(each.load_hours for each in frozen.years),
        "has_other_sites": record.site.organisation.sites.count() > 1,
        "overhauls": record.overhauls.all(),
        "findings": shown_findings(request, own_findings, record.site_id, year),
    }
    for result in site.engines:  # none in a year when it is out of service
        context |= {
            "result": result,
            "steps": working.engine_steps(result, site),
            "rows": _rows(result, site),
            "tested": any(method.tested for method in result.methods.values()),
        }
    return render_page(request, "engines/page.html", record, context)


def _rows(result: EngineResult, site: SiteResult) -> list[dict[str, Any]]:
    untested = replace(result.engine, tests=())
    by_tables = calculate_engine(untested, site.plant.site, site.reference, site.year).substances
    rows = []
    for code, emission in result.substances.items():
        shown = working.substance_working(result, code, site)
        rows.append(
            {
                "substance": site.reference.substances[code],
                "emission": emission,
                "method": working.method_name(result.methods[shown.pollutant], result),
                "working": shown,
                "steps": [
                    *working.pollutant_steps(result, shown.pollutant),
                    *working.split_steps(code, site),
                ],
                "by_tables": by_tables[code],
                "g_s_change": change_pct(by_tables[code].g_s, emission.g_s),
                "t_yr_change": change_pct(by_tables[code].t_yr, emission.t_yr),
            }
        )
    return rows
