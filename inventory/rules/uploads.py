"""Checks uploaded attachments and site plans by their content, whatever they are called."""

import io

from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

MOST_PDF_PAGES = 500
MOST_IMAGE_PIXELS = 40_000_000


def check_size(size: int) -> None:
    if size > settings.MAX_UPLOAD_BYTES:
        raise ValidationError(
            gettext("The file is larger than %(most)s MB.")
            % {"most": settings.MAX_UPLOAD_BYTES // 2**20}
        )


def check_pdf(content: bytes) -> None:
    import pikepdf

    check_size(len(content))
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            pages = len(pdf.pages)
    except pikepdf.PasswordError:
        raise ValidationError(gettext("The PDF has a password. Save a copy without one.")) from None
    except (pikepdf.PdfError, RuntimeError, ValueError):
        raise ValidationError(gettext("This is not a PDF, or it is damaged.")) from None
    if not 0 < pages <= MOST_PDF_PAGES:
        raise ValidationError(
            gettext("A PDF must have from 1 to %(most)s pages.") % {"most": MOST_PDF_PAGES}
        )


def check_image(content: bytes) -> None:
    from PIL import Image

    from .._images import upright_image

    check_size(len(content))
    try:
        upright_image(content, most_across=100, most_pixels=MOST_IMAGE_PIXELS)
    except Image.DecompressionBombError:
        raise ValidationError(
            gettext("The image has more than %(most)s megapixels.")
            % {"most": MOST_IMAGE_PIXELS // 1_000_000}
        ) from None
    except (OSError, SyntaxError, ValueError):
        raise ValidationError(gettext("This is not a PNG or JPEG, or it is damaged.")) from None
