import json
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser import drawing
from tests.browser.actions import pdf_from, tab_to
from tests.cases import case_path


@pytest.fixture
def site(installation):
    return installation.load_site(case_path("one-engine"))


def stored(page, site):
    return json.loads(page.request.get(f"/sites/{site}/exchange/site-file/").text())


def near(points, within=0.6):
    return [pytest.approx(list(point), abs=within) for point in points]


def test_drawing_editing_and_dragging_reach_the_report(site, server, signed_in_page):
    page, asked = signed_in_page(locale="ru"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"/sites/{site}/map/")
    drawing.draw_boundary_and_housing(page)
    expect(page.locator("#distances")).to_contain_text("60 м к востоку от границы объекта")

    page.get_by_label("прямоугольником").check()
    drawing.draw(page, "building", [(20, 20), (50, 40)], name="<b>Склад</b>")
    drawing.draw(page, "route", [(70, 10), (70, 60), (100, 60)])
    page.get_by_role("button", name="СЗЗ по расстоянию").click()
    page.keyboard.type("99,5")
    drawing.settle(page)  # each answer moves the view to hold the zone
    expect(page.locator("#distances")).to_contain_text("в пределах санитарно-защитной зоны")

    drawing.look_at(page, drawing.BOUNDARY)
    on_the_fence = drawing.on_screen(page, (30, 80))
    page.mouse.click(*on_the_fence)
    expect(page.locator("#map .marker-icon:not(.marker-icon-middle)")).to_have_count(4)
    assert drawing.on_screen(page, (30, 80)) == on_the_fence
    drawing.drag(page, (0, 80), (-10, 85))
    drawing.settle(page)
    drawing.place_source(page, "0001", (30, 30))
    drawing.drag(page, (30, 30), (42, 33))
    drawing.save_map(page)

    saved = stored(page, site)
    boundary, housing, building, route, zone = saved["map"]["shapes"]
    assert boundary["points"] == near([(0, 0), (120, 0), (120, 80), (-10, 85)])
    assert housing["points"] == near(drawing.HOUSING)
    assert sorted(building["points"]) == near([(20, 20), (20, 40), (50, 20), (50, 40)])
    assert route["points"] == near([(70, 10), (70, 60), (100, 60)])
    assert zone == {"kind": "zone", "distance_m": 99.5}
    assert [[saved["stacks"][0]["x_m"], saved["stacks"][0]["y_m"]]] == near([(42, 33)])
    assert all(url.startswith((server.url, "data:")) for url in asked)

    page.goto(f"/sites/{site}/")
    text = pdf_from(page, page.get_by_role("button", name="Проект отчёта PDF").click)
    for wanted in ("60 м к востоку", "99,5 м от границы", "<b>Склад</b>", "Ситуационный план"):
        assert wanted in text


def test_a_crossed_outline_is_refused_and_kept_for_mending(site, page):
    page.goto(f"/sites/{site}/map/")
    shape = drawing.draw(page, "boundary", [(0, 0), (100, 100), (100, 0), (0, 100)])
    expect(shape).to_contain_text("crosses itself")
    drawing.save_map(page)
    expect(shape).to_contain_text("crosses itself")
    expect(page.locator("#map path.refused")).to_have_count(1)
    assert "map" not in stored(page, site)

    shape.locator("textarea").fill("0 0\n100 0\n100 100\n0 100")
    expect(page.locator("#map path.refused")).to_have_count(0)
    drawing.save_map(page)
    assert len(stored(page, site)["map"]["shapes"]) == 1


def test_an_extract_is_entered_by_keyboard_and_keeps_its_digits(site, signed_in_page):
    page = signed_in_page(locale="ru", width=375)
    page.goto(f"/sites/{site}/map/")
    tab_to(page, page.get_by_role("button", name="Ввести или вставить точки"))
    page.keyboard.press("Enter")
    page.keyboard.insert_text(
        "№\tX\tY\n1\t7312000,25\t4412000,75\n2\t7312000,25\t4412120\n3\t7312080\t4412120\n"
    )
    drawing.settle(page)
    page.get_by_label("Направление осей").select_option("north")  # after pasting: text stays
    expect(page.locator("[data-column]").first).to_have_text("X (на север), м")
    page.get_by_label("0001, X (на север), м").fill("7312010")
    page.get_by_label("0001, Y (на восток), м").fill("4412100,5")
    drawing.save_map(page)
    points = [[4412000.75, 7312000.25], [4412120, 7312000.25], [4412120, 7312080]]
    saved = stored(page, site)
    assert saved["map"] == {"x_is_north": True, "shapes": [{"kind": "boundary", "points": points}]}
    assert (saved["stacks"][0]["x_m"], saved["stacks"][0]["y_m"]) == (4412100.5, 7312010)

    page.get_by_label("Направление осей").select_option("east")  # a stored shape stays in place
    expect(page.locator("#shapes textarea")).to_have_value(re.compile("^4412000,75; 7312000,25"))
    drawing.look_at(page, points)
    page.mouse.click(*drawing.on_screen(page, (4412030, 7312000.25)))
    drawing.drag(page, points[2], (4412110, 7312070))
    drawing.save_map(page)
    moved = stored(page, site)["map"]["shapes"][0]["points"]
    assert moved == [*points[:2], *near([(4412110, 7312070)], within=1.5)]


def test_the_page_is_still_once_a_field_has_the_focus(site, signed_in_page):
    page = signed_in_page(width=375)
    page.goto(f"/sites/{site}/map/")
    field = page.locator("#sources input").first
    assert field.bounding_box()["y"] > 800
    assert field.evaluate("e => { e.focus(); return e.getBoundingClientRect().bottom; }") < 800


def test_a_plan_is_placed_by_two_clicks(site, page, tmp_path):
    Image.new("RGB", (800, 400), "silver").save(tmp_path / "plan.png")
    page.goto(f"/sites/{site}/map/")
    page.get_by_role("link", name="Upload a plan").click()
    page.set_input_files("#id_upload", tmp_path / "plan.png")
    page.locator("#plan-image img").wait_for()
    page.locator("#plan-image").evaluate("e => e.scrollIntoView({block: 'center'})")
    # The picker's image is 1000 wide. Its right is north here, and 500 of it is 100 m.
    for number, (spot, north) in enumerate([((250, 250), "50"), ((750, 250), "150")], 1):
        page.mouse.click(*drawing.on_screen(page, spot, "#plan-image"))
        expect(page.locator("#plan-image .source-mark")).to_have_count(number)
        page.locator(f"#id_north_{number}").evaluate("(e, text) => e.value = text", north)
    for number in (1, 2):
        page.fill(f"#id_east_{number}", "50")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Back to the map").click()
    plan = stored(page, site)["plan"]
    placing = [plan[key] for key in ("left_m", "bottom_m", "width_m", "rotation_deg")]
    assert placing == pytest.approx([100, 0, 200, 90], abs=1)

    box = page.locator("#map .plan-layer image").bounding_box()
    corners = [*drawing.on_screen(page, (0, 200)), *drawing.on_screen(page, (100, 0))]
    right, bottom = box["x"] + box["width"], box["y"] + box["height"]
    assert [box["x"], box["y"], right, bottom] == pytest.approx(corners, abs=5)
