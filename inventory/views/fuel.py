from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculations.method.plant import number_order

from .._yearly.filed import YearOfSites
from ..access import get_record, lock, signed_in
from ..forms._month_grid import SPANS, MonthGridForm
from ..forms.fuel import FuelRecordForm
from ..forms.fuel_grid import FuelGridForm
from ..models import Engine, FuelRecord, Organisation, Role, Site
from .editing import copy_of, delete_record, edit_record, writing
from .home import year_for
from .pages import chosen_year, go_back, render_page, year_choices

_MOST_ROWS = 1000  # on a page of an organisation's grid, unless one site has more
_VIEWS = (
    ("", "fuel", _("For the year")),
    ("month", "fuel", _("By month")),
    ("quarter", "fuel", _("By quarter")),
    ("month", "hours", _("Hours by month")),
    ("quarter", "hours", _("Hours by quarter")),
)


def fuel_grid(request: HttpRequest, pk: int) -> HttpResponse:
    role = Role.ENGINEER if request.method == "POST" else Role.VIEWER
    site = get_record(signed_in(request), Site, pk, role)
    return _grid(request, site, [site], "engines/fuel_grid.html", chosen_year(request, site), {})


def _organisation_grid(request: HttpRequest, pk: int) -> HttpResponse:
    role = Role.ENGINEER if request.method == "POST" else Role.VIEWER
    record = get_record(signed_in(request), Organisation, pk, role)
    year = year_for(request, record.sites.all())
    sites = sorted(
        record.sites.annotate(size=Count("engines")), key=lambda s: (number_order(s.name), s.pk)
    )
    pages, room = list[list[Site]](), 0
    for site in sites:
        if site.size > room or not pages:
            pages, room = [*pages, []], _MOST_ROWS
        pages[-1].append(site)
        room -= site.size
    page = Paginator(pages or [[]], 1).get_page(request.GET.get("page"))
    shown = page[0]
    if request.method == "POST":  # the pages may have shifted since this one was opened
        posted = {name.partition(".")[0] for name in request.POST}
        engines = Engine.objects.filter(site__organisation=record).values_list("pk", "site")
        ids = {site_id for engine_id, site_id in engines if str(engine_id) in posted}
        shown = [site for site in sites if site.pk in ids]
    context = {"organisation": record, "years": year_choices(year), "page": page}
    return _grid(request, record, shown, "organisations/fuel.html", year, context)


def _kept_by(sites: Sequence[Site], year: int) -> str:
    """The periods that all the year's fuel is kept in or, with none yet, the year before's."""
    records = FuelRecord.objects.filter(engine__site__in=sites, year__in=(year, year - 1))
    rows = list(records.values_list("year", "periods"))
    latest = max((each for each, _ in rows), default=None)
    kept = [periods for each, periods in rows if each == latest]
    spans = {(p["from_month"], p["to_month"]) for periods in kept for p in periods}
    fitting = (by for by, own in SPANS.items() if spans and all(kept) and spans <= set(own))
    return next(fitting, "")


def _grid(
    request: HttpRequest,
    record: Site | Organisation,
    sites: Sequence[Site],
    template: str,
    year: int,
    more: Mapping[str, Any],
) -> HttpResponse:
    by = request.GET.get("by", "" if request.method == "POST" else _kept_by(sites, year))
    by = by if by in SPANS else ""
    amount = "hours" if request.GET.get("of") == "hours" else "fuel"
    data = request.POST if request.method == "POST" else None
    with writing(request):
        for site in sorted(sites, key=lambda site: site.pk) if data is not None else ():
            lock(site)
        form = (
            MonthGridForm(sites, year, by, amount, data) if by else FuelGridForm(sites, year, data)
        )
        if form.is_valid():
            count = form.save(signed_in(request))
            saved = gettext("Saved. Records changed: %(count)s.") % {"count": count}
            messages.success(request, saved)
            if count:
                edited = YearOfSites(sites[0].organisation_id, [s.pk for s in sites], year)
                if notice := edited.amendment_notice():
                    messages.warning(request, notice)
            return go_back(request, f"{record.get_absolute_url()}?year={year}")
    context = {"form": form, "year": year, "by": by, "amount": amount, "views": _VIEWS, **more}
    return render_page(request, template, record, context)


def add_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    engine = get_record(signed_in(request), Engine, pk, Role.ENGINEER)
    year = _first_free_year(engine, chosen_year(request, engine.site))
    return _fuel_form(request, FuelRecord(engine=engine, year=year))


def edit_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    return _fuel_form(request, get_record(signed_in(request), FuelRecord, pk, Role.ENGINEER))


def copy_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_record(signed_in(request), FuelRecord, pk, Role.ENGINEER)
    year = _first_free_year(record.engine, record.year)
    return _fuel_form(request, copy_of(record, year=year, fuel_before_overhaul=None, periods=[]))


def delete_fuel(request: HttpRequest, pk: int) -> HttpResponse:
    return delete_record(request, get_record(signed_in(request), FuelRecord, pk, Role.ENGINEER))


def _first_free_year(engine: Engine, year: int) -> int:
    taken = set(engine.years.values_list("year", flat=True))
    while year in taken:
        year += 1
    return year


def _fuel_form(request: HttpRequest, record: FuelRecord) -> HttpResponse:
    return edit_record(
        request,
        FuelRecordForm,
        record,
        gettext("Fuel in the year"),
        template="engines/fuel_form.html",
        after_save=lambda saved: f"{saved.get_absolute_url()}?year={saved.year}",
    )
