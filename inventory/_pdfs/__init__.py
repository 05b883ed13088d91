"""Opens a user's PDF the same way at upload and in the report: as a viewer shows it."""

import io
from collections.abc import Sequence
from contextlib import ExitStack
from typing import NamedTuple

import pikepdf
from django.utils.translation import gettext
from pikepdf import Name

from ._fields import draw_fields
from ._size import MOST_UNPACKED_BYTES, TooLargeError, check_unpacked_size

# A damaged file may hold a value of any type in any place.
_DAMAGE = (pikepdf.PikepdfError, RuntimeError, ValueError, TypeError, LookupError, AttributeError)
_UNSEEN_FLAGS = 0b100010  # Hidden and NoView
_NOT_MARKS = (Name.Link, Name.Popup, Name.Widget)
_MOST_PAGES_NAMED = 10


class UnfitPdfError(Exception):
    """The message says why, and what to do."""


class ShownPdf(NamedTuple):
    pdf: pikepdf.Pdf
    refusal: str  # why its pages would say less than the file does, if they would
    warning: str


def open_as_shown(content: bytes, files: ExitStack, most_pages: int | None = None) -> ShownPdf:
    """Stamps and filled-in fields become part of its pages; scripts and links are left behind."""
    try:
        pdf = files.enter_context(pikepdf.open(io.BytesIO(content)))
        if most_pages and not 0 < len(pdf.pages) <= most_pages:
            message = gettext("A PDF must have from 1 to %(most)s pages.")
            raise UnfitPdfError(message % {"most": most_pages})
        if not pdf.pages:
            raise ValueError("no pages")
        check_unpacked_size(pdf)
        lost_fields, lost_notes = [], []
        for number, page in enumerate(pdf.pages, 1):
            _crop_as_shown(page)
            marks = _visible_marks(page)
            if not draw_fields(pdf, [mark for mark in marks if mark.get("/Subtype") == "/Widget"]):
                lost_fields.append(number)
            if not all([_keep_look(mark) for mark in marks]):  # noqa: C419 (each must be visited)
                lost_notes.append(number)
        if pdf.Root.get("/NeedsRendering"):  # an XFA form, whose one page says "Please wait"
            lost_fields = [1]
        if pdf.acroform.exists:
            pdf.acroform.needs_appearances = False
        pdf.flatten_annotations("screen")
        for page in pdf.pages:
            page.as_form_xobject().get_stream_buffer()
    except pikepdf.PasswordError:
        raise UnfitPdfError(gettext("The PDF has a password. Save a copy without one.")) from None
    except TooLargeError:
        message = gettext("The file is larger than %(most)s MB once unpacked.")
        raise UnfitPdfError(message % {"most": MOST_UNPACKED_BYTES // 2**20}) from None
    except _DAMAGE as error:
        raise UnfitPdfError(gettext("This is not a PDF, or it is damaged.")) from error
    refusal = gettext(
        "The form fields filled in on p. %(pages)s would not show in the report. Open the file in "
        "a PDF viewer, print it to a new PDF and attach that."
    )
    warning = gettext(
        "Notes or marks on p. %(pages)s will not show in the report. If they matter, open the file "
        "in a PDF viewer, print it with its comments to a new PDF and attach that."
    )
    return ShownPdf(pdf, _about(refusal, lost_fields), _about(warning, lost_notes))


def hidden_layers(pdf: pikepdf.Pdf) -> list[pikepdf.Object]:
    """Those that a viewer has turned off when it opens the file."""
    default = _dictionary(_dictionary(pdf.Root.get("/OCProperties")).get("/D"))
    on, off = ({each.objgen for each in _dictionaries(default.get(key))} for key in ("/ON", "/OFF"))
    by_use = {
        layer.objgen
        for rule in _dictionaries(default.get("/AS"))
        if rule.get("/Event") == "/View"
        for layer in _dictionaries(rule.get("/OCGs"))
        if _dictionary(_dictionary(layer.get("/Usage")).get("/View")).get("/ViewState") == "/OFF"
    }
    all_off = default.get("/BaseState") == "/OFF"
    return [
        layer
        for layer in all_layers(pdf)
        if layer.objgen in off or layer.objgen in by_use or (all_off and layer.objgen not in on)
    ]


def all_layers(pdf: pikepdf.Pdf) -> list[pikepdf.Object]:
    layers = _dictionaries(_dictionary(pdf.Root.get("/OCProperties")).get("/OCGs"))
    return [layer for layer in layers if layer.is_indirect]


def _crop_as_shown(page: pikepdf.Page) -> None:
    """A viewer shows the part of the crop box that is on the paper, or else all the paper."""
    paper = _box(page.obj.get("/MediaBox")) or pikepdf.Rectangle(0, 0, 612, 792)
    crop = _box(page.obj.get("/CropBox")) or paper
    shown = pikepdf.Rectangle(
        max(paper.llx, crop.llx),
        max(paper.lly, crop.lly),
        min(paper.urx, crop.urx),
        min(paper.ury, crop.ury),
    )
    if shown.llx >= shown.urx or shown.lly >= shown.ury:
        shown = paper
    page.obj.CropBox, page.obj.TrimBox = shown.as_array(), shown.as_array()


def _box(array: object) -> pikepdf.Rectangle | None:
    try:
        left, bottom, right, top = map(float, array)  # type: ignore[call-overload]
    except (TypeError, ValueError):
        return None
    if left == right or bottom == top:
        return None
    return pikepdf.Rectangle(min(left, right), min(bottom, top), max(left, right), max(bottom, top))


def _visible_marks(page: pikepdf.Page) -> list[pikepdf.Object]:
    return [
        mark
        for mark in _dictionaries(page.obj.get("/Annots"))
        if not pikepdf.Annotation(mark).flags & _UNSEEN_FLAGS and _box(mark.get("/Rect"))
    ]


def _keep_look(mark: pikepdf.Object) -> bool:
    """False for a mark that each viewer draws for itself, so that the file has no picture of it."""
    look = pikepdf.Annotation(mark).get_appearance_stream(Name.N)
    if not isinstance(look, pikepdf.Stream):
        # AutoCAD lays an unseen note over every label, to make it searchable.
        return mark.get("/Subtype") in _NOT_MARKS or mark.get("/T") == "AutoCAD SHX Text"
    if "/OC" in mark:  # the mark goes, and its picture must stay on its layer
        look.OC = mark.OC
    return True


def _dictionary(value: object) -> pikepdf.Dictionary:
    return value if isinstance(value, pikepdf.Dictionary) else pikepdf.Dictionary()


def _dictionaries(array: object) -> list[pikepdf.Object]:
    items: list[pikepdf.Object] = list(array.as_list()) if isinstance(array, pikepdf.Array) else []
    return [each for each in items if isinstance(each, pikepdf.Dictionary)]


def _about(message: str, pages: Sequence[int]) -> str:
    named = ", ".join(map(str, pages[:_MOST_PAGES_NAMED])) + "…" * (len(pages) > _MOST_PAGES_NAMED)
    return message % {"pages": named} if pages else ""
