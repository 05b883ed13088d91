"""Sets a run of pages with WeasyPrint. Needs no Django, so that a helper process starts quickly."""

import atexit
import contextlib
import gc
import io
import threading
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from ...config.paths import ASSETS_DIR
from ...operations.libraries import _offer_packaged_libraries, pango_command
from ..errors import DocumentError, PdfEngineMissingError
from ..fonts import BOLD, REGULAR
from ._scratch import new_folder

_FONTS = {"asset:regular": REGULAR, "asset:bold": BOLD}
_FAMILY = "Report"  # as print.css calls them
_one_at_a_time = threading.Lock()  # Pango's font map is not for two threads


class Part(NamedTuple):
    html: str
    pictures: Mapping[str, bytes]  # by URL


def render(part: Part) -> bytes:
    weasyprint = load_weasyprint()
    with _one_at_a_time:
        stylesheet, font_config = _stylesheet()
        # Layout makes a great many objects that all live to its end; one sweep then will do.
        collecting = gc.isenabled()
        gc.disable()
        try:
            html = weasyprint.HTML(string=part.html, url_fetcher=asset_fetcher(part.pictures))
            return html.write_pdf(
                stylesheets=[stylesheet], font_config=font_config, finisher=_require_own_font
            )
        finally:
            html = None
            gc.collect(0)
            if collecting:
                gc.enable()


def _require_own_font(document: Any, pdf: Any) -> None:
    """Text is placed by this font's widths: in another, figures stand in the wrong columns."""
    if others := sorted({font.family for font in document.fonts.values()} - {_FAMILY}):
        from django.utils.translation import gettext

        message = gettext(
            "The PDF was not made, because its font did not load and %(font)s took its place. "
            "Set TEMP (TMPDIR on Linux) to a folder that has free space and only Latin letters in "
            "its path, and start the application again."
        )
        raise DocumentError(message % {"font": ", ".join(others)})


def load_weasyprint() -> Any:
    _offer_packaged_libraries()
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own
            import weasyprint
    except OSError as error:
        from django.utils.translation import gettext

        message = gettext("PDF files need the Pango library. Install it with: %(command)s")
        raise PdfEngineMissingError(message % {"command": pango_command()}) from error
    return weasyprint


def asset_fetcher(pictures: Mapping[str, bytes]) -> Any:
    """Answers for the fonts and these pictures. It opens no other file and no connection."""
    urls = load_weasyprint().urls

    def fetch(url: str) -> Any:
        if url in pictures:
            return urls.URLFetcherResponse(url, pictures[url])
        if url in _FONTS:
            return urls.URLFetcherResponse(url, _FONTS[url].read_bytes())
        raise urls.FatalURLFetchingError(f"not an asset of the document: {url}")

    return fetch


@cache
def _stylesheet() -> tuple[Any, Any]:
    weasyprint = load_weasyprint()
    from weasyprint.text.fonts import FontConfiguration

    font_config = FontConfiguration()
    font_config._folder = new_folder()  # for its copies of the fonts; it deletes the folder too
    atexit.register(_forget_stylesheet)
    css = (ASSETS_DIR / "static" / "reports" / "print.css").read_text(encoding="utf-8")
    fetcher = asset_fetcher({})
    return weasyprint.CSS(string=css, font_config=font_config, url_fetcher=fetcher), font_config


def _forget_stylesheet() -> None:
    """WeasyPrint deletes its copies of the fonts only while the interpreter is still whole."""
    _stylesheet.cache_clear()
    gc.collect()
