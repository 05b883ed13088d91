from typing import Any

from django import template
from django.urls import reverse

from .._document_kinds import DOCUMENT_KINDS
from ..models.base import Owned

register = template.Library()

_PROGRAMS = {"pdf": "PDF", "docx": "Word", "xlsx": "Excel"}


@register.inclusion_tag("jobs/buttons.html", takes_context=True)
def document_buttons(
    context: template.Context, kind: str, record: Owned, year: int | None = None
) -> dict[str, Any]:
    """Filings are in Russian whatever the interface; the English copy is a choice of its own."""
    formats, labels = (
        DOCUMENT_KINDS[kind].formats,
        _PROGRAMS | {"pdf": DOCUMENT_KINDS[kind].pdf_label},
    )
    buttons = [(f"{f}:ru", labels[f]) for f in formats]
    if kind == "issued-copy":
        del buttons[0]  # the Russian PDF is the issued file itself
    return {
        "url": reverse("make-document", args=[kind, record.pk]) + (f"?year={year}" if year else ""),
        "buttons": buttons,
        "english": [(f"{f}:en", _PROGRAMS[f]) for f in formats],
        "leading": kind != "issued-copy",
        "csrf_token": context.get("csrf_token"),
    }
