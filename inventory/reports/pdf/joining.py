"""Joins the parts, and adds attachments, bookmarks, links and metadata."""

import io
from collections.abc import Sequence
from contextlib import ExitStack

import pikepdf
from django.utils.translation import gettext

from ..._pdfs import UnfitPdfError, all_layers, hidden_layers, open_as_shown
from ..document import Attachment, Document
from ..errors import DocumentError
from ..fonts import storable
from ..styles import BOTTOM_MARGIN, LANDSCAPE, LEFT_MARGIN, PORTRAIT, Paper
from .pages import Flow, Position


def open_attachment(attachment: Attachment, files: ExitStack) -> pikepdf.Pdf:
    """Stamps and filled-in fields become part of its pages; scripts and links are left behind."""
    try:
        shown = open_as_shown(attachment.content, files)
    except UnfitPdfError as error:
        message = gettext("The attachment “%(title)s” cannot be read as a PDF. Replace it.")
        raise DocumentError(f"{message % {'title': attachment.title}} {error}") from error
    if shown.refusal:
        message = gettext("Replace the attachment “%(title)s”.")
        raise DocumentError(f"{message % {'title': attachment.title}} {shown.refusal}")
    return shown.pdf


def paper_for(page: pikepdf.Page) -> Paper:
    box = pikepdf.Rectangle(page.cropbox)
    on_its_side = int(page.obj.get("/Rotate", 0)) % 180 == 90
    return LANDSCAPE if (box.width > box.height) != on_its_side else PORTRAIT


def join(
    document: Document, flow: Flow, parts: Sequence[bytes], attachments: Sequence[pikepdf.Pdf]
) -> bytes:
    with ExitStack() as files:
        pdf = files.enter_context(pikepdf.new())
        for part in parts:
            pdf.pages.extend(files.enter_context(pikepdf.open(io.BytesIO(part))).pages)
        pages = list(pdf.pages)
        for page, placed in zip(pages, flow.pages, strict=True):
            if placed.inset:
                index, number, top = placed.inset
                width, height = placed.paper  # it brings side margins of its own
                frame = pikepdf.Rectangle(LEFT_MARGIN / 2, BOTTOM_MARGIN, width, height - top)
                # WeasyPrint gives all the pages of a part the same resources.
                page.Resources = pikepdf.Dictionary(dict(page.Resources.items()))
                name = pikepdf.Name("/Attachment")
                page.Resources.XObject = pikepdf.Dictionary()
                form = pdf.copy_foreign(attachments[index].pages[number].as_form_xobject())
                page.add_resource(form, pikepdf.Name.XObject, name)
                placing = page.calc_form_xobject_placement(form, name, frame, allow_expand=False)
                page.contents_add(placing, prepend=True)
        _layers(pdf, attachments)
        _navigation(pdf, pages, flow)
        _metadata(pdf, document)
        output = io.BytesIO()
        pdf.save(
            output,
            min_version="1.7",
            object_stream_mode=pikepdf.ObjectStreamMode.generate,
            stream_decode_level=pikepdf.StreamDecodeLevel.none,  # pictures stay packed
            deterministic_id=True,
        )
        return output.getvalue()


def _layers(pdf: pikepdf.Pdf, attachments: Sequence[pikepdf.Pdf]) -> None:
    """A page only names its layers. It is the file that says which of them are hidden."""
    hidden = [pdf.copy_foreign(layer) for each in attachments for layer in hidden_layers(each)]
    if hidden:
        layers = [pdf.copy_foreign(layer) for each in attachments for layer in all_layers(each)]
        pdf.Root.OCProperties = pikepdf.Dictionary(OCGs=layers, D=pikepdf.Dictionary(OFF=hidden))


def _navigation(pdf: pikepdf.Pdf, pages: Sequence[pikepdf.Page], flow: Flow) -> None:
    def from_bottom(at: Position) -> float:
        return round(flow.pages[at.page].paper.height - at.y, 2)

    def destination(at: Position) -> pikepdf.Array:
        return pikepdf.Array([pages[at.page].obj, pikepdf.Name.XYZ, 0, from_bottom(at) + 10, 0])

    with pdf.open_outline() as outline:
        within = outline.root
        for bookmark in flow.bookmarks:
            item = pikepdf.OutlineItem(storable(bookmark.title), destination(bookmark.at))
            (within if bookmark.level else outline.root).append(item)
            if not bookmark.level:
                within, item.is_closed = item.children, True
    for source, height, target in flow.links:
        top, right = from_bottom(source), LEFT_MARGIN + flow.pages[source.page].paper.text_width
        link = pikepdf.Dictionary(
            Type=pikepdf.Name.Annot,
            Subtype=pikepdf.Name.Link,
            Rect=[LEFT_MARGIN, top - height, right, top],
            Border=[0, 0, 0],
            Dest=destination(target),
        )
        page = pages[source.page].obj
        page.Annots = pikepdf.Array([*page.get("/Annots", []), pdf.make_indirect(link)])


def _metadata(pdf: pikepdf.Pdf, document: Document) -> None:
    pdf.Root.Lang = document.language
    pdf.Root.ViewerPreferences = pikepdf.Dictionary(DisplayDocTitle=True)
    pdf.docinfo["/Title"] = storable(document.title)
    pdf.docinfo["/Subject"] = storable(document.footer)
    pdf.docinfo["/Author"] = storable(document.author)
    pdf.docinfo["/Creator"] = "Diesel Inventory"
    pdf.docinfo["/Producer"] = "WeasyPrint"
