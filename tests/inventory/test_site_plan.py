import io
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw

from calculations.method.plant import SitePlanData
from inventory.models import SitePlan
from inventory.reports.content.map_plan import Area, Plan
from tests.cases import DATA
from tests.pages import errors_of, submit, url
from tests.paperwork import image_bytes

TWO_POINTS = {
    "across_1": "25",
    "down_1": "100",
    "east_1": "1030",
    "north_1": "2040",
    "across_2": "75",
    "down_2": "100",
    "east_2": "1090",
    "north_2": "2120",
}


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def saved(image, image_format="PNG", **options):
    file = io.BytesIO()
    image.save(file, image_format, **options)
    return file.getvalue()


def printed(content, frame=None, **placing):
    values = {"left_m": Decimal(0), "bottom_m": Decimal(0), "width_m": Decimal(100)} | placing
    plan = Plan(SitePlanData(file="", **values), content)
    seen, jpeg = plan.within(frame or plan.area)
    return seen, Image.open(io.BytesIO(jpeg)).convert("L")


def upload(client, site, content, values):
    file = SimpleUploadedFile("plan.png", content)
    return submit(client, url("site-plan-edit", site), values, upload=file)


def test_two_points_give_the_corner_the_width_and_the_turn(owner_client, site):
    upload(owner_client, site, image_bytes(), TWO_POINTS)
    plan = SitePlan.objects.get()
    # Half of the bottom edge runs 60 m east and 80 m north: a 3-4-5 triangle.
    assert (plan.left_m, plan.bottom_m, plan.width_m) == (1000, 2000, 200)
    assert plan.rotation_deg == Decimal("53.13010")

    # The stored image is twice as wide as it is high, and its left edge is now 50 m.
    left_edge = {"across_1": 0, "across_2": 0, "down_2": 0, "east_2": 1030, "north_2": 2090}
    submit(owner_client, url("site-plan-edit", site), TWO_POINTS | left_edge)
    plan = SitePlan.objects.get()
    assert (plan.left_m, plan.bottom_m, plan.width_m, plan.rotation_deg) == (1030, 2040, 100, None)


@pytest.mark.parametrize(
    ("change", "field", "message"),
    [
        ({"across_2": "25.5"}, "across_2", "far apart"),
        ({"east_2": "1030", "north_2": "2040"}, "east_2", "0 m wide"),
        ({"north_2": ""}, "north_2", "required"),
        ({"down_1": "101"}, "down_1", "from 0 to 100"),
        (dict.fromkeys(TWO_POINTS, "") | {"left_m": "0", "bottom_m": "0"}, "width_m", "required"),
    ],
)
def test_points_that_place_nothing_are_refused(owner_client, site, change, field, message):
    response = upload(owner_client, site, image_bytes(), TWO_POINTS | change)
    assert message in errors_of(response)[field]
    assert not SitePlan.objects.exists()


@pytest.mark.parametrize("name", ["plan-1-bit.png", "plan-16-bit.png", "plan-bad-exif.png"])
def test_an_accepted_plan_can_be_printed(owner_client, site, name):
    content = (DATA / "plans" / name).read_bytes()
    assert upload(owner_client, site, content, TWO_POINTS).status_code == 302
    assert "data:image/jpeg" in owner_client.get(url("site-map-printed", site)).text


@pytest.mark.parametrize("mode", ["1", "P", "L", "LA", "RGB", "I;16"])
def test_no_thin_line_is_lost_in_shrinking(mode):
    image = Image.new("L", (7016, 60), "white")
    for n in range(100):
        ImageDraw.Draw(image).line((35 + 70 * n, 0, 35 + 70 * n, 60), "black")
    if mode == "I;16":
        image = image.convert("I").point(lambda level: level * 257)
    _, shown = printed(saved(image.convert(mode)))
    row = "".join(" #"[shown.getpixel((x, 10)) < 235] for x in range(shown.width))
    assert len(row.split()) == 100


def test_a_turned_plan_is_printed_with_north_up():
    image = Image.new("RGB", (200, 100), "white")
    image.paste("black", (150, 0, 200, 50))  # the top right corner
    seen, shown = printed(saved(image), rotation_deg=Decimal(90))
    assert seen == pytest.approx((-50, 0, 0, 100))
    assert [shown.getpixel(at) < 100 for at in ((25, 25), (75, 25), (25, 175))] == [1, 0, 0]
    _, part = printed(saved(image), Area(-45, 80, -30, 95), rotation_deg=Decimal(90))
    assert part.getextrema()[1] < 100


def test_a_photograph_is_turned_as_its_camera_says():
    image, exif = Image.new("RGB", (200, 100), "white"), Image.Exif()
    image.paste("black", (0, 0, 50, 50))
    exif[0x0112] = 6  # a quarter turn clockwise
    seen, shown = printed(saved(image, "JPEG", exif=exif))
    assert seen == (0, 0, 100, 200)
    assert shown.getpixel((75, 25)) < 100 < shown.getpixel((25, 25))


def test_a_transparent_background_is_white():
    assert printed(saved(Image.new("RGBA", (40, 20))))[1].getextrema() == (255, 255)
