"""Tanks, boilers and vehicles, whose emissions are entered by year or, for a tank, calculated."""

from functools import partial
from itertools import groupby
from typing import Any

from django.db.models import Max, Prefetch
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method.plant import OtherSourceData, number_order
from calculations.method.results import SiteResult
from calculations.method.service import applies_in
from calculations.method.site import calculate
from calculations.method.totals import known_sum
from calculations.snapshot import load_reference

from ..access import get_record, signed_in
from ..forms._tanks import NEW_TANK, TANK_SECTIONS, PumpedGrid, TankForm
from ..forms.base import fields_of
from ..forms.other_sources import SECTIONS, OtherSourceForm, free_number
from ..forms.substance_grids import EmissionsGrid
from ..models import OtherSource, Role, Site, SourceEmission, Tank
from ..models.other_sources import KINDS
from ..records import freeze
from ..snapshot import load_plants
from ..wording.figures import MISSING, exact
from . import _tanks
from .editing import copy_of, delete_record, edit_record
from .findings import doubts
from .lists import listing
from .pages import chosen_year, render_page
from .substance_grids import edit_grid

_NO_ENGINE = -1
_SMALL_FLEET = 20


def _calculated(site: Site, year: int) -> SiteResult:
    """A large fleet would slow these pages for one check of a tank, which the site's page shows."""
    engine_id = _NO_ENGINE if site.engines.count() > _SMALL_FLEET else None
    plant = load_plants([site.pk], year=year, engine_id=engine_id)[site.pk]
    return calculate(plant, load_reference(plant.site.edition), year)


def other_sources(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, site)
    of_year = SourceEmission.objects.filter(year=year).select_related("substance")
    sources = site.other_sources.prefetch_related(Prefetch("emissions", of_year), "tank")
    result = _calculated(site, year)
    tanks = {other.source.id: other.tank for other in result.other_sources}

    def figures(source: OtherSource) -> list[dict[str, Any]]:
        if _tanks.tank_of(source):
            return _tanks.figures(tanks.get(source.pk), result.reference)
        return [
            {"substance": each.substance, "g_s": each.g_s, "t_yr": each.t_yr}
            for each in source.emissions.all()
        ]

    found = listing(
        request,
        sources,
        lambda source: f"{source} {source.workshop} {source.get_kind_display()}",
        {
            "number": lambda source: number_order(source.number),
            "t_yr": lambda source: known_sum(each["t_yr"] for each in figures(source)) or 0,
        },
    )
    rows = [(s, figures(s) if applies_in(freeze(s), year) else None) for s in found.page]
    own = (each for each in result.findings if isinstance(each.record, OtherSourceData))
    context = {"listing": found, "rows": rows, "year": year, **doubts(request, own, site.pk, year)}
    return render_page(request, "paperwork/other_sources.html", site, context)


def other_source(request: HttpRequest, pk: int) -> HttpResponse:
    source = get_record(signed_in(request), OtherSource, pk)
    year = chosen_year(request, source.site)
    emissions = source.emissions.select_related("substance").order_by("-year", "substance")
    by_year = {key: list(rows) for key, rows in groupby(emissions, lambda row: row.year)}
    frozen = freeze(source)
    page: dict[str, Any] = {
        "source": source,
        "year": year,
        "facts": _facts(source),
        "by_year": [(key, rows, applies_in(frozen, key)) for key, rows in by_year.items()],
        "in_service": applies_in(frozen, year),
        "lacks_year": year not in by_year,
    }
    result = _calculated(source.site, year)
    own = (
        f for f in result.findings if isinstance(f.record, OtherSourceData) and f.record.id == pk
    )
    page |= doubts(request, own, source.site_id, year)
    if tank := _tanks.tank_of(source):
        found = next((each.tank for each in result.other_sources if each.source.id == pk), None)
        page |= _tanks.page_of(tank, found, result.reference)
        filled = (fact for fact in page["facts"] if fact[1] != MISSING)
        page["facts"] = [*page.get("description", ()), *filled]
        return render_page(request, "paperwork/other_source_tank.html", source, page)
    return render_page(request, "paperwork/other_source.html", source, page)


def _facts(source: OtherSource) -> list[tuple[str, str]]:
    fields = {field.name: field for field in source._meta.fields}
    sections = TANK_SECTIONS if _tanks.tank_of(source) else SECTIONS
    shown = [name for name in fields_of(sections[source.kind]) if name in fields]
    values = {name: getattr(source, name) for name in shown if name not in ("number", "name")}
    return [
        (str(capfirst(fields[name].verbose_name)), v or MISSING if isinstance(v, str) else exact(v))
        for name, v in values.items()
    ]


def add(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    is_tank = "tank" in request.GET
    kind = _asked_kind(request, "unorganised" if is_tank else "organised", is_tank)
    source = OtherSource(site=site, kind=kind, number=free_number(site, kind))
    if is_tank:
        source = copy_of(source, site=site, name=gettext("Fuel tank"), **NEW_TANK)
        return _edit(request, source, gettext("New tank"), is_tank=True)
    return _edit(request, source, gettext("New source"), after_save=_on_to_figures)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    source = get_record(signed_in(request), OtherSource, pk, Role.ENGINEER)
    is_tank = bool(_tanks.tank_of(source)) or ("tank" in request.GET and source.kind != "mobile")
    title = gettext("Source %(number)s") % {"number": source.number}
    if is_tank and "entered" in request.GET:
        return _edit(request, source, title, after_save=_without_its_tank)
    return _edit(request, source, title, is_tank=is_tank)


def _without_its_tank(source: OtherSource) -> str:
    Tank.objects.filter(source=source).delete()
    return _on_to_figures(source)


def _on_to_figures(source: OtherSource) -> str:
    return reverse("other-source-emissions", args=[source.pk])


def copy(request: HttpRequest, pk: int) -> HttpResponse:
    original = get_record(signed_in(request), OtherSource, pk, Role.ENGINEER)
    tank = _tanks.tank_of(original)
    kind = _asked_kind(request, original.kind, bool(tank))
    number = free_number(original.site, kind, beside=original.number)
    if tank:
        source = copy_of(original, number=number, x_m=None, y_m=None, x2_m=None, y2_m=None)
        return _edit(request, source, gettext("New tank"), is_tank=True, like=tank)

    def copy_figures(saved: OtherSource) -> None:
        for emission in original.emissions.all():
            copy_of(emission, source=saved).save()

    title = gettext("Copy of source %(number)s, with its emissions") % {"number": original.number}
    return _edit(request, copy_of(original, number=number), title, after_save=copy_figures)


def _asked_kind(request: HttpRequest, default: str, is_tank: bool) -> str:
    kind = request.GET.get("kind", "")
    return kind if kind in (TANK_SECTIONS if is_tank else SECTIONS) else default


def _edit(
    request: HttpRequest,
    source: OtherSource,
    title: str,
    *,
    is_tank: bool = False,
    like: Tank | None = None,
    **options: Any,
) -> HttpResponse:
    kind = _asked_kind(request, source.kind, is_tank)
    form: Any = partial(OtherSourceForm, kind=kind)
    if is_tank:
        form = partial(TankForm, kind=kind, year=chosen_year(request, source.site), like=like)
    context = {
        "kinds": [each for each in KINDS if each[0] in TANK_SECTIONS or not is_tank],
        "kind_changes": bool(source.pk) and kind != source.kind,
        "is_tank": is_tank,
        "stops_being_tank": not is_tank and bool(source.pk and _tanks.tank_of(source)),
        "becomes_tank": is_tank and bool(source.pk) and source.emissions.exists(),
    }
    template = "paperwork/other_source_form.html"
    return edit_record(request, form, source, title, template=template, context=context, **options)


def delete(request: HttpRequest, pk: int) -> HttpResponse:
    source = get_record(signed_in(request), OtherSource, pk, Role.ENGINEER)
    advice = gettext(
        "It will also leave the drafts of earlier years. If it has only been taken out of "
        "service, enter its last year instead."
    )
    back = reverse("other-sources", args=[source.site_id])
    return delete_record(request, source, consequences=[advice], back=back)


def emissions(request: HttpRequest, pk: int) -> HttpResponse:
    source = get_record(signed_in(request), OtherSource, pk, Role.ENGINEER)
    year = chosen_year(request, source.site)
    if tank := _tanks.tank_of(source):
        return _pumped(request, tank, year)
    earlier = source.emissions.filter(year__lt=year).aggregate(year=Max("year"))["year"]
    copied = bool(earlier) and request.method != "POST" and "copy" in request.GET

    def make_grid(data: Any) -> EmissionsGrid:
        grid = EmissionsGrid(data, source, year)
        if copied:
            grid.offer(grid.cells_of(earlier))
        return grid

    page = {
        "title": gettext("Emissions of source %(number)s in %(year)s")
        % {"number": source.number, "year": year},
        "year": year,
        "earlier": earlier,
        "copied": copied,
        "in_service": applies_in(freeze(source), year),
    }
    back = f"{source.get_absolute_url()}?year={year}"
    return edit_grid(request, source, make_grid, back, "paperwork/emissions_grid.html", page)


def _pumped(request: HttpRequest, tank: Tank, year: int) -> HttpResponse:
    source = tank.source
    page = {
        "title": gettext("Tonnes pumped into %(source)s") % {"source": source},
        "year": year,
        "in_service": applies_in(freeze(source), year),
    }
    back = f"{source.get_absolute_url()}?year={year}"
    grid = partial(PumpedGrid, tank=tank, year=year)
    return edit_grid(request, source, grid, back, "paperwork/pumped_grid.html", page)
