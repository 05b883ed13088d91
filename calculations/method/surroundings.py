"""Where the sources stand on the map: how far from housing, and whether on the site at all."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from .findings import Finding
from .geometry import Gap, Point, footprint, gap, merged, outlines, source_corners
from .plant import MapData, MapShapeData, OtherSourceData, StackData
from .reference import Reference
from .results import SiteResult, Source

_Source = Source | StackData | OtherSourceData


@dataclass(frozen=True)
class Distance:
    """To one area of housing, or one zone with special conditions (order 871, clause 35)."""

    shape: MapShapeData
    from_boundary: Gap | None  # None while the map has no boundary
    from_source: Gap | None  # from the nearest one; None while none has coordinates
    source: str  # its number
    in_sanitary_zone: bool  # in part or in whole

    @property
    def shortest(self) -> Gap:
        """From the boundary, or from the nearest source where there is no boundary."""
        found = self.from_boundary or self.from_source
        assert found
        return found


def distances(result: SiteResult) -> list[Distance]:
    """To every area of housing and every special zone on the site's map, nearest first."""
    return distances_on(result.plant.map, result.stationary_sources)


def distances_on(site_map: MapData | None, sources: Iterable[_Source]) -> list[Distance]:
    targets, boundaries = outlines(site_map, "housing", "special"), outlines(site_map, "boundary")
    placed = [(s.number, corners) for s in sources if (corners := corners_of(s))]
    if not targets or not (boundaries or placed):
        return []
    import shapely

    site, zone = merged(boundaries), merged(outlines(site_map, "zone"))
    tree = shapely.STRtree([footprint(corners) for _, corners in placed])
    found = []
    for target in targets:
        area = target.geometry
        nearest = min(tree.query_nearest(area)) if placed else None
        found.append(
            Distance(
                target.shape,
                gap(site, area) if boundaries else None,
                None if nearest is None else gap(tree.geometries[nearest], area),
                "" if nearest is None else placed[nearest][0],
                zone.intersects(area) and not zone.touches(area),
            )
        )
    return sorted(found, key=lambda distance: distance.shortest.length_m)


def corners_of(source: _Source) -> tuple[Point, ...]:
    """Empty for a source without coordinates."""
    if source.x_m is None or source.y_m is None:
        return ()
    end, width_m = None, 0.0
    if not isinstance(source, StackData) and source.x2_m is not None and source.y2_m is not None:
        end, width_m = (float(source.x2_m), float(source.y2_m)), float(source.width_m or 0)
    return source_corners((float(source.x_m), float(source.y_m)), end, width_m)


def position_findings(
    site_map: MapData | None, sources: Iterable[StackData | OtherSourceData], reference: Reference
) -> Iterator[Finding]:
    if not (boundaries := outlines(site_map, "boundary")):
        return
    site, most_m = merged(boundaries), reference.coefficients["outside_boundary_m"]

    def outside_m(corners: Iterable[Point]) -> float:
        return max((site.distance(footprint([corner])) for corner in corners), default=0)

    for source in sources:
        corners = corners_of(source)
        if (far_m := outside_m(corners)) > most_m:
            swapped = outside_m((north, east) for east, north in corners) == 0
            code = "source-axes-swapped" if swapped else "source-outside-boundary"
            yield Finding(code, source, "x_m", facts={"distance_m": Decimal(round(far_m))})
