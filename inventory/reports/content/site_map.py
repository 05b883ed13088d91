"""Section 3: the sources on a map drawn to scale, with enlargements where they crowd."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext

from calculations.method.plant import OtherSourceData, StackData
from calculations.method.results import SiteResult

from ..document import Block, Drawing, Paragraph
from .cells import some_of
from .map_drawing import DrawnMap, Marker, draw_map
from .map_plan import Plan


def map_blocks(result: SiteResult, files: Mapping[str, bytes]) -> Iterator[Block]:
    markers, unplaced = _markers(result)
    plan = Plan(result.plant.plan, files[result.plant.plan.file]) if result.plant.plan else None
    if not markers and not plan:
        yield Paragraph(gettext("[The map cannot be drawn: no source has coordinates.]"))
        return
    yield Paragraph(
        gettext(
            "Coordinates are in metres, with X to the east and Y to the north. The scale holds on "
            "A4 paper printed at full size."
        )
    )
    if unplaced:
        text = gettext("[Not on the map, for want of coordinates: %(sources)s.]")
        yield Paragraph(text % {"sources": some_of(unplaced)})
    whole = draw_map(markers, plan, whole_plan=True)
    caption = gettext("Map of the site. Scale 1:%(scale)s") % {"scale": whole.scale}
    yield Drawing(*whole.size_mm, whole.shapes, caption)
    if whole.unnumbered:
        yield Paragraph(
            gettext(
                "Some sources stand too close to be numbered here. Each source is numbered on one "
                "of the fragments that follow."
            )
        )
        for number, part in enumerate(_fragments(markers, plan), 1):
            caption = gettext("Fragment %(number)s of the map. Scale 1:%(scale)s")
            yield Drawing(
                *part.size_mm, part.shapes, caption % {"number": number, "scale": part.scale}
            )


def _fragments(markers: Sequence[Marker], plan: Plan | None) -> Iterator[DrawnMap]:
    """Halves the sources across their longer side until every number has room."""
    drawn = draw_map(markers, plan)
    if not drawn.unnumbered or len(markers) == 1:
        yield drawn
        return
    spreads = [
        max(m.at[axis] for m in markers) - min(m.at[axis] for m in markers) for axis in (0, 1)
    ]
    ordered = sorted(markers, key=lambda marker: marker.at[spreads[1] > spreads[0]])
    yield from _fragments(ordered[: len(ordered) // 2], plan)
    yield from _fragments(ordered[len(ordered) // 2 :], plan)


def _markers(result: SiteResult) -> tuple[list[Marker], list[str]]:
    """The sources that have coordinates, and the numbers of those that have none."""
    markers, unplaced = [], []
    stacks: list[StackData | OtherSourceData] = [each.stack for each in result.stacks]
    for source in stacks + [other.source for other in result.other_sources]:
        if source.x_m is None or source.y_m is None:
            unplaced.append(source.number)
            continue
        marker = Marker(source.number, (float(source.x_m), float(source.y_m)))
        if isinstance(source, OtherSourceData):
            marker = marker._replace(organised=source.kind == "organised")
            if source.x2_m is not None and source.y2_m is not None:
                end = float(source.x2_m), float(source.y2_m)
                marker = marker.stretched_to(end, float(source.width_m or 0))
        markers.append(marker)
    return markers, unplaced
