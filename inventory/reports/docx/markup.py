"""WordprocessingML for tables and fields.

python-docx has no fields, and its tables take time that grows with the square of their size.
"""

from collections.abc import Iterator, Sequence
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from ..fonts import storable, width_em, wrap
from ..grid import Grid, Placed
from ..widths import TURNED_HEADER_EM, Fit

_TWIPS_PER_PT = 20
_MOST_ROWS_KEPT_TOGETHER = 12
_MOST_CHARACTERS_IN_UNSPLIT_ROW = 600


def element(tag: str, content: str = "", attributes: str = "") -> Any:
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{content}</w:{tag}>")


def run(text: str, *, bold: bool = False) -> str:
    lines = (
        f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in storable(text).split("\n")
    )
    return f"<w:r>{'<w:rPr><w:b/></w:rPr>' if bold else ''}{'<w:br/>'.join(lines)}</w:r>"


def field(instruction: str, shown: str = "") -> str:
    return f'<w:fldSimple w:instr="{instruction}">{run(shown)}</w:fldSimple>'


def table(grid: Grid, fit: Fit, paragraph_style: str, leads_in: bool) -> Any:
    widths = [round(width * _TWIPS_PER_PT) for width in fit.widths]
    # A little less than the PDF's, so that no viewer's rounding breaks a figure.
    padding = round(fit.padding_em * fit.size * _TWIPS_PER_PT) - 10
    margins = "".join(f'<w:{side} w:w="{padding}" w:type="dxa"/>' for side in ("left", "right"))
    properties = (
        f'<w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:jc w:val="center"/><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>"
    )
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = _Rows(grid, fit, widths, paragraph_style, leads_in)
    body = "".join((*rows.markup(grid.head, header=True), *rows.markup(grid.body, header=False)))
    return element("tbl", f"{properties}<w:tblGrid>{columns}</w:tblGrid>{body}")


class _Rows:
    def __init__(
        self, grid: Grid, fit: Fit, widths: Sequence[int], paragraph_style: str, leads_in: bool
    ):
        self.grid, self.fit, self.widths, self.style = grid, fit, widths, paragraph_style
        self.leads_in = leads_in  # its last row stays with the text after it

    def markup(self, rows: Sequence[Sequence[Placed]], *, header: bool) -> Iterator[str]:
        cells: list[Placed] = []
        for index, row in enumerate(rows):
            above = (placed for placed in cells if placed.row + placed.cell.rows > index)
            cells = sorted((*above, *row), key=lambda placed: placed.column)
            spans_on = [p.cell.rows for p in cells if p.row + p.cell.rows > index + 1]
            followed = self.leads_in or index + 1 < len(rows)
            short_table = len(rows) <= _MOST_ROWS_KEPT_TOGETHER and followed
            keep = header or short_table or 0 < max(spans_on, default=0) <= _MOST_ROWS_KEPT_TOGETHER
            yield "<w:tr><w:trPr>"
            if all(len(p.cell.text) <= _MOST_CHARACTERS_IN_UNSPLIT_ROW for p in row):
                yield "<w:cantSplit/>"
            if header:
                yield self._height_for_turned(cells, index) + "<w:tblHeader/>"
            yield "</w:trPr>"
            yield from (self._cell(placed, placed.row == index, header, keep) for placed in cells)
            yield "</w:tr>"

    def _height_for_turned(self, cells: Sequence[Placed], index: int) -> str:
        """Word does not make a row tall enough for text that reads upwards."""
        ending = (p for p in cells if p in self.fit.turned and p.row + p.cell.rows == index + 1)
        ems = [width_em(line) for p in ending for line in wrap(p.cell.text, TURNED_HEADER_EM)]
        if not ems:
            return ""
        return f'<w:trHeight w:val="{round((max(ems) + 1) * self.fit.size * _TWIPS_PER_PT)}"/>'

    def _broken_at_slashes(self, placed: Placed) -> str:
        """Columns are fitted to «час/сутки» on two lines, but Word never breaks at a slash."""
        _, column, cell = placed
        if placed in self.fit.turned:
            return cell.text
        room = sum(self.fit.widths[column : column + cell.columns]) / self.fit.size
        room -= 2 * self.fit.padding_em
        return " ".join(
            word.replace("/", "/\n") if width_em(word) > room + 0.01 else word
            for word in cell.text.split(" ")
        )

    def _cell(self, placed: Placed, starts_here: bool, header: bool, keep: bool) -> str:
        _, column, cell = placed
        box = f'<w:tcW w:w="{sum(self.widths[column : column + cell.columns])}" w:type="dxa"/>'
        if cell.columns > 1:
            box += f'<w:gridSpan w:val="{cell.columns}"/>'
        if cell.rows > 1:
            box += '<w:vMerge w:val="restart"/>' if starts_here else "<w:vMerge/>"
        if header and placed in self.fit.turned:
            box += '<w:textDirection w:val="btLr"/>'
        if header:
            box += '<w:vAlign w:val="center"/>'
        look = f'<w:pStyle w:val="{self.style}"/>{"<w:keepNext/>" if keep else ""}'
        text = ""
        if starts_here and cell.text:
            look += f'<w:jc w:val="{self.grid.align(placed)}"/>'
            words = self._broken_at_slashes(placed) if header else cell.text
            text = run(words, bold=cell.bold)
        return f"<w:tc><w:tcPr>{box}</w:tcPr><w:p><w:pPr>{look}</w:pPr>{text}</w:p></w:tc>"
