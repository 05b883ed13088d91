"""Excel's workbook up to 2003."""

import io
import re

import xlrd

from ...refusal import RefusedError
from .. import grid
from ..grid import Broken, Cell, Sheet, Workbook
from ._runs import Runs
from .number_formats import built_in_format, number_cell
from .refusals import damaged, has_password

# Newer workbooks with a password are wrapped in the old container, under this name.
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")


# What Cyrillic words look like when their bytes are read as Western ones.
_MISREAD_WORD = re.compile("[À-ÿ]{4}")
_CYRILLIC = "windows-1251"
_SUPERSCRIPT = 1


def read_xls(content: bytes) -> list[Sheet]:
    def read(encoding: str | None) -> tuple[list[Sheet], bool]:
        with xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            encoding_override=encoding,
        ) as book:
            return _sheets(book), book.biff_version >= 80

    try:
        if content.startswith(xlrd.compdoc.SIGNATURE):
            _check_chains(content)
        sheets, is_unicode = read(None)
        cells = (cell for sheet in sheets for row in sheet.rows.values() for cell in row.values())
        if not is_unicode and any(isinstance(c, str) and _MISREAD_WORD.search(c) for c in cells):
            sheets, _ = read(_CYRILLIC)  # before Excel 97 the code page is often absent or wrong
            for sheet in sheets:
                sheet.code_page = _CYRILLIC
        return sheets
    except RefusedError:
        raise
    except Exception as error:  # xlrd fails on a damaged file with errors of any kind
        encrypted = _ENCRYPTED_PACKAGE in content or "encrypted" in str(error)
        raise (has_password() if encrypted else damaged()) from None


def _check_chains(content: bytes) -> None:
    """xlrd would follow a loop in a small file's table of sectors until memory ran out."""
    container = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
    for entry in container.dirlist:
        is_small = entry.tot_size < container.min_size_std_stream
        if is_small and entry.name.lower() in ("workbook", "book"):
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise damaged()
                seen.add(sector)
                sector = container.SSAT[sector]


def _font(book: xlrd.Book, index: int) -> xlrd.formatting.Font:
    return book.font_list[index] if index < len(book.font_list) else xlrd.formatting.Font()


def _rich_text(book: xlrd.Book, text: str, fonts: list[tuple[int, int]]) -> tuple[str, bool]:
    """`fonts` says at which character each font starts."""
    runs = Runs()
    for (start, index), (end, _) in zip(fonts, [*fonts[1:], (len(text), 0)], strict=True):
        font = _font(book, index)
        runs.add(text[start:end], font.escapement == _SUPERSCRIPT, bool(font.struck_out))
    return runs.take()


def _sheets(book: xlrd.Book) -> list[Sheet]:
    workbook = Workbook()
    epoch = grid.EPOCH_1904 if book.datemode else grid.EPOCH_1900
    formats = [
        built_in_format(style.format_key) or book.format_map[style.format_key].format_str or ""
        for style in book.xf_list
    ]

    def value(cell: xlrd.sheet.Cell) -> Cell:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return number_cell(float(cell.value), formats[cell.xf_index], epoch)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code[cell.value])
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value).strip()

    struck_styles = {
        index
        for index, style in enumerate(book.xf_list)
        if _font(book, style.font_index).struck_out
    }
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        workbook.add_sheet(Sheet(source.name, hidden=bool(source.visibility), epoch=epoch))
        for row in range(source.nrows):
            filled = (column for column, raw in enumerate(source.row_values(row)) if raw != "")
            cells = {c: cell for c in filled if (cell := value(source.cell(row, c))) != ""}
            for column, cell in cells.items():
                style = source.cell_xf_index(row, column)
                struck = style in struck_styles
                if isinstance(cell, str) and (
                    runs := source.rich_text_runlist_map.get((row, column))
                ):
                    fonts = [(0, book.xf_list[style].font_index), *runs]
                    cells[column], struck = _rich_text(book, source.cell_value(row, column), fonts)
                if struck:
                    workbook.strike(row + 1, column)
            hidden = row in source.rowinfo_map and bool(source.rowinfo_map[row].hidden)
            workbook.add_row(row + 1, cells, hidden)
        for top, bottom, left, right in source.merged_cells:
            workbook.add_merge(range(top + 1, bottom + 1), range(left, right))
        book.unload_sheet(index)
    return workbook.sheets
