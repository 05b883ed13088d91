"""Excel's workbook since 2007."""

import posixpath
import re
from functools import lru_cache
from zipfile import ZipFile

from .. import grid
from ..grid import Broken, Cell, Row, Sheet, Workbook
from ._docx import read_docx
from ._runs import Runs
from .archive import Attributes, chunks, local_name, parse
from .number_formats import _iso_cell, built_in_format, number_cell
from .refusals import damaged, not_a_spreadsheet

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,7})", re.IGNORECASE)
_VALUE = re.compile(rb"<v>[^<]|<is>")
_MOST_ELEMENTS = 100_000  # Excel itself stops at 65 490 cell styles
_BOOK_TAGS = ("sheet", "workbookPr", "calcPr")
_TRUE = ("1", "true")
_USUAL_PARTS = ("xl/workbook.xml", "word/document.xml")


def read_xlsx(archive: ZipFile) -> list[Sheet]:
    path = dict(_related(archive, "").values()).get("officeDocument", "")
    path = path or next((name for name in _USUAL_PARTS if name in archive.namelist()), "")
    if path.startswith("word/"):
        return read_docx(archive, path)
    book = _elements(archive, path, *_BOOK_TAGS) if path.endswith(".xml") else []
    if not book:
        raise not_a_spreadsheet()
    related = _related(archive, path)
    parts = dict(related.values())
    listed = [(about, *related[about["id"]]) for _, tag, about in book if tag == "sheet"]
    worksheets = [(about, part) for about, kind, part in listed if kind == "worksheet"]
    if len({part for _, part in worksheets}) < len(worksheets):
        raise damaged()
    _count_rows_quickly(archive, [part for _, part in worksheets])

    from_1904 = any(about.get("date1904") in _TRUE for _, _, about in book)
    # A program that writes formulas it cannot calculate gives each the result 0, and sets this.
    uncalculated = any(about.get("fullCalcOnLoad") in _TRUE for _, _, about in book)
    strings = _Strings()
    if "sharedStrings" in parts:
        parse(archive, parts["sharedStrings"], strings.start, strings.end, strings.text)
    formats, struck = _styles(archive, parts["styles"]) if "styles" in parts else ({}, set())
    workbook = Workbook()
    for about, part in worksheets:
        sheet = Sheet(
            about["name"],
            hidden=about.get("state", "visible") != "visible",
            epoch=grid.EPOCH_1904 if from_1904 else grid.EPOCH_1900,
        )
        workbook.add_sheet(sheet)
        cells = _Cells(workbook, strings, formats, struck, uncalculated)
        parse(archive, part, cells.start, cells.end, cells.text)
    return workbook.sheets


def _elements(archive: ZipFile, path: str, *tags: str) -> list[tuple[str, str, Attributes]]:
    """The parent's tag, the tag and the attributes of each element asked for."""
    found: list[tuple[str, str, Attributes]] = []
    open_tags = [""]

    def start(tag: str, attributes: Attributes) -> None:
        if tag in tags:
            found.append((open_tags[-1], tag, {local_name(k): v for k, v in attributes.items()}))
            if len(found) > _MOST_ELEMENTS:
                raise damaged()
        open_tags.append(tag)

    def end(tag: str) -> None:
        open_tags.pop()

    parse(archive, path, start, end)
    return found


def _related(archive: ZipFile, path: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that a part refers to, by the id of the reference."""
    folder, name = posixpath.split(path)
    spelt = {member.lower(): member for member in archive.namelist()}
    related = {}
    listing = spelt.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
    for _, _, link in _elements(archive, listing, "Relationship") if listing else ():
        target = posixpath.join(folder, link["Target"].replace("\\", "/"))
        target = posixpath.normpath(target).lstrip("/")
        if target.lower() in spelt:  # 1C spells one name in two ways
            related[link["Id"]] = (posixpath.basename(link["Type"]), spelt[target.lower()])
    return related


def _count_rows_quickly(archive: ZipFile, paths: list[str]) -> None:
    """Refuses too long a file before any of it is parsed. `Workbook` counts exactly."""
    count = 0
    for path in paths:
        for chunk in chunks(archive, path):
            count += sum(1 for row in chunk.split(b"</row>")[1:-1] if _VALUE.search(row))
            grid.check_rows(count - grid.MOST_HEADING_ROWS)


def _styles(archive: ZipFile, path: str) -> tuple[dict[str, str], set[str]]:
    """Number formats by the style's number, as a cell names it, and the styles that strike out."""
    elements = _elements(archive, path, "numFmt", "xf", "font", "strike", "dxfs")
    own = {a["numFmtId"]: a["formatCode"] for parent, _, a in elements if parent == "numFmts"}
    font, struck_fonts = -1, set()
    for parent, tag, about in elements:
        if tag == "dxfs":  # the fonts of conditional formats follow
            break
        font += parent == "fonts"
        if tag == "strike" and about.get("val", "1") in _TRUE:
            struck_fonts.add(str(font))
    styles = [about for parent, _, about in elements if parent == "cellXfs"]
    ids = [about.get("numFmtId", "0") for about in styles]
    return (
        {str(style): own.get(i) or built_in_format(int(i)) for style, i in enumerate(ids)},
        {str(style) for style, a in enumerate(styles) if a.get("fontId", "0") in struck_fonts},
    )


@lru_cache(maxsize=1000)
def _column(reference: str) -> int:
    letters = reference.strip("$ ").upper()
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise damaged()
    return sum(26**place * (ord(x) - 64) for place, x in enumerate(reversed(letters))) - 1


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text) if "_x" in text else text


class _Text:
    """Gathers the text of a string, without its phonetic guide."""

    def __init__(self) -> None:
        self.runs = Runs()
        self.listening = self.phonetic = self.raised = self.struck = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self.phonetic |= tag == "rPh"
        self.listening = tag == "t" and not self.phonetic
        if tag == "vertAlign":
            self.raised = attributes.get("val") == "superscript"
        elif tag == "strike":
            self.struck = attributes.get("val", "1") in _TRUE

    def end(self, tag: str) -> None:
        self.listening = False
        self.phonetic &= tag != "rPh"
        if tag == "r":
            self.raised = self.struck = False

    def text(self, text: str) -> None:
        if self.listening:
            self.runs.add(_unescaped(text), self.raised, self.struck)


class _Strings(_Text):
    def __init__(self) -> None:
        super().__init__()
        self.shared: list[tuple[str, bool]] = []

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "si":
            self.shared.append(self.runs.take())
            grid.check_cells(len(self.shared))


class _Cells(_Text):
    def __init__(
        self,
        workbook: Workbook,
        strings: _Strings,
        formats: dict[str, str],
        struck_styles: set[str],
        uncalculated: bool,
    ):
        super().__init__()
        self.workbook, self.strings, self.formats = workbook, strings.shared, formats
        self.struck_styles, self.uncalculated = struck_styles, uncalculated
        self.epoch = workbook.sheets[-1].epoch
        self.row: Row = {}
        self.row_number, self.column = 0, -1
        self.cell: Attributes = {}
        self.stored = ""  # the cell's value, which an inline string may repeat
        self.hidden = self.has_formula = self.in_value = self.is_inline = False
        self.row_is_numbered = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "v":
            self.in_value = True
        elif tag == "c":
            self.cell, self.stored = attributes, ""
            self.has_formula = self.is_inline = False
            reference = attributes.get("r", "")
            letters = reference.rstrip("0123456789 ")
            self.column = _column(letters) if letters else self.column + 1
            if not self.row_is_numbered and (digits := reference[len(letters) :].strip()):
                self.row_number = int(digits) if letters else self.row_number
        elif tag == "row":
            self.row, self.column = {}, -1
            self.row_is_numbered = bool(attributes.get("r"))
            self.row_number = int(attributes.get("r") or self.row_number + 1)
            self.hidden = attributes.get("hidden") in _TRUE
        elif tag == "f":
            self.has_formula = True
        elif tag == "mergeCell" and len(ends := _REFERENCE.findall(attributes["ref"])) == 2:
            (left, top), (right, bottom) = ends
            rows = range(int(top), int(bottom) + 1)
            self.workbook.add_merge(rows, range(_column(left), _column(right) + 1))
        else:
            self.is_inline |= tag == "is"
            super().start(tag, attributes)

    def text(self, text: str) -> None:
        if self.in_value:
            self.stored += text
            grid.check_characters(len(self.stored))
        else:
            super().text(text)

    def end(self, tag: str) -> None:
        if tag == "v":
            self.in_value = False
        elif tag == "c":
            self.end_cell()
        elif tag == "row":
            self.workbook.add_row(self.row_number, self.row, self.hidden)
        else:
            super().end(tag)

    def end_cell(self) -> None:
        value: Cell
        value, struck = self.runs.take() if self.is_inline else ("", False)
        if not value and self.cell.get("t") == "s" and self.stored:
            value, struck = self.strings[int(self.stored)]
        elif not value:
            value = self.value()
        if value != "":
            self.row[self.column] = value
            grid.check_columns(len(self.row))
            if struck or self.cell.get("s", "0") in self.struck_styles:
                self.workbook.strike(self.row_number, self.column)

    def value(self) -> Cell:
        text, kind = _unescaped(self.stored).strip(), self.cell.get("t", "n")
        if not text:
            return Broken() if self.has_formula and kind != "str" else ""
        if self.has_formula and self.uncalculated and text == "0":
            return Broken()
        number_format = self.formats.get(self.cell.get("s", "0"), "")
        if kind == "n":
            try:
                number = float(text)
            except ValueError:  # text, from a program that did not say so
                return text
            return number_cell(number, number_format, self.epoch) if number_format else number
        if kind == "b":
            return text in _TRUE
        if kind == "d":
            return _iso_cell(text, number_format)
        return Broken(text) if kind == "e" else text
