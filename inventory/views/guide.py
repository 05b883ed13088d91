"""The manual in docs/, served by the application so that it is at hand offline."""

import re
from functools import cache

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from calculations.numbers import in_russian

from ..config.paths import ASSETS_DIR

_DOCS = ASSETS_DIR / "docs"


@require_safe
def guide(request: HttpRequest, page: str = "") -> HttpResponse:
    page = page or ("user-guide-ru" if in_russian() else "user-guide")
    if page not in {path.stem for path in _DOCS.glob("*.md")}:
        raise Http404
    title, html = _rendered(page)
    context = {"title": title, "html": html, "language": "ru" if page.endswith("-ru") else "en"}
    return render(request, "guide.html", context)


@cache
def _rendered(page: str) -> tuple[str, str]:
    import markdown
    from markdown.extensions.toc import TocExtension, slugify_unicode

    text = (_DOCS / f"{page}.md").read_text(encoding="utf-8")
    text = re.sub(r"\]\(([\w-]+)\.md", lambda m: "](" + reverse("guide-page", args=[m[1]]), text)
    html = markdown.markdown(
        text,
        extensions=["fenced_code", "tables", TocExtension(slugify=slugify_unicode)],
        extension_configs={"tables": {"use_align_attribute": True}},
    )
    html = html.replace("<table>", '<div class="scroll"><table class="table">')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre class="scroll">')
    return text.partition("\n")[0].removeprefix("# "), mark_safe(html)
