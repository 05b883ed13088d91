"""A document as the bytes of a file."""

from collections.abc import Callable

from django.utils import translation

from .document import Document
from .errors import DocumentError, PdfEngineMissingError

__all__ = ["CONTENT_TYPES", "DocumentError", "PdfEngineMissingError", "write"]

CONTENT_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def write(
    document: Document, file_format: str, progress: Callable[[float], None] | None = None
) -> bytes:
    """`progress` is called in this thread with the share done. May raise `DocumentError`."""
    # Each writer's libraries load only when it is used, which a web process never does.
    if file_format == "pdf":
        from .pdf.writer import write_pdf as writer
    elif file_format == "docx":
        from .docx.writer import write_docx as writer
    elif file_format == "xlsx":
        from .xlsx import write_xlsx as writer
    else:
        raise ValueError(f"unknown format: {file_format}")
    report = progress or (lambda share: None)
    with translation.override(document.language):
        content = writer(document, report)
    report(1.0)
    return content
