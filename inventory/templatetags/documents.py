from typing import Any

from django import template
from django.urls import reverse

from .._document_kinds import DOCUMENT_KINDS
from ..models import FiledForm
from ..models.base import Owned

register = template.Library()

_PROGRAMS = {"pdf": "PDF", "docx": "Word", "xlsx": "Excel"}


@register.inclusion_tag("jobs/buttons.html", takes_context=True)
def document_buttons(
    context: template.Context, kind: str, record: Owned, year: int | None = None
) -> dict[str, Any]:
    address = reverse("make-document", args=[kind, record.pk]) + (f"?year={year}" if year else "")
    return _buttons(context, kind, address, has_stored_pdf=kind == "issued-copy")


@register.inclusion_tag("jobs/buttons.html", takes_context=True, name="own_document_buttons")
def _own_document_buttons(
    context: template.Context, kind: str, year: int, filed: FiledForm | None = None
) -> dict[str, Any]:
    """For a page that makes its documents itself."""
    address = f"{context['request'].path}?year={year}"
    return _buttons(context, kind, address, has_stored_pdf=bool(filed)) | {"as_filed": filed}


def _buttons(
    context: template.Context, kind: str, address: str, *, has_stored_pdf: bool
) -> dict[str, Any]:
    """Filings are in Russian whatever the interface; the English copy is a choice of its own."""
    formats = DOCUMENT_KINDS[kind].formats
    labels = _PROGRAMS | {"pdf": DOCUMENT_KINDS[kind].pdf_label}
    return {
        "url": address,
        "buttons": [(f"{f}:ru", labels[f]) for f in formats if f != "pdf" or not has_stored_pdf],
        "english": [(f"{f}:en", _PROGRAMS[f]) for f in formats],
        "leading": not has_stored_pdf,
        "csrf_token": context.get("csrf_token"),
    }
