import json
from dataclasses import replace
from decimal import Decimal

import pytest

from inventory.exchange.refusal import RefusedError
from inventory.exchange.site_file import read_site_file, write_site_file
from inventory.exchange.storing import site_file_of, store_site
from inventory.filings.differences import input_differences
from inventory.filings.frozen import FrozenInputs
from inventory.history import history_of
from tests.cases import case_bytes
from tests.maps import BOUNDARY, HOUSING, ZONE, add_map, map_of, rectangle, shape

SQUARE = rectangle(0, 0, 10, 10)


def site_file_with(*shapes, **more):
    document = json.loads(case_bytes("one-engine")) | {"map": {"shapes": shapes, **more}}
    return json.dumps(document).encode()


def test_a_map_comes_back_from_storage_with_every_digit(owner):
    shapes = [
        {"kind": "boundary", "points": rectangle(4412345.67, 7312345.01, 4412465.5, 7312425)},
        {"kind": "zone", "name": "СЗЗ", "distance_m": 300},
        {"kind": "route", "points": [[0, 0], [10, 10], [10, 0], [0, 10]]},
    ]
    content = site_file_with(*shapes, system="МСК-89", tie="Зона 4", x_is_north=True)
    site = store_site(read_site_file(content), owner, None, "site-file")
    assert json.loads(write_site_file(site_file_of(site)))["map"] == json.loads(content)["map"]
    frozen = FrozenInputs.of(site)
    assert FrozenInputs.from_json(frozen.json).plant.map == frozen.plant.map
    assert frozen.plant.map.shapes[0].points[0][0] == Decimal("4412345.67")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"points": [[0, 0], [10, 10], [10, 0], [0, 10]]}, "crosses itself at east 5, north 5"),
        ({"points": [[0, 0], [5, 0], [10, 0]]}, "crosses itself"),
        ({"points": [[0, 0], [10, 0], [0, 0]]}, "three different points"),
        ({"points": [[37.61, 55.75], [37.62, 55.75], [37.62, 55.76]]}, "not degrees"),
        ({"points": [[0, 0], [10], [0, 10]]}, "Point 2: Expected two numbers"),
        ({"points": [[0, 0], [10, None], [0, 10]]}, "Point 2"),
        ({"points": [[0, 0], [10, True], [0, 10]]}, "Point 2: Enter a number"),
        ({"points": [[0, 0], ["1,250", 0], [0, 10]]}, "can be read two ways"),
        ({"points": [[0, 0], [1e9, 0], [0, 10]]}, "Point 2: Must be from"),
        ({"points": [[0, 0], [float("nan"), 0], [0, 10]]}, "finite"),
        ({"points": "0 0, 1 1"}, "Expected a list of points"),
        ({"points": [[n, n * n] for n in range(2001)]}, "at most 2000"),
        ({}, "three different points"),
        ({"kind": "lake", "points": SQUARE}, "“lake” is not one of"),
        ({"kind": "route", "points": [[1, 1], [1, 1]]}, "two different points"),
        ({"distance_m": 50}, "Only a sanitary zone"),
        ({"kind": "zone"}, "distance from the boundary, or its points"),
        ({"kind": "zone", "distance_m": 50, "points": SQUARE}, "not both"),
        ({"kind": "zone", "distance_m": 50}, "needs the site's boundary"),
    ],
)
def test_a_bad_shape_is_refused_with_its_place_and_cause(db, given, message):
    with pytest.raises(RefusedError) as refusal:
        read_site_file(site_file_with({"kind": "housing", "name": "Дом"} | given))
    assert message in str(refusal.value)
    assert "map, shapes[0] (name Дом)" in str(refusal.value)


def test_an_outline_may_repeat_its_first_point_as_extracts_do(db):
    content = site_file_with({"kind": "boundary", "points": [*SQUARE, SQUARE[0]]})
    assert len(read_site_file(content).plant.map.shapes[0].points) == 5


def test_the_sites_history_shows_a_moved_point(store_case):
    site = store_case("one-engine")
    stored = add_map(site, shape("building", [(0, 0), (9, 0), (0, 9)], name="Склад")).shapes.get()
    stored.points = shape("building", [(0, 0), (9.5, 0), (0, 9)]).points
    stored.save()
    [entry] = history_of(site, 0, 1)
    [change] = entry.changes
    assert entry.subject == "Shape on the map Склад"
    assert (change.old, change.new) == ("(0; 0) (9; 0) (0; 9)", "(0; 0) (9.5; 0) (0; 9)")


def test_revisions_differ_by_the_shapes_that_changed_and_no_others(store_case):
    base = FrozenInputs.of(store_case("one-engine"))

    def differences(before, after):
        old, new = (replace(base, plant=replace(base.plant, map=m)) for m in (before, after))
        return [str(each) for each in input_differences(old, new, 2025)]

    wider = replace(ZONE, distance_m=Decimal(100))
    assert differences(map_of(BOUNDARY, ZONE, HOUSING), map_of(HOUSING, BOUNDARY, wider)) == [
        "Map of the site, sanitary protection zone. Distance from the boundary, m: 50 → 100"
    ]
    long = [(n, n * n) for n in range(100)]
    [far_along] = differences(
        map_of(shape("route", long)), map_of(shape("route", [*long[:-1], (0, 1)]))
    )
    assert "100 in all" in far_along and len(far_along) < 400
