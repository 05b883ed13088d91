import io
import re
from dataclasses import replace
from decimal import Decimal
from math import dist

import pytest
from PIL import Image

from inventory.exchange.site_file import SiteFile
from inventory.reports.document import Drawing, Label, Line, Table
from inventory.reports.docx.raster import drawing_png
from tests.inventory.reports.reading import blocks, prose, report_of
from tests.inventory.reports.sites import case
from tests.maps import BOUNDARY, HOUSING, ZONE, map_of, rectangle, shape

pytestmark = pytest.mark.django_db


def report_with(*shapes, language="en", **more):
    plant = case("one-engine").plant
    stack = replace(plant.stacks[0], x_m=Decimal(60), y_m=Decimal(0))
    return report_of(
        SiteFile(replace(plant, stacks=(stack,), map=map_of(*shapes, **more))), language
    )


def labels(drawing):
    return {each.text: each.at for each in drawing.shapes if isinstance(each, Label)}


def test_each_sheet_is_to_its_round_scale_and_its_key_lists_what_it_shows():
    site, around = blocks(report_with(BOUNDARY, ZONE, HOUSING), Drawing)
    # 120 m must fit 122 mm; then 550 m across, and 570 m in 132 mm.
    for drawing, scale in ((site, 1000), (around, 5000)):
        assert drawing.caption.endswith(f"Scale 1:{scale}")
        [fence] = [
            each.points
            for each in drawing.shapes
            if isinstance(each, Line) and each.width_mm == 0.7 and len(each.points) == 5
        ]
        sides = [dist(fence[0], fence[1]), dist(fence[1], fence[2])]
        assert sides == pytest.approx([120_000 / scale, 80_000 / scale])
        assert {"N", "site boundary"} <= labels(drawing).keys()
    assert not {"housing", "sanitary protection zone"} & labels(site).keys()
    assert {"housing", "sanitary protection zone", "500 m"} <= labels(around).keys()


def test_nothing_is_drawn_off_the_sheet():
    long = shape("route", [(-900, 10), (900, 10), (60, 900), (60, -900)])
    wide = shape("special", rectangle(100, -500, 700, 500), name="Парк")
    for drawing in blocks(report_with(BOUNDARY, long, wide, system="МСК " * 25), Drawing):
        points = [p for each in drawing.shapes if isinstance(each, Line) for p in each.points]
        assert all(0 <= x <= drawing.width_mm and 0 <= y <= drawing.height_mm for x, y in points)


def test_one_sheet_is_enough_when_everything_fits():
    house = shape("housing", rectangle(122, 0, 126, 10))
    [drawing] = blocks(report_with(BOUNDARY, house), Drawing)
    assert "housing" in labels(drawing)


@pytest.mark.parametrize(("x_is_north", "point"), [(False, "(10; 71)"), (True, "(71; 10)")])
def test_the_sites_own_convention_is_printed(x_is_north, point):
    route = shape("route", [(9.6, 70.5), (20, 20)])
    report = report_with(BOUNDARY, route, system="МСК-89", tie="сдвиг", x_is_north=x_is_north)
    assert "Coordinate system: МСК-89." in prose(report) and "real estate: сдвиг" in prose(report)
    at = labels(blocks(report, Drawing)[0])
    assert (at["X"][1] < at["Y"][1]) == x_is_north
    [table] = [each for each in blocks(report, Table) if "mobile sources move" in each.title]
    assert table.rows[0][1].replace("\u00a0", " ").startswith(point)


def test_section_1_has_the_distances_and_the_size_of_the_zone():
    far = shape("housing", rectangle(0, -900, 50, -700))
    park = shape("special", rectangle(-100, 0, -30, 50), name="Парк")
    report = report_with(BOUNDARY, ZONE, far, HOUSING, park, language="ru")
    text = prose(report)
    # From the stack at (60, 0), the housing's corner is 360 m east and 480 m north.
    assert "Примерная, 1): 500 м к северо-востоку от границы объекта; 600 м от ближайшего" in text
    assert re.search(r"\(Парк\): 30 м к западу .*?; 90 м .*?; в пределах санитарно-защитной", text)
    assert "проходит в 50 м от границы" in text and "Система координат" not in text
    [table] = [each for each in blocks(report, Table) if each.title.startswith("Расстояния")]
    assert table.rows[-1][1].startswith("700 м к югу")


def test_a_drawn_zone_is_measured_and_housing_needs_no_boundary():
    drawn = shape("zone", rectangle(-40, -25, 200, 200))
    assert "from the site's boundary is 25 m" in prose(report_with(BOUNDARY, drawn))
    assert "1): 600 m from the nearest source, No. 0001." in prose(report_with(HOUSING))


def test_a_curve_of_short_steps_is_dashed_in_word_too():
    line = Line([(n / 10, 1) for n in range(251)], 0.5, dashed=True)
    image = Image.open(io.BytesIO(drawing_png(Drawing(25, 2, [line])))).convert("L")
    row = "".join(" #"[image.getpixel((x, 12)) < 128] for x in range(image.width))
    assert len(row.split()) == 10  # 25 mm of 1.5 mm dashes and 1 mm gaps
