"""The geometry of a site's map. A point is (east, north) in metres, as floats.

Shapely is imported on first use: most commands never meet a map.
"""

import cmath
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from .plant import MapData, MapShapeData, SitePlanData

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

Point = tuple[float, float]

_ARC_STEPS = 32  # to a quarter circle: a chord falls short of the arc by 0.03 % of the radius


@dataclass(frozen=True)
class Outline:
    """Where a shape runs. An area's last point joins its first."""

    shape: MapShapeData
    points: tuple[Point, ...]

    @property
    def kind(self) -> str:
        return self.shape.kind

    @property
    def closed(self) -> bool:
        return self.kind != "route"

    @property
    def geometry(self) -> "BaseGeometry":
        return footprint(self.points, closed=self.closed)


class Gap(NamedTuple):
    """The shortest line between two things. It has no length where they touch or overlap."""

    start: Point
    end: Point

    @property
    def length_m(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def bearing_deg(self) -> float:
        """Clockwise from north."""
        east, north = self.end[0] - self.start[0], self.end[1] - self.start[1]
        return math.degrees(math.atan2(east, north)) % 360


def outlines(site_map: MapData | None, *kinds: str) -> list[Outline]:
    """Of the given kinds, or of all. A zone given by its distance is drawn around the boundary."""
    found = []
    for shape in site_map.shapes if site_map else ():
        if kinds and shape.kind not in kinds:
            continue
        if shape.distance_m is None:
            found.append(Outline(shape, as_floats(shape.points)))
        else:
            rings = _around(outlines(site_map, "boundary"), float(shape.distance_m))
            found += (Outline(shape, ring) for ring in rings)
    return found


def as_floats(points: Iterable[tuple[Decimal, Decimal]]) -> tuple[Point, ...]:
    return tuple((float(east), float(north)) for east, north in points)


def merged(parts: Sequence[Outline]) -> "BaseGeometry":
    import shapely

    return shapely.union_all([part.geometry for part in parts])


def _around(boundaries: Sequence[Outline], distance_m: float) -> list[tuple[Point, ...]]:
    """One ring for each group of territories whose zones run together."""
    import shapely

    if not boundaries:
        return []
    zone = merged(boundaries).buffer(distance_m, quad_segs=_ARC_STEPS)
    return [tuple(part.exterior.coords[:-1]) for part in shapely.get_parts(zone)]


def footprint(points: Sequence[Point], *, closed: bool = True) -> "BaseGeometry":
    """A point, a line or an area."""
    import shapely

    if len(points) == 1:
        return shapely.Point(points[0])
    return shapely.Polygon(points) if closed and len(points) > 2 else shapely.LineString(points)


def gap(start: "BaseGeometry", end: "BaseGeometry") -> Gap:
    import shapely

    (x1, y1), (x2, y2) = shapely.shortest_line(start, end).coords
    return Gap((x1, y1), (x2, y2))


def self_crossing(points: Sequence[Point]) -> Point | None:
    """Where the outline of an area of three or more points crosses or touches itself."""
    import shapely

    reason = shapely.is_valid_reason(shapely.Polygon(points))
    place = re.search(r"\[(\S+) (\S+)\]", reason or "")
    return (float(place[1]), float(place[2])) if place else None


def source_corners(start: Point, end: Point | None, width_m: float) -> tuple[Point, ...]:
    """A point, a line, or the area given by the middles of two opposite sides (order 871, 39)."""
    if end is None or end == start:
        return (start,)
    if not width_m:
        return start, end
    (x1, y1), (x2, y2), share = start, end, width_m / 2 / math.dist(start, end)
    dx, dy = (y1 - y2) * share, (x2 - x1) * share
    return (x1 + dx, y1 + dy), (x2 + dx, y2 + dy), (x2 - dx, y2 - dy), (x1 - dx, y1 - dy)


class Placing(NamedTuple):
    """Where an image lies. A spot on it is (right, up) from its lower left corner, in widths."""

    corner: Point  # the lower left one
    width_m: float
    rotation_deg: float  # anticlockwise, around the corner

    @classmethod
    def of(cls, plan: SitePlanData) -> "Placing":
        corner = float(plan.left_m), float(plan.bottom_m)
        return cls(corner, float(plan.width_m), float(plan.rotation_deg or 0))

    @classmethod
    def through(cls, spots: Sequence[Point], ground: Sequence[Point]) -> "Placing":
        """The one that puts two different spots on two different points of the ground."""
        (spot, other_spot), (point, other_point) = (
            [complex(*each) for each in pair] for pair in (spots, ground)
        )
        bottom_edge = (other_point - point) / (other_spot - spot)
        corner = point - spot * bottom_edge
        width_m, angle = cmath.polar(bottom_edge)
        return cls((corner.real, corner.imag), width_m, math.degrees(angle))

    def on_ground(self, spot: Point) -> Point:
        point = complex(*self.corner) + complex(*spot) * self._bottom_edge
        return point.real, point.imag

    def on_image(self, point: Point) -> Point:
        spot = (complex(*point) - complex(*self.corner)) / self._bottom_edge
        return spot.real, spot.imag

    @property
    def _bottom_edge(self) -> complex:
        return cmath.rect(self.width_m, math.radians(self.rotation_deg))
