"""A site's map in words."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext, pgettext_lazy

from calculations.method.geometry import Gap, merged, outlines
from calculations.method.plant import MapData, MapShapeData
from calculations.method.printing import rounded
from calculations.method.surroundings import Distance

from ..models.site_map import SHAPE_KINDS
from .figures import exact

_DIRECTIONS = (
    pgettext_lazy("direction", "to the north"),
    pgettext_lazy("direction", "to the north-east"),
    pgettext_lazy("direction", "to the east"),
    pgettext_lazy("direction", "to the south-east"),
    pgettext_lazy("direction", "to the south"),
    pgettext_lazy("direction", "to the south-west"),
    pgettext_lazy("direction", "to the west"),
    pgettext_lazy("direction", "to the north-west"),
)


def kind_name(kind: str) -> str:
    return str(dict(SHAPE_KINDS)[kind])


def shape_title(shape: MapShapeData) -> str:
    return f"{kind_name(shape.kind)} ({shape.name})" if shape.name else kind_name(shape.kind)


def metres(length_m: float | Decimal) -> str:
    """To a metre, as clause 39 of order 871 asks of coordinates."""
    return exact(rounded(Decimal(length_m), 0) + 0)


def axes(site_map: MapData | None) -> str:
    if site_map and site_map.x_is_north:
        return gettext("X to the north, Y to the east")
    return gettext("X to the east, Y to the north")


def system_line(site_map: MapData) -> str:
    return site_map.system and gettext("Coordinate system: %(name)s") % {"name": site_map.system}


def _direction(line: Gap) -> str:
    return str(_DIRECTIONS[round(line.bearing_deg / 45) % 8])


def distance_text(distance: Distance) -> str:
    """Such as "500 m to the north-east of the site's boundary; 560 m from source No. 0001"."""
    parts = []
    if line := distance.from_boundary:
        if line.length_m < 0.5:
            parts.append(gettext("adjoins the site or lies within it"))
        else:
            facts = {"length": metres(line.length_m), "direction": _direction(line)}
            parts.append(gettext("%(length)s m %(direction)s of the site's boundary") % facts)
    if line := distance.from_source:
        facts = {"length": metres(line.length_m), "number": distance.source}
        parts.append(gettext("%(length)s m from the nearest source, No. %(number)s") % facts)
    if distance.in_sanitary_zone:
        parts.append(gettext("within the sanitary protection zone"))
    return "; ".join(parts)


def nearest_sentences(found: list[Distance]) -> Iterator[str]:
    """Of the nearest housing and the nearest special zone. `found` is nearest first."""
    for kind, text in (
        ("housing", gettext("The nearest housing%(name)s: %(distance)s.")),
        ("special", gettext("The nearest zone with special conditions%(name)s: %(distance)s.")),
    ):
        if nearest := next((each for each in found if each.shape.kind == kind), None):
            name = f" ({nearest.shape.name})" if nearest.shape.name else ""
            yield text % {"name": name, "distance": distance_text(nearest)}


def zone_sentence(site_map: MapData | None) -> str:
    """The size of the sanitary zone as the map has it, or nothing."""
    zones, boundaries = outlines(site_map, "zone"), outlines(site_map, "boundary")
    if not zones:
        return ""
    shown = gettext("The boundary of the sanitary protection zone is shown in section 3.")
    given = {zone.shape.distance_m for zone in zones}
    if len(given) == 1 and None not in given:
        text = gettext("It runs %(length)s m from the site's boundary.")
        return f"{shown} {text % {'length': exact(given.pop())}}"
    if not boundaries:
        return shown
    least_m = merged(zones).boundary.distance(merged(boundaries))
    text = gettext("Its least distance from the site's boundary is %(length)s m.")
    return f"{shown} {text % {'length': metres(least_m)}}"


def coordinate_label(axis: str, x_is_north: bool) -> str:
    """`axis` is "east" or "north"."""
    if axis == "east":
        return gettext("Y (east), m") if x_is_north else gettext("X (east), m")
    return gettext("X (north), m") if x_is_north else gettext("Y (north), m")


def coordinate_columns(x_is_north: bool) -> dict[str, str]:
    """A place's two fields with their labels, X first."""
    axes = [("x_m", "east"), ("y_m", "north")][:: -1 if x_is_north else 1]
    return {name: coordinate_label(axis, x_is_north) for name, axis in axes}
