"""The points at which a site is judged: those entered, and those made from the map."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from ..method.geometry import Outline, Point, merged, outlines
from ..method.plant import Plant
from ._profile import Floats

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

KINDS = ("boundary", "zone", "housing", "special")
_AREAS = ("housing", "special")  # people live all over these, not only along their edges

# Neighbours lie this share of their distance from the nearest source apart: about a plume's σ.
_STEP_PER_DISTANCE = 0.1
_SHORTEST_STEP_M = 2
_MOST_FROM_THE_MAP = 1500
_MOST_SOURCES_BY_POINTS = 150_000  # so that a large site still answers in a page
_FEWEST_FROM_THE_MAP = 200


@dataclass(frozen=True)
class Receptor:
    number: str
    kind: str  # one of KINDS, or "beyond" for open ground outside the boundary
    place: Point
    name: str = ""
    entered: bool = False


def receptors(plant: Plant, sources: Sequence[Point]) -> list[Receptor]:
    entered = [
        Receptor(each.number, each.kind, (float(each.x_m), float(each.y_m)), each.name, True)
        for each in plant.receptors
    ]
    shapes = sorted(outlines(plant.map, *KINDS), key=lambda shape: KINDS.index(shape.kind))
    if not shapes:
        return entered
    most = min(_MOST_SOURCES_BY_POINTS // len(sources), _MOST_FROM_THE_MAP)
    most = max(most, _FEWEST_FROM_THE_MAP, 3 * len(shapes))
    places, step = np.array(sources), _STEP_PER_DISTANCE
    while True:
        found = [(shape, point) for shape in shapes for point in _over(shape, places, step)]
        if len(found) <= most or step > 20:
            break
        step *= max(len(found) / most, 1.2)
    taken = {each.number for each in entered}
    numbers = (number for n in count(1) if (number := f"M{n}") not in taken)
    return entered + [Receptor(next(numbers), s.kind, point, s.shape.name) for s, point in found]


def open_ground(plant: Plant, kind: str) -> Floats:
    """Rings outside the boundary or zone, where a plume may come down between the receptors."""
    import shapely

    boundaries = outlines(plant.map, kind)
    if not boundaries:
        return np.empty((0, 2))
    site = merged(boundaries)
    rings = (
        part.exterior
        for distance_m in np.geomspace(10, 3000, 22)
        for part in shapely.get_parts(site.buffer(distance_m))
    )
    shares = np.arange(36) / 36
    return np.concatenate(
        [
            shapely.get_coordinates(shapely.line_interpolate_point(ring, shares, normalized=True))
            for ring in rings
        ]
    )


def _over(shape: Outline, sources: Floats, step: float) -> list[Point]:
    import shapely

    ring, spots = shapely.LinearRing(shape.points), np.asarray(shapely.points(sources))
    gaps = np.asarray(shapely.distance(ring, spots))
    stations = np.asarray(shapely.line_locate_point(ring, spots))
    # Start from the point nearest to a source, so that it makes no odds how the map is turned.
    order = np.argsort(gaps.round(6), kind="stable")
    start, length = stations[order[0]], ring.length
    chosen = list(_stations(ring, start, sources, step))
    # A corner that faces another source would fall between two steps.
    for index in order[1:]:
        along = (stations[index] - start) % length
        apart = abs(np.array([*chosen, length]) - along).min()
        if apart > max(gaps[index] * step**2 * 2, _SHORTEST_STEP_M * step * 5):
            chosen.append(along)
    edge = shapely.line_interpolate_point(ring, (start + np.sort(chosen)) % length)
    points = [(x, y) for x, y in shapely.get_coordinates(edge).tolist()]
    if shape.kind in _AREAS:
        nearest = complex(*sources[order[0]])
        points += _inside(shape.geometry, shape.points, nearest, points[0], step)
    return points


def _stations(ring: "BaseGeometry", start: float, sources: Floats, step: float) -> Iterator[float]:
    along, length = 0.0, ring.length
    while along < length:
        yield along
        x, y = ring.interpolate((start + along) % length).coords[0]
        nearest_m = np.hypot(sources[:, 0] - x, sources[:, 1] - y).min()
        along += max(step * nearest_m, _SHORTEST_STEP_M * step / _STEP_PER_DISTANCE)


def _inside(
    area: "BaseGeometry", corners: Sequence[Point], source: complex, nearest: Point, step: float
) -> list[Point]:
    """A polar lattice around the nearest source, since a plume may peak behind the near edge."""
    import shapely

    towards = complex(*nearest) - source
    around = shapely.contains_xy(area, source.real, source.imag)
    first = 10 if around else max(abs(towards), 10)
    last = max(abs(complex(*corner) - source) for corner in corners)
    radii = np.exp(np.arange(math.log(first) + 1.5 * step, math.log(max(last, first)), 1.5 * step))
    turns = np.linspace(0, 2 * math.pi, max(round(math.pi / step), 1), endpoint=False)
    lattice = (source + radii[:, None] * np.exp(1j * (turns + cmath.phase(towards)))).ravel()
    within = lattice[shapely.contains_xy(area, lattice.real, lattice.imag)]
    return [(each.real, each.imag) for each in within.tolist()]
