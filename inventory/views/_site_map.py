"""The map's page, what its script asks while one draws, and the map as it will be printed."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.views.decorators.http import require_POST, require_safe

from calculations.method._dated import as_in
from calculations.method.geometry import Placing, Point, as_floats, outlines
from calculations.method.plant import MapData, MapShapeData, Plant, SiteData
from calculations.method.surroundings import corners_of, distances_on, position_findings

from ..access import get_record, lock, signed_in
from ..forms._points import points_text
from ..forms._site_map import MapForm, ShapesForm
from ..models import Role, Site, SiteMap, StoredFile
from ..models.base import MOST_COORDINATE_M
from ..models.site_map import SHAPE_KINDS
from ..reports.content.site_map import map_blocks
from ..reports.document import Block, Drawing, Paragraph
from ..snapshot import calculate_site, load_plant
from ..wording._site_map import distance_text, shape_title
from ._past import Past
from .editing import writing
from .findings import shown_findings
from .pages import chosen_year, render_page, return_url


def site_map(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = signed_in(request), request.method == "POST"
    site = get_record(user, Site, pk, Role.ENGINEER if posted else Role.VIEWER)
    year = chosen_year(request, site)
    past = Past()
    with writing(request):
        if posted:
            lock(site)
        plant = load_plant(site)  # undated: saving a source as it was in a year would lose the rest
        form = MapForm(plant, year, request.POST if posted else None)
        if form.is_valid():
            with past.kept(request, [pk]):
                form.save(site, user)
            if not past.years:
                messages.success(request, gettext("Saved."))
                return redirect(return_url(request, request.path))
    shapes = form.shapes if posted else form.old_shapes
    sources = form.sources.values()
    findings = position_findings(plant.map, sources, form.reference)
    context = {
        "form": form,
        "year": year,
        "past": past,
        "findings": shown_findings(request, findings, pk, year),
        "stood_elsewhere": [
            s.number for s in sources if corners_of(as_in(s, year)) != corners_of(s)
        ],
        "kinds": SHAPE_KINDS,
        "state": _state(form, shapes) | {"plan": _plan(plant)},
        "plan": plant.plan,
        "stored": SiteMap.objects.filter(site=site).first(),
    }
    return render_page(request, "map/tab.html", site, context)


@require_POST
def check_map(request: HttpRequest, pk: int) -> JsonResponse:
    """Reads the posted shapes as saving would, and stores nothing."""
    site = get_record(signed_in(request), Site, pk, Role.ENGINEER)
    form = ShapesForm(Plant(site=SiteData(name=site.name)), request.POST)
    form.full_clean()
    return JsonResponse(_state(form, form.shapes))


def _state(form: ShapesForm, shapes: dict[str, MapShapeData]) -> dict[str, Any]:
    """For static/js/map/: each shape's lines and errors, and the distances."""
    drawn = MapData(shapes=tuple(shapes.values()))
    lines = defaultdict(list)
    for outline in outlines(drawn):
        lines[id(outline.shape)].append(outline.points)
    state: dict[str, dict[str, Any]] = {}
    for key in form.keys:
        points = form.points_of(key)  # also of a refused shape, to show where it crosses itself
        state[key] = {
            "lines": lines.get(id(shapes.get(key))) or ([_drawable(points)] if points else []),
            "swapped": None if points is None else points_text(points, not form.x_is_north),
            "errors": form.errors_of(key),
        }
    texts = [
        f"{capfirst(shape_title(each.shape))}: {distance_text(each)}."
        for each in distances_on(drawn, ())
    ]
    return {"shapes": state, "distances": texts}


def _drawable(points: Sequence[tuple[Decimal, Decimal]]) -> list[Point]:
    return [point for point in as_floats(points) if max(map(abs, point)) <= MOST_COORDINATE_M]


def _plan(plant: Plant) -> dict[str, Any] | None:
    if plant.plan is None:
        return None
    url = reverse("site-plan-image", args=[plant.plan.id])
    return {"url": url, **Placing.of(plant.plan)._asdict()}


@require_safe
def printed_map(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_record(signed_in(request), Site, pk)
    blocks = printed_blocks(site, chosen_year(request, site))
    return render_page(request, "map/printed.html", site, {"parts": blocks})


def printed_blocks(site: Site, year: int) -> list[Block]:
    result = calculate_site(site, year)
    files = StoredFile.read([result.plant.plan.file] if result.plant.plan else [])
    return [block for block in map_blocks(result, files) if isinstance(block, Drawing | Paragraph)]
