"""Working the Map tab with the mouse. Points are (east, north) in metres.

page.goto(f"/sites/{pk}/map/")
draw_boundary_and_housing(page)
place_source(page, "0001", (40, 30))
save_map(page)
"""

from playwright.sync_api import expect

BOUNDARY = [(0, 0), (120, 0), (120, 80), (0, 80)]
HOUSING = [(180, 20), (220, 20), (220, 60), (180, 60)]  # 60 m to the east of it


def look_at(page, points):
    """Pans and zooms to the points at one pixel or more to a metre, as far as they fit."""
    page.locator("#map").evaluate(
        """(map, points) => {
            map.scrollIntoView({block: "center"});
            const bounds = points.map(([east, north]) => [north, east]);
            map.leaflet.fitBounds(bounds, {padding: [70, 70], maxZoom: 3, animate: false});
        }""",
        [list(point) for point in points],
    )


def on_screen(page, point, element="#map"):
    return page.locator(element).evaluate(
        """(map, [east, north]) => {
            const box = map.getBoundingClientRect();
            const {x, y} = map.leaflet.latLngToContainerPoint([north, east]);
            return [box.left + map.clientLeft + x, box.top + map.clientTop + y];
        }""",
        list(point),
    )


def drag(page, start, end):
    page.mouse.move(*on_screen(page, start))
    page.mouse.down()
    page.mouse.move(*on_screen(page, end), steps=5)
    page.mouse.up()


def settle(page):
    """Waits until the server has read what was drawn or typed."""
    expect(page.locator("#map-form[aria-busy]")).to_have_count(0)


def draw(page, kind, points, name=""):
    """Returns the shape's fields. A click lands within a pixel of its point."""
    shapes = page.locator("#shapes .shape")
    before = shapes.count()
    page.locator(f"[data-draw={kind}]").click()
    look_at(page, points)
    for point in points:
        page.mouse.click(*on_screen(page, point))
    if page.locator("[data-draw][aria-pressed=true]").count():
        page.mouse.click(*on_screen(page, points[-1]))
    expect(shapes).to_have_count(before + 1)
    if name:
        shapes.nth(before).locator("[name$='.name']").fill(name)
    settle(page)
    return shapes.nth(before)


def draw_boundary_and_housing(page, boundary=BOUNDARY, housing=HOUSING):
    draw(page, "boundary", boundary)
    draw(page, "housing", housing)


def place_source(page, number, point):
    page.locator(f"#sources [data-number='{number}'] [data-place]").click()
    look_at(page, [point])
    page.mouse.click(*on_screen(page, point))


def save_map(page):
    with page.expect_navigation():
        page.locator("#map-form .form-actions button").click()
