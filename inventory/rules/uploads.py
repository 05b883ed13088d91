"""Checks uploaded attachments and site plans by their content, whatever they are called."""

from contextlib import ExitStack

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


def check_pdf(content: bytes) -> str:
    """Opens it as the report will. Returns a warning if it is fit but some notes will not show."""
    refusal, warning = _check_pdf_opens(content)
    if refusal:
        raise ValidationError(refusal)
    return warning


def _check_pdf_opens(content: bytes) -> tuple[str, str]:
    """Enough for a site file, inside which nobody could replace an attachment."""
    from .._pdfs import UnfitPdfError, open_as_shown

    check_size(len(content))
    try:
        with ExitStack() as files:
            shown = open_as_shown(content, files, MOST_PDF_PAGES)
    except UnfitPdfError as error:
        raise ValidationError(str(error)) from None
    return shown.refusal, shown.warning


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
