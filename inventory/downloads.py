"""Files for the user to save."""

import io
import re

from django.http import FileResponse

from .reports.writers import CONTENT_TYPES

_CONTENT_TYPES = {**CONTENT_TYPES, "json": "application/json", "zip": "application/zip"}


def plain_name(text: str) -> str:
    """A user's text as part of a file name that every system accepts."""
    return " ".join(re.sub(r"[^\w№-]+", " ", text)[:60].split())


def download(content: bytes, file_name: str) -> FileResponse:
    content_type = _CONTENT_TYPES[file_name.rpartition(".")[2]]
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=file_name, content_type=content_type
    )
