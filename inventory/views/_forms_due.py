"""Which of the year's forms one site must file, why, and by when."""

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from calculations.method._declaration import SiteFee

from .._yearly.filed import filings
from .._yearly.papers import TITLES, Statistics, papers_of
from .._yearly.sites import load_site
from ..access import get_record, signed_in
from ..models import Site
from ..reports import _control, _fee_section, form_2tp
from ..reports.fee import roubles
from ..reports.yearly import missing_figures
from .pages import chosen_year, render_page

_ROUTES = {"2tp": "form-2tp", "fee": "fee", "pek": "pek", "dvos": "dvos"}


@require_safe
def forms_due(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, site)
    figures = load_site(site, year)
    result = figures.result
    papers = papers_of({str(site.uid): figures})
    found = {f.paper.kind: f for f in filings(site.organisation_id, year, papers, is_whole=False)}
    statistics = found["2tp"].paper
    assert isinstance(statistics, Statistics)
    reasons = {
        "2tp": form_2tp.obligation(statistics.form, result),
        "fee": _fee_reason(figures, is_declared="fee" in found),
        "pek": _control.pek_duty(result),
        "dvos": _control.dvos_duty(result),
    }
    rows = [
        {"title": TITLES[kind], "route": route, "reason": reasons[kind], "filing": found.get(kind)}
        for kind, route in _ROUTES.items()
    ]
    context = {
        "year": year,
        "rows": rows,
        "today": timezone.localdate(),
        "missing": missing_figures(result),
        "has_sources": bool(result.stationary_sources or result.gaps),
        "is_any_needed": any(f.filed or f.is_owed for f in found.values()),
    }
    return render_page(request, "sites/forms_due.html", site, context)


def _fee_reason(figures: SiteFee, *, is_declared: bool) -> str:
    rule, rub = _fee_section._category_rule(figures.tariff), figures.summary.rows["040"]
    if not is_declared or rub is None:
        return rule
    amount = gettext("This site's fee is %(rub)s roubles.") % {"rub": roubles(rub).text}
    return f"{amount} {rule}".strip()
