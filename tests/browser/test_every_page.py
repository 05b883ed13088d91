"""Follows every link from the home page, and checks one page of each kind."""

from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import get_resolver, resolve

from tests.cases import DATA
from tests.routes.test_permissions import route_names

# Downloads, answers to scripts, and routes that only take a POST.
NOT_PAGES = {
    *("attachment-download", "issued-pdf", "job-file", "sheet-export", "sheet-template"),
    *("site-file-download", "site-plan-image", "engine-group", "job-status", "health"),
    *("invitation-revoke", "logout", "make-document", "set_language"),
    *("filed-pdf", "permits-fill", "year-download"),
    *("api:openapi-json", "site-map-check", "dispersion-isolines"),
}
# Reached from an e-mail or the console, by someone who is not signed in.
WITHOUT_A_LINK = {"password_reset_confirm", "setup"}

MORE_RECORDS = """
    import io, pikepdf
    from PIL import Image
    from inventory.models import Site, SitePlan, StoredFile
    site, pdf, image = Site.objects.get(), io.BytesIO(), io.BytesIO()
    with pikepdf.new() as blank:
        blank.add_blank_page()
        blank.save(pdf)
    Image.new("RGB", (40, 30), "white").save(image, "PNG")
    site.organisation.sites.create(name="Южная площадка")
    site.engines.filter(number="2").update(earlier=[{"until_year": 2022, "speed_rpm": 1450}])
    site.attachments.create(title="Паспорт", file_id=StoredFile.put(pdf.getvalue()))
    SitePlan.objects.create(
        site=site, left_m=0, bottom_m=0, width_m=250, file_id=StoredFile.put(image.getvalue())
    )
"""


def kind_of(address):
    match = resolve(urlsplit(address).path)
    return match.view_name, match.kwargs.get("page", "")


def faults_of(page, width):
    page.wait_for_load_state()  # a click may have led here, and styles and scripts come last
    if page.locator("#swagger-ui").count():  # it draws itself once its schema has arrived
        page.wait_for_selector(".opblock")
    # Scrolling tables become focusable with the first frame, which may come after "load".
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    # Preloading would inline the admin's imported styles, which the page's policy forbids.
    found = (
        Axe()
        .run(page, options={"preload": False, "resultTypes": ["violations"]})
        .response["violations"]
    )
    faults = [
        f"{each['id']} at {each['nodes'][0]['target']}"
        for each in found
        if each["impact"] in ("serious", "critical")
    ]
    if page.evaluate("document.documentElement.scrollWidth") > width:
        faults.append("the page scrolls sideways")
    return [f"{page.url}: {fault}" for fault in faults]


def pages_behind_buttons(page):
    """Yields on each page that only a POST leads to, and leaves an issued report behind."""
    page.goto("/sites/1/report/")
    page.locator("button[value='xlsx:ru']").click()
    page.wait_for_selector("[data-ready]:visible")
    yield
    page.goto("/sites/1/report/")
    page.locator("#issue button").click()
    page.wait_for_url("**/reports/1/")
    yield
    page.goto("/organisations/1/forms/?kind=2tp&year=2025")
    page.locator(".form-actions button").click()
    page.wait_for_selector("[data-ready]:visible")
    page.goto("/organisations/1/members/")
    page.locator("main form button").last.click()
    link = page.input_value("#invitation")
    yield
    page.goto(link)
    yield
    for address in ("/sites/1/exchange/", "/organisations/1/import/"):
        page.goto(address)
        page.set_input_files("input[type=file]", DATA / "samples" / "fleet.csv")
        with page.expect_navigation():
            page.locator("form:has(input[type=file]) button").click()
        yield


@pytest.mark.parametrize("locale, width", [("ru", 375), ("en", 1280)])
def test_every_page_fits_and_has_no_serious_axe_violation(
    installation, signed_in_page, locale, width
):
    installation.load_demo()
    installation.python(MORE_RECORDS)
    # With motion, axe can measure a button's contrast halfway through its hover transition.
    page = signed_in_page(locale=locale, width=width, reduced_motion="reduce")
    seen, faults = set(), []
    for _ in pages_behind_buttons(page):
        seen.add(kind_of(page.url))
        faults += faults_of(page, width)

    # Engines 4 and 5 of the demo have a measurement and a data sheet, and engine 2 an overhaul.
    # Its fuel ends with 2025, and lists open on last year.
    queue = ["/?year=2025", "/organisations/1/?year=2025"]
    queue += ["/engines/2/", "/engines/4/", "/engines/5/", "/sign-in/"]
    queue += ["/organisations/1/members/", "/tests/1/", "/tests/2/", "/sites/1/report/"]
    queue += ["/sites/1/dispersion/enter/?all.height_m=40"]  # only a trial links to it
    while queue:
        address = queue.pop(0)
        assert page.goto(address).ok, address
        seen.add(kind_of(address))
        faults += faults_of(page, width)
        for link in page.eval_on_selector_all("a[href^='/']", "all => all.map(a => a.href)"):
            if (kind := kind_of(link)) not in seen and kind[0] not in NOT_PAGES:
                seen.add(kind)
                queue.append(link)

    assert not faults, "\n".join(faults)
    ours = {name for name in route_names(get_resolver().url_patterns) if ":" not in name}
    assert ours - NOT_PAGES - WITHOUT_A_LINK - {name for name, _ in seen} == set()
