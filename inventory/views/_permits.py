"""A site's permits, how much of them is used, and the grids that the yearly forms need."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST, require_safe

from calculations.method._usage import usage
from calculations.method.plant import Plant, number_order
from calculations.snapshot import load_reference

from .._yearly.sites import load_site
from ..access import get_record, lock, signed_in
from ..exchange._permits import key_of, permits_of, replace_permits
from ..forms._permits import SourcePermitsGrid
from ..forms._yearly import CostsGrid, MeasuresGrid
from ..forms.substance_grids import PermitsGrid
from ..models import IssuedReport, Role, Site
from ..reports._usage import usage_table, usage_warning
from ..reports.yearly import missing_figures
from ..rules._yearly import source_numbers
from ..snapshot import load_plant
from .editing import writing
from .pages import chosen_year, go_back, render_page, return_url
from .substance_grids import edit_grid

_PER_PAGE = 200
_MOST_WARNINGS = 10


def _paged(request: HttpRequest, plant: Plant) -> Page:
    ordered = sorted(
        plant.permits, key=lambda p: (-p.from_year, number_order(p.source), p.substance)
    )
    return Paginator(ordered, _PER_PAGE).get_page(request.GET.get("page"))


def _inventory(site: Site, year: int) -> IssuedReport | None:
    """The latest up to the year, else the latest of all."""
    reports = IssuedReport.objects.filter(site_uid=site.uid)
    return reports.filter(year__lte=year).first() or reports.first()


@require_safe
def overview(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    figures = load_site(site, chosen_year(request, site))
    result, used = figures.result, usage(figures)
    at_risk = [each for each in used if each.will_pass]
    rows = Paginator(used, _PER_PAGE).get_page(request.GET.get("rows"))
    listed, in_force = _paged(request, result.plant), set(figures.permits)
    context = {
        "year": result.year,
        "missing": missing_figures(result) if result.plant.permits else [],
        "at_risk": [usage_warning(each, figures) for each in at_risk[:_MOST_WARNINGS]],
        "more_at_risk": len(at_risk[_MOST_WARNINGS:]),
        "rows": rows,
        "usage_table": usage_table(list(rows), figures) if used else None,
        "listed": listed,
        "permits": [(p, result.reference.substances[p.substance], p in in_force) for p in listed],
        "inventory": _inventory(site, result.year),
    }
    return render_page(request, "paperwork/permits.html", site, context)


def permits(request: HttpRequest, pk: int) -> HttpResponse:
    """Site-wide tonnes, with a column for each first year."""
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    year = chosen_year(request, site)
    return edit_grid(
        request,
        site,
        lambda data: PermitsGrid(data, site, year),
        reverse("site-permits", args=[site.pk]),
        "paperwork/permits_grid.html",
        {"title": gettext("Permitted emissions"), "year": year},
    )


def _edit(
    request: HttpRequest,
    pk: int,
    back_route: str,
    make: Callable[[Any, Site, int], dict[str, Any]],
) -> HttpResponse:
    """`make` gives the page's context with its `form`, and reads what is stored under the lock."""
    user, posted = signed_in(request), request.method == "POST"
    site = get_record(user, Site, pk, Role.ENGINEER)
    year, back = chosen_year(request, site), reverse(back_route, args=[pk])
    with writing(request):
        if posted:
            lock(site)
        context = make(request.POST if posted else None, site, year)
        if context["form"].is_valid():
            context["form"].save(site, user)
            messages.success(request, gettext("Saved."))
            return go_back(request, back)
    context |= {"year": year, "cancel_url": return_url(request, back)}
    return render_page(request, "paperwork/rows_grid.html", site, context)


def edit_permits(request: HttpRequest, pk: int) -> HttpResponse:
    def make(data: Any, site: Site, year: int) -> dict[str, Any]:
        plant = load_plant(site)
        page = _paged(request, plant)
        hint = gettext(
            "Give a substance by its code or name. With no source, an amount is the whole "
            "site's. With no first year, it holds from %(year)s. An amount holds until its "
            "last year, or until a later one replaces it. Empty a row to delete it."
        )
        return {
            "form": SourcePermitsGrid(data, plant, load_reference(), year, list(page)),
            "title": gettext("Permitted emissions"),
            "hint": hint % {"year": year},
            "page": page,
        }

    return _edit(request, pk, "site-permits", make)


def edit_measures(request: HttpRequest, pk: int) -> HttpResponse:
    def make(data: Any, site: Site, year: int) -> dict[str, Any]:
        return {
            "form": MeasuresGrid(data, site, year),
            "title": gettext("Measures to reduce emissions in %(year)s") % {"year": year},
            "hint": gettext(
                "Those due to be finished in the year, without measurements, tuning and "
                "paperwork (order 661, clause 21). Enter reductions without the minus sign. "
                "Empty a row to delete it."
            ),
        }

    return _edit(request, pk, "form-2tp", make)


def edit_costs(request: HttpRequest, pk: int) -> HttpResponse:
    def make(data: Any, site: Site, year: int) -> dict[str, Any]:
        return {
            "form": CostsGrid(data, site, year),
            "title": gettext("Costs to deduct from the fee of %(year)s") % {"year": year},
            "hint": gettext(
                "Documented costs of measures in the site's plan or programme, with any left "
                "over from earlier years. Each is deducted up to the fee for its substance "
                "(law 7-FZ, article 16.3, clauses 11 and 12). Give a substance by its code or "
                "name."
            ),
        }

    return _edit(request, pk, "fee", make)


@require_POST
def fill(request: HttpRequest, pk: int) -> HttpResponse:
    """Adds permits from the issued inventory, and changes none that is there."""
    user = signed_in(request)
    site = get_record(user, Site, pk, Role.ENGINEER)
    year = chosen_year(request, site)
    back = redirect(f"{reverse('site-permits', args=[pk])}?year={year}")
    report = _inventory(site, year)
    if report is None:
        messages.error(request, gettext("No inventory is issued for this site yet."))
        return back
    with transaction.atomic():
        lock(site)
        plant, substances = load_plant(site), load_reference().substances
        numbers, there = source_numbers(plant), set(map(key_of, plant.permits))
        offered = [each for each in permits_of(report, year) if each.substance in substances]
        new = [each for each in offered if each.source in numbers and key_of(each) not in there]
        replace_permits(site, (*plant.permits, *new), user)
    added = gettext(
        "Permitted amounts added from %(year)s on: %(count)s. Check them against the permit."
    )
    messages.success(request, added % {"year": year, "count": len(new)})
    if gone := sorted({each.source for each in offered} - numbers):
        text = gettext("These sources of the inventory are no longer on the site: %(numbers)s.")
        messages.warning(request, text % {"numbers": ", ".join(gone)})
    return back
