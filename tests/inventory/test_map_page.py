from decimal import Decimal

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils import translation

from inventory.forms._points import read_pairs
from inventory.models import MapShape, Role, SiteMap
from inventory.snapshot import load_plant
from tests.maps import BOUNDARY, HOUSING, ZONE, add_map, map_of, shape
from tests.pages import errors_of, form_values, main_of, submit, text_of, url
from tests.paperwork import add_tank

TRIANGLE = [("10.5", "20"), ("130", "20"), ("130", "-80.25")]


@pytest.fixture
def site(store_case):
    return store_case("one-engine")


def fields(key, **values):
    return {f"shape-{key}.{name}": value for name, value in values.items()}


@pytest.mark.parametrize(
    "text",
    [
        "10,5; 20\n130;20\n130 ; −80,25;",
        "10,5\t20\r\n130\t20\r\n\r\n130\t-80,25\r\n\t\r\n",
        "10,5 20\n130   20\n 130 -80,25",
        "10.5, 20\n130, 20\n130, -80.25",
        "10.5,20.0\n130.0,20.0\n130.0,-80.25",
        "1\t10,5\t20\n2\t130\t20\n3\t130\t-80,25",
        "1. 10,5 20\n2. 130 20\n3. 130 -80,25",
        "н7 10,5 20\n12 130 20\nн8 130 -80,25",
        "X\tY\n10,5\t20\n130\t20\n130\t-80,25",
        "Y, м;Х, м\n20;10,5\n20;130\n-80,25;130",
        "X\tY\n1\t10,5\t20\n2\t130\t20\n3\t130\t-80,25",
        "№ точки\tX\tY\tMt, м\n9\t10,5\t20\t0,1\n4\t130\t20\t\n5\t130\t-80,25\t0,1",
        "№\tX\tY\tMt, м\n9\t10,5\t20\t0,1\n\t130\t20\t0,1\n5\t130\t-80,25\t0,1",
    ],
)
def test_points_are_read_as_people_write_them(text):
    with translation.override("ru"):
        assert read_pairs(text) == [(Decimal(x), Decimal(y)) for x, y in TRIANGLE]


def test_thousands_are_not_taken_for_columns():
    wanted = [(Decimal("512345.67"), Decimal("2234567.8"))]
    assert read_pairs("512 345,67; 2 234 567,8") == wanted
    assert read_pairs("512\u00a0345,67 2\u00a0234\u00a0567,8") == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0; 0\n\n10,20", "Line 3: Expected X and Y"),
        ("0; 0\n10;", "Line 2: Expected X and Y"),
        ("0; 0\n10; 2O", "Line 2: “2O” is not a number"),
        ("0 0 5\n120 0 5\n120 80 5", "Line 1: Expected X and Y"),  # heights
        ("1 200 300\n1 400 300\n1 400 500", "Line 1: Expected X and Y"),  # thousands
        ("1 000 300\n2 000 300\n3 000 500", "Line 1: Expected X and Y"),
        ("512 345,67 2 234 567,8", "Line 1: Expected X and Y"),
        ("№ точки X Y Mt\n1 10 20 0.1", "Line 2: Expected X and Y"),  # five headings, four cells
        ("1,250; 0", "can be read two ways"),
        ("0; 0\n" * 2002, "at most 2000"),
    ],
    ids=range(10),
)
def test_a_line_that_could_be_misread_is_refused(text, message):
    with pytest.raises(ValidationError, match=message):
        read_pairs(text)


def test_x_north_is_stored_east_first_and_shown_as_typed(owner_client, site):
    typed = fields("new0", kind="boundary", points="0; 0\n0; 120\n80.5; 120")
    submit(owner_client, url("site-map", site), typed, x_axis="north", typed_axis="north")
    triangle = shape("boundary", [(0, 0), (120, 0), (120, 80.5)])
    assert load_plant(site).map == map_of(triangle, x_is_north=True)
    shown = main_of(owner_client.get(url("site-map", site))).xpath("//*[@id='shapes']//textarea")
    assert shown[0].text.strip() == "0; 0\n0; 120\n80.5; 120"


def test_changing_the_axes_without_a_script_moves_nothing(owner_client, site):
    add_map(site, BOUNDARY, HOUSING)
    submit(owner_client, url("site-map", site), x_axis="north")
    assert load_plant(site).map == map_of(BOUNDARY, HOUSING, x_is_north=True)
    assert MapShape.history.count() == 2


def test_saving_an_untouched_page_writes_nothing(owner_client, site):
    assert submit(owner_client, url("site-map", site)).status_code == 302
    assert not SiteMap.objects.exists() and site.stacks.get().history.count() == 1


def test_one_bad_shape_saves_nothing_and_loses_nothing(owner_client, site):
    crossed = "0 0\n10 10\n10 0\n0 10"
    changes = fields("a", kind="housing", points="0 0\n9 0\n0 9") | fields(
        "b", kind="boundary", points=crossed
    )
    changes[f"stack-{site.stacks.get().pk}.x_m"] = "77"
    response = submit(owner_client, url("site-map", site), changes, system="МСК-89")
    assert list(errors_of(response)) == ["shape-b.points"]
    assert not SiteMap.objects.exists() and site.stacks.get().x_m != 77
    again = form_values(response) | {"shape-b.delete": "on"}
    assert owner_client.post(url("site-map", site), again).status_code == 302
    housing = shape("housing", [(0, 0), (9, 0), (0, 9)])
    assert load_plant(site).map == map_of(housing, system="МСК-89")
    assert site.stacks.get().x_m == 77


def test_the_boundary_cannot_be_deleted_from_under_its_zone(owner_client, site):
    boundary, zone = add_map(site, BOUNDARY, ZONE).shapes.all()
    response = submit(owner_client, url("site-map", site), fields(boundary.pk, delete="on"))
    assert "needs the site's boundary" in errors_of(response)[f"shape-{zone.pk}.distance_m"]
    both = fields(boundary.pk, delete="on") | fields(zone.pk, delete="on")
    submit(owner_client, url("site-map", site), both)
    assert [row.history_type for row in MapShape.history.all()] == ["-", "-", "+", "+"]


def test_a_key_cannot_reach_another_sites_shape(owner_client, site, store_case):
    other = add_map(store_case("one-engine"), BOUNDARY)
    theirs = fields(other.shapes.get().pk, kind="route", points="0 0\n5 5")
    submit(owner_client, url("site-map", site), theirs)
    assert load_plant(other.site).map == map_of(BOUNDARY)


def test_two_editors_keep_each_others_shapes(owner_client, site):
    stored, address = add_map(site, BOUNDARY, HOUSING), url("site-map", site)
    boundary, housing = stored.shapes.all()
    mine = form_values(owner_client.get(address)) | fields(housing.pk, name="Моё")
    theirs = fields(boundary.pk, points="0 0\n50 0\n0 50") | fields(
        "x", kind="route", points="0 0\n5 5"
    )
    submit(owner_client, address, theirs)
    told = owner_client.post(address, mine)
    assert "Someone else saved changes" in text_of(told)
    assert owner_client.post(address, form_values(told)).status_code == 302
    shapes = load_plant(site).map.shapes
    assert [(each.name, len(each.points)) for each in shapes] == [("", 3), ("Моё", 4), ("", 2)]


def test_an_area_source_moves_by_both_ends_and_keeps_its_figures(owner_client, site):
    tank = add_tank(site, x_m=0, y_m=0, x2_m=10, y2_m=0, width_m=4)
    moved = {f"source-{tank.pk}.{name}": "5.5" for name in ("x_m", "y_m", "y2_m")}
    half = submit(owner_client, url("site-map", site), {f"source-{tank.pk}.x2_m": ""})
    assert "both coordinates" in errors_of(half)[f"source-{tank.pk}.x2_m"]
    submit(owner_client, url("site-map", site), moved)
    tank.refresh_from_db()
    assert (tank.x_m, tank.x2_m, tank.y2_m, tank.width_m) == (5.5, 10, 5.5, 4)
    assert tank.emissions.count() == 1


def test_a_viewer_sees_the_map_and_no_tools(client, site):
    add_map(site, BOUNDARY, HOUSING)
    viewer = User.objects.create_user("viewer")
    site.organisation.memberships.create(user=viewer, role=Role.VIEWER)
    client.force_login(viewer)
    page = client.get(url("site-map", site))
    assert "500 m to the north-east" in text_of(page)
    assert not main_of(page).xpath("//*[@data-draw or @data-check-url or @data-place]")
    assert "The site and its surroundings" in text_of(client.get(url("site-map-printed", site)))


def test_the_page_of_a_past_year_keeps_a_sources_earlier_values(owner_client, site):
    stack = site.stacks.get()
    stack.height_m, stack.earlier = 12, [{"until_year": 2023, "height_m": 4}]
    stack.save()
    submit(owner_client, url("site-map", site, year=2023), {f"stack-{stack.pk}.x_m": "77"})
    [stored] = load_plant(site).stacks
    assert (stored.x_m, stored.height_m) == (77, 12)
    assert stored.earlier == ({"until_year": 2023, "height_m": 4},)


def test_a_source_moved_from_a_year_keeps_its_place_before_it(owner_client, site):
    site.stacks.update(x_m=10, y_m=20)
    move = {f"stack-{site.stacks.get().pk}.x_m": "77"}
    submit(owner_client, url("site-map", site, year=2026), move, change_from="2026")
    plant = load_plant(site)
    assert [plant.as_in(year).stacks[0].x_m for year in (2025, 2026)] == [10, 77]
    pages = [text_of(owner_client.get(url("site-map", site, year=y))) for y in (2025, 2026)]
    assert ["stood elsewhere" in page for page in pages] == [True, False]


def test_the_page_says_which_source_is_off_the_site(owner_client, site):
    add_map(site, BOUNDARY)
    site.stacks.update(x_m=1120, y_m=20)
    assert "stands 1000 m outside" in text_of(owner_client.get(url("site-map", site)))


def test_every_form_of_a_source_follows_the_site_s_axes(owner_client, store_case):
    site = store_case("one-engine")
    SiteMap.objects.create(site=site, x_is_north=True)
    stack = site.stacks.get()  # 40 m east and 25 m north
    yard = site.other_sources.create(kind="unorganised", number="6001", name="Yard")
    for address in (url("stack-edit", stack), url("other-source-edit", yard)):
        labels = main_of(owner_client.get(address)).xpath("//label[contains(@for, '_m')]")
        shown = [(each.get("for"), each.text.strip()) for each in labels]
        first = shown.index(("id_y_m", "X (north), m"))
        assert shown[first + 1] == ("id_x_m", "Y (east), m")
    assert shown[first + 2] == ("id_y2_m", "X of the other end, m")
    grid = main_of(owner_client.get(url("stack-grid", site)))
    assert grid.xpath("//tbody//input/@value")[2:4] == ["25", "40"]
    listed = text_of(owner_client.get(url("stacks", site)))
    assert "X (north), m Y (east), m" in listed and "0.15 25 40" in listed
