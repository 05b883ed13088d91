"""Serving and deleting a file that a user uploaded."""

import io

from django.http import FileResponse, HttpRequest, HttpResponse
from django.utils.translation import gettext

from ..models import Attachment, SitePlan, StoredFile
from .editing import delete_record


def delete_upload(request: HttpRequest, record: Attachment | SitePlan) -> HttpResponse:
    kept = gettext("Reports that are already issued keep their copy.")
    return delete_record(request, record, consequences=[kept], back=record.get_absolute_url())


def content_of(record: Attachment | SitePlan) -> bytes:
    return StoredFile.read([record.file_id])[record.file_id]


def uploaded_file(
    content: bytes, name: str, content_type: str, *, as_attachment: bool
) -> FileResponse:
    """A user's file must neither run as a page of this site nor stay in a shared cache."""
    return FileResponse(
        io.BytesIO(content),
        as_attachment=as_attachment,
        filename=name,
        content_type=content_type,
        headers={
            "Cache-Control": "private, no-store",
            "Content-Security-Policy": "default-src 'none'; sandbox",
            "X-Content-Type-Options": "nosniff",
        },
    )
