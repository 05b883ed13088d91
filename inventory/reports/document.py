"""What a document says, whatever its format. Plain data in one language; all text is literal.

A short document needs a title and one section::

    table = Table(
        (Column("Code"), Span("Emission", (Column("g/s"), Column("t/yr")))),
        [("0301", g_s_cell(peak), t_yr_cell(annual))],
        title="Results",
    )
    Document("Test protocol", (Section("", (Paragraph("…"), table)),))
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from django.utils.translation import get_language

from calculations.method import printing
from calculations.numbers import decimal_separator

from ..wording import figures

Align = Literal["left", "center", "right"]
Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Cell:
    """Text, or a figure that also keeps its value. Cells that it spans are left out of rows."""

    text: str
    value: Decimal | None = None
    decimals: int | None = None  # None for an input, shown with every digit it has
    rows: int = 1
    columns: int = 1
    bold: bool = False
    align: Align | None = None  # None: figures to the right, text as its column says
    working: Sequence[str] = ()  # how the figure came about; only a page shows it


def figure_cell(value: Decimal | None, decimals: int, *, rows: int = 1, bold: bool = False) -> Cell:
    """A result: in exponent form where it would all but vanish, and a dash where unknown."""
    return Cell(figures.figure(value, decimals), value, decimals, rows, 1, bold, "right")


def g_s_cell(value: Decimal | None, *, bold: bool = False) -> Cell:
    return figure_cell(value, printing.G_S_DECIMALS, bold=bold)


def t_yr_cell(value: Decimal | None, *, bold: bool = False) -> Cell:
    return figure_cell(value, printing.T_YR_DECIMALS, bold=bold)


def fixed_cell(value: Decimal | None, decimals: int, *, rows: int = 1, bold: bool = False) -> Cell:
    """Money and the like: rounded, and never in exponent form."""
    if value is None:
        return figure_cell(None, decimals, rows=rows, bold=bold)
    text = printing.fixed(value, decimals, decimal_separator())
    return Cell(text, printing.rounded(value, decimals), decimals, rows, 1, bold, "right")


def exact_cell(value: Decimal | int | None, *, rows: int = 1, bold: bool = False) -> Cell:
    """An input, as it was entered."""
    number = None if value is None else Decimal(value)
    return Cell(figures.exact(value), number, None, rows, 1, bold, "right")


@dataclass(frozen=True, slots=True)
class Column:
    """Writers work out its width from what it holds."""

    title: str
    align: Align = "left"


@dataclass(frozen=True, slots=True)
class Span:
    """A header over several columns."""

    title: str
    columns: Sequence["Column | Span"]


Row = Sequence[Cell | str]


@dataclass(frozen=True)
class Table:
    """Headers repeat on every page; rows, totals among them, print once."""

    columns: Sequence[Column | Span]
    rows: Sequence[Row]
    title: str = ""
    number: str = ""  # "3.1" prints as "Table 3.1. <title>" and is listed in the contents
    numbered_columns: bool = False  # a row of 1, 2, 3… under the headers
    empty_text: str = figures.MISSING  # the one row of a table with nothing to list
    notes: Sequence[str] = ()
    dense: bool = False  # small type even where larger would fit
    sheet: str = ""  # its worksheet's name; tables that name the same one follow each other on it


@dataclass(frozen=True, slots=True)
class Paragraph:
    """A line break in the text is kept. "plain" is small and unindented; "note" is smaller."""

    text: str
    style: Literal["body", "plain", "note", "strong", "centered", "formula"] = "body"


@dataclass(frozen=True, slots=True)
class Heading:
    """Within a section. It gets a bookmark; a `listed` one is in the contents too."""

    text: str
    listed: bool = False


@dataclass(frozen=True)
class Facts:
    """Labels with their values, in two columns."""

    items: Sequence[tuple[str, Cell | str]]


@dataclass(frozen=True, slots=True)
class Signature:
    """A post, a line to sign on and a name."""

    post: str
    name: str = ""


@dataclass(frozen=True, slots=True)
class Line:
    """Through two or more points; with a `fill`, a polygon. Colours are "#rrggbb"."""

    points: Sequence[Point]
    width_mm: float = 0.2
    colour: str = "#000000"
    dashed: bool = False
    fill: str | None = None


@dataclass(frozen=True, slots=True)
class Circle:
    centre: Point
    radius_mm: float
    colour: str = "#000000"
    fill: str | None = "#000000"


@dataclass(frozen=True, slots=True)
class Label:
    """One line of text, whose baseline starts at, is centred on or ends at `at`."""

    at: Point
    text: str
    size_pt: float = 9
    align: Align = "left"
    colour: str = "#000000"
    bold: bool = False


@dataclass(frozen=True, slots=True)
class Picture:
    """A PNG or JPEG, placed by its top left corner."""

    at: Point
    width_mm: float
    height_mm: float
    content: bytes


Shape = Line | Circle | Label | Picture


@dataclass(frozen=True)
class Drawing:
    """In millimetres from its top left corner, printed at that size. A page is 165 mm wide."""

    width_mm: float
    height_mm: float
    shapes: Sequence[Shape]
    caption: str = ""
    sheet: str = ""  # the worksheet that shows it; with none, a workbook leaves it out


@dataclass(frozen=True, slots=True)
class Contents:
    """Where the list of sections, numbered tables and attachments goes."""


Block = Paragraph | Heading | Table | Facts | Signature | Drawing | Contents


@dataclass(frozen=True)
class Section:
    """It starts a page if it asks to or if the paper turns. With no title it goes unlisted."""

    title: str
    blocks: Sequence[Block]
    landscape: bool = False
    new_page: bool = False


@dataclass(frozen=True)
class TitlePage:
    """Lines of text around the document's title."""

    top: Sequence[str]
    approval: Sequence[str]
    subject: Sequence[str]
    bottom: Sequence[str]


@dataclass(frozen=True)
class Attachment:
    """A PDF, whose pages follow the document's own under this title."""

    title: str
    content: bytes


@dataclass(frozen=True)
class Document:
    """With no `title_page`, the title heads the first page."""

    title: str
    sections: Sequence[Section]
    title_page: TitlePage | None = None
    mark: str = ""  # at the head of every page, such as «ПРОЕКТ»
    footer: str = ""  # beside every page number
    author: str = ""
    attachments: Sequence[Attachment] = ()
    language: str = field(default_factory=lambda: (get_language() or "ru")[:2])
