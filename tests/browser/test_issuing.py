from playwright.sync_api import expect

from tests.browser.actions import pdf_from
from tests.filing import ready_site_file


def test_issue_edit_see_the_notice_and_issue_revision_2(installation, page, tmp_path):
    site_file = tmp_path / "ready.json"
    site_file.write_bytes(ready_site_file())
    site = installation.load_site(site_file)
    download = page.get_by_role("link", name="Download the issued PDF")

    page.goto(f"/sites/{site}/")
    page.get_by_role("link", name="Go to issuing").click()
    page.get_by_role("button", name="Issue").dblclick()
    expect(page.locator("h1")).to_have_text(f"Report № {site}-2025, revision 1")
    first_page, first_text = page.url, pdf_from(page, download.click)
    assert "0,260000" in first_text

    page.goto(f"/sites/{site}/fuel/")
    page.locator("[name$='.fuel']").fill("12")
    page.get_by_role("button", name="Save").click()
    notice = page.locator("[data-correction]")
    expect(notice).to_contain_text("0.320000 → 0.384000 t/yr (+20.0 %)")

    notice.get_by_role("link", name="Go to issuing").click()
    page.get_by_label("Reason for the correction").fill("Уточнён расход топлива")
    page.get_by_role("button", name="Issue").click()
    expect(page.locator("h1")).to_have_text(f"Report № {site}-2025, revision 2")
    expect(page.locator("#changes tr", has_text="Fuel used")).to_contain_text("10 t12 t")
    assert "0,312000" in pdf_from(page, download.click)

    page.goto(first_page)
    assert pdf_from(page, download.click) == first_text
