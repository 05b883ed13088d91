"""The site's map with isolines: a sheet for each substance or group with a zone of influence."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from django.utils.translation import gettext, pgettext

from calculations import dispersion
from calculations.method.geometry import outlines
from calculations.method.surroundings import corners_of

from ...wording import _dispersion as words
from ...wording._isolines import Contour, contours, grid_text
from ..content.map_drawing import Marker, Sheet, draw_map
from ..content.map_plan import Plan
from ..document import Block, Circle, Drawing, Line, Paragraph, Point, Shape

_INSET = 0.15  # of the grid on each side, so that the isolines reach the frame
_CROWDED = 0.2  # of the frame: sources within less are not numbered, or they would hide the lines
_SHORTEST_LABELLED_MM = 14
_PLACES_FOR_A_LABEL = 12


def map_blocks(
    assessment: dispersion.Assessment,
    grid: dispersion.Grid,
    shares: Any,
    files: Mapping[str, bytes],
) -> Iterator[Block]:
    case, plant = assessment.case, assessment.case.result.plant
    plan = Plan(plant.plan, files[plant.plan.file]) if plant.plan else None
    markers = [
        Marker(source.number, corners[0], source.kind == "organised").over(corners)
        for source in case.sources
        if (corners := corners_of(source))
    ]
    span_m = max(max(axis) - min(axis) for axis in zip(*(m.at for m in markers), strict=True))
    highest = shares.max(axis=(1, 2))
    least = min(case.coefficient("influence_share"), highest.max())
    yield Paragraph(
        gettext(
            "Isolines are shares of the limit, with the background where it counts. The thick line "
            "is the limit itself, and the ring is the worst point."
        )
        + f" {grid_text(grid)}"
    )
    if highest.min() < least:
        text = gettext("What stays below %(share)s of its limit everywhere has no map.")
        yield Paragraph(text % {"share": words.number(least)})
    for index, check in enumerate(case.checks):
        if highest[index] >= least:
            worst = assessment.verdicts[index].receptor if assessment.verdicts else None
            shown = contours(assessment, index, grid, shares[index])
            holding = _held(case, grid, shown)
            width_m = max(x for x, _ in holding) - min(x for x, _ in holding)
            drawn = draw_map(
                markers,
                plan,
                site_map=plant.map,
                holding=holding,
                overview=len(markers) > 2 and span_m < _CROWDED * width_m,
                overlay=partial(_overlay, shown, worst),
            )
            facts = {"name": words.check_name(check, case), "scale": drawn.scale}
            caption = gettext("%(name)s. Scale 1:%(scale)s") % facts
            yield Drawing(
                *drawn.size_mm, drawn.shapes, caption, sheet=pgettext("dispersion", "Maps")
            )
            if drawn.names:
                key = "; ".join(f"{number}\u00a0—\u00a0{name}" for number, name in drawn.names)
                yield Paragraph(gettext("Numbers in circles: %(names)s.") % {"names": key}, "plain")


def _held(case: dispersion.Case, grid: dispersion.Grid, shown: Sequence[Contour]) -> list[Point]:
    """The grid is as wide as the worst substance needs. Each map takes only its own part."""
    inset = _INSET * (grid.x1_m - grid.x0_m)
    inner = [
        (
            min(max(x, grid.x0_m + inset), grid.x1_m - inset),
            min(max(y, grid.y0_m + inset), grid.y1_m - inset),
        )
        for x, y in dispersion.neighbourhood(case)
    ]
    points = [point for shape in outlines(case.result.plant.map) for point in shape.points]
    points += (each.place for each in case.receptors)
    points += (p for each in shown if each.is_limit for line in each.isoline.lines for p in line)
    return inner + [
        (x, y) for x, y in points if grid.x0_m <= x <= grid.x1_m and grid.y0_m <= y <= grid.y1_m
    ]


def _overlay(
    shown: Sequence[Contour], worst: dispersion.Receptor | None, sheet: Sheet
) -> Iterator[Shape]:
    import shapely

    labels: list[Shape] = []
    for turn, contour in enumerate(sorted(shown, key=lambda contour: not contour.is_limit)):
        lines = [list(map(sheet.on_paper, line)) for line in contour.isoline.lines]
        inside = shapely.clip_by_rect(shapely.MultiLineString(lines), *sheet.box)
        for part in shapely.get_parts(shapely.simplify(inside, 0.03)):
            yield Line(list(part.coords), 0.9 if contour.is_limit else 0.3, contour.colour)
            if part.length >= _SHORTEST_LABELLED_MM:
                labels += _label(contour.label, part, turn, sheet)
    yield from labels
    if worst:
        x, y = spot = sheet.on_paper(worst.place)
        if sheet.box[0] < x < sheet.box[2] and sheet.box[1] < y < sheet.box[3]:
            yield Circle(spot, 1.3, fill="#ffffff")
            yield Circle(spot, 0.4)
            yield from sheet.label(worst.number, spot)


def _label(text: str, line: Any, turn: int, sheet: Sheet) -> Sequence[Shape]:
    """Neighbouring lines start at different places, so that their labels do not queue up."""
    for attempt in range(_PLACES_FOR_A_LABEL):
        along = math.fmod(0.1 + 0.04 * turn + attempt / _PLACES_FOR_A_LABEL, 1)
        if shapes := sheet.inline(text, line.interpolate(along, normalized=True).coords[0]):
            return shapes
    return []
