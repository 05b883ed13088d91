"""Chromium on the real server. The server's own fixtures are in tests/server.py.

    def test_site(installation, signed_in_page):
        pk = installation.load_site(case_path("plant"))  # or installation.load_demo()
        page = signed_in_page(locale="ru")
        page.goto(f"/sites/{pk}/")

    def test_first_start(first_start, new_page):
        page = new_page(first_start)
        page.goto(first_start.setup_link)

A script error, a console error, a CSP violation or a 5xx answer on any page fails the test.
"""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_PATIENCE_MS = 60_000


# Playwright keeps an event loop running, beside which Django refuses queries; so it must have
# stopped before the tests of another folder begin.
@pytest.fixture(scope="module")
def browser():
    chromium = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    if not chromium:
        pytest.fail("Chromium is not on PATH. Run scripts/test, or set CHROMIUM to its path.")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=_OFFLINE)
        yield launched
        launched.close()


def _watch(context, faults):
    def on_console(message):
        # Chromium logs every 4xx page as an error, but a refusal is a page like any other.
        is_refusal = "responded with a status of 4" in message.text
        is_asset = "/static/" in message.location.get("url", "")
        if message.type == "error" and (is_asset or not is_refusal):
            faults.append(f"{message.text} ({message.location.get('url')})")

    def on_response(response):
        if response.status >= 500:
            faults.append(f"{response.status} from {response.url}")

    context.on("console", on_console)  # CSP violations arrive here too
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("response", on_response)


@pytest.fixture
def page_faults():
    """What went wrong on the test's pages. A test that provokes a fault clears it."""
    return []


@pytest.fixture
def new_page(browser, page_faults):
    """Opens a signed-out page with its own cookies. Keywords go to Playwright's new_context."""
    opened = []

    def open_page(server, locale="en", width=1280, height=800, **options):
        context = browser.new_context(
            base_url=server.url,
            locale=locale,
            viewport={"width": width, "height": height},
            **options,
        )
        context.set_default_timeout(_PATIENCE_MS)
        _watch(context, page_faults)
        opened.append((context, server))
        return context.new_page()

    yield open_page
    for context, _ in opened:
        context.close()
    assert not page_faults, "\n".join([*page_faults, *(each.output for _, each in opened)])


@pytest.fixture
def signed_in_page(server, new_page):
    """Opens a page on `server`, signed in as the administrator. Takes new_page's keywords."""

    def open_page(locale="en", **options):
        page = new_page(server, locale, **options)
        session = server.installation.session_key
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": server.url}])
        return page

    return open_page


@pytest.fixture
def page(signed_in_page):
    """Signed in, in English, at laptop width."""
    return signed_in_page()
