"""Excel's workbook up to 2003."""

import io

import xlrd

from ...refusal import RefusedError
from .. import grid
from ..grid import Broken, Cell, Sheet, Workbook
from .number_formats import built_in_format, number_cell
from .refusals import damaged, has_password

# Newer workbooks with a password are wrapped in the old container, under this name.
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")


def read_xls(content: bytes) -> list[Sheet]:
    try:
        _check_chains(content)
        with xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        ) as book:
            return _sheets(book)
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

    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        workbook.add_sheet(Sheet(source.name, hidden=bool(source.visibility), epoch=epoch))
        for row in range(source.nrows):
            filled = (column for column, raw in enumerate(source.row_values(row)) if raw != "")
            cells = {c: cell for c in filled if (cell := value(source.cell(row, c))) != ""}
            hidden = row in source.rowinfo_map and bool(source.rowinfo_map[row].hidden)
            workbook.add_row(row + 1, cells, hidden)
        for top, bottom, left, right in source.merged_cells:
            workbook.add_merge(range(top + 1, bottom + 1), range(left, right))
        book.unload_sheet(index)
    return workbook.sheets
