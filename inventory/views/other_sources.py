"""Tanks, boilers and vehicles, whose emissions are calculated elsewhere and entered by year."""

from functools import partial
from itertools import groupby
from typing import Any

from django.db.models import Max, Prefetch
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method.plant import number_order
from calculations.method.service import applies_in
from calculations.method.totals import known_sum

from ..access import get_record, signed_in
from ..forms.base import fields_of
from ..forms.other_sources import SECTIONS, OtherSourceForm, free_number
from ..forms.substance_grids import EmissionsGrid
from ..models import OtherSource, Role, Site, SourceEmission
from ..models.other_sources import KINDS
from ..records import freeze
from ..wording.figures import MISSING, exact
from .editing import copy_of, delete_record, edit_record
from .lists import listing
from .pages import chosen_year, render_page
from .substance_grids import edit_grid


def other_sources(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    year = chosen_year(request, site)
    of_year = SourceEmission.objects.filter(year=year).select_related("substance")
    sources = site.other_sources.prefetch_related(Prefetch("emissions", of_year))
    found = listing(
        request,
        sources,
        lambda source: f"{source} {source.workshop} {source.get_kind_display()}",
        {
            "number": lambda source: number_order(source.number),
            "t_yr": lambda source: known_sum(each.t_yr for each in source.emissions.all()) or 0,
        },
    )
    rows = [(source, applies_in(freeze(source), year)) for source in found.page]
    context = {"listing": found, "rows": rows, "year": year}
    return render_page(request, "paperwork/other_sources.html", site, context)


def other_source(request: HttpRequest, pk: int) -> HttpResponse:
    source = get_record(signed_in(request), OtherSource, pk)
    year = chosen_year(request, source.site)
    emissions = source.emissions.select_related("substance").order_by("-year", "substance")
    by_year = {key: list(rows) for key, rows in groupby(emissions, lambda row: row.year)}
    frozen = freeze(source)
    page = {
        "source": source,
        "year": year,
        "facts": _facts(source),
        "by_year": [(key, rows, applies_in(frozen, key)) for key, rows in by_year.items()],
        "in_service": applies_in(frozen, year),
        "lacks_year": year not in by_year,
    }
    return render_page(request, "paperwork/other_source.html", source, page)


def _facts(source: OtherSource) -> list[tuple[str, str]]:
    shown = fields_of(SECTIONS[source.kind])
    fields = {field.name: field for field in source._meta.fields}
    values = {name: getattr(source, name) for name in shown if name not in ("number", "name")}
    return [
        (str(capfirst(fields[name].verbose_name)), v or MISSING if isinstance(v, str) else exact(v))
        for name, v in values.items()
    ]


def add(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    kind = _asked_kind(request, "organised")
    source = OtherSource(site=site, kind=kind, number=free_number(site, kind))

    def on_to_figures(saved: OtherSource) -> str:
        return reverse("other-source-emissions", args=[saved.pk])

    return _edit(request, source, gettext("New source"), after_save=on_to_figures)


def edit(request: HttpRequest, pk: int) -> HttpResponse:
    source = get_record(signed_in(request), OtherSource, pk, Role.ENGINEER)
    return _edit(request, source, gettext("Source %(number)s") % {"number": source.number})


def copy(request: HttpRequest, pk: int) -> HttpResponse:
    original = get_record(signed_in(request), OtherSource, pk, Role.ENGINEER)
    number = free_number(original.site, _asked_kind(request, original.kind))

    def copy_figures(saved: OtherSource) -> None:
        for emission in original.emissions.all():
            copy_of(emission, source=saved).save()

    title = gettext("Copy of source %(number)s, with its emissions") % {"number": original.number}
    return _edit(request, copy_of(original, number=number), title, after_save=copy_figures)


def _asked_kind(request: HttpRequest, default: str) -> str:
    kind = request.GET.get("kind", "")
    return kind if kind in SECTIONS else default


def _edit(request: HttpRequest, source: OtherSource, title: str, **options: Any) -> HttpResponse:
    kind = _asked_kind(request, source.kind)
    return edit_record(
        request,
        partial(OtherSourceForm, kind=kind),
        source,
        title,
        template="paperwork/other_source_form.html",
        context={"kinds": KINDS, "kind_changes": bool(source.pk) and kind != source.kind},
        **options,
    )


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
