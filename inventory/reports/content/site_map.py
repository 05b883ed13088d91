"""Section 3: the site to scale, its surroundings, and enlargements where sources crowd.

Also what the map adds to section 1.
"""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method.geometry import outlines
from calculations.method.plant import MapData
from calculations.method.results import SiteResult
from calculations.method.surroundings import corners_of, distances

from ...wording._site_map import (
    axes,
    distance_text,
    metres,
    nearest_sentences,
    shape_title,
    system_line,
    zone_sentence,
)
from ..document import Block, Column, Drawing, Paragraph, Table
from .cells import some_of
from .map_drawing import DrawnMap, Marker, draw_map
from .map_plan import Plan

_ON_THE_SITE = ("boundary", "building", "parking")
_POINTS_IN_A_ROW = 40


def map_blocks(result: SiteResult, files: Mapping[str, bytes]) -> Iterator[Block]:
    markers, unplaced = _markers(result)
    site_map = result.plant.map or MapData()
    plan = Plan(result.plant.plan, files[result.plant.plan.file]) if result.plant.plan else None
    if not markers and not plan and not site_map.shapes:
        yield Paragraph(gettext("[The map cannot be drawn: no source has coordinates.]"))
        return
    yield from _explanation(site_map)
    if unplaced:
        text = gettext("[Not on the map, for want of coordinates: %(sources)s.]")
        yield Paragraph(text % {"sources": some_of(unplaced)})
    everything = [point for outline in outlines(site_map) for point in outline.points]
    own = [point for outline in outlines(site_map, *_ON_THE_SITE) for point in outline.points]
    whole = draw_map(
        markers,
        plan,
        whole_plan=not outlines(site_map, "boundary"),
        site_map=site_map,
        holding=own if own or markers or plan else everything,
    )
    yield from _figure(whole, gettext("Map of the site. Scale 1:%(scale)s"))
    if whole.unnumbered:
        yield Paragraph(
            gettext(
                "Some sources stand too close to be numbered here. Each source is numbered on one "
                "of the fragments that follow."
            )
        )
        for number, part in enumerate(_fragments(markers, plan, site_map), 1):
            caption = gettext("Fragment %(number)s of the map. Scale 1:%(scale)s")
            yield from _figure(part, caption, number=number)
    if whole.cut_off:
        nearest = {each.shape.kind: each.shortest for each in reversed(distances(result))}
        around = draw_map(
            markers,
            plan,
            site_map=site_map,
            holding=everything,
            measured=list(nearest.values()),
            overview=True,
        )
        yield from _figure(around, gettext("The site and its surroundings. Scale 1:%(scale)s"))
    yield from _mobile_coordinates(site_map)


def from_the_map(result: SiteResult, field: str) -> Iterator[Block]:
    """What follows the site's text `field` in section 1: the sizes that clause 35 asks for."""
    if field == "protection_zone" and (size := zone_sentence(result.plant.map)):
        yield Paragraph(size)
    found = distances(result) if field == "surroundings" else []
    yield from map(Paragraph, nearest_sentences(found))
    if len(found) > len({each.shape.kind for each in found}):
        yield Table(
            (Column(gettext("Territory")), Column(gettext("Where it lies"))),
            [(capfirst(shape_title(each.shape)), distance_text(each)) for each in found],
            title=gettext("Distances to housing and to zones with special conditions"),
        )


def _figure(drawn: DrawnMap, caption: str, **facts: int) -> Iterator[Block]:
    yield Drawing(*drawn.size_mm, drawn.shapes, caption % {"scale": drawn.scale, **facts})
    if drawn.names:
        key = "; ".join(f"{number}\u00a0—\u00a0{name}" for number, name in drawn.names)
        yield Paragraph(gettext("Numbers in circles: %(names)s.") % {"names": key}, "plain")


def _explanation(site_map: MapData) -> Iterator[Block]:
    text = gettext(
        "Coordinates are in metres, with %(axes)s. The scale holds on A4 paper printed at full "
        "size."
    ) % {"axes": axes(site_map)}
    if site_map.system:
        text = f"{system_line(site_map)}. {text}"
    yield Paragraph(text)
    if site_map.tie:
        text = gettext("Tie to the coordinate system of the state register of real estate: %(tie)s")
        yield Paragraph(text % {"tie": site_map.tie})


def _mobile_coordinates(site_map: MapData) -> Iterator[Block]:
    """Clauses 13 and 39 of order 871."""
    rows = []
    for shape in site_map.shapes:
        if shape.kind in ("route", "parking"):
            pairs = (point[::-1] if site_map.x_is_north else point for point in shape.points)
            points = [f"({metres(x)};\u00a0{metres(y)})" for x, y in pairs]
            for start in range(0, len(points), _POINTS_IN_A_ROW):
                part = " ".join(points[start : start + _POINTS_IN_A_ROW])
                rows.append((capfirst(shape_title(shape)), part))
    if rows:
        yield Table(
            (Column(gettext("Route or place")), Column(gettext("Points (X; Y), m"))),
            rows,
            title=gettext("Where mobile sources move and stand"),
        )


def _fragments(
    markers: Sequence[Marker], plan: Plan | None, site_map: MapData
) -> Iterator[DrawnMap]:
    """Halves the sources across their longer side until every number has room."""
    drawn = draw_map(markers, plan, site_map=site_map)
    if not drawn.unnumbered or len(markers) == 1:
        yield drawn
        return
    spreads = [
        max(m.at[axis] for m in markers) - min(m.at[axis] for m in markers) for axis in (0, 1)
    ]
    ordered = sorted(markers, key=lambda marker: marker.at[spreads[1] > spreads[0]])
    yield from _fragments(ordered[: len(ordered) // 2], plan, site_map)
    yield from _fragments(ordered[len(ordered) // 2 :], plan, site_map)


def _markers(result: SiteResult) -> tuple[list[Marker], list[str]]:
    """The sources that have coordinates, and the numbers of those that have none."""
    markers, unplaced = [], []
    for source in result.stationary_sources:
        if corners := corners_of(source):
            organised = source.kind == "organised"
            markers.append(Marker(source.number, corners[0], organised).over(corners))
        elif source.number:  # an engine without a stack is no source yet
            unplaced.append(source.number)
    return markers, unplaced
