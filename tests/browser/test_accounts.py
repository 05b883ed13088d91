from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.server import PASSWORD, USERNAME


def sign_in(page, username, password):
    page.fill("#id_username", username)
    page.fill("#id_password", password)
    page.keyboard.press("Enter")


def test_the_printed_link_makes_an_administrator_once(first_start, new_page):
    page = new_page(first_start, locale="ru")
    page.goto(first_start.setup_link)
    page.fill("#id_username", "эколог")
    page.fill("#id_password1", PASSWORD)
    page.fill("#id_password2", PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url(first_start.url + "/")
    assert page.goto("/admin/").url == first_start.url + "/admin/"
    assert new_page(first_start).goto(first_start.setup_link).status == 404


def test_a_changed_password_signs_in(server, page):
    page.goto("/password/")
    page.fill("#id_old_password", PASSWORD)
    page.fill("#id_new_password1", "another-long-password")
    page.fill("#id_new_password2", "another-long-password")
    page.keyboard.press("Enter")
    page.wait_for_url(server.url + "/")
    page.context.clear_cookies()
    page.goto("/password/")
    sign_in(page, USERNAME, PASSWORD)
    expect(page.get_by_role("alert")).to_contain_text("correct username and password")
    sign_in(page, USERNAME, "another-long-password")
    page.wait_for_url(server.url + "/password/")


def test_pages_fit_a_phone_and_pass_axe(signed_in_page):
    page = signed_in_page("ru", width=360)
    for path in ("/sign-in/", "/password/", "/password/forgotten/", "/nowhere/"):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
        assert [each["id"] for each in Axe().run(page).response["violations"]] == [], path


def test_the_policy_stops_an_inline_script_and_the_fixtures_notice(page, page_faults):
    page.goto("/password/")
    with page.expect_console_message():
        page.evaluate("""() => {
            const script = document.createElement("script");
            script.textContent = "window.ran = true";
            document.body.append(script);
        }""")
    assert page.evaluate("window.ran") is None
    assert "Content Security Policy" in page_faults.pop()
