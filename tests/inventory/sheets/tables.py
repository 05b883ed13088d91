"""A table with merged cells, saved in each format that is read."""

import io
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

import docx
import xlsxwriter

from .files import as_csv, as_ods, as_xls, as_xlsx, ods_cell


@dataclass
class Table:
    rows: list
    merges: list = field(default_factory=list)  # top, left, bottom, right; from 0, inclusive

    def cells(self, number):
        """Each cell with its column, height and width. A covered one has neither."""
        for index, value in enumerate(self.rows[number]):
            own = (m for m in self.merges if m[0] <= number <= m[2] and m[1] <= index <= m[3])
            top, left, bottom, right = next(own, (number, index, number, index))
            is_first = (top, left) == (number, index)
            yield index, value, *((bottom - top + 1, right - left + 1) if is_first else (0, 0))


def typed(value):
    return f"{value:.10g}".replace(".", ",") if isinstance(value, float) else str(value)


def csv_file(table):
    width = max(map(len, table.rows))
    rows = ([*map(typed, row), *[""] * (width - len(row))] for row in table.rows)
    return as_csv(rows, encoding="utf-8-sig")


def xlsx_file(table):
    def merge(book, sheet):
        for top, left, bottom, right in table.merges:
            sheet.merge_range(top, left, bottom, right, table.rows[top][left])

    return as_xlsx(table.rows, merge)


def xls_file(table):
    def merge(sheet):
        for top, left, bottom, right in table.merges:
            sheet.write_merge(top, bottom, left, right, table.rows[top][left])

    return as_xls(table.rows, merge)


def ods_file(table):
    def cell(index, value, height, width):
        spans = f' table:number-rows-spanned="{height}" table:number-columns-spanned="{width}" '
        own = ods_cell(value).replace(" ", spans, 1)
        return (own if height else "<table:covered-table-cell/>").encode()

    return as_ods([[cell(*each) for each in table.cells(n)] for n in range(len(table.rows))])


def html_file(table):
    rows = (
        "".join(
            f"<td rowspan={height} colspan={width}>{escape(typed(value))}</td>"
            for _, value, height, width in table.cells(number)
            if height
        )
        for number in range(len(table.rows))
    )
    return f"<html><body><table><tr>{'</tr><tr>'.join(rows)}</tr></table></body></html>".encode()


def xml2003(body, styles=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0" encoding="windows-1251"?><Workbook xmlns="{space}" '
        f'xmlns:ss="{space}">'
        f'<Styles>{styles}</Styles><Worksheet ss:Name="ДГУ"><Table>{body}</Table></Worksheet>'
        "</Workbook>"
    ).encode("cp1251", "xmlcharrefreplace")


def xml2003_file(table):
    rows = (
        "".join(
            f'<Cell ss:Index="{index + 1}" ss:MergeDown="{height - 1}" '
            f'ss:MergeAcross="{width - 1}">'
            f'<Data ss:Type="{"String" if isinstance(value, str) else "Number"}">'
            f"{escape(str(value))}</Data></Cell>"
            for index, value, height, width in table.cells(number)
            if height
        )
        for number in range(len(table.rows))
    )
    return xml2003("".join(f"<Row>{row}</Row>" for row in rows))


def docx_file(table, edit=None):
    document = docx.Document()
    grid = document.add_table(len(table.rows), max(map(len, table.rows)))
    for top, left, bottom, right in table.merges:
        grid.cell(top, left).merge(grid.cell(bottom, right))
    for own, row in zip(table.rows, grid.rows, strict=True):
        for value, cell in zip(own, row.cells, strict=False):
            if value != "":
                cell.text = typed(value)
    if edit:
        edit(grid)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def workbook(sheets):
    """An XLSX file from the rows of each sheet, by its name."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "dd.mm.yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return output.getvalue()


FORMATS = (csv_file, xlsx_file, xls_file, ods_file, html_file, xml2003_file, docx_file)
