"""What a user does in the browser that Playwright has no word for."""

from tests.pdf import words_of


def paste(into, text):
    into.evaluate(
        """(input, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const options = {clipboardData, bubbles: true, cancelable: true};
            input.dispatchEvent(new ClipboardEvent("paste", options));
        }""",
        text,
    )


def pdf_from(page, press):
    """The text of the PDF that downloads after `press()`, at once or when its job is done."""
    with page.expect_download() as download:
        press()
    return words_of(download.value.path().read_bytes())


def tab_to(page, target):
    for _ in range(80):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"the keyboard cannot reach {target}")
