import math
from dataclasses import replace
from decimal import Decimal

import pytest

from calculations.method.geometry import outlines
from calculations.method.plant import OtherSourceData, StackData
from calculations.method.site import calculate
from calculations.method.surroundings import distances_on
from tests.maps import BOUNDARY, HOUSING, ZONE, map_of, rectangle, shape
from tests.paperwork import one_engine


def stack(number, east, north):
    return StackData(number=number, x_m=Decimal(east), y_m=Decimal(north))


def test_a_zone_keeps_its_distance_all_round():
    [zone] = outlines(map_of(ZONE, BOUNDARY), "zone")
    for east, north in zone.points:
        beyond = max(-east, east - 120, 0), max(-north, north - 80, 0)
        assert math.hypot(*beyond) == pytest.approx(50)
    assert zone.geometry.area == pytest.approx(120 * 80 + 400 * 50 + math.pi * 50**2, rel=1e-3)


@pytest.mark.parametrize(("apart_m", "rings"), [(99, 1), (101, 2)])
def test_the_zones_of_separate_territories_join_where_they_meet(apart_m, rings):
    second = shape("boundary", rectangle(120 + apart_m, 0, 400, 80))
    assert len(outlines(map_of(BOUNDARY, second, ZONE), "zone")) == rings


def test_distances_run_from_the_boundary_and_from_the_nearest_source():
    sources = [stack("0001", 0, 0), stack("0002", 60, 0), StackData(number="0003")]
    [found] = distances_on(map_of(BOUNDARY, HOUSING), sources)
    assert (found.from_boundary.length_m, found.from_source.length_m) == (500, 600)
    assert found.from_boundary.bearing_deg == pytest.approx(36.87, abs=0.01)
    assert (found.source, found.in_sanitary_zone) == ("0002", False)


def test_an_area_source_is_measured_from_its_edge():
    ends = {"x_m": 0, "y_m": 0, "x2_m": 10, "y2_m": 0, "width_m": 8}
    area = OtherSourceData(kind="unorganised", number="6001", name="", **ends)
    [found] = distances_on(map_of(shape("housing", rectangle(0, 30, 10, 40))), [area])
    assert (found.from_boundary, found.from_source.length_m) == (None, 26)


@pytest.mark.parametrize(("zone_m", "within"), [(59, False), (60, False), (61, True)])
def test_housing_on_the_zones_edge_is_not_within_it(zone_m, within):
    house = shape("housing", rectangle(180, 20, 220, 60))
    site_map = map_of(BOUNDARY, replace(ZONE, distance_m=Decimal(zone_m)), house)
    assert distances_on(site_map, [])[0].in_sanitary_zone == within


def test_there_is_no_distance_without_something_to_measure_from():
    assert distances_on(map_of(HOUSING), []) == distances_on(None, [stack("0001", 0, 0)]) == []


def position_findings_at(reference, east, north, site_map):
    plant = one_engine(stack="0001")
    plant = replace(plant, stacks=(stack("0001", east, north),), map=site_map)
    found = calculate(plant, reference, 2025).findings
    return [(f.code, f.level, f.facts["distance_m"]) for f in found if "distance_m" in f.facts]


@pytest.mark.parametrize(
    ("east", "north", "found"),
    [
        (60, 40, []),
        (140, 40, []),
        (141, 40, [("source-outside-boundary", "warning", 21)]),
        (-300, -400, [("source-outside-boundary", "warning", 500)]),
        (40, 110, [("source-axes-swapped", "warning", 30)]),
    ],
)
def test_a_source_far_outside_the_boundary_gets_a_finding(reference, east, north, found):
    assert position_findings_at(reference, east, north, map_of(BOUNDARY)) == found


def test_a_source_may_stand_on_any_territory_and_anywhere_without_a_boundary(reference):
    second = shape("boundary", rectangle(900, 900, 1100, 1100))
    for site_map in (map_of(BOUNDARY, second), map_of(HOUSING), None):
        assert position_findings_at(reference, 1000, 1000, site_map) == []
