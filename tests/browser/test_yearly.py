import zipfile

from playwright.sync_api import expect

from tests.browser.actions import paste
from tests.pdf import words_of
from tests.yearly import site_file

# Counts every click that reaches a page, across pages. The download's own is a script's.
COUNTING = """addEventListener("click", (event) => {
    if (event.isTrusted) sessionStorage.clicks = Number(sessionStorage.clicks ?? 0) + 1;
}, true)"""


def load_six_sites(installation):
    """Four in one region and two in another, with neither fuel nor payments for 2025."""
    files = [
        site_file(f"Станция {n}", "71871000" if n < 5 else "11800000", fuel=None, paid=False)
        for n in range(1, 7)
    ]
    installation.python(f"""
        from django.contrib.auth.models import User
        from inventory.exchange.site_file import read_site_file
        from inventory.exchange.storing import store_site
        organisation = None
        for content in {files!r}:
            site = store_site(read_site_file(content), User.objects.get(), organisation, "")
            organisation = site.organisation
    """)


def test_the_year_of_six_sites_takes_eight_clicks_and_one_download(installation, page):
    def paste_and_save(first_cell, block):
        cell = page.locator(first_cell).first
        cell.click()
        paste(cell, block)
        page.get_by_role("button", name="Save").click()

    load_six_sites(installation)
    page.add_init_script(COUNTING)
    downloads = []
    page.on("download", downloads.append)
    page.goto("/?year=2025")
    page.get_by_role("link", name="Пример-Энерго").first.click()
    page.get_by_role("link", name="Fuel", exact=True).first.click()
    paste_and_save("[name$='.fuel']", "10\n10\n10\n10\n10\n100\n")
    page.get_by_role("link", name="Advances paid").click()
    paste_and_save("[name$='.advance_1_rub']", "20\t20\t20\n" * 6)

    # 10 t costs 106.79 roubles, and 100 t 1067.86.
    expect(page.locator("#year tr", has_text="Region 718")).to_contain_text("427.16187.16")
    expect(page.locator("#year tr", has_text="Region 118")).to_contain_text("1174.651054.65")
    expect(page.get_by_role("link", name="not required")).to_have_count(5)
    with page.expect_download(timeout=300_000) as download:
        page.get_by_role("button", name="Download everything").click()
    assert (int(page.evaluate("sessionStorage.clicks")), len(downloads)) == (8, 1)
    with zipfile.ZipFile(download.value.path()) as archive:
        assert len(archive.namelist()) == 1 + 2 * (6 + 2 + 6)  # 2-ТП, declarations and ПЭК
        [declaration] = (n for n in archive.namelist() if "Регион 11" in n and n.endswith("pdf"))
        assert "1054,65" in words_of(archive.read(declaration))

    page.get_by_role("link", name="Back").click()
    page.get_by_role("link", name="Mark as filed").click()
    expect(page.locator("[name=form]:checked")).to_have_count(1 + 2 + 6)
    with page.expect_download(timeout=300_000):
        page.get_by_role("button", name="Mark the ticked forms as filed").click()
    page.get_by_role("link", name="Back").click()
    expect(page.locator("#year tr", has_text="PEK report")).to_contain_text("filed: 6")
    expect(page.locator("#year")).not_to_contain_text("to file")

    page.get_by_role("link", name="Fuel", exact=True).first.click()
    page.locator("[name$='.fuel']").first.fill("20")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="needs amending").first.click()
    expect(page.locator("#figures tr", has_text="0301, column 15")).to_contain_text("70.09140.17")


def test_permits_are_pasted_and_a_figure_opens_its_working(installation, page):
    load_six_sites(installation)
    page.goto("/sites/1/permits/edit/?year=2025")
    codes = ("301", "304", "328", "330", "337", "2732", "2754")
    paste(page.locator("[name='2.source']"), "".join(f"1\t{code}\t0.5\t2\n" for code in codes))
    page.get_by_role("button", name="Save").click()
    expect(page.locator("tr", has_text="2025–")).to_have_count(9)

    page.get_by_role("link", name="PEK").click()
    page.get_by_role("button", name="0.2133333").click()
    expect(page.locator(":popover-open")).to_contain_text("9.6 · 100 / 3600 · 0.8 = 0.2133333")
