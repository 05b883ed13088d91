"""How each kind of shape is printed. Lines and hatching tell them apart in black and white too."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..document import Line, Point

Box = tuple[float, float, float, float]

_HATCH_STEP_MM = 2.4


class _Style(NamedTuple):
    colour: str
    width_mm: float
    dashed: bool = False
    fill: str | None = None
    hatching: Sequence[int] = ()  # the slopes of its lines


# From the lowest on the sheet to the highest. static/css/map.css has the same colours.
STYLES = {
    "special": _Style("#2e7d32", 0.3, hatching=(1, -1)),
    "housing": _Style("#b45f06", 0.3, hatching=(-1,)),
    "parking": _Style("#1a56a8", 0.25, hatching=(0,)),
    "building": _Style("#444444", 0.3, fill="#e2e2e2"),
    "route": _Style("#1a56a8", 0.35, dashed=True),
    "zone": _Style("#7b1fa2", 0.7, dashed=True),
    "boundary": _Style("#000000", 0.7),
}


def printed(kind: str, points: Sequence[Point], box: Box, *, filled: bool) -> list[Line]:
    """What of a shape falls within `box`. All is in millimetres of paper."""
    import shapely

    style, frame = STYLES[kind], shapely.box(*box)
    shapes: list[Line] = []
    if style.fill or style.hatching:
        inside = shapely.make_valid(shapely.Polygon(points)).intersection(frame)
        if style.fill and filled:
            rings = (part.exterior.coords for part in _parts(inside, "Polygon"))
            shapes += (Line(list(ring), 0.05, style.fill, fill=style.fill) for ring in rings)
        if style.hatching and inside.area:
            for stroke in _hatching(inside.bounds, style.hatching):
                cut = _parts(shapely.LineString(stroke).intersection(inside), "LineString")
                shapes += (Line(list(part.coords), 0.12, style.colour) for part in cut)
    edge = shapely.LineString(points if kind == "route" else [*points, points[0]])
    for part in _parts(shapely.clip_by_rect(edge, *box), "LineString"):
        shapes.append(Line(list(part.coords), style.width_mm, style.colour, style.dashed))
    return shapes


def sample(kind: str, centre: Point, *, filled: bool) -> list[Line]:
    """For the key."""
    (x, y), style = centre, STYLES[kind]
    points = [(x - 4, y), (x + 4, y)]
    if style.fill or style.hatching:
        points = [(x - 4, y - 1.6), (x + 4, y - 1.6), (x + 4, y + 1.6), (x - 4, y + 1.6)]
        return printed(kind, points, (x - 5, y - 5, x + 5, y + 5), filled=filled)
    return [Line(points, style.width_mm, style.colour, style.dashed)]


def label_spot(kind: str, points: Sequence[Point], box: Box) -> Point | None:
    """Within an area, or halfway along a line; None if the shape is off the sheet."""
    import shapely

    style = STYLES[kind]
    if style.fill or style.hatching:
        inside = shapely.make_valid(shapely.Polygon(points)).intersection(shapely.box(*box))
        spots = [inside.representative_point()] if inside.area else []
    else:
        parts = _parts(shapely.clip_by_rect(shapely.LineString(points), *box), "LineString")
        spots = [part.interpolate(0.5, normalized=True) for part in parts]
    return (spots[0].x, spots[0].y) if spots else None


def _parts(geometry: Any, kind: str) -> list[Any]:
    parts = getattr(geometry, "geoms", [geometry])
    return [part for part in parts if part.geom_type == kind and not part.is_empty]


def _hatching(box: Box, slopes: Sequence[int]) -> Iterator[tuple[Point, Point]]:
    left, top, right, bottom = box
    for slope in slopes:
        rise = slope * (right - left)
        step = _HATCH_STEP_MM if slope else _HATCH_STEP_MM / 2
        y = top - max(rise, 0) + step / 2
        while y < bottom - min(rise, 0):
            yield (left, y), (right, y + rise)
            y += step
