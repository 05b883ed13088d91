"""A Word file to be finished by hand: named styles, real tables and live page numbers."""

import datetime
import io
from collections.abc import Callable, Sequence
from typing import Any

import docx
from django.utils.translation import gettext
from docx.enum.section import WD_ORIENT
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from .. import styles
from ..document import (
    Block,
    Contents,
    Document,
    Drawing,
    Facts,
    Heading,
    Paragraph,
    Signature,
    Table,
    TitlePage,
)
from ..fonts import storable
from ..grid import caption, facts_table, table_grid
from ..outline import attachment_entries, contents_entries
from ..widths import fit_table
from . import markup
from .markup import element, field, run
from .raster import drawing_png
from .styling import define_styles

_LONGEST_PROPERTY = 255
_TAB = "<w:r><w:tab/></w:r>"
_KEEP_WITH_NEXT = "<w:keepNext/>"
_NEW_PAGE = "<w:pageBreakBefore/>"


def write_docx(document: Document, progress: Callable[[float], None]) -> bytes:
    writer = _Writer(document)
    total, done = sum(len(section.blocks) for section in document.sections), 0
    if document.title_page:
        writer.title_page(document.title_page)
    for index, section in enumerate(document.sections):
        paper = styles.LANDSCAPE if section.landscape else styles.PORTRAIT
        if index == 0 and not document.title_page:
            writer.use_paper(paper)
            writer.paragraph("title", run(document.title))
        elif index == 0 or paper != writer.paper:
            writer.next_section(paper)
        elif section.new_page:
            writer.pending = _NEW_PAGE
        if section.title:
            writer.paragraph("section", writer.anchored(section, section.title))
        for index_in_section, block in enumerate(section.blocks):
            writer.block(block, leads_in=_leads_in(section.blocks, index_in_section))
            done += 1
            progress(0.8 * done / total)
    writer.attachments()
    return writer.save()


def _leads_in(blocks: Sequence[Block], index: int) -> bool:
    """Text before a table or drawing stays with it, as does a table that opens a sheet."""
    if index + 1 == len(blocks):
        return False
    if isinstance(blocks[index], Table):
        return index > 0 and isinstance(blocks[index - 1], Heading)
    return isinstance(blocks[index + 1], Table | Drawing)


class _Writer:
    def __init__(self, document: Document):
        self.document = document
        self.file = docx.Document()
        self.end: Any = self.file.element.body[-1]  # the last section's properties
        self.styles = define_styles(self.file, document.language)
        self.entries = list(contents_entries(document))
        self.anchors = {id(entry.target): index for index, entry in enumerate(self.entries, 1)}
        self.paper = styles.PORTRAIT
        self.pending = ""  # properties for the next paragraph
        self._margin_text("header", "mark", run(document.mark))

    def paragraph(self, style: str, content: str, properties: str = "") -> Any:
        paragraph = self._paragraph(style, content, self.pending + properties)
        self.pending = ""
        self.end.addprevious(paragraph)
        return paragraph

    def anchored(self, target: object, text: str) -> str:
        if (number := self.anchors.get(id(target))) is None:
            return run(text)
        start = f'<w:bookmarkStart w:id="{number}" w:name="_Toc{number:08d}"/>'
        return f'{start}{run(text)}<w:bookmarkEnd w:id="{number}"/>'

    def use_paper(self, paper: styles.Paper, *, numbered: bool = True) -> None:
        self.paper, section = paper, self.file.sections[-1]
        section.orientation = (
            WD_ORIENT.LANDSCAPE if paper == styles.LANDSCAPE else WD_ORIENT.PORTRAIT
        )
        section.page_width, section.page_height = Pt(paper.width), Pt(paper.height)
        section.left_margin, section.right_margin = Pt(styles.LEFT_MARGIN), Pt(styles.RIGHT_MARGIN)
        section.top_margin, section.bottom_margin = Pt(styles.TOP_MARGIN), Pt(styles.BOTTOM_MARGIN)
        section.header_distance = section.footer_distance = Mm(10)
        if numbered:
            tab = f'<w:tabs><w:tab w:val="right" w:pos="{round(paper.text_width * 20)}"/></w:tabs>'
            content = run(self.document.footer) + _TAB + field("PAGE")
            self._margin_text("footer", "footer", content, tab)

    def next_section(self, paper: styles.Paper) -> None:
        self.file.add_section()
        self.use_paper(paper)

    def title_page(self, page: TitlePage) -> None:
        self.use_paper(styles.PORTRAIT, numbered=False)
        parts = (
            ("centered", page.top, 0, True),
            ("approval", page.approval, 40, False),
            ("title", [self.document.title], 90, False),
            ("centered", page.subject, 8, False),
        )
        for style, lines, gap_pt, bold in parts:
            for index, line in enumerate(lines):
                gap = "" if index else f'<w:spacing w:before="{gap_pt * 20}"/>'
                self.paragraph(style, run(line, bold=bold), gap)
        at_the_foot = (
            f'<w:framePr w:w="{round(self.paper.text_width * 20)}" w:wrap="notBeside" '
            'w:vAnchor="margin" w:hAnchor="margin" w:xAlign="center" w:yAlign="bottom"/>'
        )
        self.paragraph("centered", run("\n".join(page.bottom)), at_the_foot)

    def block(self, block: Block, *, leads_in: bool) -> None:
        match block:
            case Paragraph():
                for line in storable(block.text).split("\n"):
                    self.paragraph(block.style, run(line), _KEEP_WITH_NEXT * leads_in)
            case Heading():
                self.paragraph(
                    "heading" if block.listed else "minor", self.anchored(block, block.text)
                )
            case Signature():
                self.paragraph("signature", run(f"{block.post}   {'_' * 20}   {block.name}"))
            case Table():
                self._table(block, leads_in=leads_in)
            case Facts():
                self._table(facts_table(block))
            case Drawing():
                self._drawing(block)
            case Contents():
                self._contents()

    def attachments(self) -> None:
        for index, entry in enumerate(attachment_entries(self.document)):
            if index == 0:
                self.next_section(styles.PORTRAIT)
            self.paragraph("section", self.anchored(entry.target, entry.title))
            note = gettext("Its pages are in the PDF form of this document.")
            self.paragraph("body", run(note))

    def save(self) -> bytes:
        about = self.file.core_properties
        about.title = storable(self.document.title)[:_LONGEST_PROPERTY]
        about.author = about.last_modified_by = storable(self.document.author)[:_LONGEST_PROPERTY]
        about.language, about.comments = self.document.language, ""
        about.created = about.modified = datetime.datetime.now(datetime.UTC)
        if self.entries:  # only the word processor knows its own page numbers
            compatibility = self.file.settings.element.find(qn("w:compat"))
            compatibility.addprevious(element("updateFields", "", 'w:val="true"'))
        output = io.BytesIO()
        self.file.save(output)
        return output.getvalue()

    def _paragraph(self, style: str, content: str, properties: str) -> Any:
        look = f'<w:pStyle w:val="{self.styles[style]}"/>{properties}'
        return element("p", f"<w:pPr>{look}</w:pPr>{content}")

    def _margin_text(self, where: str, style: str, content: str, properties: str = "") -> None:
        margin = getattr(self.file.sections[-1], where)
        margin.is_linked_to_previous = False
        blank = margin.paragraphs[0]._p
        blank.getparent().replace(blank, self._paragraph(style, content, properties))

    def _table(self, table: Table, *, leads_in: bool = False) -> None:
        if caption(table):
            self.paragraph("caption", self.anchored(table, caption(table)))
        grid = table_grid(table)
        fit = fit_table(grid, self.paper.text_width, dense=table.dense)
        self.end.addprevious(markup.table(grid, fit, self.styles[f"table-{fit.size}"], leads_in))
        # With no paragraph between them, Word makes one table of two.
        gap = '<w:spacing w:after="0" w:line="120" w:lineRule="exact"/>'
        self.paragraph("note", "", _KEEP_WITH_NEXT * leads_in + gap)
        for note in table.notes:
            self.paragraph("note", run(note))

    def _drawing(self, drawing: Drawing) -> None:
        holder = WordParagraph(self.paragraph("centered", "", _KEEP_WITH_NEXT), self.file)
        picture = holder.add_run().add_picture(
            io.BytesIO(drawing_png(drawing)), Mm(drawing.width_mm)
        )
        picture._inline.docPr.set("descr", storable(drawing.caption))
        self.paragraph("legend", run(drawing.caption))

    def _contents(self) -> None:
        for number, entry in enumerate(self.entries, 1):
            name = f"_Toc{number:08d}"
            line = run(entry.title) + _TAB + field(f"PAGEREF {name} \\h")
            link = f'<w:hyperlink w:anchor="{name}">{line}</w:hyperlink>'
            self.paragraph(f"contents-{entry.level}", link)
