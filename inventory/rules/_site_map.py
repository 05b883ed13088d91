"""Rules for the shapes of a map."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext

from calculations.method.geometry import as_floats, self_crossing
from calculations.method.plant import MapShapeData
from calculations.method.printing import exact, rounded
from calculations.numbers import decimal_separator

from .problem import Problem

_SMALLEST_M = 0.5


def shape_problems(shape: MapShapeData, reference: object = None) -> Iterator[Problem]:
    if shape.distance_m is None:
        if message := _points_problem(shape):
            yield Problem("points", message)
    elif shape.kind != "zone":
        yield Problem("distance_m", gettext("Only a sanitary zone can be given by a distance."))
    elif shape.points:
        yield Problem("distance_m", gettext("Give the zone's distance or its points, not both."))


def _points_problem(shape: MapShapeData) -> str:
    points = as_floats(shape.points)
    is_route = shape.kind == "route"
    if is_route and len(set(points)) < 2:
        return gettext("A route needs at least two different points.")
    if not points and shape.kind == "zone":
        return gettext("Give the zone's distance from the boundary, or its points.")
    if not is_route and len(set(points)) < 3:
        return gettext("An outline needs at least three different points.")
    if all(max(axis) - min(axis) < _SMALLEST_M for axis in zip(*points, strict=True)):
        return gettext("The shape is under half a metre across. Enter metres, not degrees.")
    if is_route:  # a vehicle may well cross its own track
        return ""
    if crossing := self_crossing(points):
        east, north = (exact(rounded(Decimal(each), 1), decimal_separator()) for each in crossing)
        return gettext(
            "The outline crosses itself at east %(east)s, north %(north)s. "
            "Its points must go round it in order."
        ) % {"east": east, "north": north}
    return ""


def map_problems(shapes: Sequence[MapShapeData]) -> Iterator[Problem]:
    """Fields are paths such as "0.distance_m"."""
    if not any(shape.kind == "boundary" for shape in shapes):
        message = gettext("A zone given by a distance needs the site's boundary. Add it first.")
        for index, shape in enumerate(shapes):
            if shape.distance_m is not None:
                yield Problem(f"{index}.distance_m", message)
