"""Expected values are the published example's, the method's tables, and sums done on paper."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from calculations.method.printing import rounded
from calculations.method.tanks import calculate_tank, field_outside_tables
from tests.tanks import tank_data

JUST = D("0.001")
VOLUMES = (100, 200, 300, 400, 700, 1000, 2000, 3000, 5000, 10000, 15000)
ABOVE_GROUND = {
    1: "0.18 0.31 0.45 0.56 0.89 1.21 2.16 3.03 4.7 8.18 11.99",
    2: "0.22 0.38 0.55 0.69 1.1 1.49 2.67 3.74 5.8 10.1 14.8",
    3: "0.27 0.47 0.68 0.85 1.35 1.83 3.28 4.6 7.13 12.42 18.2",
}
BURIED = {
    1: "0.053 0.092 0.134 0.17 0.27 0.36 0.65 0.91 1.41 2.45 3.6",
    2: "0.066 0.114 0.165 0.21 0.33 0.45 0.8 1.12 1.74 3.03 4.44",
    3: "0.081 0.142 0.203 0.26 0.41 0.55 0.98 1.38 2.14 3.73 5.46",
}


def calculated(reference, zone=2, count=4, year=2025, **changes):
    return calculate_tank(tank_data(**changes), count, zone, reference.tanks, year)


def test_the_published_example(reference):
    result = calculated(reference)
    assert rounded(result.total.g_s.value, 3) == D("0.087")
    assert rounded(result.total.t_yr.value, 4) == D("0.0733")
    assert result.total.g_s.spell(str) == "3.14 · 0.83 · 120 / 3600"
    assert result.total.t_yr.spell(str) == (
        "(1.9 · 15000 + 2.6 · 15000) · 0.83 / 1000000 + 1.49 · 0.0029 · 4"
    )
    # 0.056025 + 0.017284 = 0.073309, of which 0.28 % and 99.72 %
    annual = {code: each.t_yr.value for code, each in result.substances.items()}
    assert annual == {"0333": D("0.0002052652"), "2754": D("0.0731037348")}
    assert rounded(result.substances["0333"].g_s.value, 7) == D("0.0002432")


@pytest.mark.parametrize(
    ("product", "zone", "c1", "y2", "y3", "k_np"),
    [
        ("diesel", 1, "2.59", "1.56", "2.08", "0.0029"),
        ("diesel", 2, "3.14", "1.9", "2.6", "0.0029"),
        ("diesel", 3, "3.92", "2.36", "3.15", "0.0029"),
        ("oil", 1, "0.26", "0.16", "0.16", "0.00027"),
        ("oil", 2, "0.324", "0.2", "0.2", "0.00027"),
        ("oil", 3, "0.39", "0.25", "0.25", "0.00027"),
    ],
)
def test_each_product_in_each_zone(reference, product, zone, c1, y2, y3, k_np):
    """Kp is 1 here, so 3600 m³/h gives C1 itself, and a million tonnes gives Y."""
    tank = {"product": product, "construction": "horizontal", "volume_m3": 50, "pump_m3_h": D(3600)}
    idle, winter, summer = (
        calculated(reference, zone, 1, autumn_winter_t=a, spring_summer_t=s, **tank).total
        for a, s in ((0, 0), (10**6, 0), (0, 10**6))
    )
    stored = D(ABOVE_GROUND[zone].split()[0]) * D(k_np)
    assert (idle.g_s.value, idle.t_yr.value) == (D(c1), stored)
    assert (winter.t_yr.value, summer.t_yr.value) == (D(y2) + stored, D(y3) + stored)


def test_oil_is_one_substance(reference):
    result = calculated(reference, product="oil")
    assert result.substances == {"2735": result.total}


@pytest.mark.parametrize(
    ("category", "construction", "columns"),
    [
        ("А", "vertical", "0.9 0.87 0.83 0.8"),
        ("А", "buried", "0.8 0.77 0.73 0.7"),
        ("А", "horizontal", "1 0.97 0.93 0.9"),
        ("Б", "vertical", "0.95 0.92 0.88 0.85"),
        ("Б", "buried", "0.85 0.82 0.78 0.75"),
        ("Б", "horizontal", "1 0.98 0.96 0.95"),
        ("В", "vertical", "1 0.97 0.93 0.9"),
        ("В", "buried", "0.9 0.87 0.83 0.8"),
        ("В", "horizontal", "1 1 1 1"),
    ],
)
def test_kp_on_both_sides_of_each_boundary(reference, category, construction, columns):
    # As if an administrator had added the losses of large horizontal tanks.
    storage = tuple(replace(row, horizontal_t_yr=D(1)) for row in reference.tanks.storage)
    reference = replace(reference, tanks=replace(reference.tanks, storage=storage))
    ranges = ((JUST, 100), (100 + JUST, 700 - JUST), (700, 2000 - JUST), (2000, 15000))
    for volumes, kp in zip(ranges, columns.split(), strict=True):
        for volume in volumes:
            tank = {"category": category, "construction": construction, "volume_m3": D(volume)}
            assert calculated(reference, **tank).kp == D(kp), volume
            assert calculated(reference, mode="buffer", **tank).kp == D("0.1")


@pytest.mark.parametrize("zone", [1, 2, 3])
@pytest.mark.parametrize(
    ("construction", "table", "rows"),
    [("vertical", ABOVE_GROUND, 11), ("buried", BURIED, 11), ("horizontal", ABOVE_GROUND, 4)],
)
def test_storage_on_both_sides_of_each_boundary(reference, zone, construction, table, rows):
    below = 0
    for volume, loss in list(zip(VOLUMES, table[zone].split(), strict=True))[:rows]:
        for each in (below + JUST, D(volume)):
            result = calculated(reference, zone, construction=construction, volume_m3=each)
            assert result.storage_t_yr == D(loss), each
        below = volume
    too_large = tank_data(construction=construction, volume_m3=below + JUST)
    assert calculate_tank(too_large, 1, zone, reference.tanks, 2025) is None
    assert field_outside_tables(too_large, zone, reference.tanks) == "volume_m3"


def test_the_count_multiplies_only_the_loss_in_storage(reference):
    one, four = (calculated(reference, count=count).total for count in (1, 4))
    assert (one.g_s.value, one.t_yr.value) == (four.g_s.value, D("0.060346"))


def test_a_missing_year_or_zone_is_not_zero(reference):
    later = calculated(reference, year=2026)
    assert rounded(later.total.g_s.value, 3) == D("0.087")
    assert [each.t_yr for each in (later.total, *later.substances.values())] == [None] * 3
    assert calculated(reference, zone=None) is None
