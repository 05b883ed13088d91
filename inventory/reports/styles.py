"""Paper and type, in points, shared by the PDF and the DOCX."""

from typing import NamedTuple

from .document import Align

MM = 72 / 25.4
LEFT_MARGIN, RIGHT_MARGIN, TOP_MARGIN, BOTTOM_MARGIN = 30 * MM, 15 * MM, 20 * MM, 20 * MM
MARK_COLOUR = "#a01818"


class Paper(NamedTuple):
    width: float
    height: float

    @property
    def text_width(self) -> float:
        return self.width - LEFT_MARGIN - RIGHT_MARGIN

    @property
    def text_height(self) -> float:
        return self.height - TOP_MARGIN - BOTTOM_MARGIN


PORTRAIT = Paper(210 * MM, 297 * MM)
LANDSCAPE = Paper(297 * MM, 210 * MM)


class Style(NamedTuple):
    size: float
    before: float = 0
    after: float = 0
    bold: bool = False
    align: Align = "left"
    indent: float = 0  # of the first line
    justified: bool = False

    @property
    def leading(self) -> float:
        return self.size * 1.25


STYLES = {
    "body": Style(12, after=4, indent=12.5 * MM, justified=True),
    "strong": Style(12, before=4, after=4, bold=True),
    "centered": Style(12, after=4, align="center"),
    "formula": Style(12, before=2, after=6, align="center"),
    "plain": Style(10, after=2),
    "note": Style(9, after=2),
    "title": Style(16, after=12, bold=True, align="center"),
    "section": Style(14, before=16, after=8, bold=True),
    "heading": Style(12, before=12, after=4, bold=True),
    "caption": Style(11, before=10, after=4, bold=True),
    "continued": Style(10, after=3),
    "legend": Style(11, after=8, align="center"),
    "footer": Style(8),
}
