"""A site's yearly forms: 2-ТП, the fee, the ПЭК tables and the ДВОС."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext

from calculations.method._control import controlled, declared
from calculations.method._declaration import SiteFee
from calculations.method._usage import usage
from calculations.method.fees import Fee, _rub_with_no_permit, estimate_fee, project_fee
from calculations.models import Mark

from .._yearly.filed import filings
from .._yearly.papers import Control, Impact, Paper, Statistics, declarations
from .._yearly.sites import load_site
from ..access import get_record, signed_in
from ..models import Site
from ..reports import _control, _declaration, _fee_section, _fee_summary
from ..reports import fee as fee_content
from ..reports import form_2tp as form_content
from ..reports._usage import usage_warning
from ..reports.yearly import missing_figures
from ._permits import permits
from .findings import doubts
from .pages import chosen_year, render_page

__all__ = ["fee", "permits", "worksheet"]

_SOURCES_PER_PAGE = 10
_ROWS_PER_PAGE = 100
_MOST_WARNINGS = 5


def _open(request: HttpRequest, pk: int, *, with_previous: bool = False) -> tuple[Site, SiteFee]:
    site = get_record(signed_in(request), Site, pk)
    return site, load_site(site, chosen_year(request, site), with_previous=with_previous)


def _render(
    request: HttpRequest,
    template: str,
    site: Site,
    figures: SiteFee,
    papers: Sequence[Paper],
    page: dict[str, Any],
) -> HttpResponse:
    result = figures.result
    warnings = (finding for finding in result.annual_findings if finding.level == "warning")
    found = filings(site.organisation_id, result.year, papers, is_whole=False)
    shared = {
        "year": result.year,
        "missing": missing_figures(result),
        "filing": found[0] if found else None,
        **doubts(request, warnings, site.pk, result.year),
    }
    return render_page(request, f"paperwork/{template}.html", site, shared | page)


def _page(request: HttpRequest, rows: Sequence[Any], size: int) -> Page:
    return Paginator(rows, size).get_page(request.GET.get("rows"))


def worksheet(request: HttpRequest, pk: int) -> HttpResponse:
    site, figures = _open(request, pk)
    paper, result = Statistics(str(site.uid), {str(site.uid): figures}), figures.result
    page = {
        "required": paper.form.required,
        "obligation": form_content.obligation(paper.form, result),
        "tables": form_content._sections(paper.form, result),
        "to_check": form_content._unknown_uses(result),
        "has_measures": not form_content._is_sole_trader(result),
        "provenance": form_content.provenance(),
    }
    return _render(request, "form_2tp", site, figures, [paper], page)


def fee(request: HttpRequest, pk: int) -> HttpResponse:
    site, figures = _open(request, pk, with_previous=True)
    result = figures.result
    estimate, projection = estimate_fee(result), project_fee(result)
    blocks = _page(request, _fee_section.blocks_of(figures), _SOURCES_PER_PAGE)
    at_risk = [used for used in usage(figures) if used.will_pass and used.extra_rub != 0]
    papers = declarations({str(site.uid): figures})
    page = {
        "gaps": fee_content.gaps(estimate),
        "lacks_rates": any(line.lacking == "no-rate" for line in estimate.lines),
        "total": fee_content.roubles(estimate.total_rub).text if estimate.complete else "",
        "category_rule": _fee_section._category_rule(figures.tariff),
        "no_permit": list(_no_permit(figures, estimate)),
        "at_risk": [usage_warning(used, figures) for used in at_risk[:_MOST_WARNINGS]],
        "more_at_risk": len(at_risk[_MOST_WARNINGS:]),
        "region": papers[0].subject if papers else "",
        "fee_table": fee_content.fee_table(estimate, result),
        "rows": blocks,
        "section_1": _fee_section.section_1(figures, list(blocks)),
        "tables": [*_fee_summary.summary_tables([figures]), _fee_summary.advances_table([figures])],
        "to_check": _declaration.unentered_advances(figures),
        "projection_table": fee_content.projection_table(projection, result),
        "chart": fee_content.projection_chart(projection),
        "origins": dict.fromkeys(
            f"{line.rate.source or gettext('not given')} ({Mark(line.rate.mark).label})"
            for line in estimate.lines
            if line.rate
        ),
    }
    return _render(request, "fee", site, figures, papers, page)


def _no_permit(figures: SiteFee, estimate: Fee) -> Iterator[str]:
    """What the kind assumption about substances with no permit is worth."""
    codes = figures.unpermitted_codes
    if expired := [code for code in codes if code in figures.permits.expired_codes]:
        yield gettext("The permit has run out for: %(codes)s.") % {"codes": ", ".join(expired)}
    if codes:
        yield from _declaration.no_permit(figures)
        if estimate.complete and (rub := _rub_with_no_permit(estimate, figures.result)) is not None:
            text = gettext("If there really is none, the fee is %(rub)s roubles.")
            yield text % {"rub": fee_content.roubles(rub).text}


def _pek(request: HttpRequest, pk: int) -> HttpResponse:
    site, figures = _open(request, pk)
    paper = Control(str(site.uid), {str(site.uid): figures})
    rows = _page(request, list(controlled(figures)), _ROWS_PER_PAGE)
    page = {
        "kind": "pek",
        "tab": gettext("PEK"),
        "title": _control.pek_title(figures.result.year),
        "duty": _control.pek_duty(figures.result),
        "gaps": [text for text in paper.lacking() if text not in missing_figures(figures.result)],
        "rows": rows,
        "tables": _control.pek_tables(figures, list(rows), rows.start_index()),
        "provenance": gettext(
            "The tables follow a copy of order 173. Compare table 2.1 with the site's own "
            "schedule of control. Table 2.2 takes each source's calculated or measured peak "
            "as one check in the year. Who must file, and the date of 25 March, are from "
            "secondary sources."
        ),
    }
    return _render(request, "control", site, figures, [paper], page)


def _dvos(request: HttpRequest, pk: int) -> HttpResponse:
    site, figures = _open(request, pk)
    rows = _page(request, list(declared(figures)), _ROWS_PER_PAGE)
    page = {
        "kind": "dvos",
        "tab": gettext("DVOS"),
        "title": _control.dvos_title(figures.result.year),
        "duty": _control.dvos_duty(figures.result),
        "rows": rows,
        "tables": [_control.dvos_table(figures, list(rows), rows.start_index())],
        "provenance": gettext(
            "The table follows a copy of order 117. That only category II sites file it is "
            "from secondary sources."
        ),
    }
    paper = Impact(str(site.uid), {str(site.uid): figures})
    return _render(request, "control", site, figures, [paper], page)
